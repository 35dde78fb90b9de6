package chart

import (
	"math"
	"slices"

	"gonum.org/v1/plot/vg"

	"epigram/report"
)

// eventsInView returns the events of the timeline's days, the newest first.
func (t timeline) eventsInView() []report.Event {
	events := slices.DeleteFunc(slices.Clone(t.events), func(e report.Event) bool { return e.Date < t.from || e.Date > t.to })
	slices.SortStableFunc(events, func(a, b report.Event) int { return int(b.Date - a.Date) })
	return events
}

// labelEvent writes an event's label over its line, or failing that beside it
// and as clear of the data as can be.
func (f *frame) labelEvent(e report.Event) {
	x, text := f.toX(float64(e.Date)), f.plain.fit(e.Label, f.area.Size().X/2.2)
	size := f.plain.extent(text)
	for _, side := range []vg.Length{middle, right, left} {
		box := anchor{side, bottom}.box(pt(x+4*(side-middle), f.area.Max.Y+eventStem+0.5), size)
		if f.write(text, f.plain, box.Min, anchor{left, bottom}) {
			return
		}
	}
	var places []vg.Rectangle
	for y := f.area.Max.Y - 1; y > f.area.Min.Y+size.Y; y -= size.Y / 2 {
		places = append(places, anchor{left, top}.box(pt(x+2.2, y), size), anchor{right, top}.box(pt(x-2.2, y), size))
	}
	f.writeAtClearest(text, f.plain, places)
}

// eventStem is how far an event's line rises above the plot.
const eventStem = 3.5

func (f *frame) drawEvents(events []report.Event) {
	var lines [][]vg.Point
	for _, e := range events {
		x := f.toX(float64(e.Date))
		lines = append(lines, []vg.Point{pt(x, f.area.Max.Y+eventStem), pt(x, f.area.Min.Y)})
	}
	f.line(dotted(f.Ink, 0.55), lines...)
}

// labelBenchmark names the level above a dashed line, as far left as is clear of the data.
func (f *frame) labelBenchmark(b benchmark) {
	y, size := f.toY(b.value), f.quiet.extent(b.name)
	var places []vg.Rectangle
	for x := f.area.Min.X + 1; x < f.area.Max.X; x += 5 {
		places = append(places, anchor{left, bottom}.box(pt(x, y+1.6), size))
	}
	f.writeAtClearest(b.name, f.quiet, places)
}

// writeAtClearest sets a label in the place inside the plot that hides least, or the first of equals.
func (f *frame) writeAtClearest(text string, st textStyle, places []vg.Rectangle) {
	best, least := -1, math.Inf(1)
	for i, box := range places {
		if cost := f.ink.cost(box) + float64(i)/5; cost < least && inside(box, f.area.Rectangle) && f.free(box) {
			best, least = i, cost
		}
	}
	if best >= 0 && text != "" {
		f.labels = append(f.labels, label{text: text, style: st, box: places[best], backed: f.ink.cost(places[best]) == 0})
	}
}
