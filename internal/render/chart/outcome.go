package chart

import "epigram/report"

// roomFor is the top of a scale for rates: it holds the newest, and all but the wildest of the rest.
func roomFor(p period, all ...days) (high float64) {
	for _, d := range all {
		values := d.in(p)
		_, newest := d.newest(p)
		usual := quantile(values, 0.75)
		if usual <= 0 {
			usual = quantile(values, 1)
		}
		high = max(high, newest, min(quantile(values, 1), 2.5*usual))
	}
	return high
}

func (c *Charts) fatality(r *report.Region) Figure {
	p, total, now := c.recent(r), daysOf(r, r.Daily.FatalityCumulative), daysOf(r, r.Daily.FatalityInstant)
	caption := "Deaths among the " + c.method.Counted + " that have ended."
	return only(r.Deaths.Or(0) > 0 && (total.fills(p) || now.fills(p)), c.figure(Fatality, "Fatality", caption, func(s *sheet) {
		timeline{
			period: p, y: linear(0, min(roomFor(p, total, now), 1), percent), unit: "Died", events: r.Events,
			curves: []curve{
				{days: now, pen: solid(s.main, thick), name: "7 days", end: c.ending("fatality_instant", now, r)},
				{days: total, pen: dashed(s.second, medium), name: "in all", end: c.ending("fatality_cumulative", total, r)},
			},
		}.draw(s)
	}))
}

func (c *Charts) outcomeRates(r *report.Region) Figure {
	p, death, recovery := c.recent(r), daysOf(r, r.Daily.DeathRate), daysOf(r, r.Daily.RecoveryRate)
	caption := "The share of open " + c.method.Counted + " that end each day."
	ended := quantile(append(death.in(p), recovery.in(p)...), 0.95) > 0
	return only(ended && (death.fills(p) || recovery.fills(p)), c.figure(OutcomeRates, "Death and recovery rates", caption, func(s *sheet) {
		timeline{
			period: p, y: linear(0, roomFor(p, death, recovery), percent), unit: "Share a day", events: r.Events,
			curves: []curve{
				{days: death, pen: solid(s.Ink, thick), name: "death", end: c.ending("death_rate", death, r)},
				{days: recovery, pen: dashed(s.third, medium), name: "recovery", end: c.ending("recovery_rate", recovery, r)},
			},
		}.draw(s)
	}))
}

func (c *Charts) infectionRatio(r *report.Region) Figure {
	p, ratio := c.recent(r), daysOf(r, r.Daily.NewInfectionRatio)
	caption := "Below 1, more " + c.method.Counted + " end than begin."
	return only(ratio.fills(p), c.figure(InfectionRatio, "New-infection ratio", caption, func(s *sheet) {
		// The ratio starts in the hundreds, before anyone has recovered; what matters happens near 1.
		_, newest := ratio.newest(p)
		high := max(min(roomFor(p, ratio), max(3*quantile(ratio.in(p), 0.5), 4)), newest, 2)
		timeline{
			period: p, y: linear(0, high, decimal), marks: []benchmark{{value: 1}}, events: r.Events,
			unit:   "New for each that ends",
			curves: []curve{{days: ratio, pen: solid(s.main, thick), end: c.ending("new_infection_ratio", ratio, r)}},
		}.draw(s)
	}))
}
