package chart

import (
	"cmp"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"

	"epigram/internal/series"
	"epigram/report"
)

// counts is what a chart of daily counts shows.
type counts struct {
	period
	// through is the region's last day with data.
	through              report.Day
	name                 string
	used, reported, mean days
	color                color.NRGBA
	// total marks a sum, in which some region is repaired nearly every day.
	total  bool
	fan    *fan
	events []report.Event
}

func (c *Charts) cases(r *report.Region) Figure {
	n := counts{
		period: c.recent(r), through: r.DataThrough, name: c.method.Counted, color: c.colors.main, total: r.Aggregate, events: r.Events,
		used: daysOf(r, r.Daily.NewCases), reported: daysOf(r, r.Daily.NewCasesReported), mean: daysOf(r, r.Daily.MeanCases),
	}
	if r.Weekly {
		return c.weekly(Cases, r, n, fanOf(r, n.mean, true))
	}
	title, caption := "Daily "+n.name, n.caption()
	byWeek := r.DataThrough < c.date || n.repaired(c.date) && n.repaired(c.date-7)
	if n.fan = fanOf(r, n.mean, byWeek); n.fan != nil {
		title += " and forecast"
		if byWeek {
			caption += " The steps hold the 50% and 95% ranges of what the next two weeks will report, late counts included."
		} else {
			caption += " The fan holds the 50% and 95% forecast ranges."
		}
	}
	return only(n.used.has(n.period), c.figure(Cases, title, caption, n.draw))
}

func (c *Charts) deaths(r *report.Region) Figure {
	n := counts{
		period: c.recent(r), through: r.DataThrough, name: "deaths", color: c.colors.Ink, total: r.Aggregate, events: r.Events,
		used: daysOf(r, r.Daily.NewDeaths), reported: daysOf(r, r.Daily.NewDeathsReported), mean: daysOf(r, r.Daily.MeanDeaths),
	}
	if r.Weekly {
		return only(r.Deaths.Or(0) > 0, c.weekly(Deaths, r, n, nil))
	}
	return only(r.Deaths.Or(0) > 0 && n.used.has(n.period), c.figure(Deaths, "Daily deaths", n.caption(), n.draw))
}

func (n counts) caption() string {
	switch {
	case n.anyRepaired() && n.total:
		return "Repairs changed the underlined days by over " + percent.setting(totalRepair) + "."
	case n.anyRepaired():
		return "Underlined days were filled in or corrected."
	default:
		return "Bars are days; the line evens out the week."
	}
}

// totalRepair is the least change for which a total's day is marked.
const totalRepair = 0.05

// repaired reports whether the indexes use another count for a day than the one published.
func (n counts) repaired(day report.Day) bool {
	used, least := n.used.at(day), 1e-6
	if n.total {
		least += totalRepair * math.Abs(used.Or(0))
	}
	return n.reported.values != nil && used.Defined() && math.Abs(used.Float()-n.reported.at(day).Or(0)) > least
}

func (n counts) anyRepaired() bool {
	for day := n.from; day <= n.to; day++ {
		if n.repaired(day) {
			return true
		}
	}
	return false
}

// limits returns a scale that holds every wave, but not a backlog reported on one day.
func (n counts) limits() (low, high float64) {
	values := n.used.in(n.period)
	usual := quantile(values, 0.9)
	for i := 2; i < len(values); i++ {
		usual = max(usual, min(values[i], values[i-1], values[i-2]))
	}
	if usual < 5 {
		usual = max(quantile(values, 0.98), 5)
	}
	for _, v := range values {
		if v <= 2.5*usual {
			high = max(high, v)
		}
		low = min(low, v)
	}
	// A batch is left off the scale, but its share of the mean may fit, and today's always does.
	_, newest := n.mean.newest(n.period)
	high = max(high, newest, min(quantile(n.mean.in(n.period), 1), 2.5*usual), 1)
	if n.fan != nil {
		high = n.fan.ceiling(high)
	}
	if low > -high/20 {
		return 0, high
	}
	return max(low, -high/4), high
}

// headroom keeps the tallest bar from looking cut short.
const headroom = 1.02

