package flow

import (
	"errors"
	"reflect"

	"github.com/johnfercher/go-tree/node"
	"github.com/johnfercher/maroto/v2/pkg/core"
	"github.com/johnfercher/maroto/v2/pkg/core/entity"
	"github.com/phpdave11/gofpdf"
	"gonum.org/v1/plot/vg"
)

// component is a maroto component that is told the box which maroto gives it,
// measured from the page's lower left corner.
type component struct {
	writer *writer
	render func(box vg.Rectangle)
}

func (component) SetConfig(*entity.Config) {}

func (component) GetStructure() *node.Node[core.Structure] {
	return node.New(core.Structure{Type: "vector"})
}

// GetHeight is never asked for, since every row has its height.
func (component) GetHeight(core.Provider, *entity.Cell) float64 { return 0 }

func (c component) Render(provider core.Provider, cell *entity.Cell) {
	w := c.writer
	if w.pdf == nil && w.err == nil {
		w.pdf, w.err = documentOf(provider)
	}
	if w.err != nil {
		return
	}
	left, top := sideMargin+fromMM(cell.X), PageHeight-edgeMargin-fromMM(cell.Y)
	c.render(vg.Rectangle{
		Min: vg.Point{X: left, Y: top - fromMM(cell.Height)},
		Max: vg.Point{X: left + fromMM(cell.Width), Y: top},
	})
}

// documentOf returns the document into which maroto writes. maroto keeps it in
// an unexported field and has no call for paths, links or bookmarks; the other
// way in, stamping a second PDF over the first, doubles the time. The type is
// checked, so a maroto that differs gives an error, which every test here sees.
func documentOf(provider core.Provider) (*gofpdf.Fpdf, error) {
	if p := reflect.Indirect(reflect.ValueOf(provider)); p.Kind() == reflect.Struct {
		field := p.FieldByName("fpdf")
		if field.Kind() == reflect.Interface && !field.IsNil() && field.Elem().Type() == reflect.TypeFor[*gofpdf.Fpdf]() {
			return (*gofpdf.Fpdf)(field.Elem().UnsafePointer()), nil
		}
	}
	return nil, errors.New("this version of maroto does not write with gofpdf; build with the one in go.mod")
}

// maroto measures in millimetres.
func toMM(l vg.Length) float64    { return float64(l / vg.Millimeter) }
func fromMM(mm float64) vg.Length { return vg.Length(mm) * vg.Millimeter }
