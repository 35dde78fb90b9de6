package forecast

import (
	"encoding/json"
	"flag"
	"fmt"
	"math"
	"reflect"
	"runtime"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"epigram/internal/index"
	"epigram/internal/series"
)

func TestAnyCountsGiveOrderedQuantilesOrAReason(t *testing.T) {
	if seed := flag.Lookup("rapid.seed").Value; seed.String() == "0" {
		_ = seed.Set("1") // the same cases on every run, unless another seed is asked for
	}
	count := rapid.OneOf(rapid.Just(math.NaN()), rapid.Just(0.0), rapid.Float64Range(-20, 50), rapid.Float64Range(0, 1e9))
	rapid.Check(t, func(t *rapid.T) {
		m := method
		m.Repair, m.ActiveDays = rapid.Bool().Draw(t, "repair"), rapid.IntRange(1, 40).Draw(t, "active days")
		date := monday + series.Day(rapid.IntRange(-2, 90).Draw(t, "date"))
		var members []series.Repaired
		for range rapid.IntRange(1, 3).Draw(t, "regions") {
			r := series.Region{
				Start: monday, Weekly: rapid.Bool().Draw(t, "weekly"), Population: float64(rapid.IntRange(0, 1e6).Draw(t, "people")),
				Cases: series.Values(rapid.SliceOfN(count, int(max(0, date-monday-20)), 90).Draw(t, "cases")),
			}
			if rapid.Bool().Draw(t, "incomplete") {
				r.IncompleteFrom = date - 2
			}
			members = append(members, series.Repair(r, date, m.Rules()))
		}
		var regions []*series.Repaired
		for _, r := range append(members, series.Sum("Total", members, m.Rules())) {
			regions = append(regions, &r)
		}
		o := Predict(regions, m)
		if _, err := json.Marshal(o); err != nil {
			t.Fatalf("a figure is not finite: %v", err)
		}
		for _, f := range o.Forecasts {
			if (f.Reason == "") != (len(f.Targets) == Horizon) {
				t.Fatalf("%d targets with reason %q", len(f.Targets), f.Reason)
			}
			for i, target := range f.Targets {
				if q := target.Quantiles; target.Date != date+series.Day(i+1) || q[0] < 0 || !slices.IsSorted(q[:]) {
					t.Fatalf("target %d is %v", i, target)
				}
			}
			if p := f.HighRisk.Or(0); p < 0 || p > 1 {
				t.Fatalf("the chance of high risk is %v", p)
			}
		}
	})
}

// Each simulation is scored on its own later weeks. The limits on coverage allow
// for chance: neighbouring weeks and horizons are far from independent.
func TestBeatsNoChangeWithHonestIntervals(t *testing.T) {
	irregular := epidemics(3, 21, 280, 300)
	for i, r := range irregular {
		irregular[i] = batched(r, habits[i%len(habits)])
	}
	for name, c := range map[string]struct {
		regions []series.Region
		weeks   int
	}{
		"large counts":  {epidemics(1, 20, 280, 1000), 12},
		"small counts":  {epidemics(2, 20, 280, 1), 12},
		"batches":       {irregular, 12},
		"one region":    {epidemics(4, 1, 700, 200), 90},
		"short history": {epidemics(5, 80, 28, 200), 3},
	} {
		scores := Backtest(repaired(c.regions...), method, c.weeks).Overall()
		if len(scores) != 2 {
			t.Fatalf("%s: %d scores, want one for each week ahead", name, len(scores))
		}
		for _, s := range scores {
			t.Logf("%s: %+v", name, s)
			if s.LogWIS.Float() >= 1 || s.Cover95.Float() < 0.9 || s.Cover50.Float() < 0.4 || s.Cover50.Float() > 0.8 {
				t.Errorf("%s: %+v", name, s)
			}
		}
	}
}

func TestFollowsTheTrend(t *testing.T) {
	for _, rate := range []float64{-0.04, 0, 0.04} {
		daily := func(t int) float64 { return math.Round(500 * math.Exp(rate*float64(t-60))) }
		r := made(60, daily)
		r.Population = 1e8
		want := 0.0
		for day := 60; day < 67; day++ {
			want += daily(day)
		}
		// No change would be 24% to 32% off.
		if got := forecastOf(r).Targets[week-1].Quantiles.Band(); !near(got.Median, want, 0.07) || want < got.Low95 || want > got.High95 {
			t.Errorf("growth of %v a day: got %+v, want %v", rate, got, want)
		}
	}
}

func TestNoCasesForecastNone(t *testing.T) {
	if got := forecastOf(steady(100, 0)).Targets[Horizon-1].Quantiles.Band(); got.High50 != 0 || got.High95 > 5 {
		t.Errorf("got %+v, want next to nothing", got)
	}
}

func TestABacklogIsNoTrend(t *testing.T) {
	for _, day := range []int{55, 59} {
		r := steady(60, 100)
		r.Cases[day] = series.Of(5000)
		if got := forecastOf(r).Targets[Horizon-1].Quantiles.Band(); got.Median > 1400 || got.Low95 > 700 {
			t.Errorf("backlog on day %d: got %+v, want near the usual 700", day, got)
		}
	}
}

