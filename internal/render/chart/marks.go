package chart

import (
	"math"
	"slices"

	"gonum.org/v1/plot/vg"

	"epigram/report"
)

// drawEvents draws a line for each event in view, and returns those, the newest first.
func (t timeline) drawEvents(f *frame) []report.Event {
	var (
		events []report.Event
		lines  [][]vg.Point
	)
	for _, e := range t.events {
		if e.Date >= t.from && e.Date <= t.to {
			x := f.toX(float64(e.Date))
			events, lines = append(events, e), append(lines, []vg.Point{pt(x, f.area.Min.Y), pt(x, f.area.Max.Y)})
		}
	}
	f.line(dotted(f.Ink, 0.55), lines...)
	slices.SortStableFunc(events, func(a, b report.Event) int { return int(b.Date - a.Date) })
	return events
}

// labelEvent writes an event's label beside its line, as high as it is clear of the data.
func (f *frame) labelEvent(e report.Event) {
	x, text := f.toX(float64(e.Date)), f.plain.fit(e.Label, f.area.Size().X/2.2)
	var places []vg.Rectangle
	for y := f.area.Max.Y - 1; y > f.area.Min.Y+f.plain.height(); y -= f.plain.height() / 2 {
		places = append(places,
			anchor{left, top}.box(pt(x+2.2, y), f.plain.extent(text)),
			anchor{right, top}.box(pt(x-2.2, y), f.plain.extent(text)))
	}
	f.writeAtClearest(text, f.plain, places)
}

// labelBenchmark names a dashed line, as far left as is clear of the data.
func (f *frame) labelBenchmark(b benchmark) {
	y, size := f.toY(b.value), f.quiet.extent(b.name)
	var places []vg.Rectangle
	for x := f.area.Min.X + 1; x < f.area.Max.X; x += 12 {
		places = append(places, anchor{left, bottom}.box(pt(x, y+1.6), size), anchor{left, top}.box(pt(x, y-1.6), size))
	}
	f.writeAtClearest(b.name, f.quiet, places)
}

// writeAtClearest sets a label in the place inside the plot that hides least, or the first of equals.
func (f *frame) writeAtClearest(text string, st textStyle, places []vg.Rectangle) {
	best, least := -1, math.Inf(1)
	for i, box := range places {
		if cost := f.ink.cost(box) + float64(i)/2; cost < least && inside(box, f.area.Rectangle) && f.free(box) {
			best, least = i, cost
		}
	}
	if best >= 0 && text != "" {
		f.labels = append(f.labels, label{text: text, style: st, box: places[best], backed: f.ink.cost(places[best]) == 0})
	}
}
