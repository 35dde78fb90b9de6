package series

import (
	"math"
	"slices"
	"strings"
	"testing"
	"time"
)

// Expected counts in this package's tests are derived from the made-up series
// by the rules in docs/method.md.
var (
	monday = Date(2021, time.March, 1)
	rules  = Rules{Repair: true, SilentDays: 14}
	none   = math.NaN()
)

func days(n int, count float64) []float64 { return slices.Repeat([]float64{count}, n) }

func weeks(n int, counts ...float64) []float64 { return slices.Repeat(counts, n) }

func region(parts ...[]float64) Region {
	return Region{Name: "Here", Population: 1e6, Start: monday, Cases: Values(slices.Concat(parts...))}
}

// repair repairs r on the last day of its slice.
func repair(r Region) Repaired { return Repair(r, r.Start+Day(len(r.Cases)-1), rules) }

func wantCounts(t *testing.T, got []float64, want ...[]float64) {
	t.Helper()
	all := slices.Concat(want...)
	if !slices.EqualFunc(got, all, func(a, b float64) bool { return math.Abs(a-b) < 1e-9 }) {
		t.Errorf("got  %v\nwant %v", got, all)
	}
}

func wantNotes(t *testing.T, r Repaired, want ...string) {
	t.Helper()
	var got []string
	for _, n := range r.Notes {
		got = append(got, string(n.Kind)+": "+n.Text)
	}
	if !slices.Equal(got, want) {
		t.Errorf("got notes\n%s\nwant\n%s", strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
}

func hasNote(r Repaired, kind NoteKind) bool {
	return slices.ContainsFunc(r.Notes, func(n Note) bool { return n.Kind == kind })
}
