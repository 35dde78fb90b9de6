package chart

import (
	"cmp"
	"image/color"
	"slices"

	"gonum.org/v1/plot/vg"

	"epigram/report"
)

// timeline is a chart of daily series.
type timeline struct {
	period
	y    ruler
	unit string
	// key comes before the curves' own entries.
	key []entry
	// ground draws what lies under the curves.
	ground func(*frame)
	// curves are drawn from the last to the first, which matters most.
	curves []curve
	// marks run from the highest down.
	marks  []benchmark
	events []report.Event
}

// curve is a line on a timeline.
type curve struct {
	days
	pen pen
	// name goes in the key; end, at the line's end.
	name, end string
	// minor lines leave the scale without a mark.
	minor bool
}

// benchmark is a value that the curves are read against.
type benchmark struct {
	value float64
	name  string
}

func (t timeline) draw(s *sheet) (*frame, bool) {
	l := layout{x: calendar(t.period), y: t.y, yTitle: t.unit}
	for i := range t.curves {
		c := &t.curves[i]
		if !c.has(t.period) {
			c.end = ""
			continue
		}
		if c.name != "" {
			l.key = append(l.key, lineEntry(c.name, c.pen))
		}
		if c.end = s.strong(s.Ink).fit(c.end, s.Size().X/3); c.end != "" {
			l.gutter = max(l.gutter, s.strong(s.Ink).width(c.end)+endGap)
		}
	}
	l.key = append(l.key, t.key...)
	events := t.eventsInView()
	// A tiny figure stands beside larger ones, which name its events.
	if s.Size().X < tiny {
		for i := range events {
			events[i].Label = ""
		}
	} else {
		l.attic = vg.Length(eventRows(events)) * s.plain.height()
	}
	f, ok := s.frame(l)
	if !ok {
		return nil, false
	}
	f.gridLines()
	if t.ground != nil {
		t.ground(f)
	}
	f.baseline()
	marks := f.drawBenchmarks(t.marks)
	unnamed := f.drawEvents(events)
	for _, c := range slices.Backward(t.curves) {
		f.curve(c, t.period)
	}
	t.labelEnds(f)
	for _, b := range marks {
		f.labelBenchmark(b)
	}
	for _, e := range unnamed {
		f.labelEvent(e)
	}
	return f, true
}

// runs returns the unbroken stretches of a series.
func (f *frame) runs(d days, p period) (runs [][]vg.Point) {
	points := make([]vg.Point, 0, p.days())
	for day := p.from; day <= p.to+1; day++ {
		if v := d.at(day); v.Defined() && day <= p.to {
			points = append(points, f.at(float64(day), v.Float()))
		} else if len(points) > 0 {
			runs, points = append(runs, points), points[len(points):]
		}
	}
	return runs
}

func (f *frame) curve(c curve, p period) {
	var (
		lines        [][]vg.Point
		lone, arrows vg.Path
		lastArrow    = f.Min.X - 100
	)
	for _, run := range f.runs(c.days, p) {
		for _, peak := range f.excursions(run) {
			if !c.minor && peak.X-lastArrow > 7 {
				arrows, lastArrow = f.offScale(arrows, peak), peak.X
			}
		}
		if len(run) == 1 && f.area.Contains(run[0]) {
			lone = circle(lone, run[0], max(0.8*c.pen.width, 0.5))
		}
		lines = append(lines, simplify(run))
	}
	f.line(c.pen, f.area.ClipLinesY(lines...)...)
	f.fill(c.pen.color, append(lone, arrows...))
}

// excursions returns the furthest point of each stretch that is off the scale.
func (f *frame) excursions(run []vg.Point) (peaks []vg.Point) {
	var furthest vg.Length
	for _, p := range run {
		switch off := max(p.Y-f.area.Max.Y, f.area.Min.Y-p.Y); {
		case off < 0.01:
			furthest = 0
		case furthest == 0:
			peaks, furthest = append(peaks, p), off
		case off > furthest:
			peaks[len(peaks)-1], furthest = p, off
		}
	}
	return peaks
}

// offScale adds an arrowhead at the edge beyond which a point lies.
func (f *frame) offScale(path vg.Path, p vg.Point) vg.Path {
	at, way := pt(p.X, f.area.Max.Y+1), pt(0, 1)
	if p.Y < f.area.Min.Y {
		at, way = pt(p.X, f.area.Min.Y+2.4), pt(0, -1)
	}
	f.ink.spot(at, 2.2, inkDot)
	return arrowhead(path, at, way, 2.2)
}

// band fills between two series, on the days that have both.
func (f *frame) band(low, high days, p period, c color.NRGBA) {
	var (
		path         vg.Path
		lower, upper []vg.Point
	)
	for day := p.from; day <= p.to+1; day++ {
		if l, h := low.at(day), high.at(day); l.Defined() && h.Defined() && day <= p.to {
			lower, upper = append(lower, f.at(float64(day), l.Float())), append(upper, f.at(float64(day), h.Float()))
		} else if len(lower) > 0 {
			slices.Reverse(lower)
			outline := append(simplify(upper), simplify(lower)...)
			path, lower, upper = polygon(path, f.area.ClipPolygonY(outline)...), nil, nil
		}
	}
	f.fill(c, path)
}

// endGap lies between the plot and the labels at the curves' ends.
const endGap = 9

// labelEnds writes the curves' end labels in the gutter, each as near to its line as the others let it.
func (t timeline) labelEnds(f *frame) {
	type ending struct {
		curve
		at, beyond vg.Point
	}
	line := f.plain.height() + 1
	var ends []ending
	for _, c := range t.curves {
		if c.end != "" && vg.Length(len(ends))*line <= f.area.Size().Y {
			day, v := c.newest(t.period)
			at, beyond := f.pin(float64(day), v)
			ends = append(ends, ending{c, at, beyond})
		}
	}
	slices.SortStableFunc(ends, func(a, b ending) int {
		_, x := a.newest(t.period)
		_, y := b.newest(t.period)
		return cmp.Compare(x, y)
	})
	ys := make([]vg.Length, len(ends))
	for i, e := range ends {
		ys[i] = e.at.Y
	}
	spread(ys, line, f.area.Min.Y+0.5, f.area.Max.Y)
	for i, e := range ends {
		x := f.area.Max.X + endGap
		if !f.write(e.end, f.strong(f.legible(e.pen.color)), pt(x, ys[i]), anchor{left, middle}) {
			continue
		}
		// Dots span the days without data, so that they cannot pass for more of the curve.
		if edge := pt(f.area.Max.X+2, e.at.Y); edge.X-e.at.X > 6 {
			f.stroke(dotted(f.Muted, hairline), polylines([]vg.Point{e.at, edge}))
		}
		f.stroke(solid(e.pen.color, hairline), polylines([]vg.Point{pt(f.area.Max.X+2.5, e.at.Y), pt(x-1.5, ys[i])}))
		if e.beyond.Y == 0 {
			f.dot(e.at, 0.8+0.7*e.pen.width, e.pen.color, solid(f.paper, hairline))
		}
	}
}
