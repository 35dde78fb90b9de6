package series

import (
	"math"
	"slices"
	"testing"
)

func TestMissedReportsAreEstimated(t *testing.T) {
	for name, c := range map[string]struct{ before, from []float64 }{
		"an absent day":              {days(14, 100), []float64{none, 100, 100}},
		"ten absent days":            {days(14, 100), append(days(10, none), 100)},
		"a month of zeros":           {days(14, 100), append(days(29, 0), 100)},
		"a week, with its weekend":   {weeks(3, 100, 100, 100, 100, 0, 0, 300), append(days(7, 0), 100)},
		"the row of a weekly report": {weeks(3, none, none, none, none, none, none, 700), append(days(13, none), 700)},
	} {
		t.Run(name, func(t *testing.T) {
			published := region(c.before, c.from)
			r := repair(published)
			wantCounts(t, r.Cases[week:], days(len(published.Cases)-week, 100))
			want := 0.0
			for _, v := range published.Cases {
				want += v.Or(0)
			}
			totals, _, _ := r.Cumulative()
			wantCounts(t, totals[len(totals)-1:], []float64{want})
		})
	}
	wantNotes(t, repair(region(days(14, 100), days(10, none), days(2, 100))),
		"gap: 10 reports from 15 Mar to 24 Mar were missed and no batch followed; the indexes use an estimate of 1,000 cases.")
}

func TestAnEstimateFollowsTheTrend(t *testing.T) {
	for _, growth := range []float64{0.95, 1.05} {
		counts := make([]float64, 44)
		for i := range counts {
			counts[i] = 5000 * math.Pow(growth, float64(i))
		}
		r := repair(region(counts[:21], days(20, none), counts[41:]))
		for i, want := range counts {
			if math.Abs(r.Cases[i]/want-1) > 0.02 {
				t.Fatalf("growth %v: day %d has %v, want %v", growth, i, r.Cases[i], want)
			}
		}
	}
}

func TestNothingIsEstimatedWhereABatchMayHaveCome(t *testing.T) {
	for name, counts := range map[string][]float64{
		"a part of the backlog":   slices.Concat(days(14, 100), days(5, none), []float64{300, 100}),
		"a batch two days later":  slices.Concat(days(14, 100), days(4, none), []float64{100, 100, 500}),
		"a turn to weekly counts": slices.Concat(days(14, 100), weeks(2, 0, 0, 0, 0, 0, 0, 700)),
		"a batch in a rise":       slices.Concat(days(7, 25), days(7, 75), days(4, 0), []float64{240, 85}),
		"a few zeros":             slices.Concat(days(14, 100), days(3, 0), days(2, 100)),
		"a far lower count":       slices.Concat(days(14, 100), days(10, none), days(2, 30)),
	} {
		r := repair(region(counts))
		published := 0.0
		for _, v := range r.Region.Cases {
			published += v.Or(0)
		}
		if r.Filled != nil || math.Abs(sum(r.Cases)-published) > 1e-9 {
			t.Errorf("%s: got %v", name, r.Cases)
		}
	}
}
