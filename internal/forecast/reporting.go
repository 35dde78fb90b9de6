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
	// Some late publishers make up for every overdue day, and some for none.
	doubt := p.median(span{0, h.overdue()}) / 3
	expect := func(s span) float64 {
		if s.from == 0 {
			return max(0, p.median(s)-doubt)
		}
		return p.median(s)
	}
	mid := expect(usual)
	if full := q[middle]; mid < full {
		for i, n := range q {
			q[i] = max(0, mid+together((n-full)*mid/full, (full-mid)*soften(1.5*normal[i], 1.5)))
		}
	}

	var others []outcome
	weight, rest := unusual*(1-fade), 1.0
	for t := h.sameWeekday(end); t >= week && t > h.closed-pastWeeks*week; t -= week {
		if s := (span{h.covered(end-week, h.backlog(t-week)), h.covered(end, h.backlog(t))}); s != usual {
			others = append(others, outcome{expect(s), weight})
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

// overdue returns the number of closed days from the first report that was missed.
func (h *history) overdue() int {
	for t := h.last() + 1; t <= h.closed; t++ {
		if h.usualBacklog(t) == 0 {
			return h.closed - t + 1
		}
	}
	return 0
}

// covered returns the last day of the path that will have been reported by day
// t, if the last report then is backlog days old.
func (h *history) covered(t, backlog int) int {
	if t-backlog <= h.closed {
		return 0
	}
	return t - backlog - h.last()
}

// sameWeekday returns the last closed day that is one or more weeks before day t.
func (h *history) sameWeekday(t int) int { return t - max(1, (t-h.closed+week-1)/week)*week }

// backlog returns the days since the last report, on day t.
func (h *history) backlog(t int) int {
	days := 0
	for days <= t && !h.reported(t-days) {
		days++
	}
	return days
}

// usualBacklog is the backlog to expect on day t: that of its weekday in the
// last week, unless the two weeks before agree on another. So one holiday
// changes nothing, and a new habit counts from its second week.
func (h *history) usualBacklog(t int) int {
	if h.backlog(h.last()-1) == week-1 {
		return (t - h.last()) % week // the last two reports were a week apart
	}
	t = h.sameWeekday(t)
	if before := h.backlog(t - week); t >= 2*week && before == h.backlog(t-2*week) {
		return before % week
	}
	return h.backlog(t) % week
}
