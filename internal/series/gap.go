package series

import (
	"math"
	"slices"
)

const (
	// trickle is the share of the usual count under which a day is no real
	// report. In a region that has lately had such a day, partial is enough.
	trickle = 0.1
	partial = 0.2
	// busy is the daily count from which a zero is no chance.
	busy = 10
	// Weekly batches are batchOver times any day between them, or more.
	batchOver = 4
	// Any run of up to shortGap days can be a gap. One of up to longGap days
	// must end in a batch that makes up for at least longShare of the usual count.
	shortGap  = 13
	longGap   = 62
	longShare = 0.2
)

// spreadGaps shares each batch evenly with the unreported days before it. It
// goes back from the end, so that a large batch takes in the trickle before it.
func (m *measure) spreadGaps(weekly bool) {
	for batch := len(m.raw) - 1; batch > 0; batch-- {
		if m.raw[batch] <= 0 {
			continue
		}
		first := min(m.lowRun(batch), m.weeklyRun(batch), m.absentRun(batch, weekly))
		if first == batch {
			first = m.habitRun(batch)
		}
		first = m.afterNegative(first, batch)
		if first == batch {
			continue
		}
		g := gap{first, batch}
		level := m.level(g)
		for i := first; i <= batch; i++ {
			if m.raw[i] < 0 {
				m.changes = append(m.changes, change{i, m.raw[i]})
				m.negatives = append(m.negatives, negative{at: i, count: m.raw[i], inGap: true})
			}
			m.counts[i] = level
		}
		m.gaps = append(m.gaps, g)
		batch = first
	}
	slices.Reverse(m.gaps)
}

// spreadDays marks the days of the gaps among the first n, and is nil for none.
func (m *measure) spreadDays(n int) []bool {
	if len(m.gaps) == 0 || m.gaps[0].first >= n {
		return nil
	}
	marks := make([]bool, n)
	for _, g := range m.gaps {
		for i := g.first; i <= g.batch && i < n; i++ {
			marks[i] = true
		}
	}
	return marks
}

// level is the daily count that spreading g gives.
func (m *measure) level(g gap) float64 {
	total := 0.0
	for _, x := range m.raw[g.first : g.batch+1] {
		total += max(x, 0)
	}
	return total / float64(g.days())
}

// usual is the daily count before day i. It is a mean of whole weeks, which is
// the same whether they came day by day or in batches.
func (m *measure) usual(i int) float64 { return mean(before(m.raw, i, week)) }

// lowRun returns the first day of the longest run before batch whose days are
// all a trickle, beside both the days before it and the count that spreading
// would give. So an outbreak after a quiet spell is no gap, nor is a real fall.
func (m *measure) lowRun(batch int) int {
	first, total, highest := batch, m.raw[batch], 0.0
	for i := batch - 1; i > 0 && batch-i <= longGap; i-- {
		total += max(m.raw[i], 0)
		highest = max(highest, m.raw[i])
		level := total / float64(batch-i+1)
		if highest >= partial*level {
			break
		}
		if m.raw[i-1] <= highest {
			continue
		}
		usual := m.usual(i)
		if usual < busy || highest >= partial*usual || batch-i > shortGap && level < longShare*usual {
			continue
		}
		if highest < trickle*min(usual, level) || m.irregular(i) {
			first = i
		}
	}
	return first
}

// irregular reports whether any day of the four weeks before end was a trickle.
func (m *measure) irregular(end int) bool {
	for i := max(0, end-4*week); i < end; i++ {
		if usual := m.usual(i); usual >= busy && m.raw[i] < trickle*usual {
			return true
		}
	}
	return false
}

// weeklyRun returns the day after the last batch, if that came about a week
// before and both tower over every day between. It finds the weekly batch of a
// country whose provinces or territories go on reporting daily.
func (m *measure) weeklyRun(batch int) int {
	found, highest := batch, 0.0
	for first := batch - 1; first > 0 && batch-first <= week+1; first-- {
		if highest = max(highest, m.raw[first]); batchOver*highest > m.raw[batch] {
			break
		}
		if batch-first < week-2 || m.level(gap{first, batch}) < busy/2 {
			continue
		}
		least := max(batchOver*highest, week*busy/2)
		// The first such week is known by the batch after it, and the fall before it.
		if m.raw[first-1] >= least ||
			batch-first == week-1 && batch+week < len(m.raw) && m.raw[batch+week] >= least && m.usual(first) > 2*highest {
			found = first
		}
	}
	return found
}

// absentRun returns the first of the days with no count at all that batch covers.
func (m *measure) absentRun(batch int, weekly bool) int {
	first := batch
	for first > 0 && m.absent[first-1] {
		first--
	}
	if first == batch {
		return batch
	}
	// Before the first report there was nothing to be late with.
	if days := batch - first; first > 0 && (days <= shortGap ||
		days <= longGap && m.usual(first) > 0 && m.level(gap{first, batch}) >= longShare*m.usual(first)) {
		return first
	}
	if weekly {
		return max(first, batch-week+1)
	}
	return batch
}

// habitRun returns the first of the zeros before batch if the region skips those
// weekdays as a habit, which shows even where counts are small.
func (m *measure) habitRun(batch int) int {
	first := batch
	for first > 0 && batch-first < week-1 && m.raw[first-1] == 0 {
		first--
	}
	if first < batch && (m.habit(gap{first, batch}, -week) || m.habit(gap{first, batch}, week)) {
		return first
	}
	return batch
}

// habit reports whether g's days were zero and its batch day was not, in each of
// the next three weeks in the direction of step, where chance would not explain it.
func (m *measure) habit(g gap, step int) bool {
	const weeks = 3
	total := 0.0
	for w := 1; w <= weeks; w++ {
		first, batch := g.first+w*step, g.batch+w*step
		if first < 0 || batch >= len(m.raw) || m.raw[batch] <= 0 ||
			slices.ContainsFunc(m.raw[first:batch], func(x float64) bool { return x != 0 }) {
			return false
		}
		total += mean(before(m.raw, batch+1, week))
	}
	skipped := g.batch - g.first
	return skipped == week-1 || total*float64(skipped) >= busy
}

// afterNegative decides whether a batch covers the days up to a negative count
// in its run, or those were lost in the correction: whichever gives a daily
// count nearer the usual one. It returns the first day covered.
func (m *measure) afterNegative(first, batch int) int {
	after := batch
	for after > first && m.raw[after-1] >= 0 {
		after--
	}
	if after == first {
		return first
	}
	off := func(from int) float64 { return math.Abs(math.Log(m.level(gap{from, batch}) / m.usual(first))) }
	if batch-first > 1 && off(first) < off(after) {
		return first
	}
	return after
}
