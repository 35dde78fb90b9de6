package index

import (
	"cmp"
	"fmt"
	"math"

	"epigram/internal/series"
)

const (
	week = 7
	// noise is the relative difference that rounding alone can make. Spread
	// counts are not whole, so equal weeks may differ in their last digits.
	noise = 1e-9
)

// Compute returns all indexes of a region, and the notes on its figures. The
// notes on its data stay in r.Notes. m must be valid. Series of the result may
// share memory with each other and with r.
func Compute(r *series.Repaired, m Method) (Result, []series.Note) {
	c := computation{r: r, m: m, counted: cmp.Or(m.Counted, "cases"), last: len(r.Cases) - 1}
	c.Daily.Start = r.Region.Start
	if r.Region.Start != 0 {
		c.Daily.Len = max(0, int(r.Date-r.Region.Start)+1)
	}
	c.reported()
	if c.last < 0 {
		c.Sensitivity = c.sensitivity()
		c.note(series.NoteUndefined, "There is no usable count of %s by this date, so there are no indexes.", c.counted)
		return c.Result, c.notes
	}
	c.cases, c.deaths, c.recovered = r.Cumulative()
	c.core()
	c.Sensitivity = c.sensitivity()
	c.estimates()
	c.ages()
	c.warning()
	c.outcomes()
	c.weekdays()
	if r.Silent {
		c.Risk, c.Alert, c.Controlled = RiskUnknown, AlertUnknown, false
	}
	return c.Result, c.notes
}

// computation is one call of Compute. Days are indexes from the region's Start.
type computation struct {
	r       *series.Repaired
	m       Method
	counted string
	// last is the day as of which the indexes stand.
	last int
	// cases, deaths and recovered are cumulative.
	cases, deaths, recovered []float64
	// mean is the trailing 7-day mean of new cases, NaN where there is none.
	mean []float64
	// smoothed says that the last day's ρ7 is the smoothed one.
	smoothed bool

	Result
	notes []series.Note
}

func (c *computation) note(kind series.NoteKind, format string, args ...any) {
	c.notes = append(c.notes, series.Note{Kind: kind, Text: fmt.Sprintf(format, args...)})
}

func (c *computation) newSeries() []series.Value { return make([]series.Value, c.Daily.Len) }

// series returns xs as a daily series, or nil if it holds no number.
func (c *computation) series(xs []float64) []series.Value {
	var values []series.Value
	for t, x := range xs {
		if v := series.Of(x); v.Defined() {
			if values == nil {
				values = c.newSeries()
			}
			values[t] = v
		}
	}
	return values
}

// usable returns the number of days that a measure has before its stop.
func (c *computation) usable(counts []float64, stop series.Day) int {
	if stop == 0 {
		return len(counts)
	}
	return min(len(counts), int(stop-c.Daily.Start))
}

// per100k is undefined with no population.
func (c *computation) per100k(count series.Value) series.Value {
	return series.Of(count.Float() * 1e5 / c.r.Region.Population)
}

// at is undefined outside the series.
func at(values []series.Value, t int) series.Value {
	if t < 0 || t >= len(values) {
		return series.Value{}
	}
	return values[t]
}

// window returns the sum of the n values that end on t, or NaN if there are
// fewer. Each is summed afresh: a running sum would leave rounding errors where
// the counts are zero, and those would be divided by.
func window(xs []float64, t, n int) float64 {
	if t+1 < n {
		return math.NaN()
	}
	total := 0.0
	for _, x := range xs[t+1-n : t+1] {
		total += x
	}
	return total
}

// weekMeans returns the trailing 7-day means.
func weekMeans(xs []float64) []float64 {
	means := make([]float64, len(xs))
	for t := range xs {
		if t < week-1 {
			means[t] = math.NaN()
			continue
		}
		w := (*[week]float64)(xs[t+1-week:])
		means[t] = (w[0] + w[1] + w[2] + w[3] + w[4] + w[5] + w[6]) / week
	}
	return means
}

// ratio is NaN, not infinite, where the divisor is 0.
func ratio(x, divisor float64) float64 {
	if divisor == 0 {
		return math.NaN()
	}
	return x / divisor
}

// excess is x − y, and 0 where they differ by rounding alone.
func excess(x, y float64) float64 {
	if d := x - y; !(math.Abs(d) <= noise*math.Abs(y)) {
		return d
	}
	return 0
}

func whole(x float64) string { return series.Of(x).Format(0) }
