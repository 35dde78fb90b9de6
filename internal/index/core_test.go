package index_test

import (
	"errors"
	"math"
	"slices"
	"testing"

	"epigram/internal/index"
	"epigram/internal/series"
	"epigram/internal/setting"
)

func TestCoreOfALinearRise(t *testing.T) {
	r := region(curve(20, func(day float64) float64 { return 10 * (day + 1) }))
	r.Deaths, r.Opening = series.Values(days(20, 1)), series.Totals{Cases: 900, Deaths: 5}
	got := compute(r)
	rho7 := (13.0/8 + 14.0/9 + 15.0/10 + 16.0/11 + 17.0/12 + 18.0/13 + 19.0/14) / 7
	exact(t, "cases", got.Cases, 3000)
	exact(t, "attack_rate", got.AttackRate, 300)
	exact(t, "mortality", got.Mortality, 2.5)
	exact(t, "active", got.Active, 1890)
	exact(t, "rho", got.Rho, 19.0/14)
	exact(t, "rho7", got.Rho7, rho7)
	exact(t, "rho7_smoothed", got.Rho7Smoothed, 16.0/11)
	exact(t, "epg", got.EPG, 189*rho7)
	exact(t, "daily_incidence", got.Incidence, 17)
	exact(t, "rho7 of day 12", got.Daily.Rho7[12], none)
	if got.Sensitivity[1] != (index.Variant{Tau: 5, Window: 3, Rho7: got.Rho7, EPG: got.EPG}) {
		t.Errorf("the sensitivity table has %v for the usual ρ7", got.Sensitivity[1])
	}

	got = computeWith(r, method(func(m *index.Method) { m.Rho, m.ActiveDays, m.Tau = index.RhoSmoothed, 7, 3 }))
	exact(t, "smoothed rho7", got.Rho7, 16.0/13)
	exact(t, "its epg", got.EPG, 119*16.0/13)
}

func TestLevelsAndDegrees(t *testing.T) {
	for epg, want := range map[float64]index.Risk{
		0: index.RiskLow, 29.99: index.RiskLow, 30: index.RiskModerate, 69.99: index.RiskModerate,
		70: index.RiskModerateHigh, 99.99: index.RiskModerateHigh, 100: index.RiskHigh, none: index.RiskUnknown,
	} {
		if got := index.DefaultMethod().Level(series.Of(epg)); got != want {
			t.Errorf("EPG %v is %q, want %q", epg, got, want)
		}
	}
	// The bounds of Català et al. 2021, Front. Public Health 9:633123.
	for degree, bound := range []float64{0.005, 0.1, 0.5, 1.25, 2, 3, 5, 8, 14} {
		exact(t, "the degree at a bound", compute(region(days(20, 10*bound))).Degree, float64(degree))
		exact(t, "the degree above it", compute(region(days(20, 10.01*bound))).Degree, float64(degree+1))
	}
}

func TestANewOutbreakIsNeverHidden(t *testing.T) {
	for reason, r := range map[string]series.Region{
		"divide by days with no cases": region(days(30, 0), days(3, 400)),
		"cover only 3 of the last 14":  region(days(3, 400)),
	} {
		got := compute(r)
		exact(t, "a14", got.A14, 120)
		exact(t, "epg", got.EPG, none)
		got.wantNote(t, reason)
		got.wantNote(t, "goes by A14 alone")
		if got.Risk != index.RiskHigh {
			t.Errorf("risk %q", got.Risk)
		}
	}
}

func TestNoCasesIsLowRiskButSilenceIsNot(t *testing.T) {
	quiet := compute(region(days(60, 2), days(20, 0)))
	exact(t, "epg", quiet.EPG, 0)
	if quiet.Risk != index.RiskLow || !quiet.FewCases {
		t.Errorf("with no cases: risk %q, few cases %v", quiet.Risk, quiet.FewCases)
	}
	for _, blank := range []float64{0, none} {
		silent := compute(region(days(60, 15), days(20, blank)))
		if silent.Risk != index.RiskUnknown || silent.Alert != index.AlertUnknown || silent.Daily.Risk[79] != index.RiskUnknown {
			t.Errorf("after 20 silent days: risk %q, alert %q", silent.Risk, silent.Alert)
		}
	}
}

func TestNoPopulationLosesOnlyTheRates(t *testing.T) {
	r := region(days(30, 100))
	r.Population = 0
	got := compute(r)
	exact(t, "active", got.Active, 1400)
	exact(t, "rho7", got.Rho7, 1)
	exact(t, "epg", got.EPG, none)
	got.wantNote(t, "population is not known")
	if got.Risk != index.RiskUnknown || got.Daily.A14 != nil {
		t.Errorf("risk %q, A14 %v", got.Risk, got.Daily.A14)
	}
}

