package chart

import (
	"epigram/internal/series"
	"epigram/report"
)

// ending writes a series' value on the region's last day as its column does.
// An older value gets no label, which would pass it for today's.
func (c *Charts) ending(key string, d days, r *report.Region) string {
	if v := d.at(r.DataThrough); v.Defined() {
		return c.columns.Get(key).Format(v)
	}
	return ""
}

// rhoCurves returns ρ7, thin and grey on the days when few cases make it noise.
func (c *Charts) rhoCurves(r *report.Region, p period) []curve {
	rho, active := daysOf(r, r.Daily.Rho7), daysOf(r, r.Daily.Active)
	noisy := func(day report.Day) bool { return active.at(day).Or(0) < c.method.MinActive }
	firm := curve{days: blank(p), pen: solid(c.colors.main, thick), name: "ρ7"}
	weak := curve{days: blank(p), pen: solid(c.colors.faded(), medium)}
	for day := p.from; day <= p.to; day++ {
		if !noisy(day) {
			firm.values[day-p.from] = rho.at(day)
		} else if rho.at(day).Defined() {
			// The days on either side join it to the firm line.
			for d := max(day-1, p.from); d <= min(day+1, p.to); d++ {
				weak.values[d-p.from] = rho.at(d)
			}
		}
	}
	if !firm.has(p) {
		weak.name = firm.name
	}
	if day, _ := rho.newest(p); noisy(day) {
		weak.end = c.ending("rho7", rho, r)
	} else {
		firm.end = c.ending("rho7", rho, r)
	}
	return []curve{firm, weak}
}

// rho sets ρ7 beside the daily ρ that it evens out, and beside early warning's own measure of the trend.
func (c *Charts) rho(r *report.Region) Figure {
	p, daily, mean, rrg := c.recent(r), daysOf(r, r.Daily.Rho), daysOf(r, r.Daily.Rho7), daysOf(r, r.Daily.RRGMean)
	caption := "Above 1, " + c.method.Counted + " are rising."
	if rrg.has(p) {
		caption += " RRG, the reduction or else the growth, is a check on ρ7."
	}
	if r.FewCases || quantile(daysOf(r, r.Daily.Active).in(period{p.from + 14, p.to}), 0) < c.method.MinActive {
		caption += " Grey: too few to tell."
	}
	return only(daily.fills(p) && mean.has(p) || mean.at(r.DataThrough).Defined(), c.figure(Rho, "Speed of spread", caption, func(s *sheet) {
		shifted := blank(p)
		for i := range shifted.values {
			shifted.values[i] = series.Of(rrg.at(p.from+report.Day(i)).Float() + 1)
		}
		curves := append(c.rhoCurves(r, p), curve{days: shifted, pen: dashed(s.second, thin), name: "RRG + 1", minor: true})
		if !r.Weekly {
			curves = append(curves, curve{days: daily, pen: solid(tint(s.Lines[0], 0.35), hairline), name: "daily ρ", minor: true})
		}
		_, newest := mean.newest(p)
		timeline{
			period: p, y: snug(rhoCeiling(mean.in(p), newest, r.FewCases)), events: r.Events,
			unit: "Ratio", marks: []benchmark{{value: 1}}, curves: curves,
		}.draw(s)
	}))
}

func (c *Charts) reductionGrowth(r *report.Region) Figure {
	p, reduction, growth := c.recent(r), daysOf(r, r.Daily.ReductionMean), daysOf(r, r.Daily.GrowthMean)
	caption := "Change from the past week's high (reduction) and low (growth). Both above 0 warn."
	return only(reduction.has(p) || growth.has(p), c.figure(ReductionGrowth, "Reduction and growth", caption, func(s *sheet) {
		_, fall := reduction.newest(p)
		_, rise := growth.newest(p)
		// The first days of an outbreak grow many times over, and would flatten the rest.
		low := min(max(quantile(reduction.in(p), 0), min(2*quantile(reduction.in(p), 0.2), -1), -3), max(fall, -5), -0.1)
		high := max(min(quantile(growth.in(p), 1), max(1.5*quantile(growth.in(p), 0.7), 1), 2), min(rise, 5), 0.1)
		timeline{
			period: p, y: linear(low, high, percent), unit: "Change", events: r.Events,
			ground: func(f *frame) { f.line(solid(s.Muted, 0.6), f.level(0)) },
			curves: []curve{
				{days: reduction, pen: solid(s.main, thick), name: "reduction", end: c.ending("reduction_mean", reduction, r)},
				{days: growth, pen: dashed(s.second, medium), name: "growth", end: c.ending("growth_mean", growth, r)},
			},
		}.draw(s)
	}))
}
