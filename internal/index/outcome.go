package index

import "epigram/internal/series"

// outcomes computes the rates of Trujillo and Raicu 2020 from the open cases
// A = C − R − D and the 7-day means of the daily changes. Each is undefined
// where its divisor is not positive.
func (c *computation) outcomes() {
	if c.r.Recovered == nil {
		return
	}
	days := min(c.usable(c.r.Recovered, c.r.RecoveredStop), c.usable(c.r.Deaths, c.r.DeathsStop))
	if days == 0 {
		lacking := "recoveries"
		if c.usable(c.r.Deaths, c.r.DeathsStop) == 0 {
			lacking = "deaths"
		}
		c.note(series.NoteUndefined, "No %s are reported, so there are no outcome rates.", lacking)
		return
	}
	d := &c.Daily
	d.DeathRate, d.RecoveryRate, d.TransmissionRate = c.newSeries(), c.newSeries(), c.newSeries()
	d.FatalityCumulative, d.FatalityInstant, d.NewInfectionRatio = c.newSeries(), c.newSeries(), c.newSeries()
	died, recovered := weekMeans(c.r.Deaths[:days]), weekMeans(c.r.Recovered[:days])
	for t := range days {
		closed, closing := c.deaths[t]+c.recovered[t], died[t]+recovered[t]
		open := c.cases[t] - closed
		d.DeathRate[t], d.RecoveryRate[t], d.TransmissionRate[t] = share(died[t], open), share(recovered[t], open), share(c.mean[t], open)
		d.FatalityCumulative[t] = share(c.deaths[t], closed)
		d.FatalityInstant[t], d.NewInfectionRatio[t] = share(died[t], closing), share(c.mean[t], closing)
	}

	t := days - 1
	through := (d.Start + series.Day(t)).Long()
	if stop := c.r.RecoveredStop; c.last-t >= c.m.SilentDays || c.recoveriesDropped(stop) {
		c.note(series.NoteUndefined, "Recoveries or deaths stop on %s, so there are no outcome rates since.", through)
		return
	}
	if t < c.last {
		c.note(series.NoteCaveat, "The outcome rates stand as of %s, when recoveries and deaths were last reported.", through)
	}
	c.DeathRate, c.RecoveryRate, c.TransmissionRate = d.DeathRate[t], d.RecoveryRate[t], d.TransmissionRate[t]
	c.FatalityCumulative, c.FatalityInstant, c.NewInfectionRatio = d.FatalityCumulative[t], d.FatalityInstant[t], d.NewInfectionRatio[t]
	switch {
	case t < week-1:
		c.note(series.NoteUndefined, "The daily outcome rates need %d days of data.", week)
	case !c.DeathRate.Defined():
		c.note(series.NoteUndefined, "No %s are open, so some outcome rates are undefined.", c.counted)
	case !c.FatalityInstant.Defined():
		c.note(series.NoteUndefined, "Nobody recovered or died in the last week, so some outcome rates are undefined.")
	}
}

// recoveriesDropped tells a series that the publisher has set to 0 from one that is only late.
func (c *computation) recoveriesDropped(stop series.Day) bool {
	total := c.r.Region.Opening.Recovered
	for _, v := range c.r.Region.Recovered {
		total += v.Or(0)
	}
	return stop != 0 && total <= 0
}

func share(x, of float64) series.Value {
	if of <= 0 {
		return series.Value{}
	}
	return series.Of(x / of)
}
