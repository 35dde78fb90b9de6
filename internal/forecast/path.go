package forecast

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

const middle = len(Levels) / 2

// path is the forecast of a region's repaired counts. Its days are counted from
// the last one with a report, which is day 0.
type path struct {
	traits
	// centre is the median change in the log of the 7-day total after each
	// week, and off the distance of each quantile from it.
	centre [weeksAhead]float64
	off    [weeksAhead]Quantiles
	// shares are the weekdays' parts of a week's count, from day 1.
	shares [week]float64
}

func (m *model) path(h *history) *path {
	p := &path{traits: h.traits(h.last())}
	centreTerms, spreadTerms := p.terms(m.panel.on(h.Through))
	// Errors on new data run larger than on those learnt from, the more so
	// where there are too few weeks to tell a trend.
	widen := 1.1 + 0.1*float64(max(0, 2*week-len(h.counts)))
	for i := range m.rules {
		r := &m.rules[i]
		centre, spread := r.apply(&centreTerms, &spreadTerms)
		p.centre[i] = centre + spread*r.shape[middle]
		for level, z := range r.shape {
			p.off[i][level] = widen * spread * (z - r.shape[middle])
		}
		// What is left of a backlog looks like a rise, and all of that may be false.
		doubt := soften(p.spike, 1) * max(0, p.growth+p.centre[i]) / 1.5
		for level := range middle {
			p.off[i][level] = together(p.off[i][level], doubt*normal[level])
		}
	}

	// With few counts the weekly cycle is mostly chance.
	trust, all := p.total/(p.total+20), 0.0
	for d := range p.shares {
		p.shares[d] = math.Exp(trust * p.weekdays[d])
		all += p.shares[d]
	}
	for d := range p.shares {
		p.shares[d] /= all
	}
	return p
}

// span is the days after from, up to to.
type span struct{ from, to int }

// weeks returns how many weeks' worth of counts s holds.
func (p *path) weeks(s span) float64 {
	total := 0.0
	for d := s.from; d < s.to; d++ {
		total += p.shares[d%week]
	}
	return total
}

// ahead returns the number of weeks to the end of the week centred on s.
func (s span) ahead() float64 { return float64(s.from+s.to+week) / (2 * week) }

// weekly returns a quantile of the 7-day total so many weeks ahead.
func (p *path) weekly(ahead float64, level int) float64 {
	// Past the second week the trend fades, and the doubt goes on growing.
	trend := ahead - 1
	if ahead > weeksAhead {
		trend = 1 + soften(ahead-weeksAhead, 1)/2
	}
	centre := p.centre[0] + trend*(p.centre[1]-p.centre[0])
	off := p.off[0][level] * (0.3 + 0.7*min(ahead, 1))
	if ahead > 1 && math.Abs(p.off[1][level]) > math.Abs(off) {
		off += (ahead - 1) * (p.off[1][level] - off)
	}
	if off > 0 {
		off = soften(off, 3) // a long tail of logarithms is an absurd one of counts
	}
	return max(0, (p.total+p.offset)*math.Exp(centre+off)-p.offset)
}

func (p *path) median(s span) float64 {
	if s.to <= s.from {
		return 0
	}
	return p.weeks(s) * p.weekly(s.ahead(), middle)
}

// normal holds the standard normal quantiles of Levels.
var normal = func() (z Quantiles) {
	for i, p := range Levels {
		z[i] = distuv.UnitNormal.Quantile(p)
	}
	return z
}()

// quantiles returns those of the count of the days in s.
func (p *path) quantiles(s span) (q Quantiles) {
	if s.to <= s.from {
		return q
	}
	weeks, ahead, mid := p.weeks(s), s.ahead(), p.median(s)
	// The rules know whole weeks. Part of one is less sure: by chance, and by
	// the unevenness of single days.
	days := float64(s.to - s.from)
	noise := math.Sqrt(max(0, 1-days/week) * (mid + p.total/(p.total+1)/2 + square(0.8*p.jitter*mid)/days))
	for i := range q {
		q[i] = max(0, mid+together(weeks*p.weekly(ahead, i)-mid, noise*normal[i]))
	}
	return q
}

// together adds two independent errors of the same sign.
func together(a, b float64) float64 { return math.Copysign(math.Sqrt(a*a+b*b), a+b) }
