package chart

import (
	"image/color"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// sheet is one drawing of a figure. All text goes through it, and it refuses
// a label that would overlap another or leave the canvas.
type sheet struct {
	draw.Canvas
	*colors
	// plain is for names and values, quiet for axes and keys.
	plain, quiet textStyle
	labels       []label
	ink          inkMap
}

type label struct {
	text  string
	style textStyle
	box   vg.Rectangle
	// backed labels get a white ground, to be read across lines.
	backed bool
	// leader, if any, runs from the mark that the label names.
	leader []vg.Point
}

// Sheets under narrow get the smallest type, and those from wide on the largest.
// Those under tiny get the shortest labels.
const (
	tiny   = 50 * vg.Millimeter
	narrow = 75 * vg.Millimeter
	wide   = 120 * vg.Millimeter
)

func newSheet(canvas draw.Canvas, c *colors) *sheet {
	size := vg.Length(7.5)
	switch width := canvas.Size().X; {
	case width < narrow:
		size = 6.5
	case width < wide:
		size = 7
	}
	return &sheet{
		Canvas: canvas, colors: c, ink: newInkMap(canvas.Rectangle),
		plain: textStyle{size: size, color: c.Ink}, quiet: textStyle{size: size, color: c.Muted},
	}
}

// strong is the style of the figure that the eye should find first.
func (s *sheet) strong(c color.NRGBA) textStyle {
	return textStyle{size: s.plain.size, bold: true, color: c}
}

// anchor is the point of a label's box that is put in place, from 0 to 1 each way.
type anchor struct{ x, y vg.Length }

const (
	left, bottom = 0, 0
	middle       = 0.5
	right, top   = 1, 1
)

func pt(x, y vg.Length) vg.Point { return vg.Point{X: x, Y: y} }

func rect(x0, y0, x1, y1 vg.Length) vg.Rectangle {
	return vg.Rectangle{Min: pt(x0, y0), Max: pt(x1, y1)}
}

func (a anchor) box(at, size vg.Point) vg.Rectangle {
	corner := pt(at.X-a.x*size.X, at.Y-a.y*size.Y)
	return vg.Rectangle{Min: corner, Max: corner.Add(size)}
}

func (st textStyle) extent(text string) vg.Point { return pt(st.width(text), st.height()) }

func inside(box, bounds vg.Rectangle) bool {
	const slack = 1e-6
	return box.Min.X >= bounds.Min.X-slack && box.Max.X <= bounds.Max.X+slack &&
		box.Min.Y >= bounds.Min.Y-slack && box.Max.Y <= bounds.Max.Y+slack
}

// free reports whether a box is on the canvas and a word's space from all labels.
func (s *sheet) free(box vg.Rectangle) bool {
	const space, slack = 2.5, 1e-6
	for i := range s.labels {
		b := &s.labels[i].box
		if box.Min.X < b.Max.X+space && b.Min.X < box.Max.X+space && box.Min.Y < b.Max.Y-slack && b.Min.Y < box.Max.Y-slack {
			return false
		}
	}
	return inside(box, s.Rectangle)
}

// write sets a label if there is room for it.
func (s *sheet) write(text string, st textStyle, at vg.Point, a anchor) bool {
	box := a.box(at, st.extent(text))
	if text == "" || !s.free(box) {
		return false
	}
	s.labels = append(s.labels, label{text: text, style: st, box: box})
	return true
}

// finish draws the labels, last, so that nothing covers them.
func (s *sheet) finish() {
	var leaders [][]vg.Point
	for _, l := range s.labels {
		leaders = append(leaders, l.leader)
	}
	s.stroke(solid(s.legible(s.Muted), hairline), polylines(leaders...))
	for _, l := range s.labels {
		if l.backed {
			s.fill(s.paper, l.box.Path())
		}
		s.SetColor(l.style.color)
		s.FillString(Face(l.style.size, l.style.bold), pt(l.box.Min.X, l.box.Min.Y+descent*l.style.size), l.text)
	}
}

func (s *sheet) fill(c color.NRGBA, path vg.Path) {
	if len(path) > 0 {
		s.SetColor(c)
		s.Fill(path)
	}
}

func (s *sheet) stroke(p pen, path vg.Path) {
	if len(path) > 0 {
		s.SetLineStyle(p.style())
		s.Stroke(path)
	}
}

// line draws lines as one path, and keeps later labels off them.
func (s *sheet) line(p pen, lines ...[]vg.Point) {
	for _, l := range lines {
		s.ink.line(l, inkLine)
	}
	s.stroke(p, polylines(lines...))
}

// dot draws a circle with a rim, and keeps later labels off it.
func (s *sheet) dot(at vg.Point, radius vg.Length, inner color.NRGBA, rim pen) {
	s.mark(circle(nil, at, radius), inner, rim)
	s.ink.spot(at, radius, inkDot)
}

func (s *sheet) mark(shape vg.Path, inner color.NRGBA, rim pen) {
	s.fill(inner, shape)
	if rim.width > 0 {
		s.stroke(rim, shape)
	}
}
