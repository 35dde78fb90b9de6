package index_test

import (
	"math"
	"slices"
	"testing"

	"epigram/internal/index"
)

// workedExample has the 7-day means 1, 2 … 8 … 2, 1 of González et al. 2023 on
// days 6 to 20, so the paper's day 7 is day 13.
func workedExample() outcome {
	counts := days(21, 1)
	for t := 7; t < len(counts); t++ {
		counts[t] = counts[t-7] + math.Copysign(7, 13.5-float64(t))
	}
	r := region(counts)
	r.Opening.Cases = 101
	return computeWith(r, asInPapers())
}

func TestWorkedExampleOfThePaper(t *testing.T) {
	d := workedExample().Daily
	exact(t, "growth on day 7", d.Growth[13], 7)
	exact(t, "reduction on day 7", d.Reduction[13], 1.0/8)
	exact(t, "variation on day 7", d.Variation[13], 7)
	exact(t, "rrg on day 7", d.RRG[13], 7)
	exact(t, "growth on day 14", d.Growth[20], -1.0/2)
	exact(t, "reduction on day 14", d.Reduction[20], -7)
	exact(t, "variation on day 14", d.Variation[20], -7.0/8)
	exact(t, "rrg on day 14", d.RRG[20], -7)
}

func TestVelocityIsThatOfTwoDaysBefore(t *testing.T) {
	// N(t) = 10(t − 2), so growth is 7 ÷ (t − 9), with the slope −7 ÷ (t − 9)².
	got := compute(region(curve(52, func(day float64) float64 { return 10 * (day + 1) })))
	near(t, "growth_velocity", got.GrowthVelocity, -7.0/(40*40), 1e-7)
	exact(t, "the velocity of the day before the last", got.Daily.GrowthVelocity[50], none)
}

func TestAlertsFollowTheDaysWithoutReduction(t *testing.T) {
	rise := curve(30, func(day float64) float64 { return 101 + day })
	d := compute(region(days(30, 100), rise)).Daily
	for run, want := range map[int]index.Alert{0: index.AlertNone, 13: index.AlertWarning, 14: index.AlertUrgent} {
		exact(t, "days_without_reduction", d.DaysWithoutReduction[29+run], float64(run))
		if got := d.Alert[29+run]; got != want {
			t.Errorf("alert %q after %d days, want %q", got, run, want)
		}
	}

	faster := curve(40, func(day float64) float64 { return 100 * math.Exp(day*day/400) })
	if got := compute(region(faster)); got.Alert != index.AlertMaximum {
		t.Errorf("ever faster growth gives %q", got.Alert)
	}
	few := region(curve(60, func(day float64) float64 { return 1 + day/100 }))
	few.Opening.Cases = 200
	if got := compute(few); got.Alert != index.AlertNone || got.DaysWithoutReduction.Float() < 14 {
		t.Errorf("under 30 active cases: alert %q after %v days", got.Alert, got.DaysWithoutReduction)
	}
	if got := compute(region(days(50, 2))); got.Alert != index.AlertUnknown || !got.says("begins past 100 cases") {
		t.Errorf("with 100 cases in all: alert %q, %v", got.Alert, got.notes)
	}
}

func TestRecordAndControl(t *testing.T) {
	falling := func(n int, factor float64) []float64 {
		return curve(n, func(day float64) float64 { return 1000 * math.Pow(factor, day) })
	}
	got := compute(region(falling(40, 0.95)))
	exact(t, "mean_reduction", got.MeanReduction, math.Pow(0.95, -7)-1)
	exact(t, "reduction_share", got.ReductionShare, 1)
	exact(t, "mean_cases_per_million", compute(region(days(40, 100))).MeanCasesPerMillion, 100)
	for name, c := range map[string]struct {
		counts []float64
		want   bool
	}{
		"halved in three weeks": {falling(40, 0.95), true},
		"too slow":              {falling(90, 0.98), false},
		"too short":             {slices.Concat(days(30, 1000), falling(12, 0.8)), false},
		"rising again":          {slices.Concat(falling(40, 0.95), days(7, 300)), false},
	} {
		if got := compute(region(c.counts)).Controlled; got != c.want {
			t.Errorf("%s: controlled is %v", name, got)
		}
	}
}
