package index_test

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"epigram/internal/index"
	"epigram/internal/series"
)

func seeded() *rand.Rand { return rand.New(rand.NewPCG(2020, 522)) }

func poisson(random *rand.Rand, mean float64) float64 {
	if mean <= 0 {
		return 0
	}
	return distuv.Poisson{Lambda: mean, Src: random}.Rand()
}

// anyMethod draws settings that Validate accepts.
func anyMethod(t *testing.T, random *rand.Rand) index.Method {
	m := index.DefaultMethod()
	m.Repair = random.IntN(3) > 0
	if random.IntN(2) == 0 {
		m.Rho, m.Tau, m.ActiveDays = []index.RhoKind{index.RhoMean, index.RhoSmoothed}[random.IntN(2)], 1+random.IntN(30), 1+random.IntN(30)
		m.MinLag = random.IntN(5)
		m.MaxLag = m.MinLag + random.IntN(20)
		m.OnsetToDeath, m.RecoveredAfter, m.RecentDays = m.MaxLag+1+random.IntN(30), random.IntN(40), 1+random.IntN(40)
		m.MinDeaths, m.WarningStart, m.SilentDays = float64(random.IntN(3)), 0, 1+random.IntN(20)
		m.DiagnosticRate = float64(random.IntN(2)) / 2
	}
	if err := m.Validate(); err != nil {
		t.Fatal(err)
	}
	return m
}

// anyRegion draws a region from one day long, with every kind of irregularity.
func anyRegion(random *rand.Rand) series.Region {
	n, level, faults := 1+random.IntN(1+random.IntN(150)), float64(random.IntN(4))*math.Pow(10, float64(random.IntN(5)-1)), random.Float64()
	counts := func(level float64) []series.Value {
		values := make([]series.Value, n)
		for t := range values {
			values[t] = series.Of(poisson(random, level))
			if random.Float64() < faults*faults {
				values[t] = series.Of([]float64{0, 0, 0, none, none, none, -9 * level, 30 * level}[random.IntN(8)])
			}
		}
		return values
	}
	r := series.Region{Start: monday, Population: float64(random.IntN(4)) * 1e5, Cases: counts(level), Weekly: random.IntN(10) == 0}
	if random.IntN(4) > 0 {
		r.Deaths, r.Opening = counts(level/10), series.Totals{Cases: 400 * float64(random.IntN(2))}
	}
	if random.IntN(2) == 0 {
		r.Recovered, r.Ages = counts(level/2), []series.AgeBand{{From: 0, Share: 3}, {From: 60, Share: 1}}
	}
	return r
}

func TestSteadyGrowthGivesItsFifthPower(t *testing.T) {
	random := seeded()
	for i := range 200 {
		level, growth := 1+1e4*random.Float64(), 0.85+0.45*random.Float64()
		if i%2 == 0 {
			growth = 1
		}
		got := compute(region(curve(20+random.IntN(60), func(day float64) float64 { return level * math.Pow(growth, day) })))
		exact(t, "rho7", got.Rho7, math.Pow(growth, 5))
		exact(t, "rho7_smoothed", got.Rho7Smoothed, math.Pow(growth, 5))
		for _, v := range got.Sensitivity {
			exact(t, "a variant of rho7", v.Rho7, math.Pow(growth, float64(v.Tau)))
		}
	}
}

func TestFlatIncidenceRaisesNoAlert(t *testing.T) {
	random := seeded()
	for i := range 300 {
		week := days(7, 20+1e4*random.Float64())
		for day := range week {
			switch i % 3 {
			case 1: // any weekday profile
				week[day] *= 0.5 + random.Float64()
			case 2: // unreported days, which the next one makes up for
				if day < 6 && random.IntN(2) == 0 {
					week[day], week[day+1] = 0, week[day]+week[day+1]
				}
			}
		}
		d := compute(region(weeks(12, week...))).Daily
		// The first gap has no days before it, and may stay as published.
		for day := 28; day < d.Len; day++ {
			if d.Alert[day] != index.AlertNone || d.DaysWithoutReduction[day] != series.Of(0) {
				t.Fatalf("%v: alert %q on day %d, after %v days", week, d.Alert[day], day, d.DaysWithoutReduction[day])
			}
		}
	}
}

