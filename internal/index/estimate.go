package index

import (
	"math"
	"slices"

	"epigram/internal/series"
)

// fixedDelay is the detection delay, in days, behind dr_7d.
const fixedDelay = 7

// rate is a diagnostic rate with its interval. NaN stands for none.
type rate struct{ mid, low, high float64 }

// diagnosed is IFR × cases ÷ deaths, held at 1. It is NaN unless both are positive.
func (c *computation) diagnosed(cases, deaths float64) float64 {
	if !(cases > 0 && deaths > 0) {
		return math.NaN()
	}
	return min(1, c.m.IFR*cases/deaths)
}

// rateOf takes the rate at the lag used, and its interval over the lags that
// pass. cases(t−k) is set against deaths.
func (c *computation) rateOf(cases []float64, t int, l lags, deaths float64) rate {
	if t < l.used {
		return rate{math.NaN(), math.NaN(), math.NaN()}
	}
	mid := cases[t-l.used]
	low, high := mid, mid
	for _, k := range l.passing {
		if t < k {
			break
		}
		if x := cases[t-k]; x > high {
			high = x
		} else if x < low && x > 0 {
			low = x
		}
	}
	return rate{c.diagnosed(mid, deaths), c.diagnosed(low, deaths), c.diagnosed(high, deaths)}
}

// estimates computes the diagnostic rate, IFR × C(t−k) ÷ D(t), and the real
// incidence that follows from it (Català et al. 2021, PLoS ONE 16:e0243701).
// The series over time keep the lag k that is found for the last day.
func (c *computation) estimates() {
	m := c.m
	end := c.usable(c.deaths, c.r.DeathsStop) - 1
	var lack string
	switch {
	case end < 0:
		lack = "Deaths are not known"
	case c.deaths[end] < m.MinDeaths || c.deaths[end] <= 0:
		lack = "There are under " + whole(max(m.MinDeaths, 1)) + " deaths"
	case end <= m.MaxLag || slices.Min(c.cases[end-m.MaxLag:end+1]) <= 0:
		lack = "The " + c.counted + " go back too few days to be set against deaths"
	}
	switch {
	case lack == "":
		c.fromDeaths(end)
	case m.DiagnosticRate > 0:
		fixed := rate{m.DiagnosticRate, math.NaN(), math.NaN()}
		c.newEstimates()
		for t := range c.cases {
			c.estimateDay(t, fixed, fixed)
		}
		c.summarize(fixed, fixed)
		c.note(series.NoteCaveat, "%s, so the estimates use the set diagnostic rate of %s.", lack, percent(m.DiagnosticRate))
	case c.r.Deaths == nil:
		c.note(series.NoteNoDeaths, "%s, so real incidence is not estimated.", lack)
		return
	default:
		c.note(series.NoteUndefined, "%s, so real incidence is not estimated.", lack)
		return
	}
	if caveat := c.r.Region.Caveat; caveat != "" {
		c.note(series.NoteCaveat, "%s", caveat)
	}
}

// fromDeaths estimates from the deaths through day end. Later days keep its rates.
func (c *computation) fromDeaths(end int) {
	m, d := c.m, &c.Daily
	l := c.delay(end)
	c.newEstimates()
	d.DRMin, d.DRMax, d.DR7d, d.CasesEstMin, d.CasesEstMax = c.newSeries(), c.newSeries(), c.newSeries(), c.newSeries(), c.newSeries()
	var recentCases, recentDeaths []float64
	if m.Repair {
		recentCases, recentDeaths = increases(c.r.Cases, m.RecentDays), increases(c.r.Deaths, m.RecentDays)
	}
	var all, current rate
	for t := range c.cases {
		day := min(t, end)
		deaths := c.deaths[day]
		if deaths < m.MinDeaths {
			continue
		}
		all = c.rateOf(c.cases, day, l, deaths)
		current = all
		if m.Repair {
			recent := c.rateOf(recentCases, day, l, recentDeaths[day])
			c.DRRecent = series.Of(recent.mid)
			c.RecentRateUsed = excess(recentDeaths[day], m.MinDeaths) >= 0 && max(recent.mid/all.mid, all.mid/recent.mid) > m.RecentFactor
			if c.RecentRateUsed {
				current = recent
			}
		}
		c.estimateDay(t, all, current)
		d.DRMin[t], d.DRMax[t] = series.Of(all.low), series.Of(all.high)
		d.CasesEstMin[t], d.CasesEstMax[t] = series.Of(c.cases[t]/all.high), series.Of(c.cases[t]/all.low)
		if k := m.OnsetToDeath - fixedDelay; k >= 0 && day >= k {
			d.DR7d[t] = series.Of(c.diagnosed(c.cases[day-k], deaths))
		}
	}
	c.DR7d = d.DR7d[c.last]
	c.summarize(all, current)

	if c.WeakEstimate = c.deaths[end] < m.WeakDeaths; c.WeakEstimate {
		c.note(series.NoteWeak, "The estimates are weak: they rest on under %s deaths.", whole(m.WeakDeaths))
	}
	if all.mid == 1 || current.mid == 1 {
		c.note(series.NoteCaveat, "The diagnostic rate is held at 100%%: an IFR of %s does not fit so few deaths.", percent(m.IFR))
	}
	if c.RecentRateUsed {
		c.note(series.NoteCaveat, "Recent estimates use the diagnostic rate of the last %d days (%s), not the all-time one (%s).",
			m.RecentDays, percent(current.mid), percent(all.mid))
	}
}

