package forecast

import "math"

// The terms of the two regressions: for the centre of the coming change, and
// for the logarithm of its spread.
type (
	centreTerms [14]float64
	spreadTerms [8]float64
)

// terms are all bounded or logarithmic, so that one wild count cannot give a
// wild forecast.
func (x *traits) terms(p peers) (centreTerms, spreadTerms) {
	// How far weekly growth, and single days, can be believed: from 0 to 1.
	weekly := 1 / (1 + square(x.rough/0.12) + 10/(x.total+1))
	daily := min(1, max(0, 1.4-2*x.gaps)) / (1 + square(x.jitter/0.4) + 30/(x.total+1))
	// A level that has held for weeks is no wave, and runs out of nobody.
	wave := square(x.growth) + square(x.earlier) + square(x.excess)
	wave /= wave + square(0.2)
	growth := soften(x.growth, 1)
	centre := centreTerms{
		growth,
		growth * weekly,
		growth * x.gaps,
		soften(x.earlier, 1),
		soften(x.fresh, 0.6) * daily,
		soften(x.slope, 0.6) * daily,
		soften(x.level, 0.6) * daily,
		soften(x.dip, 0.6),
		soften(x.excess, 2) * (1 - weekly),
		soften(x.perHead, 3) * wave,
		p.growth,
		p.growth * weekly,
		p.earlier,
		p.fresh,
	}
	spread := spreadTerms{
		1,
		math.Log1p(30 / (x.total + 3)),
		math.Log(x.lateJitter + 0.05),
		math.Log(x.swing + 0.03),
		math.Log(math.Abs(growth-p.growth) + 0.2),
		math.Log(math.Abs(x.slope) + 0.1),
		x.gaps,
		soften(x.spike, 1),
	}
	return centre, spread
}

// soften is x while that is small, and never passes ±limit.
func soften(x, limit float64) float64 { return limit * math.Tanh(x/limit) }

func square(x float64) float64 { return x * x }
