// Package vector is a gonum/plot canvas that writes PDF operators. Unlike
// vgpdf it keeps text as Unicode, and many can be drawn at once and then
// placed in one document.
package vector

import (
	"errors"
	"image"
	"image/color"
	"slices"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"

	"epigram/internal/render/typeset"
)

// Canvas records a drawing. It does what the report's figures need: opaque
// colours, lines, cubic curves and level text. Anything else makes Place fail.
type Canvas struct {
	ops []byte
	// texts are left to the document, which owns the fonts.
	texts []text
	err   error

	pen   pen
	stack []pen
	// stroke and fill are what ops have set so far, so that nothing is set twice.
	stroke pen
	fill   color.NRGBA
}

// pen is the state that Push saves.
type pen struct {
	color color.NRGBA
	width vg.Length
	dash  []vg.Length
	phase vg.Length
}

// text follows the first so many bytes of ops.
type text struct {
	after  int
	string string
	font   font.Font
	at     vg.Point
}

var _ vg.Canvas = (*Canvas)(nil)

// New returns an empty canvas, in points, with y upwards.
func New() *Canvas {
	black := color.NRGBA{A: 0xFF}
	return &Canvas{pen: pen{color: black, width: 1}, stroke: pen{color: black}, fill: black}
}

// SetLineWidth implements vg.Canvas.
func (c *Canvas) SetLineWidth(w vg.Length) { c.pen.width = w }

// SetLineDash implements vg.Canvas.
func (c *Canvas) SetLineDash(pattern []vg.Length, offset vg.Length) {
	c.pen.dash, c.pen.phase = slices.Clone(pattern), offset
}

// SetColor implements vg.Canvas.
func (c *Canvas) SetColor(clr color.Color) {
	if clr == nil {
		clr = color.Black
	}
	if c.pen.color = color.NRGBAModel.Convert(clr).(color.NRGBA); c.pen.color.A != 0xFF {
		c.refuse("transparency")
	}
}

// Push implements vg.Canvas.
func (c *Canvas) Push() { c.stack = append(c.stack, c.pen) }

// Pop implements vg.Canvas.
func (c *Canvas) Pop() {
	last := len(c.stack) - 1
	c.pen, c.stack = c.stack[last], c.stack[:last]
}

// Stroke implements vg.Canvas.
func (c *Canvas) Stroke(p vg.Path) {
	if c.pen.width <= 0 {
		return
	}
	c.setColor(&c.stroke.color, "RG\n")
	if c.pen.width != c.stroke.width {
		c.ops = append(number(c.ops, float64(c.pen.width), fine), "w\n"...)
	}
	if !slices.Equal(c.pen.dash, c.stroke.dash) || c.pen.phase != c.stroke.phase {
		c.ops = append(c.ops, '[')
		for _, length := range c.pen.dash {
			c.ops = number(c.ops, float64(length), fine)
		}
		c.ops = append(number(append(c.ops, ']'), float64(c.pen.phase), fine), "d\n"...)
	}
	c.stroke = c.pen
	c.path(p, "S\n")
}

// Fill implements vg.Canvas.
func (c *Canvas) Fill(p vg.Path) {
	c.setColor(&c.fill, "rg\n")
	c.path(p, "f\n")
}

// FillString implements vg.Canvas.
func (c *Canvas) FillString(f font.Face, pt vg.Point, s string) {
	if s = typeset.Printable(s); s != "" && finite(pt) {
		c.setColor(&c.fill, "rg\n")
		c.texts = append(c.texts, text{len(c.ops), s, f.Font, pt})
	}
}

// Rotate is refused.
func (c *Canvas) Rotate(float64) { c.refuse("a rotation") }

// Translate is refused.
func (c *Canvas) Translate(vg.Point) { c.refuse("a translation") }

// Scale is refused.
func (c *Canvas) Scale(_, _ float64) { c.refuse("a change of scale") }

// DrawImage is refused: raster figures would make the report too large to mail.
func (c *Canvas) DrawImage(vg.Rectangle, image.Image) { c.refuse("a raster image") }

func (c *Canvas) refuse(what string) { c.err = errors.New("the PDF's canvas cannot draw " + what) }

// setColor brings the fill or the stroke colour up to date.
func (c *Canvas) setColor(written *color.NRGBA, op string) {
	if *written == c.pen.color {
		return
	}
	*written = c.pen.color
	for _, part := range [...]uint8{written.R, written.G, written.B} {
		c.ops = number(c.ops, float64(part)/0xFF, exact)
	}
	c.ops = append(c.ops, op...)
}
