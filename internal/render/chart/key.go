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
}

const sampleWidth = 10

func lineEntry(name string, p pen) entry {
	return entry{name, func(s *sheet, at vg.Point) {
		half := pt(sampleWidth/2-0.5, 0)
		s.stroke(p, polylines([]vg.Point{at.Sub(half), at.Add(half)}))
	}}
}

func areaEntry(name string, c color.NRGBA) entry {
	return entry{name, func(s *sheet, at vg.Point) {
		s.fill(c, block(nil, at.X-2, at.Y-2.6, at.X+sampleWidth/2, at.Y+2.6))
	}}
}

func dotEntry(name string, radius vg.Length, inner color.NRGBA, rim pen) entry {
	return entry{name, func(s *sheet, at vg.Point) { s.mark(circle(nil, at.Add(pt(2, 0)), radius), inner, rim) }}
}

func (e entry) width(st textStyle) vg.Length {
	if e.sample == nil {
		return st.width(e.name)
	}
	return sampleWidth + 2.5 + st.width(e.name)
}

// header writes the upright axis's unit and the key across the top, on as few
// rows as they need, and returns the height at which they end.
func (s *sheet) header(unit string, key []entry) vg.Length {
	const gap = 7
	var (
		pitch = s.quiet.height() + 1.5
		room  = s.Size().X
		y     = s.Max.Y - s.quiet.height()/2
		total = vg.Length(-gap)
	)
	unit = s.quiet.fit(unit, room)
	for _, e := range key {
		total += e.width(s.quiet) + gap
	}
	// The key shares the unit's row if it can, and else stands above it.
	shared := unit == "" || s.quiet.width(unit)+2*gap+total <= room
	x := s.Min.X
	if shared && unit != "" {
		x = s.Max.X - total
	}
	for _, e := range key {
		e.name = s.quiet.fit(e.name, room-sampleWidth-2.5)
		width := e.width(s.quiet)
		if x+width > s.Max.X+0.01 {
			x, y = s.Min.X, y-pitch
		}
		if s.write(e.name, s.quiet, pt(min(x+width, s.Max.X), y), anchor{right, middle}) && e.sample != nil {
			e.sample(s, pt(x+sampleWidth/2, y))
		}
		x += width + gap
	}
	if !shared && len(key) > 0 {
		y -= pitch + 1
	}
	s.write(unit, s.quiet, pt(s.Min.X, y), anchor{left, middle})
	return y - s.quiet.height()/2
}
