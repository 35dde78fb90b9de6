// Package typeset measures, wraps and draws the text of pages and tables on any
// gonum/plot canvas.
package typeset

import (
	"image/color"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"epigram/internal/render/chart"
)

// Smallest is the smallest type that stays legible in print.
const Smallest vg.Length = 6.5

// Style is a way to set text.
type Style struct {
	Size  vg.Length
	Bold  bool
	Color color.NRGBA
}

// Width measures text that is Printable.
func (s Style) Width(text string) vg.Length {
	ems, f := 0.0, metricsOf(s.Bold)
	for _, r := range text {
		ems += f.advance(r)
	}
	return vg.Length(ems) * s.Size
}

// Baseline returns where a line must stand for its capitals to be centred on y.
func (s Style) Baseline(y vg.Length) vg.Length { return y - 0.35*s.Size }

// Left draws text that begins at x on the baseline y.
func (s Style) Left(c draw.Canvas, x, y vg.Length, text string) {
	if text != "" {
		c.SetColor(s.Color)
		c.FillString(chart.Face(s.Size, s.Bold), vg.Point{X: x, Y: y}, text)
	}
}

// Right draws text that ends at x.
func (s Style) Right(c draw.Canvas, x, y vg.Length, text string) { s.Left(c, x-s.Width(text), y, text) }

// Center draws text whose middle is at x.
func (s Style) Center(c draw.Canvas, x, y vg.Length, text string) {
	s.Left(c, x-s.Width(text)/2, y, text)
}

// Box fills a rectangle from its lower left corner.
func Box(c draw.Canvas, x, y, width, height vg.Length, fill color.NRGBA) {
	c.SetColor(fill)
	c.Fill(vg.Rectangle{Min: vg.Point{X: x, Y: y}, Max: vg.Point{X: x + width, Y: y + height}}.Path())
}

// Strip is a drawing of a fixed height: a line of text, or a table's row.
type Strip struct {
	Height vg.Length
	Draw   func(draw.Canvas)
}

// Gap returns an empty strip.
func Gap(height vg.Length) Strip { return Strip{height, func(draw.Canvas) {}} }

// Stack joins strips, the first on top.
func Stack(strips ...Strip) Strip {
	var height vg.Length
	for _, s := range strips {
		height += s.Height
	}
	return Strip{height, func(c draw.Canvas) {
		for _, s := range strips {
			c.Min.Y = c.Max.Y - s.Height
			s.Draw(c)
			c.Max.Y = c.Min.Y
		}
	}}
}
