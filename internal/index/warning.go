package index

import (
	"math"
	"slices"

	"epigram/internal/series"
)

const (
	// velocityLag is the number of later days that a velocity needs.
	velocityLag = 2
	// markedReduction is the reduction from which a day counts in ReductionShare.
	markedReduction = 0.1
)

// trend holds the daily indicators of González et al. 2023, PLoS ONE
// 18:e0286747. NaN stands for none.
type trend struct{ reduction, growth, variation, rrg []float64 }

// trendOf compares each 7-day mean N with the highest, the lowest and the first
// of the seven before it. Each indicator is NaN where its divisor is 0.
func trendOf(mean []float64) trend {
	n := len(mean)
	all := make([]float64, 4*n)
	tr := trend{all[:n], all[n : 2*n], all[2*n : 3*n], all[3*n:]}
	for t, x := range mean {
		if t < week || math.IsNaN(mean[t-week]) {
			nan := math.NaN()
			tr.reduction[t], tr.growth[t], tr.variation[t], tr.rrg[t] = nan, nan, nan, nan
			continue
		}
		old := mean[t-week]
		low, high := old, old
		for _, y := range mean[t-week+1 : t] {
			if y < low {
				low = y
			} else if y > high {
				high = y
			}
		}
		tr.reduction[t] = ratio(excess(x, high), x)
		tr.growth[t] = ratio(excess(x, low), low)
		tr.variation[t] = ratio(excess(x, old), old)
		if tr.rrg[t] = tr.reduction[t]; tr.reduction[t] >= 0 {
			tr.rrg[t] = tr.growth[t]
		}
	}
	return tr
}

// velocity is the five-point central difference of f on day t, per day.
func velocity(f []float64, t int) float64 {
	if t < velocityLag || t+velocityLag >= len(f) {
		return math.NaN()
	}
	return (f[t-2] - f[t+2] + 8*(f[t+1]-f[t-1])) / 12
}

// warning computes the early-warning indicators, from the day on which the
// total first exceeds WarningStart.
func (c *computation) warning() {
	start := slices.IndexFunc(c.cases, func(x float64) bool { return x > c.m.WarningStart })
	const first = 2*week - 1
	switch {
	case start < 0:
		c.note(series.NoteUndefined, "Early warning begins past %s %s.", whole(c.m.WarningStart), c.counted)
		return
	case c.last < first:
		c.note(series.NoteUndefined, "Early warning needs %d days of data.", first+1)
		return
	}
	start = max(start, first)
	d, tr := &c.Daily, trendOf(c.mean)
	indicator := func(f, means []float64) (daily, mean, speed []series.Value) {
		daily, mean, speed = c.newSeries(), c.newSeries(), c.newSeries()
		for t := start; t <= c.last; t++ {
			daily[t], mean[t], speed[t] = series.Of(f[t]), series.Of(means[t]), series.Of(velocity(f, t))
		}
		return daily, mean, speed
	}
	reductionMeans := weekMeans(c.flatAtZero(tr.reduction))
	d.Reduction, d.ReductionMean, d.ReductionVelocity = indicator(tr.reduction, reductionMeans)
	d.Growth, d.GrowthMean, d.GrowthVelocity = indicator(tr.growth, weekMeans(tr.growth))
	d.Variation, d.VariationMean, d.VariationVelocity = indicator(tr.variation, weekMeans(tr.variation))
	d.RRG, d.RRGMean, d.RRGVelocity = indicator(tr.rrg, weekMeans(tr.rrg))
	c.Reduction, c.Growth, c.Variation, c.RRG = d.Reduction[c.last], d.Growth[c.last], d.Variation[c.last], d.RRG[c.last]
	t := c.last - velocityLag
	c.ReductionVelocity, c.GrowthVelocity = d.ReductionVelocity[t], d.GrowthVelocity[t]
	c.VariationVelocity, c.RRGVelocity = d.VariationVelocity[t], d.RRGVelocity[t]

	c.alerts(tr, reductionMeans, start)
	c.record(tr, start)
	c.Controlled = controlled(c.mean)
	if (!c.Reduction.Defined() || !c.Growth.Defined()) && c.Active.Float() != 0 && !c.r.Silent {
		c.note(series.NoteUndefined, "A week with no %s leaves reduction or growth undefined.", c.counted)
	}
}

// flatAtZero returns reduction with 0 on the days that follow two weeks with
// no count. They are flat; left undefined, they would hold back the alert on a
// new outbreak by six days.
func (c *computation) flatAtZero(reduction []float64) []float64 {
	flat := slices.Clone(reduction)
	for t := week; t < len(flat); t++ {
		if c.mean[t] == 0 && window(c.mean, t, week+1) == 0 {
			flat[t] = 0
		}
	}
	return flat
}

// alerts gives each day the level that its own data allow, so the growth
// velocity is that of two days before.
func (c *computation) alerts(tr trend, reductionMeans []float64, start int) {
	d := &c.Daily
	d.DaysWithoutReduction, d.Alert = c.newSeries(), make([]Alert, d.Len)
	run, rising := 0, 0
	for t := start; t <= c.last; t++ {
		if run++; !(reductionMeans[t] > noise) {
			run = 0
		}
		faster := excess(c.mean[t], c.mean[t-1]) > 0 && tr.variation[t] > 0 && tr.variation[t]-tr.variation[t-1] > noise &&
			velocity(tr.growth, t-velocityLag)-velocity(tr.growth, t-velocityLag-1) > noise
		if rising++; !faster {
			rising = 0
		}
		d.DaysWithoutReduction[t] = series.Of(float64(run))
		switch {
		case c.few(t):
			d.Alert[t] = AlertNone
		case rising >= c.m.MaximumDays:
			d.Alert[t] = AlertMaximum
		case run >= c.m.UrgentDays:
			d.Alert[t] = AlertUrgent
		case run >= c.m.WarningDays:
			d.Alert[t] = AlertWarning
		default:
			d.Alert[t] = AlertNone
		}
	}
	c.DaysWithoutReduction, c.Alert = d.DaysWithoutReduction[c.last], d.Alert[c.last]
}

// record computes the figures that compare regions, over the days from start.
func (c *computation) record(tr trend, start int) {
	var total, days, marked float64
	for _, x := range tr.reduction[start:] {
		if !math.IsNaN(x) {
			total, days = total+x, days+1
		}
		if x < -markedReduction {
			marked++
		}
	}
	c.MeanReduction, c.ReductionShare = series.Of(-total/days), series.Of(marked/days)
	perMillion := func(counts []float64) series.Value {
		n := len(counts) - start
		if n <= 0 {
			return series.Value{}
		}
		return c.per100k(series.Of(10 * window(counts, len(counts)-1, n) / float64(n)))
	}
	c.MeanCasesPerMillion = perMillion(c.r.Cases)
	c.MeanDeathsPerMillion = perMillion(c.r.Deaths[:c.usable(c.r.Deaths, c.r.DeathsStop)])
}

// controlled reports WHO's mark of control: each week since the latest peak is
// under the one before, or at zero, and some three of those weeks halved the count.
func controlled(mean []float64) bool {
	const span = 3 * week
	last := len(mean) - 1
	for t := last; t >= week && (excess(mean[t], mean[t-week]) < 0 || mean[t] == 0); t -= week {
		if peak := t - week; peak+span <= last && mean[peak] > 0 && mean[peak+span] <= mean[peak]/2 {
			return true
		}
	}
	return false
}
