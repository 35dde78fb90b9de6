package chart

import (
	"math"
	"slices"
)

// ceiling returns the largest value that is no outlier: up to one in twenty may
// be left off the scale, where they stand far above all the rest.
func ceiling(values []float64) float64 {
	if len(values) == 0 {
		return 0
	}
	sorted := slices.Sorted(slices.Values(values))
	n := len(sorted)
	if n >= 6 {
		for i := n - max(n/20, 1); i < n; i++ {
			if below := sorted[i-1]; below > 0 && sorted[i] > 8*below {
				return below
			}
		}
	}
	return sorted[n-1]
}

// bulk returns the range of the values, less those far out: three times as far
// from the median as the tenth or the ninetieth percentile.
func bulk(values []float64) (low, high float64) {
	median := quantile(values, 0.5)
	least, most := median-3*(median-quantile(values, 0.1)), median+3*(quantile(values, 0.9)-median)
	low, high = median, median
	for _, v := range values {
		if v >= least && v <= most || len(values) < 10 {
			low, high = min(low, v), max(high, v)
		}
	}
	return low, high
}

// quantile returns the value below which a share q of the values lie, or 0 if there are none.
func quantile(values []float64, q float64) float64 {
	if len(values) == 0 {
		return 0
	}
	return slices.Sorted(slices.Values(values))[int(q*float64(len(values)-1)+0.5)]
}

// rhoCeiling is the top of an axis of ρ: 2, which puts 1 in the middle, or more
// where many values need it, or the newest does and is no noise.
func rhoCeiling(values []float64, newest float64, noisy bool) float64 {
	high := min(1.08*quantile(values, 1), max(1.3*quantile(values, 0.75), 3), 4)
	if !noisy && newest > 0 {
		high = max(high, min(1.1*newest, 8))
	}
	if high > 3 {
		return math.Ceil(high)
	}
	return max(math.Ceil(2*high)/2, 2)
}
