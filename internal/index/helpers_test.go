package index_test

import (
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"epigram/internal/index"
	"epigram/internal/series"
)

// Unless a test names a paper, its expected figures are derived from the made-up
// series by the definitions in docs/method.md.
var (
	monday = series.Date(2021, time.March, 1)
	none   = math.NaN()
)

func days(n int, count float64) []float64 { return slices.Repeat([]float64{count}, n) }

func weeks(n int, counts ...float64) []float64 { return slices.Repeat(counts, n) }

func curve(n int, count func(day float64) float64) []float64 {
	counts := make([]float64, n)
	for t := range counts {
		counts[t] = count(float64(t))
	}
	return counts
}

// region has a million people.
func region(parts ...[]float64) series.Region {
	return series.Region{Name: "Here", Population: 1e6, Start: monday, Cases: series.Values(slices.Concat(parts...))}
}

func method(change func(*index.Method)) index.Method {
	m := index.DefaultMethod()
	change(&m)
	return m
}

func asInPapers() index.Method { return method(func(m *index.Method) { m.Repair = false }) }

// outcome is a result with all its notes.
type outcome struct {
	index.Result
	through series.Day
	notes   []series.Note
}

func computeOn(r series.Region, date series.Day, m index.Method) outcome {
	repaired := series.Repair(r, date, m.Rules())
	result, notes := index.Compute(&repaired, m)
	return outcome{result, repaired.Through, slices.Concat(repaired.Notes, notes)}
}

// computeWith computes r on the last day of its slice.
func computeWith(r series.Region, m index.Method) outcome {
	return computeOn(r, r.Start+series.Day(len(r.Cases)-1), m)
}

func compute(r series.Region) outcome { return computeWith(r, index.DefaultMethod()) }

func (o outcome) says(words string) bool {
	return slices.ContainsFunc(o.notes, func(n series.Note) bool { return strings.Contains(n.Text, words) })
}

func (o outcome) wantNote(t *testing.T, words string) {
	t.Helper()
	if !o.says(words) {
		t.Errorf("no note says %q: %v", words, o.notes)
	}
}

func near(t *testing.T, name string, got series.Value, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got.Float()-want) <= tolerance) {
		t.Errorf("%s is %q, want %v ± %v", name, got, want, tolerance)
	}
}

// exact allows only for rounding. To want none is to want it undefined.
func exact(t *testing.T, name string, got series.Value, want float64) {
	t.Helper()
	if !math.IsNaN(want) {
		near(t, name, got, want, 1e-9*max(1, math.Abs(want)))
	} else if got.Defined() {
		t.Errorf("%s is %v, want it undefined", name, got)
	}
}
