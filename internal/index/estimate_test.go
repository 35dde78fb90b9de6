package index_test

import (
	"math"
	"slices"
	"testing"

	"epigram/internal/index"
	"epigram/internal/series"
)

// diagnosing returns a region whose infections kill 1% after lag days, and of
// which rate(day) are diagnosed.
func diagnosing(infections []float64, lag int, rate func(day int) float64) series.Region {
	cases, deaths := make([]float64, len(infections)), make([]float64, len(infections))
	for t, x := range infections {
		cases[t] = x * rate(t)
		if t+lag < len(deaths) {
			deaths[t+lag] = x / 100
		}
	}
	r := region(cases)
	r.Deaths = series.Values(deaths)
	return r
}

func always(rate float64) func(int) float64 { return func(int) float64 { return rate } }

func wave(peak float64) []float64 {
	return curve(50, func(day float64) float64 { return peak * math.Exp(-(day-25)*(day-25)/128) })
}

func TestTheTrueDelayAndRateAreFound(t *testing.T) {
	got := compute(diagnosing(wave(10000), 6, always(0.2)))
	exact(t, "detection_delay", got.DetectionDelay, 12)
	exact(t, "dr", got.DR, 0.2)
	exact(t, "dr of day 30", got.Daily.DR[30], 0.2)
	exact(t, "dr under 100 deaths", got.Daily.DR[15], none)
	exact(t, "cases_est", got.CasesEst, 5*got.Cases.Float())
	exact(t, "epg_est", got.EPGEst, 5*got.EPG.Float())
	exact(t, "recovered_est", got.RecoveredEst, 5*got.Daily.Cases[35].Float())
	exact(t, "attack_rate_est", got.AttackRateEst, got.Cases.Float()/2)
	exact(t, "dr_7d", got.DR7d, 0.01*got.Daily.Cases[38].Float()/got.Deaths.Float())
	exact(t, "dr_min", got.DRMin, 0.01*got.Daily.Cases[49-18+int(got.DetectionDelayMin.Float())].Float()/got.Deaths.Float())
	exact(t, "active_est_max", got.ActiveEstMax, got.Active.Float()/got.DRMin.Float())
	if used := got.Lags[2]; used.Days != 6 || !used.Used || !used.Passes || got.WeakEstimate || got.RecentRateUsed {
		t.Errorf("lag %+v, weak %v, recent %v", used, got.WeakEstimate, got.RecentRateUsed)
	}
}

func TestEstimatesNeedDeaths(t *testing.T) {
	few := diagnosing(wave(400), 6, always(0.2))
	got := compute(few)
	exact(t, "dr", got.DR, none)
	got.wantNote(t, "under 100 deaths")

	few.Caveat = "Unconfirmed deaths are counted."
	got = computeWith(few, method(func(m *index.Method) { m.DiagnosticRate = 0.25 }))
	exact(t, "active_est at a set rate", got.ActiveEst, 4*got.Active.Float())
	got.wantNote(t, "set diagnostic rate of 25%")
	got.wantNote(t, few.Caveat)

	if got = compute(diagnosing(wave(1000), 6, always(0.2))); !got.WeakEstimate || !got.DR.Defined() {
		t.Errorf("with %v deaths: weak %v, dr %q", got.Deaths, got.WeakEstimate, got.DR)
	}
	got = compute(diagnosing(wave(10000), 6, always(3)))
	exact(t, "dr held", got.DR, 1)
	got.wantNote(t, "an IFR of 1% does not fit")
}

func TestSafeguardsForLaterWaves(t *testing.T) {
	r := diagnosing(slices.Concat(wave(100000), days(150, 1000)), 9, func(day int) float64 {
		if day < 100 {
			return 0.1
		}
		return 0.6
	})
	got := compute(r)
	exact(t, "dr_recent", got.DRRecent, 0.6)
	exact(t, "active_est", got.ActiveEst, 14000)
	exact(t, "the daily a14_est", got.Daily.A14Est[199], 1400)
	exact(t, "cases_est", got.CasesEst, got.Cases.Float()/got.DR.Float())
	got.wantNote(t, "last 28 days (60%)")
	got = computeWith(r, asInPapers())
	exact(t, "active_est with repair off", got.ActiveEst, 8400/got.DR.Float())

	got = compute(diagnosing(days(300, 1000), 5, always(0.5)))
	exact(t, "a delay that every lag fits", got.DetectionDelay, none)
	exact(t, "dr at the middle lag", got.DR, 0.5*291/295)
}

func TestRelativeFatalityInOtherBands(t *testing.T) {
	// South Korea has 230 deaths in 10,635 cases, and 111 in 480 from age 80.
	const reference = 230.0 / 10635
	for want, bands := range map[float64][]series.AgeBand{
		1:                       {{From: 65, Share: 16.8}, {From: 0, Share: 83.1}},
		111.0 / 480 / reference: {{From: 0}, {From: 80, Share: 1}, {From: 95, Share: 1}},
	} {
		r := region(days(10, 100))
		r.Deaths, r.Ages = series.Values(days(10, 5)), bands
		got := compute(r)
		exact(t, "relative_cfr", got.RelativeCFR, want)
		exact(t, "relative_cfr_reported", got.RelativeCFRReported, 0.05/reference)
	}
}

func TestOutcomeRates(t *testing.T) {
	r := region(days(40, 100))
	r.Deaths = series.Values(slices.Concat(days(20, 10), days(20, 2)))
	r.Recovered = series.Values(days(40, 48))
	got := compute(r)
	const open = 4000 - 240 - 1920
	exact(t, "death_rate", got.DeathRate, 2.0/open)
	exact(t, "recovery_rate", got.RecoveryRate, 48.0/open)
	exact(t, "transmission_rate", got.TransmissionRate, 100.0/open)
	exact(t, "fatality_cumulative", got.FatalityCumulative, 240.0/2160)
	exact(t, "fatality_instant", got.FatalityInstant, 0.04)
	exact(t, "new_infection_ratio", got.NewInfectionRatio, 2)

	r.Recovered = series.Values(slices.Concat(days(38, 48), []float64{-38 * 48, 0}))
	for _, m := range []index.Method{index.DefaultMethod(), asInPapers()} {
		got = computeWith(r, m)
		exact(t, "fatality_instant after the stop", got.FatalityInstant, none)
		exact(t, "fatality_instant before it", got.Daily.FatalityInstant[37], 0.04)
		got.wantNote(t, "stop on 7 April 2021")
	}
}

func TestWeekendEffect(t *testing.T) {
	got := compute(region(weeks(9, 140, 120, 110, 110, 100, 70, 50)))
	exact(t, "Monday", got.Weekdays[0], 1.4)
	exact(t, "weekend_effect", got.WeekendEffect, 0.4)
	exact(t, "weekly_cycle", got.WeeklyCycle, 1)

	got = compute(region(curve(70, func(day float64) float64 { return 100 * math.Pow(1.08, day) })))
	exact(t, "weekend_effect of a trend", got.WeekendEffect, 0)
	exact(t, "weekly_cycle of a trend", got.WeeklyCycle, 0)

	exact(t, "a weekend with no report", compute(region(weeks(9, 300, 100, 100, 100, 100, 0, 0))).WeekendEffect, 1)
	exact(t, "three weeks", compute(region(days(21, 100))).WeekendEffect, none)
}
