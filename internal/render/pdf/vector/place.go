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
	if len(c.ops) == 0 && len(c.marks) == 0 {
		return
	}
	// Round joins keep a jagged curve from growing spikes.
	doc.RawWriteStr(save(matrix{a: 1, d: 1}.movedTo(origin)) + " 1 j")
	_, pageHeight := doc.GetPageSize()
	unit := doc.GetConversionRatio()
	var current font.Font
	done := 0
	for _, m := range c.marks {
		if m.at > done {
			doc.RawWriteStr(string(c.ops[done : m.at-1]))
			done = m.at
		}
		if m.text == "" {
			doc.SetAlpha(float64(m.alpha)/0xFF, "Normal")
			continue
		}
		if m.font != current {
			current = m.font
			family, style := name(current)
			doc.SetFont(family, style, float64(current.Size))
		}
		if m.place.upright() {
			doc.Text(m.place.x/unit, pageHeight-m.place.y/unit, m.text)
			continue
		}
		doc.RawWriteStr(save(m.place))
		doc.Text(0, pageHeight, m.text)
		doc.RawWriteStr("Q")
	}
	doc.RawWriteStr(string(c.ops[done:]) + "Q")
}

// save returns the operators that save the state and then apply m.
func save(m matrix) string {
	ops := []byte("q ")
	for _, x := range [...]float64{m.a, m.b, m.c, m.d, m.x, m.y} {
		ops = number(ops, x, exact)
	}
	return string(append(ops, "cm"...))
}
