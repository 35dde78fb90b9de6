package forecast

import (
	"math"
	"testing"

	"epigram/internal/series"
)

// checkMedians compares each target with what a steady region goes on to report.
func checkMedians(t *testing.T, name string, f Forecast, reported series.Region) {
	t.Helper()
	if f.Reason != "" {
		t.Fatalf("%s: %s", name, f.Reason)
	}
	for _, target := range f.Targets {
		end, want := int(target.Date-reported.Start), 0.0
		for _, n := range reported.Cases[end-week+1 : end+1] {
			want += n.Or(0)
		}
		if got := target.Quantiles[middle]; !near(got, want, 0.08) {
			t.Errorf("%s: the median for day %d is %v, and %v were reported", name, end, got, want)
		}
	}
}

func large(days int) series.Region {
	r := steady(days, 100)
	r.Population = 1e8
	return r
}

func TestHabitsOfReportingOnEveryWeekday(t *testing.T) {
	weekly := batched(large(120), habits[0])
	weekly.Weekly = true
	for i, n := range weekly.Cases {
		if n.Float() == 0 {
			weekly.Cases[i] = series.Value{}
		}
	}
	for name, r := range map[string]series.Region{
		"daily": large(120), "weekly source": weekly, "once a week": batched(large(120), habits[0]),
		"working days": batched(large(120), habits[1]), "twice a week": batched(large(120), habits[2]),
		"weekly of late": batched(large(120), func(t int) bool { return t < 75 || habits[0](t) }),
	} {
		for date := monday + 91; date < monday+98; date++ {
			checkMedians(t, name, Predict(repairedOn(date, r), method).Forecasts[0], r)
		}
	}
}

func TestAMissedReportIsMostlyStillToCome(t *testing.T) {
	// A week is 700. The overdue days are 300, and a whole week's 700.
	for want, r := range map[float64]series.Region{
		1000: batched(large(96), func(t int) bool { return t < 93 }),
		1400: batched(large(96), func(t int) bool { return habits[0](t) && t != 94 }),
	} {
		f := forecastOf(r)
		if got := f.Targets[week-1].Quantiles.Band(); !near(got.Median, want, 0.15) || got.High95 < want {
			t.Errorf("the first week is %+v, want nearly %v", got, want)
		}
		if got := f.Targets[Horizon-1].Quantiles[middle]; !near(got, 700, 0.08) {
			t.Errorf("the second week is %v, want 700", got)
		}
	}
}

func TestAbsentAndIncompleteDaysWillBeFilledIn(t *testing.T) {
	incomplete := large(96)
	incomplete.IncompleteFrom = monday + 93
	incomplete.Cases[94], incomplete.Cases[95] = series.Of(40), series.Of(12)
	for name, r := range map[string]series.Region{"absent": large(94), "incomplete": incomplete} {
		checkMedians(t, name, Predict(repairedOn(monday+95, r), method).Forecasts[0], large(120))
	}
}

func TestATotalOfMixedHabits(t *testing.T) {
	regions := []series.Region{large(120), batched(large(120), habits[0]), batched(large(120), habits[1])}
	totalOn := func(date series.Day) *series.Repaired {
		var members []series.Repaired
		for _, r := range repairedOn(date, regions...) {
			members = append(members, *r)
		}
		return new(series.Sum("Total", members, method.Rules()))
	}
	for date := monday + 91; date < monday+98; date++ {
		checkMedians(t, "total", Predict([]*series.Repaired{totalOn(date)}, method).Forecasts[0], totalOn(monday+119).Region)
	}
}

func TestGapsAreRepairedEvenWithRepairOff(t *testing.T) {
	r, m := batched(large(120), habits[0]), method
	m.Repair = false
	checkMedians(t, "repair off", Predict([]*series.Repaired{new(series.Repair(r, monday+96, m.Rules()))}, m).Forecasts[0], r)
}

func TestReportedDaysAreCertain(t *testing.T) {
	// On the day after a weekly report, it is all that the next 5 windows hold.
	f := Predict(repairedOn(monday+95, batched(large(120), habits[0])), method).Forecasts[0]
	if q := f.Targets[4].Quantiles; q[0] != 700 || q[len(q)-1] != 700 {
		t.Errorf("got %v, want 700 throughout", q)
	}
}

func TestMissedWeeksWidenTheInterval(t *testing.T) {
	r := batched(large(96), func(t int) bool { return habits[0](t) && t != 80 && t != 59 })
	if got := forecastOf(r).Targets[Horizon-1].Quantiles.Band(); got.Low95 != 0 || got.High95 < 1400 || math.Abs(got.Median-700) > 70 {
		t.Errorf("got %+v, want 700 with room for no report and for a double one", got)
	}
}

// A steady 100 a day is 700 a week, whatever reports were lost on the way.
func TestMissedReportsAreNoFall(t *testing.T) {
	for _, missed := range []int{1, 10, 20} {
		r := steady(70, 100)
		clear(r.Cases[68-missed : 68])
		if got := Predict(repaired(r), method).Forecasts[0].Targets[week-1].Quantiles[middle]; !near(got, 700, 0.05) {
			t.Errorf("after %d missed reports, next week's median is %v", missed, got)
		}
	}
}
