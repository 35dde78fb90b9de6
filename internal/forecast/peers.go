package forecast

import (
	"cmp"
	"math"
	"slices"

	"epigram/internal/series"
)

// peers are the medians, across a part's regions, of the traits of those
// names. Regions share seasons, variants and holidays.
type peers struct{ growth, earlier, fresh float64 }

// panel holds the peers of each day up to date, newest first.
type panel struct {
	date          series.Day
	growth, fresh []float64
}

func newPanel(regions []*history, date series.Day) panel {
	const (
		days = memory + week
		// The largest regions tell as much as all would.
		most = 100
		// A week with fewer counts is noise.
		minCount = 30
		offset   = 3
	)
	type member struct {
		*history
		size float64
	}
	members := make([]member, len(regions))
	for i, h := range regions {
		members[i] = member{h, h.sum(h.last(), days)}
	}
	slices.SortStableFunc(members, func(a, b member) int { return cmp.Compare(b.size, a.size) })
	members = members[:min(most, len(members))]

	p := panel{date, make([]float64, days), make([]float64, days)}
	var growths, freshes []float64
	for age := range days {
		growths, freshes = growths[:0], freshes[:0]
		for _, h := range members {
			// Each speaks as of its last report, since later counts were not yet known.
			day := h.day(date) - age
			t := day
			for t > day-week && t >= 0 && !h.reported(t) {
				t--
			}
			if t <= day-week || t < 2*week-1 || h.sum(t, week) < minCount {
				continue
			}
			growth := math.Log((h.sum(t, week) + offset) / (h.sum(t-week, week) + offset))
			growths = append(growths, growth)
			freshes = append(freshes, freshGrowth(h.sum(t, freshDays), h.sum(t-week, freshDays), offset)-growth)
		}
		// A few regions say little of a common trend.
		trust := float64(len(growths)) / float64(len(growths)+3)
		p.growth[age], p.fresh[age] = trust*soften(median(growths), 1.5), trust*soften(median(freshes), 0.1)
	}
	return p
}

func (p panel) on(day series.Day) peers {
	age := min(int(p.date-day), memory-1)
	return peers{growth: p.growth[age], earlier: p.growth[age+week], fresh: p.fresh[age]}
}
