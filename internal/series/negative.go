package series

import (
	"cmp"
	"math"
	"slices"
)

// negative is a negative count that was replaced.
type negative struct {
	at    int
	count float64
	// mistake says that it cancels a spike, which was replaced too.
	mistake bool
	// inGap says that a later batch covers its day.
	inGap bool
}

const (
	// A spike is at least spikeFloor, spikeOverMean times the mean of the week
	// before, and spikeOverPeak times any day of the two weeks before.
	spikeFloor    = 50
	spikeOverMean = 5
	spikeOverPeak = 2.5
)

func isSpike(counts []float64, i int) bool {
	x := counts[i]
	return i >= week && x >= spikeFloor && x > spikeOverPeak*counts[i-1] &&
		x > spikeOverMean*mean(before(counts, i, week)) && x > spikeOverPeak*slices.Max(before(counts, i, 2*week))
}

// netMistakes finds a spike and a negative count that undo each other within a
// week, and gives both days the mean of the week before. Replacing the negative
// alone would keep the publisher's mistake.
func (m *measure) netMistakes() {
	for i, x := range m.raw {
		if x >= 0 {
			continue
		}
		for s := max(0, i-week); s <= i+week && s < len(m.raw); s++ {
			spike := m.raw[s]
			if math.Abs(spike+x) > spike/4 || !isSpike(m.raw, s) {
				continue
			}
			level := m.usual(min(s, i))
			m.changes = append(m.changes, change{s, spike - level}, change{i, x - level})
			m.raw[s], m.raw[i] = level, level
			m.negatives = append(m.negatives, negative{at: i, count: x, mistake: true})
			break
		}
	}
}

// replaceNegatives puts the mean of the 7 days before in the place of each
// negative count (González et al. 2023), and of the unreported days that the
// same report should have covered.
func (m *measure) replaceNegatives() {
	for i, x := range m.counts {
		if x >= 0 {
			continue
		}
		first := i
		for first > 0 && i-first <= shortGap && m.counts[first-1] == 0 {
			first--
		}
		skipped := first < i && !slices.Contains(m.absent[first:i], false)
		if i-first > shortGap || !skipped && median(before(m.counts, first, week)) < busy {
			first = i
		}
		level := mean(before(m.counts, first, week))
		for d := first; d <= i; d++ {
			m.changes = append(m.changes, change{d, m.counts[d] - level})
			m.counts[d] = level
		}
		m.negatives = append(m.negatives, negative{at: i, count: x})
	}
	slices.SortFunc(m.negatives, func(a, b negative) int { return cmp.Compare(a.at, b.at) })
}
