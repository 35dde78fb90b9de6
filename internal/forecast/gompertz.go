package forecast

import (
	"fmt"
	"math"

	"epigram/internal/series"
)

const (
	// A fit needs minWave cases, and minDaysAbove days with more than minTotal
	// so far, as in the daily reports of the method's authors.
	minWave      = 200
	minTotal     = 100
	minDaysAbove = 4

	fitDays  = 35 // the recent days that are fitted
	nextDays = 5
	// Counts that change by less than minTrend a day are steady.
	minTrend = 0.005
	// A final size beyond maxMultiple times today's is no estimate.
	maxMultiple = 100
	// Nor is one whose interval reaches past maxDoubt times itself.
	maxDoubt = 3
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
	if inBatches(r, len(totals)) {
		return Gompertz{Reason: "Counts come weekly or in rare batches, which gives too few points for a curve."}
	}
	line := fitDecay(totals, step, func(count, before float64) float64 { return math.Log1p(count / before) })
	// A curve would find an end to any count that is not exponential, even a
	// steady one. So the counts must fall, or bend as the curve does.
	trend := fitDecay(totals, step, func(count, _ float64) float64 { return count })
	least := max(trend.margin(), minTrend)
	ending := trend.a > least || pastPeak(totals) || line.noise < trend.noise/4
	switch {
	case line.a < -line.margin():
		g.Reason = "Growth is speeding up, which a Gompertz curve cannot describe."
		return g
	case !ending && trend.a > -least:
		g.Reason = fmt.Sprintf("New %s show no clear rise or fall for a curve to follow.", counted)
		return g
	}
	line.a = max(line.a, 0)
	g.A = series.Of(line.a)
	for day := range nextDays {
		t := float64(int(r.Date-r.Through) + day)
		g.Next = append(g.Next, total*(math.Exp(line.rise(t+1))-math.Exp(line.rise(t))))
	}
	low, mid, high := line.finalRise()
	if !ending || line.a <= line.margin() || high > math.Log(maxMultiple) ||
		r.Region.Population > 0 && total*math.Exp(mid) > r.Region.Population {
		g.Reason = "Growth is still close to exponential, so the wave's final size cannot be estimated."
		if trend.a > 0 {
			g.Reason = "The fall is too slow or uneven to estimate the wave's final size."
		}
		return g
	}
	if high-mid > math.Log(maxDoubt) || r.Region.Population > 0 && total*math.Exp(high) > r.Region.Population {
		g.Reason = "The counts are too uneven, or the wave too young, to estimate its final size."
		return g
	}
	g.K, g.KMin, g.KMax = series.Of(total*math.Exp(mid)), series.Of(total*math.Exp(low)), series.Of(total*math.Exp(high))
	return g
}

// inBatches says whether the last days hold fewer than two reports a week. The
// days of one batch are equal, and a fit would take them for so many measurements.
func inBatches(r *series.Repaired, days int) bool {
	reports := days
	for t := max(1, len(r.Cases)-days); t < len(r.Spread); t++ {
		if r.Spread[t] && r.Cases[t] == r.Cases[t-1] {
			reports--
		}
	}
	return r.Region.Weekly || week*reports < 2*days
}

// above says whether one week's count is clearly above another's: by half, and
// beyond chance.
func above(high, low float64) bool { return high > 1.5*low+4*math.Sqrt(high) }

// pastPeak says whether the last week of totals lies clearly below an earlier one.
func pastPeak(totals []float64) bool {
	var peak, last float64
	for i := week; i < len(totals); i++ {
		last = totals[i] - totals[i-week]
		peak = max(peak, last)
	}
	return above(peak, last)
}

// waveStart returns the index of the current wave's first day: the middle of
// the last week that lies clearly below both an earlier and a later one, or
// else the first day with a count.
func waveStart(counts []float64) int {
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
