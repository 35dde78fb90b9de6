package forecast

import (
	"cmp"
	"math"
	"slices"
)

// target returns the quantiles of the total that will have been reported for
// the 7 days up to day end: what is published already, and the counts that the
// reports still to come in those days will cover.
func (h *history) target(p *path, end int) Quantiles {
	var q Quantiles
	if h.Region.Aggregate {
		q = h.mixedReports(p, end)
	} else {
		q = h.comingReports(p, end)
	}
	known := h.publishedSum(end-week, min(end, h.closed))
	for i := range q {
		q[i] = known + math.Round(q[i])
	}
	slices.Sort(q[:])
	return q
}

// mixedReports is for a total, whose members report on different days: it has
// no gaps, but a weekly cycle of its own.
func (h *history) mixedReports(p *path, end int) Quantiles {
	const weeks = 4
	mixed := *p
	if all := h.publishedSum(h.last()-weeks*week, h.last()); all > 0 && len(h.counts) >= weeks*week {
		mixed.shares = [week]float64{}
		for d := range weeks * week {
			mixed.shares[d%week] += h.published(h.last()-weeks*week+1+d).Or(0) / all
		}
	}
	return mixed.quantiles(span{max(end-week, h.closed) - h.last(), end - h.last()})
}

// comingReports expects the region to keep its usual days of reporting, or else
// to repeat one of its recent weeks, with their missed and shifted reports.
func (h *history) comingReports(p *path, end int) Quantiles {
	const (
		pastWeeks = 12
		// The past weeks share this chance, each fade times as much as the next.
		unusual, fade = 0.4, 0.85
	)
	type outcome struct{ count, weight float64 }
	usual := span{h.covered(end-week, h.usualBacklog(end)), h.covered(end, h.usualBacklog(end))}
	q := p.quantiles(usual)
	mid := q[middle]

	var others []outcome
	weight, rest := unusual*(1-fade), 1.0
	for t := h.sameWeekday(end); t >= week && t > h.closed-pastWeeks*week; t -= week {
		if s := (span{h.covered(end-week, h.backlog(t-week)), h.covered(end, h.backlog(t))}); s != usual {
			others = append(others, outcome{p.median(s), weight})
			rest -= weight
		}
		weight *= fade
	}
	if len(others) == 0 {
		return q
	}
	others = append(others, outcome{mid, rest})
	slices.SortStableFunc(others, func(a, b outcome) int { return cmp.Compare(a.count, b.count) })
	level, below := 0, 0.0
	for _, o := range others {
		for below += o.weight; level < len(Levels) && below >= Levels[level]; level++ {
			q[level] = max(0, mid+together(q[level]-mid, o.count-mid))
		}
	}
	return q
}

// covered returns the last day of the path that will have been reported by day
// t, if the last report then is backlog days old.
func (h *history) covered(t, backlog int) int {
	if t-backlog <= h.closed {
		return 0
	}
	return t - backlog - h.last()
}

// sameWeekday returns the last closed day that is whole weeks before day t.
func (h *history) sameWeekday(t int) int { return t - (t-h.closed+week-1)/week*week }

// backlog returns the days since the last report, on day t.
func (h *history) backlog(t int) int {
	days := 0
	for days <= t && !h.reported(t-days) {
		days++
	}
	return days
}

// usualBacklog is the median backlog on t's weekday in the last three weeks, so
// one holiday changes nothing, and a new habit counts from its second week.
func (h *history) usualBacklog(t int) int {
	var backlogs []int
	for t = h.sameWeekday(t); t >= 0 && len(backlogs) < 3; t -= week {
		backlogs = append(backlogs, h.backlog(t)%week)
	}
	if len(backlogs) == 0 {
		return 0
	}
	slices.Sort(backlogs)
	return backlogs[(len(backlogs)-1)/2]
}