func TestReasons(t *testing.T) {
	for reason, r := range map[string]series.Region{
		"There are no counts.":               steady(30, math.NaN()),
		"There are too few days of data.":    steady(2, 100),
		"The region is no longer reporting.": batched(steady(60, 100), func(t int) bool { return t < 40 }),
	} {
		if got := forecastOf(r); !reflect.DeepEqual(got, Forecast{Reason: reason}) {
			t.Errorf("got %+v, want only %q", got, reason)
		}
	}
}

func TestSameOnAnyCoresAndWithTotals(t *testing.T) {
	regions := repaired(epidemics(6, 40, 300, 100)...) // more than maxExamples days
	want := Predict(regions, method)
	var members []series.Repaired
	for _, r := range regions {
		members = append(members, *r)
	}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	got := Predict(append(regions, new(series.Sum("Total", members, method.Rules()))), method)
	if !reflect.DeepEqual(got.Forecasts[:len(regions)], want.Forecasts) || !reflect.DeepEqual(got.Record, want.Record) {
		t.Error("one core and a total changed the regions' forecasts or their record")
	}
	sum := 0.0
	for _, f := range want.Forecasts {
		sum += f.Targets[week-1].Quantiles[middle]
	}
	if total := got.Forecasts[len(regions)].Targets[week-1].Quantiles[middle]; !near(total, sum, 0.1) {
		t.Errorf("the total's median is %v, its members' add up to %v", total, sum)
	}
}

func TestA14AgreesWithTheQuantiles(t *testing.T) {
	for _, days := range []int{7, 14, 28} {
		m := method
		m.ActiveDays = days
		f := Predict(repaired(steady(60, 100)), m).Forecasts[0]
		next, known := f.Targets[week-1].Quantiles.Band(), 100*float64(days-week)
		// A million people: ten cases make 1 per 100,000.
		if !near(f.A14.Low95, (known+next.Low95)/10, 1e-9) || !near(f.A14.High95, (known+next.High95)/10, 1e-9) {
			t.Errorf("over %d days got %+v from %+v", days, *f.A14, next)
		}
	}
	r := steady(60, 100)
	r.Population = 0
	if f := forecastOf(r); f.A14 != nil || f.HighRisk.Defined() {
		t.Errorf("with no population got A14 %v and chance %v", f.A14, f.HighRisk)
	}
}

// A steady 100 cases a day among 100 million give A14 = 1.4, ρ7 = 1 and so EPG = 1.4.
func TestHighRiskFollowsTheThreshold(t *testing.T) {
	chance := func(threshold float64) float64 {
		m := method
		m.Thresholds.High = threshold
		return Predict(repaired(large(60)), m).Forecasts[0].HighRisk.Float()
	}
	got := []float64{chance(14), chance(1.45), chance(1.4), chance(1.35), chance(0.14)}
	if !slices.IsSorted(got) || got[0] != 0 || !near(got[2], 0.5, 0.3) || got[4] != 1 {
		t.Errorf("got %v, want a rise from 0 through about a half to 1", got)
	}
}

func TestHighRiskComesTrueAsOftenAsSaid(t *testing.T) {
	regions := epidemics(7, 300, 127, 100)
	for i := range 100 {
		regions[i] = batched(regions[i], habits[i%len(habits)])
	}
	later := repaired(regions...)
	var said, seen, count [3]float64
	for i, f := range Predict(repairedOn(later[0].Date-week, regions...), method).Forecasts {
		bin := min(2, int(3*f.HighRisk.Float()))
		said[bin] += f.HighRisk.Float()
		count[bin]++
		if result, _ := index.Compute(later[i], method); result.Risk == index.RiskHigh {
			seen[bin]++
		}
	}
	for bin := range said {
		// Three standard errors of a fair coin's tosses.
		if count[bin] < 10 || math.Abs(said[bin]-seen[bin]) > 1.5*math.Sqrt(count[bin]) {
			t.Errorf("of %v regions %.1f were expected at high risk, and %v were", count[bin], said[bin], seen[bin])
		}
	}
}

// The sizes are those of ECDC's and WHO's files and JHU's US counties.
func BenchmarkPredict(b *testing.B) {
	for _, size := range [][2]int{{210, 145}, {237, 1250}, {3340, 190}} {
		b.Run(fmt.Sprintf("%dx%d", size[0], size[1]), func(b *testing.B) {
			regions := repaired(epidemics(1, size[0], size[1], 30)...)
			b.ReportAllocs()
			for b.Loop() {
				Predict(regions, method)
			}
		})
	}
}

func TestASteadyCountIsExpectedToStayAtAnyIncidence(t *testing.T) {
	for _, days := range []int{30, 90, 400} {
		for _, people := range []float64{0, 1e4, 1e5, 1e7} {
			r := steady(days, 100)
			r.Population = people
			for _, day := range []int{week - 1, Horizon - 1} {
				if b := forecastOf(r).Targets[day].Quantiles.Band(); !near(b.Median, 700, 0.02) || b.Low50 > 700 || b.High50 < 700 {
					t.Errorf("%d days among %v people, day %d: %+v, want 700", days, people, day+1, b)
				}
			}
		}
	}
}
