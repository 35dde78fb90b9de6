package forecast

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"epigram/internal/series"
)

const (
	// A fit needs minWave cases, and minDaysAbove days with more than minTotal
	// so far, as in the daily reports of the method's authors.
	minWave      = 200
	minTotal     = 100
	minDaysAbove = 4

	fitDays  = 28 // the recent days that are fitted
	nextDays = 5
	// A final size beyond maxMultiple times today's is no estimate.
	maxMultiple = 100
)

// fitGompertz fits C(t) = K·exp(−ln(K/N0)·e^(−a(t−t0))) (Català et al. 2021,
// PLoS ONE 16(1):e0243701, equation 8) to the recent days of the current wave.
//
// On that curve ln ln(C(t)/C(t−w)) is a straight line of slope −a, for any
// step w. So the fit is a linear regression, which needs no starting point and
// cannot fail to converge, and the curve passes through today's total.
func fitGompertz(r *series.Repaired, counted string) Gompertz {
	if reason := unusable(r); reason != "" {
		return Gompertz{Reason: reason}
	}
	first := waveStart(r.Cases)
	total := 0.0
	if first == 0 {
		total = r.Region.Opening.Cases
	}
	var totals []float64
	for _, n := range r.Cases[first:] {
		if total += max(n, 0); total > minTotal {
			totals = append(totals, total)
		}
	}
	if total < minWave || len(totals) < minDaysAbove {
		return Gompertz{Reason: fmt.Sprintf("The current wave is too small for a curve, which needs %d %s and %d days above %d.",
			minWave, counted, minDaysAbove, minTotal)}
	}

	g := Gompertz{WaveStart: r.Region.Start + series.Day(first)}
	totals = totals[max(0, len(totals)-fitDays):]
	step := 1
	if len(totals) >= 2*week {
		step = week // cancels the weekly cycle
	}
	if total == totals[max(0, len(totals)-1-week)] {
		g.Reason = fmt.Sprintf("There are no new %s to fit a curve to.", counted)
		return g
	}
	line := fitDecay(totals, step)
	margin := line.t95 * math.Sqrt(line.varA)
	if line.a < -margin-1e-9 {
		g.Reason = "Growth is speeding up, which a Gompertz curve cannot describe."
		return g
	}
	line.a = max(line.a, 0)
	g.A = series.Of(line.a)
	for day := range nextDays {
		t := float64(int(r.Date-r.Through) + day)
		g.Next = append(g.Next, total*(math.Exp(line.rise(t+1))-math.Exp(line.rise(t))))
	}
	low, mid, high := line.finalRise()
	if line.a <= margin || high > math.Log(maxMultiple) ||
		r.Region.Population > 0 && total*math.Exp(mid) > r.Region.Population {
		g.Reason = "Growth is still close to exponential, so the wave's final size cannot be estimated."
		return g
	}
	g.K, g.KMin, g.KMax = series.Of(total*math.Exp(mid)), series.Of(total*math.Exp(low)), series.Of(total*math.Exp(high))
	return g
}

// decay is the line ln ln(C(t)/C(t−step)) = level − a·t, with t = 0 on the last day.
type decay struct {
	level, a, step      float64
	varLevel, varA, cov float64
	t95                 float64 // Student's t for a 95% interval
}

func fitDecay(totals []float64, step int) decay {
	n := len(totals) - step
	age, y := make([]float64, n), make([]float64, n)
	for i := range n {
		age[i] = float64(n - 1 - i)
		// Half a case stands in for none, whose logarithm does not exist.
		y[i] = math.Log(math.Log1p(max(totals[i+step]-totals[i], 0.5) / totals[i]))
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
	noise := squares / freedom
	d.varA = noise * ofSlope
	d.varLevel = noise*ofMean + mean*mean*d.varA
	d.cov = -mean * d.varA
	d.t95 = distuv.StudentsT{Sigma: 1, Nu: math.Round(max(1, 2*freedom/(d.step+1)))}.Quantile(0.975)
	return d
}

// rise returns ln(C(t)/C(0)).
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

// waveStart returns the index of the current wave's first day: the middle of
// the last week that lies clearly below both an earlier and a later one, or
// else the first day with a count.
func waveStart(counts []float64) int {
	above := func(high, low float64) bool { return high > 1.5*low+4*math.Sqrt(high) }
	var peak, trough float64
	troughAt := 0
	// The first count is left out: it often holds all that came before.
	first := 0
	for first < len(counts)-1 && counts[first] <= 0 {
		first++
	}
	for end := len(counts); end-week > first; end-- {
		sum := 0.0
		for _, n := range counts[end-week : end] {
			sum += max(n, 0)
		}
		switch {
		case above(peak, trough) && above(sum, trough):
			return troughAt
		case sum > peak:
			peak, trough, troughAt = sum, sum, end-week/2
		case sum < trough:
			trough, troughAt = sum, end-week/2
		}
	}
	return first
}
