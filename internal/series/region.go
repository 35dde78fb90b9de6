package series

import (
	"math"
	"slices"
)

// Region is one place's counts as they were published.
type Region struct {
	Name string
	// Code is ISO 3166 alpha-2 for a country, else the publisher's own.
	Code string
	// Country says that Code is a country's, so that groups such as EU apply.
	Country bool
	// Aggregate marks a total such as "World", which is never ranked or summed.
	Aggregate bool
	// Population is 0 where it is not known.
	Population float64

	// Start is the day of the first count. Nothing is known of the days before.
	Start Day
	// Cases, Deaths and Recovered hold the new counts of each day from Start.
	// A day with no report is undefined, as is every day past a slice's end.
	// A measure that the source lacks is nil.
	Cases, Deaths, Recovered []Value
	// Opening is what a cumulative source had already counted when it began.
	// It is part of the totals and of no day.
	Opening Totals
	// Weekly says that each count covers the 7 days that end on its day.
	Weekly bool
	// IncompleteFrom is the first day whose counts are still coming in, if any.
	IncompleteFrom Day

	// Corrections replace single days' counts in the indexes.
	Corrections []Correction
	// Ages is the region's age structure, if it is known.
	Ages []AgeBand
	// Caveat is printed beside the region's estimates.
	Caveat string
}

// Totals are cumulative counts.
type Totals struct{ Cases, Deaths, Recovered float64 }

// Correction is the user's replacement for one day's counts. An undefined
// count is left as published.
type Correction struct {
	Day           Day
	Cases, Deaths Value
	Reason        string
}

// AgeBand is the part of a population aged From or more, up to the next band.
type AgeBand struct {
	From int
	// Share is in any unit, the same for all bands of a region.
	Share float64
}

// Last returns the last day for which the region has a count of cases, or 0.
func (r *Region) Last() Day {
	for i := len(r.Cases) - 1; i >= 0; i-- {
		if r.Cases[i].Defined() {
			return r.Start + Day(i)
		}
	}
	return 0
}

// Repaired is a region as the indexes and the forecast read it on one date.
type Repaired struct {
	// Region is the published data, cut so that nothing after Date is in it.
	Region Region
	// Date is the report's date.
	Date Day
	// Through is the last day with usable counts, or 0 if there is none.
	Through Day
	// Cases, Deaths and Recovered hold a finite count for each day from
	// Region.Start to Through. A measure that the source lacks is nil.
	Cases, Deaths, Recovered []float64
	// Spread marks the days whose cases were spread from a batch; nil if none was.
	Spread []bool
	// Filled are the days, in order, whose missed reports of cases were estimated.
	Filled []Day
	// Resumed is the first day after a recent silence that could not be mended, or 0.
	Resumed Day
	// DeathsStop and RecoveredStop are the first day from which that measure is
	// missing although cases go on, or 0. Its counts mean nothing from then.
	DeathsStop, RecoveredStop Day
	// Adjustments keep the totals as published where counts were replaced.
	Adjustments []Adjustment
	// Silent says that the region is no longer reporting.
	Silent bool
	Notes  []Note
}

// Adjustment is what a day adds to the published totals beyond its repaired counts.
type Adjustment struct {
	Day Day
	Totals
}

// Cumulative returns the totals of each day from Region.Start to Through. They
// equal the published ones on every day with a report, and rise evenly across a gap.
func (r *Repaired) Cumulative() (cases, deaths, recovered []float64) {
	return r.cumulative(r.Cases, func(t Totals) float64 { return t.Cases }),
		r.cumulative(r.Deaths, func(t Totals) float64 { return t.Deaths }),
		r.cumulative(r.Recovered, func(t Totals) float64 { return t.Recovered })
}

func (r *Repaired) cumulative(counts []float64, of func(Totals) float64) []float64 {
	totals := slices.Clone(counts)
	for _, a := range r.Adjustments {
		if i := int(a.Day - r.Region.Start); i < len(totals) {
			totals[i] += of(a.Totals)
		}
	}
	total := of(r.Region.Opening)
	for i, x := range totals {
		total += x
		totals[i] = total
		// Spread counts add up to a whole number but for rounding.
		if whole := math.Round(total); math.Abs(total-whole) < 1e-6 {
			totals[i] = whole
		}
	}
	return totals
}
