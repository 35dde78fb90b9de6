package chart

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot"

	"epigram/internal/series"
)

// axis is a range of values with its ticks.
type axis struct {
	min, max float64
	scale    plot.Normalizer
	ticks    []plot.Tick
}

// ruler makes an axis of about n intervals at most, once the room for it is known.
type ruler func(n int) axis

// numbers says how an axis writes its values.
type numbers int

const (
	decimal numbers = iota
	whole           // counts, which have no ticks between the integers
	percent         // fractions
)

// format writes v with the decimals that tell multiples of step apart.
func (k numbers) format(v, step float64) string {
	suffix := ""
	if k == percent {
		v, step, suffix = 100*v, 100*step, "%"
	}
	if v == 0 {
		return "0" + suffix
	}
	decimals := 0
	for ; decimals < 9 && math.Abs(step-math.Round(step)) > 1e-6*step; decimals++ {
		step *= 10
	}
	return series.Of(v).Format(decimals) + suffix
}

// brief writes one value with two or three digits that matter.
func (k numbers) brief(v float64) string {
	suffix := ""
	if k == percent {
		v, suffix = 100*v, "%"
	}
	decimals := 0
	if size := math.Abs(v); size > 0 && size < 10 {
		decimals = min(1-int(math.Floor(math.Log10(size))), 6)
	}
	text := series.Of(v).Format(decimals)
	if k == whole {
		text = strings.TrimSuffix(text, ".0")
	}
	return text + suffix
}

// setting writes a number that the user chose, with the decimals that it has.
func (k numbers) setting(v float64) string { return k.format(v, math.Abs(v)) }

// linear covers low to high in round steps.
func linear(low, high float64, k numbers) ruler {
	if high-low < 1e-9 {
		high = low + 1
		if k == percent {
			high = low + 0.04
		}
	}
	return func(n int) axis {
		step, first, last := roundStep(low, high, max(n, 2), k)
		a := axis{min: first * step, max: last * step, scale: plot.LinearScale{}}
		for i := first; i <= last; i++ {
			a.ticks = append(a.ticks, plot.Tick{Value: i * step, Label: k.format(i*step, step)})
		}
		return a
	}
}

// roundStep returns the finest round step of which n cover a range, and its first and last multiple.
func roundStep(low, high float64, n int, k numbers) (step, first, last float64) {
	for power := math.Floor(math.Log10((high - low) / float64(n))); ; power++ {
		for _, digit := range []float64{1, 2, 2.5, 5} {
			step = digit * math.Pow(10, power)
			if k == whole && step < 1 || digit == 2.5 && step < 10 && (k != percent || step < 0.1) {
				continue
			}
			first, last = math.Floor(low/step+1e-9), math.Ceil(high/step-1e-9)
			if last-first <= float64(n) {
				return step, first, last
			}
		}
	}
}

// snug is linear, but ends at high and not at the next tick.
func snug(high float64) ruler {
	return func(n int) axis {
		a := linear(0, high, decimal)(n + 1)
		a.max = high
		a.ticks = slices.DeleteFunc(a.ticks, func(t plot.Tick) bool { return t.Value > high*(1+1e-9) })
		return a
	}
}

// logarithmic covers low to high, both above 0, with some room at each end.
func logarithmic(low, high float64) ruler {
	pad := max(math.Pow(high/low, 0.04), math.Sqrt(5*low/high))
	low, high = low/pad, high*pad
	return func(n int) axis {
		a := axis{min: low, max: high, scale: plot.LogScale{}}
		for _, digits := range [][]float64{{1, 2, 5}, {1, 3}, {1}} {
			if a.ticks = decades(low, high, digits); len(a.ticks) <= n+1 {
				break
			}
		}
		return a
	}
}

// decades returns a tick at each of these digits times a power of ten.
func decades(low, high float64, digits []float64) (ticks []plot.Tick) {
	for power := math.Floor(math.Log10(low)); power <= math.Log10(high); power++ {
		for _, digit := range digits {
			if v := digit * math.Pow(10, power); v >= low && v <= high {
				ticks = append(ticks, plot.Tick{Value: v, Label: decimal.setting(v)})
			}
		}
	}
	return ticks
}

// squareRoot runs from 0 to high. It spreads out the many small values of a
// skewed set, and unlike a logarithm it has a zero and leaves most room to the large.
func squareRoot(high float64) ruler {
	return func(n int) axis {
		a := axis{max: high, scale: rootScale{}, ticks: []plot.Tick{{Label: "0"}}}
		last := 0.0
		for _, t := range decades(high/1000, high, []float64{1, 2, 5}) {
			if at := math.Sqrt(t.Value / high); at-last >= 0.6/float64(n) {
				a.ticks, last = append(a.ticks, t), at
			}
		}
		return a
	}
}

type rootScale struct{}

// Normalize implements plot.Normalizer for an axis that starts at 0.
func (rootScale) Normalize(_, high, x float64) float64 { return math.Sqrt(max(x, 0) / high) }

// categories puts a name at each of 0, 1, 2 and so on.
func categories(names []string) ruler {
	return func(int) axis {
		a := axis{min: -0.5, max: float64(len(names)) - 0.5, scale: plot.LinearScale{}}
		for i, name := range names {
			a.ticks = append(a.ticks, plot.Tick{Value: float64(i), Label: name})
		}
		return a
	}
}

// compact writes millions as 1.25M, where the digits of an estimate would mean nothing.
func compact(v float64) string {
	if v < 1e6 {
		return whole.brief(v)
	}
	return strconv.FormatFloat(threeDigits(v/1e6), 'f', -1, 64) + "M"
}

func threeDigits(v float64) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'e', 2, 64), 64)
	return rounded
}

// compacted writes an axis in millions if it reaches them.
func compacted(r ruler) ruler {
	return func(n int) axis {
		a := r(n)
		for i, t := range a.ticks {
			if a.max > 1e6 && t.Value > 0 {
				a.ticks[i].Label = decimal.setting(t.Value/1e6) + "M"
			}
		}
		return a
	}
}
