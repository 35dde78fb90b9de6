// Package forecast fits Gompertz curves, makes quantile forecasts and scores
// them. It does no I/O.
package forecast

import "epigram/internal/series"

// Levels are the quantiles of the European COVID-19 Forecast Hub.
var Levels = [...]float64{
	0.01, 0.025, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4, 0.45, 0.5,
	0.55, 0.6, 0.65, 0.7, 0.75, 0.8, 0.85, 0.9, 0.95, 0.975, 0.99,
}

// Horizon is the number of days forecast.
const Horizon = 14

// Quantiles holds a value for each of Levels. They never cross or go below 0.
type Quantiles [len(Levels)]float64

// Band returns the median with its 50% and 95% intervals.
func (q *Quantiles) Band() Band {
	return Band{Low95: q[1], Low50: q[6], Median: q[11], High50: q[16], High95: q[21]}
}

// Band is a median with its 50% and 95% intervals.
type Band struct {
	Low95  float64 `json:"low95"`
	Low50  float64 `json:"low50"`
	Median float64 `json:"median"`
	High50 float64 `json:"high50"`
	High95 float64 `json:"high95"`
}

// Forecast is one region's next days.
type Forecast struct {
	// Reason is a sentence on why there is no forecast; the rest is then empty.
	Reason string `json:"reason,omitempty"`
	// Targets has one entry for each of the Horizon days after the report's date.
	Targets []Target `json:"targets,omitempty"`
	// A14 is that of 7 days after the report's date; nil with no population.
	A14 *Band `json:"a14,omitempty"`
	// HighRisk is the chance that EPG is at the high level on that day.
	HighRisk series.Value `json:"high_risk_chance"`
}

// Target is the reported total of the 7 days that end on Date.
type Target struct {
	Date      series.Day `json:"date"`
	Quantiles Quantiles  `json:"quantiles"`
}

// Score says how forecasts fared against what was then reported.
type Score struct {
	// Made is the day the forecasts were made from, or 0 for several days.
	Made       series.Day `json:"made,omitempty"`
	WeeksAhead int        `json:"weeks_ahead"`
	// Count is the number of forecasts scored.
	Count int `json:"count"`
	// WIS is the weighted interval score over that of a no-change baseline, so
	// under 1 is better than no change. LogWIS is the same on log counts.
	WIS    series.Value `json:"wis"`
	LogWIS series.Value `json:"log_wis"`
	// Error is the median of |forecast median − reported| ÷ reported.
	Error series.Value `json:"median_error"`
	// Cover50 and Cover95 are the shares of intervals that held.
	Cover50 series.Value `json:"cover50"`
	Cover95 series.Value `json:"cover95"`
}

// Gompertz is the curve fitted to a region's current wave.
type Gompertz struct {
	// Reason is a sentence on why there is no fit, or why it gives no K.
	Reason string `json:"gompertz_reason,omitempty"`
	// WaveStart is the wave's first day.
	WaveStart series.Day `json:"wave_start,omitempty"`
	// A is the rate at which growth slows, per day.
	A series.Value `json:"gompertz_a"`
	// K is the wave's final size, with its 95% interval.
	K    series.Value `json:"gompertz_k"`
	KMin series.Value `json:"gompertz_k_min"`
	KMax series.Value `json:"gompertz_k_max"`
	// Next holds the curve's new counts for the 5 days after the report's date.
	Next []float64 `json:"gompertz_next,omitempty"`
}
