package series

import "slices"

// reported returns the number of days up to the last real report. Unreported
// days at the end are not zeros: their batch is still to come.
func (m *measure) reported(weekly bool) int {
	end := len(m.raw)
	for end > 0 && m.absent[end-1] {
		end--
	}
	zeros := end
	for zeros > 0 && m.raw[zeros-1] == 0 {
		zeros--
	}
	if zeros > 0 && zeros < end && m.zerosUnreported(zeros, end, weekly) {
		end = zeros
	}
	return min(m.beforeTrickle(end), m.beforeWeeklyBatch(end))
}

// beforeWeeklyBatch returns the day after the last of two or more weekly batches
// in a row, if the days from then to end hold well under their share; else end.
// Only a mere trickle can stand for a longer silence than shortGap.
func (m *measure) beforeWeeklyBatch(end int) int {
	for i := len(m.gaps) - 1; i > 0; i-- {
		g := m.gaps[i]
		first := g.batch + 1
		if end-first > longGap {
			break
		}
		share := 0.5
		if end-first > shortGap {
			share = trickle
		}
		if first < end && m.gaps[i-1].batch+1 == g.first && m.weeklyRun(g.batch) == g.first &&
			slices.Max(m.raw[first:end]) < m.level(g) && mean(m.raw[first:end]) < share*m.level(g) {
			return first
		}
	}
	return end
}

// zerosUnreported reports whether the zeros from first to end, which follow a
// count, are too unlikely to be true.
func (m *measure) zerosUnreported(first, end int, weekly bool) bool {
	usual := median(before(m.counts, first, week))
	if usual >= busy || m.stopsAbruptly(first, end) {
		return true
	}
	if weekly {
		return false
	}
	// The region has lately left as long a gap.
	if usual >= busy/2 && end-first < m.longestGap(first) {
		return true
	}
	// A smaller count takes longer to be missed, and must have been steady.
	steady := min(usual, median(before(m.counts, first, 4*week)))
	if first >= 2*week && steady >= busy/2 && steady*float64(end-first) >= 3*busy {
		return true
	}
	return m.skips(first, end) || week*usual >= 2*busy && m.habit(gap{first, first + week - 1}, -week)
}

// stopsAbruptly reports whether small or rare counts, which were neither fading
// nor one lone cluster, give way to zeros from first to end for longer than chance allows.
func (m *measure) stopsAbruptly(first, end int) bool {
	last, month := sum(before(m.raw, first, week)), mean(before(m.raw, first, 4*week))
	earlier := sum(before(m.raw, max(0, first-week), 12*week))
	return end-first >= week && last >= 2*busy && last >= week*month/2 && earlier >= 3*busy && month*float64(end-first) >= 3*busy
}

// skips reports whether the region's habit is not to report on the weekdays from first to end.
func (m *measure) skips(first, end int) bool {
	for batch := end; batch-first < week; batch++ {
		if m.habit(gap{first, batch}, -week) {
			return true
		}
	}
	return false
}

// beforeTrickle returns the day on which the counts before end fell at once to
// a trickle, or end. A trickle that comes every day and outlasts the region's
// recent gaps is taken for the new level.
func (m *measure) beforeTrickle(end int) int {
	const partialDays = 2
	found, highest, reports := end, 0.0, 0
	for first := end - 1; first > 0 && end-first <= longGap; first-- {
		highest = max(highest, m.raw[first])
		if m.raw[first] > 0 {
			reports++
		}
		if highest == 0 || m.raw[first-1] <= highest || highest >= trickle*m.counts[first-1] {
			continue
		}
		usual := median(before(m.counts, first, week))
		if usual < busy || highest >= trickle*usual {
			continue
		}
		days := end - first
		if days <= partialDays || 3*reports <= days || days <= 2*m.longestGap(first) {
			found = first
		}
	}
	return found
}

// longestGap returns the length of the longest gap closed in the four weeks before day i.
func (m *measure) longestGap(i int) int {
	longest := 0
	for _, g := range slices.Backward(m.gaps) {
		if g.batch < i-4*week {
			break
		}
		if g.batch < i {
			longest = max(longest, g.days())
		}
	}
	return longest
}

// due reports whether a report was to be expected from day first to the end:
// not if those weekdays went unreported in each of the two weeks before.
func (m *measure) due(first int) bool {
	if len(m.raw)-first >= week {
		return true
	}
	for back := week; back <= 2*week; back += week {
		if !slices.ContainsFunc(m.gaps, func(g gap) bool { return g.first <= first-back && len(m.raw)-back <= g.batch }) {
			return true
		}
	}
	return false
}

// recoveriesEnd returns the number of days for which recoveries were kept up.
// They have stopped once their total falls to 0 for good, or when none came for
// four weeks although there were cases old enough to have closed.
func recoveriesEnd(recovered, cases *measure, opening float64) int {
	const wait, enough = 4 * week, 3 * busy
	end, total, kept, last := len(recovered.raw), opening, 0, 0
	for i, x := range recovered.raw {
		if total += x; total > 0 {
			kept = i + 1
		}
		if x > 0 {
			last = i + 1
		}
	}
	if kept < end {
		return min(kept, last)
	}
	if closed := min(end-wait, len(cases.raw)); last < closed && sum(cases.raw[last:closed]) >= enough {
		return last
	}
	return end
}
