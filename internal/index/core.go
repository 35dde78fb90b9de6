package index

import (
	"math"

	"epigram/internal/series"
)

// rhoDays is the number of days summed above and below the line of ρ.
const rhoDays = 3

// degreeBounds are the upper bounds of the Biocom-Cov degrees 0 to 8, in daily
// cases per 100,000 (Català et al. 2021, Front. Public Health 9:633123).
var degreeBounds = [...]float64{0.005, 0.1, 0.5, 1.25, 2, 3, 5, 8, 14}

// Level returns the risk level of an EPG. Each level includes its threshold.
func (m Method) Level(epg series.Value) Risk {
	switch x := epg.Float() * (1 + noise); {
	case !epg.Defined():
		return RiskUnknown
	case x >= m.Thresholds.High:
		return RiskHigh
	case x >= m.Thresholds.ModerateHigh:
		return RiskModerateHigh
	case x >= m.Thresholds.Moderate:
		return RiskModerate
	default:
		return RiskLow
	}
}

// DegreeBounds returns the daily counts per 100,000 at which degrees 0 to 8 end.
func (m Method) DegreeBounds() [9]float64 {
	bounds := degreeBounds
	for i := range bounds {
		bounds[i] *= m.DegreeScale
	}
	return bounds
}

func (m Method) degree(incidence series.Value) series.Value {
	if !incidence.Defined() {
		return series.Value{}
	}
	d := 0
	for d < len(degreeBounds) && incidence.Float() > degreeBounds[d]*m.DegreeScale*(1+noise) {
		d++
	}
	return series.Of(float64(d))
}

// rho is the count of the given days up to t over the same sum tau days earlier.
// It is not capped, and is NaN if the divisor is 0 or begins before the data.
func rho(counts []float64, t, tau, days int) float64 {
	return ratio(window(counts, t, days), window(counts, t-tau, days))
}

// epg is ρ7 × A14, and 0 when A14 is 0, whether or not there is a ρ7.
func epg(rho7, a14 series.Value) series.Value {
	if a14.Float() == 0 {
		return a14
	}
	return series.Of(rho7.Float() * a14.Float())
}

// reported fills in the figures that stay as published, whatever was repaired.
func (c *computation) reported() {
	r, d := &c.r.Region, &c.Daily
	d.NewCasesReported, d.Cases, c.Cases = c.published(r.Cases, r.Opening.Cases)
	d.NewDeathsReported, d.Deaths, c.Deaths = c.published(r.Deaths, r.Opening.Deaths)
	c.AttackRate, c.Mortality = c.per100k(c.Cases), c.per100k(c.Deaths)
}

func (c *computation) published(counts []series.Value, opening float64) (daily, totals []series.Value, total series.Value) {
	end := min(len(counts), c.Daily.Len)
	for end > 0 && !counts[end-1].Defined() {
		end--
	}
	if counts == nil || end == 0 && opening == 0 && (c.m.Repair || c.last < 0) {
		return nil, nil, series.Value{}
	}
	if daily = counts; len(counts) != c.Daily.Len {
		daily = c.newSeries()
		copy(daily, counts)
	}
	totals = c.newSeries()
	for t := range max(end, c.last+1) {
		opening += daily[t].Or(0)
		totals[t] = series.Of(opening)
	}
	return daily, totals, series.Of(opening)
}

// core computes ρ7, A14, EPG, the risk level and the degree of Català et al.
// 2021 (Front. Public Health 9:633123) for each day.
func (c *computation) core() {
	counts, d := c.r.Cases, &c.Daily
	c.mean = weekMeans(counts)
	d.NewCases, d.MeanCases = c.series(counts), c.series(c.mean)
	deaths := c.r.Deaths[:c.usable(c.r.Deaths, c.r.DeathsStop)]
	d.NewDeaths, d.MeanDeaths = c.series(deaths), c.series(weekMeans(deaths))

	d.Active, d.Rho7Smoothed = c.newSeries(), c.newSeries()
	ratios := make([]float64, len(counts))
	for t := range counts {
		// A short file sums what it has, so that a new outbreak is never hidden.
		d.Active[t] = series.Of(window(counts, t, min(t+1, c.m.ActiveDays)))
		ratios[t] = rho(counts, t, c.m.Tau, rhoDays)
		d.Rho7Smoothed[t] = series.Of(rho(c.mean, t, c.m.Tau, rhoDays))
	}
	d.Rho, d.Rho7 = c.series(ratios), d.Rho7Smoothed
	if c.smoothed = c.m.Rho == RhoSmoothed; !c.smoothed {
		d.Rho7 = c.meanRho(ratios)
	}
	c.Active, c.Rho, c.Rho7, c.Rho7Smoothed = d.Active[c.last], at(d.Rho, c.last), at(d.Rho7, c.last), d.Rho7Smoothed[c.last]
	c.FewCases = c.few(c.last)
	if c.r.Region.Population > 0 {
		c.rates()
	}
	c.noteCore()
}

