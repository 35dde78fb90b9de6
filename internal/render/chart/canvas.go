package chart

import (
	"errors"
	"image"
	"image/color"

	"gonum.org/v1/plot/vg"
)

// state is the part of vg.Canvas that our SVG and PNG canvases share. They do
// only what figures need, and make an error of the rest.
type state struct {
	pen   pen
	saved []pen
	err   error
}

func newState() state { return state{pen: solid(color.NRGBA{A: 0xFF}, 1)} }

func (s *state) SetLineWidth(w vg.Length)                    { s.pen.width = w }
func (s *state) SetLineDash(dashes []vg.Length, _ vg.Length) { s.pen.dashes = dashes }
func (s *state) Push()                                       { s.saved = append(s.saved, s.pen) }
func (s *state) Pop()                                        { s.pen, s.saved = s.saved[len(s.saved)-1], s.saved[:len(s.saved)-1] }
func (s *state) Rotate(float64)                              { s.refuse("rotate") }
func (s *state) Translate(vg.Point)                          { s.refuse("translate") }
func (s *state) Scale(_, _ float64)                          { s.refuse("scale") }
func (s *state) DrawImage(vg.Rectangle, image.Image)         { s.refuse("hold an image") }

func (s *state) SetColor(c color.Color) {
	if c == nil {
		c = color.Black
	}
	if s.pen.color = color.NRGBAModel.Convert(c).(color.NRGBA); s.pen.color.A != 0xFF {
		s.refuse("be transparent")
	}
}

func (s *state) refuse(what string) { s.err = errors.New("a figure cannot " + what) }

// checkSize keeps a mistaken size from filling the memory.
func checkSize(width, height vg.Length) error {
	const largest = 1000 * vg.Millimeter
	if width >= 1 && width <= largest && height >= 1 && height <= largest {
		return nil
	}
	return errors.New("a figure's sides must be from 1 point to 1 metre long")
}
