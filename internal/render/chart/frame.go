package chart

import (
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// layout describes a pair of axes. We draw them ourselves, since plot.Axis
// turns its title on its side and lets tick labels collide.
type layout struct {
	x, y           ruler
	xTitle, yTitle string
	key            []entry
	// gutter is kept clear on the right, and attic above the plot.
	gutter, attic vg.Length
	// margin is the least width of the labels on the left.
	margin vg.Length
}

// frame is the plot inside a pair of axes.
type frame struct {
	*sheet
	area draw.Canvas
	x, y axis
}

const tickLength = 2.5

// frame lays out and labels the axes. It fails where no room is left to plot in.
func (s *sheet) frame(l layout) (*frame, bool) {
	line := s.quiet.height()
	ceiling := s.header(l.yTitle, l.key) - line/2 - 3 - l.attic
	// The lower labels hang clear of the upright axis's lowest one.
	drop := max(tickLength+1.5, line/2)
	floor := s.Min.Y + line + drop
	if l.xTitle != "" {
		floor += line + 2
	}
	f := &frame{sheet: s, y: l.y(min(int((ceiling-floor)/(2.1*line)), 7))}
	// A least margin lines up the figures that stand above each other.
	margin := max(l.margin, s.quiet.width("100%"))
	for _, t := range f.y.ticks {
		margin = max(margin, s.quiet.width(t.Label))
	}
	f.area = draw.Canvas{Canvas: s.Canvas.Canvas, Rectangle: rect(s.Min.X+margin+4, floor, s.Max.X-max(l.gutter, 4), ceiling)}
	if size := f.area.Size(); size.X < 20 || size.Y < 12 {
		return nil, false
	}
	for n := min(max(int(f.area.Size().X/(4.7*s.quiet.size)), 2), 10); ; n-- {
		if f.x = l.x(n); n == 2 || f.lowerLabelsFit() {
			break
		}
	}

	for _, t := range f.y.ticks {
		s.write(t.Label, s.quiet, pt(f.area.Min.X-4, f.toY(t.Value)), anchor{right, middle})
	}
	for _, t := range f.x.ticks {
		from, _ := f.lowerLabel(t)
		s.write(t.Label, s.quiet, pt(from, floor-drop), anchor{left, top})
	}
	s.write(s.quiet.fit(l.xTitle, s.Size().X-4), s.quiet, pt(s.Max.X-4, s.Min.Y), anchor{right, bottom})
	return f, true
}

// lowerLabel returns the ends of a tick's label: centred, unless that leaves the canvas.
func (f *frame) lowerLabel(t plot.Tick) (from, to vg.Length) {
	width := f.quiet.width(t.Label)
	from = min(max(f.toX(t.Value)-width/2, f.Min.X), f.Max.X-width)
	return from, from + width
}

func (f *frame) lowerLabelsFit() bool {
	for i := 1; i < len(f.x.ticks); i++ {
		_, end := f.lowerLabel(f.x.ticks[i-1])
		if next, _ := f.lowerLabel(f.x.ticks[i]); next-end < 4 {
			return false
		}
	}
	return true
}

// place gives v's position from 0 to 1, and not so far outside that clipping loses precision.
func (a *axis) place(v float64) float64 {
	if _, log := a.scale.(plot.LogScale); log && v <= 0 {
		return -1
	}
	return min(max(a.scale.Normalize(a.min, a.max, v), -1e3), 1e3)
}

func (f *frame) toX(v float64) vg.Length  { return f.area.X(f.x.place(v)) }
func (f *frame) toY(v float64) vg.Length  { return f.area.Y(f.y.place(v)) }
func (f *frame) at(x, y float64) vg.Point { return pt(f.toX(x), f.toY(y)) }

// pin returns a point, or the nearest place on the edge and the way from there to it.
func (f *frame) pin(x, y float64) (at, beyond vg.Point) {
	p, a := f.at(x, y), f.area
	at = pt(min(max(p.X, a.Min.X), a.Max.X), min(max(p.Y, a.Min.Y), a.Max.Y))
	sign := func(d vg.Length) vg.Length {
		if math.Abs(float64(d)) < 0.01 {
			return 0
		}
		return vg.Length(math.Copysign(1, float64(d)))
	}
	return at, pt(sign(p.X-at.X), sign(p.Y-at.Y))
}

// level returns the line across the plot at a value.
func (f *frame) level(v float64) []vg.Point {
	return []vg.Point{pt(f.area.Min.X, f.toY(v)), pt(f.area.Max.X, f.toY(v))}
}

func (f *frame) gridLines() {
	var lines [][]vg.Point
	for _, t := range f.y.ticks {
		lines = append(lines, f.level(t.Value))
	}
	f.stroke(solid(f.grid, hairline), polylines(lines...))
}

// baseline draws the lower axis with its ticks.
func (f *frame) baseline() {
	y := f.area.Min.Y
	lines := [][]vg.Point{{f.area.Min, pt(f.area.Max.X, y)}}
	for _, t := range f.x.ticks {
		lines = append(lines, []vg.Point{pt(f.toX(t.Value), y), pt(f.toX(t.Value), y-tickLength)})
	}
	f.stroke(solid(f.Muted, hairline), polylines(lines...))
}