// meanRho returns the mean of ρ over 7 days, undefined if any of them is. Where
// it would read a day that was spread from a batch, the smoothed ρ7 stands in:
// such data say little of single days, and uneven days push a mean of ratios up.
func (c *computation) meanRho(ratios []float64) []series.Value {
	means, reach := weekMeans(ratios), 0
	for t, spread := range c.r.Spread {
		if spread {
			reach = t + c.rho7Days()
		}
		if c.smoothed = t < reach; c.smoothed {
			means[t] = c.Daily.Rho7Smoothed[t].Float()
		}
	}
	return c.series(means)
}

// rho7Days is the number of days that ρ7 reads.
func (c *computation) rho7Days() int { return c.m.Tau + rhoDays + week - 1 }

// few reports whether ρ7 is noise on day t.
func (c *computation) few(t int) bool { return excess(c.Daily.Active[t].Float(), c.m.MinActive) < 0 }

func (c *computation) rates() {
	d := &c.Daily
	d.A14, d.EPG, d.Degree, d.Risk = c.newSeries(), c.newSeries(), c.newSeries(), make([]Risk, d.Len)
	for t, mean := range c.mean {
		if math.IsNaN(mean) {
			mean = window(c.r.Cases, t, t+1) / float64(t+1)
		}
		c.Incidence = c.per100k(series.Of(mean))
		d.Degree[t] = c.m.degree(c.Incidence)
		d.A14[t] = c.per100k(d.Active[t])
		d.EPG[t] = epg(at(d.Rho7, t), d.A14[t])
		if d.Risk[t] = c.m.Level(d.EPG[t]); d.Risk[t] == RiskUnknown {
			d.Risk[t] = c.m.Level(d.A14[t])
		}
	}
	c.doubtLowRisk()
	c.A14, c.EPG, c.Degree, c.Risk = d.A14[c.last], d.EPG[c.last], d.Degree[c.last], d.Risk[c.last]
}

// doubtLowRisk takes the level from the days after a silence that are low only
// because most of their window went unreported.
func (c *computation) doubtLowRisk() {
	if c.r.Resumed == 0 {
		return
	}
	d, first := &c.Daily, int(c.r.Resumed-c.Daily.Start)
	for t := first; t <= c.last && t-first+1 < c.m.ActiveDays; t++ {
		atThatPace := series.Of(d.A14[t].Float() * float64(c.m.ActiveDays) / float64(t-first+1))
		if d.Risk[t] == RiskLow && c.m.Level(atThatPace) != RiskLow {
			d.Risk[t] = RiskUnknown
		}
	}
	if d.Risk[c.last] == RiskUnknown && !c.r.Silent {
		c.note(series.NoteUndefined, "Too few days have been reported since the silence to call the risk low.")
	}
}

func (c *computation) noteCore() {
	if c.r.Region.Population <= 0 {
		c.note(series.NoteNoPopulation, "The population is not known, so there are no rates and no risk level.")
	}
	days := c.last + 1
	if days < c.m.ActiveDays {
		c.note(series.NoteWeak, "The data cover only %d of the last %d days, so recent %s and %s may be too low.", days, c.m.ActiveDays, c.counted, c.m.IncidenceName())
	}
	instead := ""
	if c.A14.Defined() && !c.EPG.Defined() && c.Risk != RiskUnknown && !c.r.Silent {
		instead = "; the risk level goes by " + c.m.IncidenceName() + " alone"
	}
	switch need := c.rho7Days(); {
	case !c.Rho7.Defined() && days < need:
		c.note(series.NoteUndefined, "ρ7 needs %d days of data%s.", need, instead)
	case !c.Rho7.Defined() && c.Active.Float() == 0:
		c.note(series.NoteUndefined, "No %s in the last %d days, so there is no ρ7.", c.counted, c.m.ActiveDays)
	case !c.Rho7.Defined():
		c.note(series.NoteUndefined, "There is no ρ7, since it would divide by days with no %s%s.", c.counted, instead)
	case c.Rho7.Float() < 0 || c.Active.Float() < 0:
		c.note(series.NoteWeak, "A negative count distorts ρ7 and EPG; method.repair would replace it.")
	case c.FewCases && !c.r.Silent:
		c.note(series.NoteWeak, "With under %s recent %s, ρ7 is noise and raises no alert.", whole(c.m.MinActive), c.counted)
	case c.smoothed && c.m.Rho != RhoSmoothed && !c.r.Region.Weekly && !c.r.Silent:
		c.note(series.NoteGap, "ρ7 is the smoothed one, since it reads days that were spread.")
	}
}

// sensitivity returns ρ7 and EPG for the lags and sums that Català et al. 2021
// (PLoS ONE 16:e0243701) compare.
func (c *computation) sensitivity() []Variant {
	variants := make([]Variant, 0, 6)
	for _, days := range [...]int{rhoDays, week} {
		for _, tau := range [...]int{3, 5, 7} {
			x := 0.0
			if c.smoothed {
				x = rho(c.mean, c.last, tau, days)
			} else {
				for t := c.last - week + 1; t <= c.last; t++ {
					x += rho(c.r.Cases, t, tau, days)
				}
				x /= week
			}
			variants = append(variants, Variant{Tau: tau, Window: days, Rho7: series.Of(x), EPG: epg(series.Of(x), c.A14)})
		}
	}
	return variants
}
