package report

import (
	"time"

	"epigram/internal/forecast"
	"epigram/internal/index"
	"epigram/internal/series"
)

type (
	// Day is a calendar day. Adding n moves it n days on; 0 means no day.
	Day = series.Day
	// Value is a finite number or undefined. The zero Value is undefined.
	Value = series.Value
	// Series is one region's counts as they were published.
	Series = series.Region
	// Correction replaces one day's counts of a Series.
	Correction = series.Correction
	// AgeBand is a part of a Series' age structure.
	AgeBand = series.AgeBand
	// Method holds the method's settings.
	Method = index.Method
	// Note tells what was done to the data, or why a figure is missing.
	Note = series.Note
	// Score says how past forecasts fared.
	Score = forecast.Score
)

// Date returns the given day.
func Date(year int, month time.Month, day int) Day { return series.Date(year, month, day) }

// Values turns counts into Values. NaN marks a day with no report.
func Values(counts []float64) []Value { return series.Values(counts) }

// DefaultMethod returns the papers' settings, with repair on.
func DefaultMethod() Method { return index.DefaultMethod() }
