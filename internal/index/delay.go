package index

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"epigram/internal/series"
)

// passShare is the share of the best correlation that puts a lag in the interval.
const passShare = 0.99

// lags are the days from diagnosis to death that the estimates use.
type lags struct {
	used    int
	passing []int
}

// delay finds the lag at which cumulative cases correlate best with cumulative
// deaths, from the first case to day end (Català et al. 2021, PLoS ONE
// 16:e0243701). The detection delay is the rest of the time from onset to death.
func (c *computation) delay(end int) lags {
	m := c.m
	first := max(0, slices.IndexFunc(c.cases, func(x float64) bool { return x > 0 }))
	// With an opening total, what came before the data is not zero but unknown.
	if c.r.Region.Opening.Cases > 0 {
		first = m.MaxLag
	}
	first = min(first, end)
	padded := slices.Concat(make([]float64, m.MaxLag), c.cases)
	best, highest := 0, 0.0
	for k := m.MinLag; k <= m.MaxLag; k++ {
		r := stat.Correlation(padded[m.MaxLag+first-k:m.MaxLag+end+1-k], c.deaths[first:end+1], nil)
		c.Lags = append(c.Lags, Lag{Days: k, Correlation: series.Of(math.Min(r, 1))})
		if r > highest {
			best, highest = k, r
		}
	}
	l := lags{used: best}
	for i := range c.Lags {
		lag := &c.Lags[i]
		if lag.Passes = highest == 0 || lag.Correlation.Float() >= passShare*highest; lag.Passes {
			l.passing = append(l.passing, lag.Days)
		}
	}
	delay := func(k int) series.Value { return series.Of(float64(m.OnsetToDeath - k)) }
	c.DetectionDelayMin, c.DetectionDelayMax = delay(slices.Max(l.passing)), delay(l.passing[0])
	if highest == 0 || m.Repair && len(l.passing) == len(c.Lags) && len(c.Lags) > 1 {
		l.used = (m.MinLag + m.MaxLag) / 2
		c.note(series.NoteUndefined, "The detection delay is undetermined, since every lag fits; the middle one is used.")
	} else {
		c.DetectionDelay = delay(best)
	}
	c.Lags[l.used-m.MinLag].Used = true
	return l
}
