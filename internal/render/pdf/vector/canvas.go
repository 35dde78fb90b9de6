// Package vector is a gonum/plot canvas that writes PDF operators. Unlike
// vgpdf it keeps text as Unicode, and many can be drawn at once and then
// placed in one document.
package vector

import (
	"errors"
	"image"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// Canvas records a drawing. Its zero value is not usable: call New.
type Canvas struct {
	ops []byte
	// marks are what only the document can write, since it owns the fonts
	// and the transparency states.
	marks []mark
	err   error

	pen   pen
	stack []pen
	// written is the state that ops have set so far, so that none is set twice.
	written struct {
		fill, stroke color.NRGBA
		alpha        uint8
		width        float64
		dash         []vg.Length
	}
}

// pen is the state that Push saves.
type pen struct {
	matrix
	color      color.NRGBA
	width      vg.Length
	dash       []vg.Length
	dashOffset vg.Length
}

// mark is a text, or with no text a change of opacity, that follows ops[:at].
type mark struct {
	at    int
	text  string
	font  font.Font
	place matrix
	alpha uint8
}

var _ vg.Canvas = (*Canvas)(nil)

// New returns an empty canvas, in points, with y upwards.
func New() *Canvas {
	black := color.NRGBA{A: 0xFF}
	c := &Canvas{pen: pen{matrix: matrix{a: 1, d: 1}, color: black, width: 1}}
	c.written.fill, c.written.stroke, c.written.alpha, c.written.width = black, black, 0xFF, -1
	return c
}

// Size is the length of the drawing's operators and text, before compression.
func (c *Canvas) Size() int {
	size := len(c.ops)
	for _, m := range c.marks {
		size += len("BT 000.00 000.00 Td () Tj ET") + 2*len(m.text)
	}
	return size
}

// SetLineWidth implements vg.Canvas.
func (c *Canvas) SetLineWidth(w vg.Length) { c.pen.width = w }

// SetLineDash implements vg.Canvas.
func (c *Canvas) SetLineDash(pattern []vg.Length, offset vg.Length) {
	c.pen.dash, c.pen.dashOffset = slices.Clone(pattern), offset
}

// SetColor implements vg.Canvas.
func (c *Canvas) SetColor(clr color.Color) {
	switch clr := clr.(type) {
	case nil:
		c.pen.color = color.NRGBA{A: 0xFF}
	case color.NRGBA:
		c.pen.color = clr
	default:
		c.pen.color = color.NRGBAModel.Convert(clr).(color.NRGBA)
	}
}

// Rotate implements vg.Canvas.
func (c *Canvas) Rotate(rad float64) {
	sin, cos := math.Sincos(rad)
	c.pen.matrix = c.pen.after(matrix{a: cos, b: sin, c: -sin, d: cos})
}

// Translate implements vg.Canvas.
func (c *Canvas) Translate(pt vg.Point) { c.pen.matrix = c.pen.movedTo(pt) }

// Scale implements vg.Canvas.
func (c *Canvas) Scale(x, y float64) { c.pen.matrix = c.pen.after(matrix{a: x, d: y}) }

// Push implements vg.Canvas.
func (c *Canvas) Push() { c.stack = append(c.stack, c.pen) }

// Pop implements vg.Canvas.
func (c *Canvas) Pop() {
	last := len(c.stack) - 1
	c.pen, c.stack = c.stack[last], c.stack[:last]
}

// Stroke implements vg.Canvas.
func (c *Canvas) Stroke(p vg.Path) {
	if len(p) == 0 || c.pen.width <= 0 || c.pen.color.A == 0 {
		return
	}
	c.paint(&c.written.stroke, "RG\n")
	scale := c.pen.scale()
	if width := float64(c.pen.width) * scale; width != c.written.width {
		c.written.width = width
		c.ops = append(number(c.ops, width, fine), "w\n"...)
	}
	if !slices.Equal(c.pen.dash, c.written.dash) {
		c.written.dash = c.pen.dash
		c.ops = append(c.ops, '[')
		for _, length := range c.pen.dash {
			c.ops = number(c.ops, float64(length)*scale, fine)
		}
		c.ops = append(number(append(c.ops, ']'), float64(c.pen.dashOffset)*scale, fine), "d\n"...)
	}
	c.path(p, "S\n")
}

// Fill implements vg.Canvas.
func (c *Canvas) Fill(p vg.Path) {
	if len(p) == 0 || c.pen.color.A == 0 {
		return
	}
	c.paint(&c.written.fill, "rg\n")
	c.path(p, "f\n")
}

// FillString implements vg.Canvas. The text must be in the Basic Multilingual Plane.
func (c *Canvas) FillString(f font.Face, pt vg.Point, text string) {
	place := c.pen.movedTo(pt)
	if text == "" || f.Font.Size <= 0 || c.pen.color.A == 0 || !finite(place.x, place.y) {
		return
	}
	c.paint(&c.written.fill, "rg\n")
	c.marks = append(c.marks, mark{at: len(c.ops), text: text, font: f.Font, place: place})
}

// DrawImage implements vg.Canvas by making Place fail: raster figures would
// make the report too large to mail.
func (c *Canvas) DrawImage(vg.Rectangle, image.Image) {
	c.err = errors.New("a figure holds a raster image, but the PDF takes only vectors")
}

// paint brings the fill or stroke colour, and the opacity, up to date.
func (c *Canvas) paint(written *color.NRGBA, op string) {
	clr := c.pen.color
	if clr.A != c.written.alpha {
		c.written.alpha = clr.A
		c.marks = append(c.marks, mark{at: len(c.ops), alpha: clr.A})
	}
	clr.A = 0xFF
	if clr == *written {
		return
	}
	*written = clr
	for _, part := range [...]uint8{clr.R, clr.G, clr.B} {
		c.ops = number(c.ops, float64(part)/0xFF, exact)
	}
	c.ops = append(c.ops, op...)
}