func TestScalingChangesNoRate(t *testing.T) {
	counts := []string{"Cases", "Deaths", "Active", "CasesEst", "ActiveEst", "RecoveredEst"}
	random := seeded()
	for range 100 {
		factor, period := 1+99*random.Float64(), 8+20*random.Float64()
		cases := curve(120, func(day float64) float64 { return poisson(random, 3000+2000*math.Sin(day/period)) })
		for day := 20; day < 119; day += 2 + random.IntN(40) {
			cases[day], cases[day+1] = 0, cases[day]+cases[day+1]
		}
		scaled := func(factor float64) reflect.Value {
			r := series.Region{Start: monday, Population: 1e6 * factor}
			for day, x := range cases {
				r.Cases = append(r.Cases, series.Of(factor*x))
				r.Deaths = append(r.Deaths, series.Of(factor*cases[max(0, day-9)]/30))
				r.Recovered = append(r.Recovered, series.Of(factor*cases[max(0, day-14)]/2))
			}
			return reflect.ValueOf(compute(r).Summary)
		}
		small, large := scaled(1), scaled(factor)
		for i := range small.NumField() {
			name, a, b := small.Type().Field(i).Name, small.Field(i).Interface(), large.Field(i).Interface()
			if want, ok := a.(series.Value); ok {
				x := want.Float()
				if slices.Contains(counts, strings.TrimSuffix(strings.TrimSuffix(name, "Min"), "Max")) {
					x *= factor
				}
				exact(t, name, b.(series.Value), x)
			} else if a != b {
				t.Errorf("%s is %v, and %v when scaled", name, a, b)
			}
		}
	}
}

func TestDataAfterTheDateChangeNothing(t *testing.T) {
	random := seeded()
	for range 1000 {
		r, m := anyRegion(random), anyMethod(t, random)
		known := 1 + random.IntN(len(r.Cases))
		date := monday + series.Day(known-1)
		r.Corrections = []series.Correction{{Day: date + 1, Cases: series.Of(5), Reason: "later"}}
		want := computeOn(r, date, m)
		r.Corrections = nil
		for _, counts := range []*[]series.Value{&r.Cases, &r.Deaths, &r.Recovered} {
			if *counts != nil {
				*counts = slices.Clone((*counts)[:known])
			}
		}
		if got := computeOn(r, date, m); !reflect.DeepEqual(got, want) {
			t.Fatalf("got %+v\nwant %+v", got, want)
		}
	}
}

func TestAnySeriesGivesASoundResult(t *testing.T) {
	random := seeded()
	for range 4000 {
		r, m := anyRegion(random), anyMethod(t, random)
		date := monday + series.Day(random.IntN(len(r.Cases)+6)-3)
		if random.IntN(5) == 0 {
			r.IncompleteFrom = date - series.Day(random.IntN(5))
		}
		repaired := series.Repair(r, date, m.Rules())
		if random.IntN(4) == 0 {
			repaired = series.Sum("All", []series.Repaired{repaired, series.Repair(anyRegion(random), date, m.Rules())}, m.Rules())
		}
		result, notes := index.Compute(&repaired, m)
		got := outcome{result, repaired.Through, notes}
		if text, err := json.Marshal(result); err != nil || !json.Valid(text) || got.says("NaN") || got.says("Inf") || got.says("%!") {
			t.Fatalf("%+v gives %s, %v, %v", r, text, notes, err)
		}
		for field, daily := range reflect.ValueOf(result.Daily).Fields() {
			if daily.Kind() == reflect.Slice && !daily.IsNil() && daily.Len() != result.Daily.Len {
				t.Fatalf("%s has %d days of %d", field.Name, daily.Len(), result.Daily.Len)
			}
		}
		if !got.says("no usable count") && (!got.Rho7.Defined() && !got.says("ρ7") || !got.DR.Defined() && !got.says("not estimated")) {
			t.Fatalf("a figure is missing with no reason: %+v, %v", result.Summary, notes)
		}
		if got.Rho7.Defined() && got.A14.Defined() {
			exact(t, "epg", got.EPG, got.Rho7.Float()*got.A14.Float())
		}
		if got.DR.Float() > 1 || got.DRMin.Float() > got.DR.Float() || got.DRMax.Float() < got.DR.Float() || m.Repair && got.Rho7.Float() < 0 {
			t.Fatalf("out of range: %+v", result.Summary)
		}
	}
}

// BenchmarkRepairAndCompute has the sizes of a file of US counties and of three years of countries.
func BenchmarkRepairAndCompute(b *testing.B) {
	for name, size := range map[string]struct {
		regions, days int
		level         float64
	}{"3340x190": {3340, 190, 10}, "237x1250": {237, 1250, 3000}} {
		random, m := seeded(), index.DefaultMethod()
		regions := make([]series.Region, size.regions)
		for i := range regions {
			level := size.level * random.ExpFloat64()
			cases := curve(size.days, func(day float64) float64 { return poisson(random, level*(1.1+math.Sin(day/30))) })
			for day := 5; day+2 < len(cases) && i%2 == 0; day += 7 {
				cases[day], cases[day+1], cases[day+2] = 0, 0, cases[day]+cases[day+1]+cases[day+2]
			}
			regions[i] = region(cases)
			regions[i].Deaths = series.Values(curve(size.days, func(float64) float64 { return poisson(random, level/50) }))
		}
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				for _, r := range regions {
					repaired := series.Repair(r, r.Last(), m.Rules())
					index.Compute(&repaired, m)
				}
			}
		})
	}
}