// increases returns the sums of the days up to each day, NaN where there are fewer.
func increases(counts []float64, days int) []float64 {
	sums := make([]float64, len(counts))
	total, nonzero := 0.0, -1
	for t, x := range counts {
		total += x
		if t >= days {
			total -= counts[t-days]
		}
		if x != 0 {
			nonzero = t
		}
		if t-nonzero >= days {
			total = 0 // and not what rounding has left
		}
		if sums[t] = total; t+1 < days {
			sums[t] = math.NaN()
		}
	}
	return sums
}

func (c *computation) newEstimates() {
	d := &c.Daily
	d.DR, d.CasesEst, d.RecoveredEst = c.newSeries(), c.newSeries(), c.newSeries()
	if d.A14 != nil {
		d.A14Est, d.EPGEst = c.newSeries(), c.newSeries()
	}
}

// closed returns the cases that count as recovered on day t.
func (c *computation) closed(t int) series.Value {
	if t < c.m.RecoveredAfter {
		return series.Value{}
	}
	return series.Of(c.cases[t-c.m.RecoveredAfter])
}

// estimateDay divides totals by the all-time rate, and recent counts by the current one.
func (c *computation) estimateDay(t int, all, current rate) {
	d := &c.Daily
	d.DR[t] = series.Of(all.mid)
	d.CasesEst[t] = series.Of(c.cases[t] / all.mid)
	d.RecoveredEst[t] = series.Of(c.closed(t).Float() / all.mid)
	if d.A14 != nil {
		d.A14Est[t] = series.Of(d.A14[t].Float() / current.mid)
		d.EPGEst[t] = series.Of(d.EPG[t].Float() / current.mid)
	}
}

func (c *computation) summarize(all, current rate) {
	c.DR, c.DRMin, c.DRMax = series.Of(all.mid), series.Of(all.low), series.Of(all.high)
	c.CasesEst, c.CasesEstMin, c.CasesEstMax = all.estimate(c.Cases)
	c.RecoveredEst, c.RecoveredEstMin, c.RecoveredEstMax = all.estimate(c.closed(c.last))
	c.ActiveEst, c.ActiveEstMin, c.ActiveEstMax = current.estimate(c.Active)
	c.A14Est, c.A14EstMin, c.A14EstMax = current.estimate(c.A14)
	c.EPGEst, c.EPGEstMin, c.EPGEstMax = current.estimate(c.EPG)
	c.AttackRateEst, c.RecoveredRateEst = c.per100k(c.CasesEst), c.per100k(c.RecoveredEst)
}

func (r rate) estimate(reported series.Value) (mid, low, high series.Value) {
	x := reported.Float()
	return series.Of(x / r.mid), series.Of(x / r.high), series.Of(x / r.low)
}

// percent gives two significant digits or more: 0.05%, 1.5%, 60%.
func percent(fraction float64) string {
	scale := math.Pow(10, max(0, 1-math.Floor(math.Log10(100*fraction))))
	return series.Of(math.Round(100*fraction*scale)/scale).String() + "%"
}
