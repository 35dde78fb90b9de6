package forecast

import (
	"slices"

	"epigram/internal/index"
	"epigram/internal/series"
)

// minDays is the shortest history that is forecast.
const minDays = 3

// history is a region as the forecast reads it. Days are indexes into counts.
type history struct {
	*series.Repaired
	// counts are repaired, and end on the last day with a real report.
	counts []float64
	// closed is the last day whose published count is final. It lies past the
	// counts where zeros stand in for a batch that is still to come.
	closed int
}

// newHistory returns the region as it would have been read on date. Gaps are
// always repaired, whatever the method says: no forecast survives taking them
// for zeros.
func newHistory(r *series.Repaired, date series.Day, m index.Method) *history {
	if date != r.Date || !m.Repair {
		region := r.Region
		region.Deaths, region.Recovered = nil, nil
		if region.IncompleteFrom != 0 {
			region.IncompleteFrom -= r.Date - date
		}
		rules := m.Rules()
		rules.Repair = true
		r = new(series.Repair(region, date, rules))
	}
	last := r.Region.Last()
	if from := r.Region.IncompleteFrom; from != 0 {
		last = min(last, from-1)
	}
	h := &history{Repaired: r, counts: r.Cases}
	h.closed = max(h.day(last), h.last())
	return h
}

func (h *history) day(d series.Day) int { return int(d - h.Region.Start) }

func (h *history) last() int { return len(h.counts) - 1 }

// refusal says why the region is not forecast, or is empty.
func (h *history) refusal() string {
	if reason := unusable(h.Repaired); reason != "" {
		return reason
	}
	if len(h.counts) < minDays {
		return "There are too few days of data."
	}
	return ""
}

// unusable says why nothing can be said of a region's next days, or is empty.
func unusable(r *series.Repaired) string {
	switch {
	case len(r.Cases) == 0:
		return "There are no counts."
	case r.Silent:
		return "The region is no longer reporting."
	}
	return ""
}

// sum returns the repaired total of the given days up to day t.
func (h *history) sum(t, days int) float64 {
	total := 0.0
	for _, n := range h.counts[max(0, t+1-days):max(0, t+1)] {
		total += n
	}
	return total
}

// published returns day t's count as reported, or as the user corrected it. A
// negative count takes back earlier days' cases, so it adds none.
func (h *history) published(t int) series.Value {
	for _, c := range h.Region.Corrections {
		if h.day(c.Day) == t && c.Cases.Defined() {
			return c.Cases
		}
	}
	if t < 0 || t >= len(h.Region.Cases) {
		return series.Value{}
	}
	if n := h.Region.Cases[t]; !n.Defined() || n.Float() >= 0 {
		return n
	}
	return series.Of(0)
}

// publishedSum returns the reported total of the days after from, up to to.
func (h *history) publishedSum(from, to int) float64 {
	total := 0.0
	for t := from + 1; t <= to; t++ {
		total += h.published(t).Or(0)
	}
	return total
}

// reported says whether day t had a report of its own, rather than a share of
// a later batch. Only on such a day was its repaired count already known.
func (h *history) reported(t int) bool {
	const trickle = 0.1
	switch {
	case t > h.last():
		return false
	case slices.Contains(h.Filled, h.Region.Start+series.Day(t)):
		return true // a silence that has ended is no habit
	case h.Region.Weekly:
		return h.published(t).Defined()
	}
	return h.published(t).Or(0) >= trickle*h.counts[t]
}
