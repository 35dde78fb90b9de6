package index

import (
	"time"

	"epigram/internal/series"
)

const (
	// The weekday profile is taken over at most profileWeeks and at least
	// leastWeeks, which must hold leastCount cases.
	profileWeeks = 8
	leastWeeks   = 3
	leastCount   = 100
)

// weekdays measures the weekend effect. It reads the counts as published, since
// the repair takes out much of it, and sets each against the mean of the week
// around it, so that a trend does not pass for a cycle.
func (c *computation) weekdays() {
	if c.r.Region.Weekly {
		return
	}
	const half = week / 2
	weeks := min(profileWeeks, (c.last+1-2*half)/week)
	if weeks < leastWeeks {
		return
	}
	from := c.last + 1 - weeks*week - 2*half
	counts := make([]float64, c.last+1-from)
	for i := range counts {
		if counts[i] = at(c.r.Region.Cases, from+i).Or(0); counts[i] < 0 {
			counts[i] = c.r.Cases[from+i]
		}
	}
	means := weekMeans(counts)
	var ratios [week]sample
	var all sample
	total := 0.0
	for i := half; i < len(counts)-half; i++ {
		if trend := means[i+half]; trend > 0 {
			day := fromMonday((c.Daily.Start + series.Day(from+i)).Weekday())
			ratios[day].add(counts[i] / trend)
			all.add(counts[i] / trend)
			total += counts[i]
		}
	}
	profile, within := 0.0, 0.0
	for _, s := range ratios {
		if s.n < leastWeeks || total < leastCount {
			return
		}
		profile, within = profile+s.mean()/week, within+s.squares()
	}
	c.Weekdays = make([]series.Value, week)
	for day, s := range ratios {
		c.Weekdays[day] = series.Of(s.mean() / profile)
	}
	weekend := c.Weekdays[fromMonday(time.Saturday)].Float() + c.Weekdays[fromMonday(time.Sunday)].Float()
	c.WeekendEffect = series.Of(excess(2, weekend) / 2)
	c.WeeklyCycle = series.Of(0)
	if variance := all.squares() / (all.n - 1); variance > noise {
		// Adjusted R², since seven means explain some of any noise.
		c.WeeklyCycle = series.Of(max(0, 1-within/(all.n-week)/variance))
	}
}

func fromMonday(d time.Weekday) int { return (int(d) + week - 1) % week }

// sample holds the sums from which a mean and a variance come.
type sample struct{ n, sum, sumSquares float64 }

func (s *sample) add(x float64) { s.n, s.sum, s.sumSquares = s.n+1, s.sum+x, s.sumSquares+x*x }
func (s sample) mean() float64  { return s.sum / s.n }

// squares is the sum of the squared distances from the mean.
func (s sample) squares() float64 { return max(0, s.sumSquares-s.sum*s.sum/s.n) }
