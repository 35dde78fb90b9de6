package chart

import (
	"image/color"

	"gonum.org/v1/plot/vg"
)

// entry is an item of a figure's key.
type entry struct {
	name string
	// sample draws what is named, centred on a point. A note has none.
	sample func(s *sheet, at vg.Point)
	// ground, if set, is painted behind a name that has no sample.
	ground color.NRGBA
	// joined entries follow the one before with no gap, to make a colour bar.
	joined bool
}

const sampleWidth = 10

func lineEntry(name string, p pen) entry {
	return entry{name: name, sample: func(s *sheet, at vg.Point) {
		half := pt(sampleWidth/2-0.5, 0)
		s.stroke(p, polylines([]vg.Point{at.Sub(half), at.Add(half)}))
	}}
}

func areaEntry(name string, c color.NRGBA) entry {
	return entry{name: name, sample: func(s *sheet, at vg.Point) {
		s.fill(c, block(nil, at.X-2, at.Y-2.6, at.X+sampleWidth/2, at.Y+2.6))
	}}
}

func dotEntry(name string, radius vg.Length, inner color.NRGBA, rim pen) entry {
	return entry{name: name, sample: func(s *sheet, at vg.Point) { s.mark(circle(nil, at.Add(pt(2, 0)), radius), inner, rim) }}
}

const keyGap, keyPadding = 7, 2

func (e entry) width(st textStyle) vg.Length {
	if e.sample == nil {
		return st.width(e.name) + 2*keyPadding
	}
	return sampleWidth + 2.5 + st.width(e.name)
}

func (e entry) gap() vg.Length {
	if e.joined {
		return 0
	}
	return keyGap
}

// draw sets the entry between two points of its row's middle.
func (e entry) draw(s *sheet, from, to vg.Point) {
	switch {
	case e.sample != nil:
		if s.write(e.name, s.quiet, to, anchor{right, middle}) {
			e.sample(s, pt(from.X+sampleWidth/2, from.Y))
		}
	case e.ground.A == 0:
		s.write(e.name, s.quiet, pt(from.X+keyPadding, from.Y), anchor{left, middle})
	case s.write(e.name, s.plain, pt(from.X+keyPadding, from.Y), anchor{left, middle}):
		half := s.plain.height() / 2
		s.fill(e.ground, block(nil, from.X, from.Y-half, to.X, from.Y+half))
	}
}

// header writes the upright axis's unit and the key across the top, on as few
// rows as they need, and returns the height at which they end.
func (s *sheet) header(unit string, key []entry) vg.Length {
	var (
		pitch = s.quiet.height() + 1.5
		room  = s.Size().X
		y     = s.Max.Y - s.quiet.height()/2
		total vg.Length
	)
	unit = s.quiet.fit(unit, room)
	for _, e := range key {
		total += e.gap() + e.width(s.quiet)
	}
	// The key shares the unit's row if it can, and else stands above it.
	shared := unit == "" || s.quiet.width(unit)+total <= room
	x := s.Min.X - keyGap
	if shared && unit != "" {
		x = s.Max.X - total
	}
	for _, e := range key {
		e.name = s.quiet.fit(e.name, room-sampleWidth-2.5)
		width := e.width(s.quiet)
		if x += e.gap(); x+width > s.Max.X+1e-6 {
			x, y = s.Min.X, y-pitch
		}
		e.draw(s, pt(x, y), pt(x+width, y))
		x += width
	}
	if !shared && len(key) > 0 {
		y -= pitch + 1
	}
	s.write(unit, s.quiet, pt(s.Min.X, y), anchor{left, middle})
	return y - s.quiet.height()/2
}
