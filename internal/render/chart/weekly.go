package chart

import (
	"gonum.org/v1/plot/vg"

	"epigram/internal/index"
	"epigram/internal/series"
	"epigram/report"
)

// weekly draws a weekly source's counts as they were reported: a bar a week.
func (c *Charts) weekly(kind Kind, r *report.Region, n counts, forecast *fan) Figure {
	n.from += n.used.daysLeft(n.from) - week + 1
	n.used, n.reported, n.fan = n.used.byWeek(n.period), n.reported.byWeek(n.period), forecast
	title, caption := "Weekly "+n.name, "A bar a week."
	if n.anyRepaired() {
		caption += " Underlined weeks were filled in or corrected."
	}
	if n.fan != nil {
		title += " and forecast"
		caption += " The steps hold the 50% and 95% ranges of what the next two weeks will report."
	}
	return only(r.DataThrough != 0 && n.used.has(n.period), c.figure(kind, title, caption, n.drawWeeks))
}

// byWeek returns a weekly series' totals, each on its week's last day.
func (d days) byWeek(p period) days {
	totals := blank(p)
	for day := p.from; day <= p.to; day++ {
		if v, end := index.At(d.values, d.start, day), day+d.daysLeft(day); v.Defined() && end <= p.to {
			totals.values[end-p.from] = series.Of(totals.at(end).Or(0) + v.Float())
		}
	}
	return totals
}

// weekShade is darker than a day's bar, since no line runs over it.
const weekShade = 0.6

func (n counts) drawWeeks(s *sheet) {
	// Weeks after the last whole one are still being counted.
	open := period{n.through + 1, n.to}
	values := append(n.used.in(n.period), n.reported.in(open)...)
	high, shade, outline := max(quantile(values, 1), 1), tint(n.color, weekShade), solid(tint(n.color, weekShade), thin)
	t := timeline{period: n.period, unit: series.Capital(n.name) + " a week", events: n.events}
	if newest := n.used.at(n.through); newest.Defined() {
		t.key = append(t.key, areaEntry("week to "+n.through.Short()+": "+newest.Format(0), shade))
	}
	if n.reported.has(open) {
		t.key = append(t.key, entry{name: "incomplete", sample: func(s *sheet, at vg.Point) {
			s.stroke(outline, block(nil, at.X-1, at.Y-2.4, at.X+4.5, at.Y+2.4))
		}})
	}
	if n.anyRepaired() {
		t.key = append(t.key, repairedEntry())
	}
	if n.fan != nil {
		high, t.to = n.fan.ceiling(high), n.fan.to
		t.key = append(t.key, n.fan.entry(n.color))
		t.curves = append(t.curves, n.fan.curve(n.color))
	}
	t.y = linear(min(quantile(values, 0), 0), headroom*high, whole)
	t.ground = func(f *frame) {
		n.drawBars(f, week, shade)
		for day := open.from; day <= open.to; day++ {
			if v := n.reported.at(day); v.Defined() {
				f.stroke(outline, block(nil, f.toX(float64(day)-5.6), f.toY(0), f.toX(float64(day)-0.4), f.toY(v.Float())))
			}
		}
		if n.fan != nil {
			n.fan.draw(f, n.color)
		}
	}
	t.draw(s)
}
