package vector

import (
	"github.com/phpdave11/gofpdf"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// FontName gives the family and style under which the document knows a font.
type FontName func(font.Font) (family, style string)

// Place writes the drawing on the document's current page, with its origin at
// a point measured from the page's lower left corner.
func (c *Canvas) Place(doc *gofpdf.Fpdf, origin vg.Point, name FontName) {
	if c.err != nil {
		doc.SetError(c.err)
		return
	}
	begin := number(number([]byte("q 1 0 0 1 "), float64(origin.X), fine), float64(origin.Y), fine)
	doc.RawWriteStr(string(begin) + "cm 1 j 1 J") // round joins and caps
	_, pageHeight := doc.GetPageSize()
	unit := doc.GetConversionRatio()
	var current font.Font
	done := 0
	for _, t := range c.texts {
		if t.after > done {
			doc.RawWriteStr(string(c.ops[done : t.after-1]))
			done = t.after
		}
		if t.font != current {
			current = t.font
			family, style := name(current)
			doc.SetFont(family, style, float64(current.Size))
		}
		doc.Text(float64(t.at.X)/unit, pageHeight-float64(t.at.Y)/unit, t.string)
	}
	doc.RawWriteStr(string(c.ops[done:]) + "Q")
}
