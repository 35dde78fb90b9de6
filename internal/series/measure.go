package series

import "slices"

// measure is one series of counts under repair. Days are indexes from the
// region's Start.
type measure struct {
	// raw holds the published counts after the user's corrections, with mistakes
	// netted and holes filled, and 0 on the days that are absent.
	raw    []float64
	absent []bool
	// counts is the result.
	counts []float64

	gaps      []gap
	negatives []negative
	// filled are the days whose missed reports were estimated.
	filled []int
	// changes are what raw or the source holds beyond counts.
	changes []change
}

// gap is a run of unreported days from first, and the batch that closed it.
type gap struct{ first, batch int }

func (g gap) days() int { return g.batch - g.first + 1 }

type change struct {
	at int
	by float64
}

// newMeasure gives a measure with no days where the source lacks it.
func newMeasure(published []Value, days int) *measure {
	if published == nil {
		return &measure{}
	}
	m := &measure{raw: make([]float64, days), absent: make([]bool, days)}
	for i := range days {
		if i < len(published) && published[i].Defined() {
			m.raw[i] = published[i].Float()
		} else {
			m.absent[i] = true
		}
	}
	m.counts = m.raw
	return m
}

// correct puts the user's count in the place of the published one.
func (m *measure) correct(i int, v Value) {
	if v.Defined() && i < len(m.raw) {
		m.changes = append(m.changes, change{i, m.raw[i] - v.Float()})
		m.raw[i], m.absent[i] = v.Float(), false
	}
}

// first returns the counts of the first n days.
func (m *measure) first(n int) []float64 {
	if m.counts == nil {
		return nil
	}
	return m.counts[:n:n]
}

// mend spreads gaps and replaces negatives. It returns the number of days up to
// the last usable one.
func (m *measure) mend(weekly bool) int {
	m.counts = slices.Clone(m.raw)
	m.spreadGaps(weekly)
	m.replaceNegatives()
	return m.reported(weekly)
}

// mendBeside mends deaths or recoveries over the days that cases have. A zero
// on a day when cases went unreported is no report either, however small the counts.
func (m *measure) mendBeside(cases *measure, days int, weekly bool) int {
	if m.raw == nil {
		return 0
	}
	m.raw, m.absent = m.raw[:days], m.absent[:days]
	for _, g := range cases.gaps {
		for i := g.first; i < g.batch && g.batch < days; i++ {
			m.absent[i] = m.absent[i] || m.raw[i] == 0
		}
	}
	m.netMistakes()
	return m.mend(weekly)
}

func sum(xs []float64) float64 {
	total := 0.0
	for _, x := range xs {
		total += x
	}
	return total
}

// before returns up to n values that come before i.
func before(xs []float64, i, n int) []float64 { return xs[max(0, i-n):i] }

// mean leaves negative counts out, and is 0 if nothing is left.
func mean(xs []float64) float64 {
	total, n := 0.0, 0.0
	for _, x := range xs {
		if x >= 0 {
			total += x
			n++
		}
	}
	return total / max(n, 1)
}

// median is 0 for no values, and the upper one of two in the middle.
func median(xs []float64) float64 {
	if len(xs) == 0 {
		return 0
	}
	var room [4 * week]float64
	sorted := append(room[:0], xs...)
	slices.Sort(sorted)
	return sorted[len(sorted)/2]
}