func TestSteadyCountsHoweverTheyAreReported(t *testing.T) {
	steady := days(35, 100)
	for name, counts := range map[string][]float64{
		"weekends on Monday":   slices.Concat(days(5, 100), weeks(9, 0, 0, 300, 100, 100, 100, 100)),
		"once a week":          weeks(9, 700, 0, 0, 0, 0, 0, 0),
		"a row a week":         weeks(9, 700, none, none, none, none, none, none),
		"over a trickle":       weeks(9, 694, 1, 1, 1, 1, 1, 1),
		"a correction":         slices.Concat(steady, []float64{-2500}, days(20, 100)),
		"two days absent":      slices.Concat(steady, days(2, none)),
		"two days of zero":     slices.Concat(steady, days(2, 0)),
		"a batch every 3 days": weeks(20, 300, 0, 0),
	} {
		t.Run(name, func(t *testing.T) {
			r := region(counts)
			for date := monday + 28; date < monday+series.Day(len(counts)); date++ {
				got := computeOn(r, date, index.DefaultMethod())
				exact(t, "rho7 on "+date.Short(), got.Rho7, 1)
				exact(t, "a14 on "+date.Short(), got.A14, 140)
				if got.Alert != index.AlertNone {
					t.Errorf("alert %q on %v", got.Alert, date)
				}
			}
		})
	}
	// Unrepaired, the sums of three days run 100, 300, 400, 500, 300, 300, 200.
	unrepaired := computeWith(region(weeks(9, 0, 0, 300, 100, 100, 100, 100)), asInPapers())
	exact(t, "rho7 with repair off", unrepaired.Rho7, (1.0/4+3.0/5+4.0/3+5.0/3+3.0/2+3+2.0/3)/7)
}

// A weekend with no report and no backlog leaves uneven days even when spread.
func TestRho7AcrossSpreadDaysFollowsTheTrueGrowth(t *testing.T) {
	for _, growth := range []float64{0.95, 1, 1.05} {
		counts := weeks(8, 700, 1200, 1100, 1000, 900, 0, 0)
		for day := range counts {
			counts[day] *= math.Pow(growth, float64(day))
		}
		got := compute(region(counts[:53]))
		near(t, "rho7", got.Rho7, math.Pow(growth, 5), 0.03)
		got.wantNote(t, "ρ7 is the smoothed one")
	}
}

func TestValidate(t *testing.T) {
	if err := index.DefaultMethod().Validate(); err != nil {
		t.Fatal(err)
	}
	for key, change := range map[string]func(*index.Method){
		"tau":                      func(m *index.Method) { m.Tau = 0 },
		"active_days":              func(m *index.Method) { m.ActiveDays = 1 << 30 },
		"rho":                      func(m *index.Method) { m.Rho = "centred" },
		"ifr":                      func(m *index.Method) { m.IFR = 0 },
		"diagnostic_rate":          func(m *index.Method) { m.DiagnosticRate = 25 },
		"thresholds.moderate_high": func(m *index.Method) { m.Thresholds.Moderate = 80 },
		"thresholds.high":          func(m *index.Method) { m.Thresholds.High = math.Inf(1) },
		"min_deaths":               func(m *index.Method) { m.MinDeaths = none },
		"max_lag":                  func(m *index.Method) { m.OnsetToDeath = 10 },
		"urgent_days":              func(m *index.Method) { m.WarningDays = 20 },
		"recent_factor":            func(m *index.Method) { m.RecentFactor = 0.5 },
	} {
		err := method(change).Validate()
		if bad, ok := errors.AsType[*setting.Error](err); !ok || bad.Key != key {
			t.Errorf("a bad %s gives %v", key, err)
		}
	}
}

func TestNoLowRiskJustAfterALongSilence(t *testing.T) {
	got := compute(region(days(20, 100), days(90, 0), days(2, 100)))
	if got.Risk != index.RiskUnknown || got.says("alone") {
		t.Errorf("two days of 100 give risk %q, with %v", got.Risk, got.notes)
	}
	got.wantNote(t, "Too few days have been reported")
	if got = compute(region(days(20, 100), days(90, 0), days(2, 10))); got.Risk != index.RiskLow {
		t.Errorf("14 days of 10 would be low too, yet the risk is %q", got.Risk)
	}
}

func TestASourceWithoutDeathsHasItsOwnKindOfNote(t *testing.T) {
	if notes := compute(region(days(30, 100))).notes; len(notes) != 1 || notes[0].Kind != series.NoteNoDeaths {
		t.Errorf("got %v", notes)
	}
}