func (n counts) draw(s *sheet) {
	low, high := n.limits()
	t := timeline{
		period: n.period, y: linear(low, headroom*high, whole), unit: series.Capital(n.name) + " a day", events: n.events,
		curves: []curve{{days: n.mean, pen: solid(n.color, thick), name: "7-day mean", minor: true}},
	}
	if n.anyRepaired() {
		t.key = append(t.key, repairedEntry())
	}
	switch newest := n.mean.at(n.through); {
	case !newest.Defined():
	case n.fan == nil:
		t.curves[0].end = whole.brief(newest.Float())
	default:
		// The curve ends far from the edge, where a number would be read as the forecast's.
		t.curves[0].name += ": " + whole.brief(newest.Float())
	}
	if n.fan != nil {
		t.to = n.fan.to
		t.key = append(t.key, n.fan.entry(n.color))
		t.curves = append(t.curves, n.fan.curve(n.color))
	}
	t.ground = func(f *frame) {
		n.drawBars(f, 1, tint(n.color, 0.28))
		if n.fan != nil {
			n.fan.draw(f, n.color)
		}
	}
	f, ok := t.draw(s)
	if !ok {
		return
	}
	if day, newest := n.mean.newest(n.period); n.fan != nil && day != 0 {
		f.dot(f.at(float64(day), max(newest, f.y.min)), 1.9, n.color, solid(f.paper, hairline))
	}
	n.markOffScale(f)
	none := f.quiet.fit("No "+n.name+" in these days", f.area.Size().X)
	if quantile(n.used.in(n.period), 1) == 0 && f.write(none, f.quiet, f.area.Center(), anchor{middle, middle}) {
		f.labels[len(f.labels)-1].backed = true
	}
}

func (c *colors) repairedBar() color.NRGBA { return tint(c.second, 0.38) }

func repairedEntry() entry {
	return entry{name: "repaired", sample: func(s *sheet, at vg.Point) {
		s.fill(s.repairedBar(), block(nil, at.X+1, at.Y-1.4, at.X+4.5, at.Y+3))
		s.fill(s.second, block(nil, at.X+1, at.Y-3.2, at.X+4.5, at.Y-2))
	}}
}

// drawBars draws each count over the span of days that ends on its own.
func (n counts) drawBars(f *frame, span float64, shade color.NRGBA) {
	var plain, repaired, underline vg.Path
	pitch := f.toX(float64(n.from)+span) - f.toX(float64(n.from))
	half, zero := min(0.39*pitch, 9*vg.Length(span)), f.toY(0)
	for day := n.from; day <= n.to; day++ {
		v := n.used.at(day)
		if !v.Defined() {
			continue
		}
		tip, _ := f.pin(float64(day)-(span-1)/2, v.Float())
		path := &plain
		if n.repaired(day) {
			path = &repaired
			underline = block(underline, tip.X-pitch/2, f.area.Min.Y-1.9, tip.X+pitch/2, f.area.Min.Y-0.7)
		}
		if bar := rect(tip.X-half, min(zero, tip.Y), tip.X+half, max(zero, tip.Y)); bar.Size().Y > 0.15 {
			*path = block(*path, bar.Min.X, bar.Min.Y, bar.Max.X, bar.Max.Y)
			f.ink.cover(bar, inkFaint)
		}
	}
	f.fill(shade, plain)
	f.fill(f.repairedBar(), repaired)
	f.fill(f.second, underline)
}

// markOffScale puts an arrowhead on each bar that is cut short, and its count on the largest few.
func (n counts) markOffScale(f *frame) {
	var cut []report.Day
	for day := n.from; day <= n.to; day++ {
		if v := n.used.at(day).Or(0); v > f.y.max || v < f.y.min {
			cut = append(cut, day)
		}
	}
	size := func(day report.Day) float64 { return math.Abs(n.used.at(day).Float()) }
	slices.SortStableFunc(cut, func(a, b report.Day) int { return cmp.Compare(size(b), size(a)) })
	var arrows vg.Path
	for _, day := range cut {
		arrows = f.offScale(arrows, f.at(float64(day), n.used.at(day).Float()))
	}
	f.fill(n.color, arrows)
	for _, day := range cut[:min(len(cut), 3)] {
		v := n.used.at(day)
		at, beyond := f.pin(float64(day), v.Float())
		if beyond.Y < 0 {
			at.Y += 5
		}
		f.annotate(callout{text: v.Format(0), style: f.plain, at: at, radius: 2.5, limit: 90, bounds: rect(f.area.Min.X, f.area.Min.Y, f.Max.X, f.Max.Y)})
	}
}

// history shows a long epidemic whole, since the other figures show only its last months.
func (c *Charts) history(r *report.Region) Figure {
	p, mean := c.lifetime(r), daysOf(r, r.Daily.MeanCases)
	long := p.days() > shortDays && (!r.Weekly || p.days() > week*recentWeeks)
	return only(long && mean.has(p), c.figure(History, "Since the start", "The darker part is the one shown in detail.", func(s *sheet) {
		mean := mean
		if r.Weekly {
			mean = mean.times(week)
		}
		zero := days{start: p.from, values: slices.Repeat([]series.Value{series.Of(0)}, p.days())}
		timeline{
			period: p, y: linear(0, max(quantile(mean.in(p), 1), 1), whole), events: r.Events,
			unit:   series.Capital(c.method.Counted) + " a " + unitOfTime(r),
			curves: []curve{{days: mean, pen: solid(s.main, thin)}},
			ground: func(f *frame) {
				f.band(zero, mean, p, tint(s.main, 0.16))
				f.band(zero, mean, c.recent(r), tint(s.main, 0.5))
			},
		}.draw(s)
	}))
}
