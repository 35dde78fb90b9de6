package chart

import (
	"slices"

	"gonum.org/v1/plot"

	"epigram/internal/series"
	"epigram/report"
)

func (c *Charts) weekdays(r *report.Region) Figure {
	names := []string{"Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"}
	caption := "Reports by day of the week."
	if r.WeeklyCycle.Defined() {
		caption += " This cycle is " + c.columns.Get("weekly_cycle").Text(r) + " of the variation."
	}
	known := len(r.Weekdays) == len(names) && slices.ContainsFunc(r.Weekdays, series.Value.Defined)
	return only(known, c.figure(Weekdays, "Weekday profile", caption, func(s *sheet) {
		// A scale of at least ±20% keeps chance differences small.
		low, high := -0.2, 0.2
		for _, v := range r.Weekdays {
			low, high = min(low, v.Or(1)-1), max(high, v.Or(1)-1)
		}
		room := max(0.14, float64(20/s.Size().Y)) * (high - low)
		scale := func(n int) axis {
			a := linear(low, high, percent)(n)
			// The values stand beyond the bars' ends, but no day has under −100%.
			a.min, a.max = low-room, high+room
			a.ticks = slices.DeleteFunc(a.ticks, func(t plot.Tick) bool { return t.Value < max(a.min, -1) || t.Value > a.max })
			return a
		}
		names := names
		if s.Size().X < tiny {
			names = []string{"Mo", "Tu", "We", "Th", "Fr", "Sa", "Su"}
		}
		f, ok := s.frame(layout{x: categories(names), y: scale, yTitle: "Against the mean day"})
		if !ok {
			return
		}
		f.gridLines()
		half, zero := min(f.area.Size().X/22, 14), f.toY(0)
		suffix, widest := "%", "+10% "
		if high >= 0.995 || low <= -0.995 {
			widest = "+100% "
		}
		if s.plain.width(widest) > f.area.Size().X/7-1 {
			suffix = "" // or every other value would not fit
		}
		for i, v := range r.Weekdays {
			if !v.Defined() {
				continue
			}
			change := v.Float() - 1
			tip, shade := f.at(float64(i), change), tint(s.main, 0.45)
			if i >= 5 {
				shade = s.main
			}
			f.fill(shade, block(nil, tip.X-half, zero, tip.X+half, tip.Y))
			text := series.Of(100*change).Format(0) + suffix
			if change >= 0.005 {
				text = "+" + text
			}
			// A value that its neighbour's crowds out goes to the bar's other end.
			under := func() bool { return f.write(text, s.plain, pt(tip.X, min(tip.Y, zero)-1.2), anchor{middle, top}) }
			if change < 0 && tip.Y-s.plain.height() > f.area.Min.Y && under() {
				continue
			}
			if !f.write(text, s.plain, pt(tip.X, max(tip.Y, zero)+1.2), anchor{middle, bottom}) && change >= 0 {
				under()
			}
		}
		f.stroke(solid(s.Muted, 0.6), polylines(f.level(0)))
	}))
}
