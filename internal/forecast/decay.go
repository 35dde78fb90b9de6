package forecast

import (
	"math"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// decay is the line level − a·t, with t = 0 on the last day, through values that
// each cover step days.
type decay struct {
	level, a, step      float64
	varLevel, varA, cov float64
	t95                 float64 // Student's t for a 95% interval
	noise               float64 // the variance about the line
}

// fitDecay fits the logarithm of what value makes of each step's count and the
// total before it.
func fitDecay(totals []float64, step int, value func(count, before float64) float64) decay {
	n := len(totals) - step
	age, y := make([]float64, n), make([]float64, n)
	for i := range n {
		age[i] = float64(n - 1 - i)
		// Half a case stands in for none, whose logarithm does not exist.
		y[i] = math.Log(value(max(totals[i+step]-totals[i], 0.5), totals[i]))
	}
	d := decay{step: float64(step)}
	d.level, d.a = stat.LinearRegression(age, y, nil, false)

	// Steps overlap, so their errors are correlated by the share of days they
	// have in common. Ignoring that would make the interval far too narrow.
	mean, variance := stat.PopMeanVariance(age, nil)
	count := float64(n)
	var squares, ofMean, ofSlope float64
	for i := range n {
		residual := y[i] - d.level - d.a*age[i]
		squares += residual * residual
		for j := max(0, i-step+1); j < min(n, i+step); j++ {
			shared := (1 - math.Abs(age[i]-age[j])/d.step) / (count * count)
			ofMean += shared
			ofSlope += shared * (age[i] - mean) * (age[j] - mean) / (variance * variance)
		}
	}
	freedom := count * (1 - ofMean - ofSlope*variance)
	d.noise = squares / freedom
	d.varA = d.noise * ofSlope
	d.varLevel = d.noise*ofMean + mean*mean*d.varA
	d.cov = -mean * d.varA
	d.t95 = distuv.StudentsT{Sigma: 1, Nu: math.Round(max(1, 2*freedom/(d.step+1)))}.Quantile(0.975)
	return d
}

// margin is half the width of a's 95% interval.
func (d decay) margin() float64 { return d.t95*math.Sqrt(d.varA) + 1e-9 }

// rise returns ln(C(t)/C(0)), where the line is that of ln ln(C(t)/C(t−step)).
func (d decay) rise(t float64) float64 {
	if d.a == 0 {
		return math.Exp(d.level) * t / d.step
	}
	return -math.Exp(d.level) * math.Expm1(-d.a*t) / math.Expm1(d.a*d.step)
}

// finalRise returns ln(K/C(0)) with its 95% interval: the extremes on the
// line's confidence ellipse, since K is far from linear in a.
func (d decay) finalRise() (low, mid, high float64) {
	at := func(level, a float64) float64 { return math.Exp(level) / math.Expm1(max(a, 0)*d.step) }
	mid = at(d.level, d.a)
	low, high = mid, mid
	if d.varA == 0 {
		return low, mid, high
	}
	sdA := math.Sqrt(d.varA)
	rest := math.Sqrt(max(0, d.varLevel-d.cov*d.cov/d.varA))
	const points = 32
	for i := range points {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / points)
		rise := at(d.level+d.t95*(cos*d.cov/sdA+sin*rest), d.a+d.t95*cos*sdA)
		low, high = min(low, rise), max(high, rise)
	}
	return low, mid, high
}
