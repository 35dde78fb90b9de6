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

// eventRows is the number of rows above the plot that hold events' labels.
func eventRows(events []report.Event) int { return min(len(events), 2) }

// drawEvents gives each event a dotted line with its label as a flag above the
// plot. It returns those whose flags found no room.
func (f *frame) drawEvents(events []report.Event) (unnamed []report.Event) {
	var (
		lines [][]vg.Point
		base  = f.area.Max.Y + 3.5
	)
	for _, e := range events {
		x := f.toX(float64(e.Date))
		height, ok := f.raiseFlag(e, events, base)
		if !ok {
			unnamed = append(unnamed, e)
		}
		lines = append(lines, []vg.Point{pt(x, height), pt(x, f.area.Min.Y)})
	}
	f.line(dotted(f.Ink, 0.55), lines...)
	return unnamed
}

// raiseFlag sets an event's label, and returns the height to which its line must rise.
// A flag of the lower row spans no other event's line, so those can always reach the upper.
func (f *frame) raiseFlag(e report.Event, all []report.Event, base vg.Length) (vg.Length, bool) {
	x, text := f.toX(float64(e.Date)), f.eventText(e)
	size := f.plain.extent(text)
	for row := range eventRows(all) {
		for _, side := range []vg.Length{left, right} {
			box := anchor{side, bottom}.box(pt(x+4*(middle-side), base+vg.Length(row)*size.Y), size)
			spans := func(other report.Event) bool {
				at := f.toX(float64(other.Date))
				return other.Date != e.Date && at > box.Min.X-2 && at < box.Max.X+2
			}
			crossed := row > 0 && slices.ContainsFunc(f.labels, func(l label) bool {
				return l.box.Min.X < x && x < l.box.Max.X && l.box.Min.Y < box.Max.Y-1 && l.box.Max.Y > base+1
			})
			if !crossed && (row > 0 || !slices.ContainsFunc(all, spans)) && f.write(text, f.plain, box.Min, anchor{left, bottom}) {
				return box.Max.Y - 1, true
			}
		}
	}
	return f.area.Max.Y, false
}

func (f *frame) eventText(e report.Event) string { return f.plain.fit(e.Label, f.area.Size().X/2) }

// labelEvent writes an event's label inside the plot, as clear of the data as can be.
func (f *frame) labelEvent(e report.Event) {
	x, text := f.toX(float64(e.Date)), f.eventText(e)
	size := f.plain.extent(text)
	var places []vg.Rectangle
	for y := f.area.Max.Y - 1; y > f.area.Min.Y+size.Y; y -= size.Y / 2 {
		places = append(places, anchor{left, top}.box(pt(x+2.2, y), size), anchor{right, top}.box(pt(x-2.2, y), size))
	}
	f.writeAtClearest(text, f.plain, places)
}

// drawBenchmarks draws and returns those that are on the scale, and far enough from the one before to be named.
func (f *frame) drawBenchmarks(all []benchmark) (drawn []benchmark) {
	for _, b := range all {
		crowded := len(drawn) > 0 && f.toY(drawn[len(drawn)-1].value)-f.toY(b.value) < f.quiet.height()+2
		if b.value >= f.y.min && b.value <= f.y.max && !crowded {
			f.line(dashed(f.Muted, 0.6), f.level(b.value))
			drawn = append(drawn, b)
		}
	}
	return drawn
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
