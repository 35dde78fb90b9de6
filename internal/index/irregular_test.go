package index_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"epigram/internal/index"
	"epigram/internal/series"
)

// The expected figures of single countries here come from a separate computation
// on the same files, made when the method was written down.

func total(values []series.Value) float64 {
	sum := 0.0
	for _, v := range values {
		sum += v.Or(0)
	}
	return sum
}

// badDays returns the percentage of days on which ρ7 is undefined or over 25%
// from (this week ÷ last week)^(5/7), among those with over 700 cases in both
// weeks. The weeks are the published ones, which no repair can move. badByMean
// takes the mean of ρ for ρ7 on every day.
func badDays(data dataset, m index.Method) (bad, badByMean float64) {
	all := 0.0
	for _, r := range data.Regions {
		r.Deaths, r.Recovered = nil, nil
		d := computeOn(r, data.Last, coreOnly(m)).Daily
		for t := 13; t < len(r.Cases); t++ {
			if this, last := total(r.Cases[t-6:t+1]), total(r.Cases[t-13:t-6]); this > 700 && last > 700 {
				date, mean := r.Start+series.Day(t), 0.0
				for back := range series.Day(7) {
					mean += index.At(d.Rho, d.Start, date-back).Float() / 7
				}
				off := func(rho7 float64) bool { return !(math.Abs(rho7/math.Pow(this/last, 5.0/7)-1) <= 0.25) }
				if all++; off(index.At(d.Rho7, d.Start, date).Float()) {
					bad++
				}
				if off(mean) {
					badByMean++
				}
			}
		}
	}
	return 100 * bad / all, 100 * badByMean / all
}

// wantBadDays checks a file's row of the table in the docs.
func wantBadDays(t *testing.T, data dataset) (off float64) {
	t.Helper()
	off, _ = badDays(data, asInPapers())
	on, byMean := badDays(data, index.DefaultMethod())
	if on > 5 {
		t.Errorf("%.2f%% of days are bad with the repair", on)
	}
	wantInDocs(t, fmt.Sprintf("| %.1f%% | %.1f%% | %.1f%% |", off, byMean, on))
	return off
}

// coreOnly saves the time of early warning, which ρ7 and EPG do not read.
func coreOnly(m index.Method) index.Method {
	m.WarningStart = math.MaxFloat64
	return m
}

func TestRepairOnThreeYearsOfCountries(t *testing.T) {
	data := read(t, jhu("2023-03-09", "confirmed_global", "deaths_global", "recovered_global")...)
	if off := wantBadDays(t, data); math.Abs(off-18.5) > 0.1 {
		t.Errorf("%.2f%% of days are bad with repair off", off)
	}

	uk := data.country(t, "GB")
	got := computeOn(uk, day("2020-11-01"), index.DefaultMethod())
	near(t, "the UK's dr", got.DR, 0.11, 0.005)
	near(t, "its dr_recent", got.DRRecent, 0.60, 0.005)

	// In late 2022 its territories report daily, and the country on Thursdays.
	for date := day("2022-10-01"); date < day("2022-12-20"); date++ {
		got := computeOn(uk, date, index.DefaultMethod())
		if got.through.Weekday().String() != "Thursday" || date-got.through > 7 || !(math.Abs(got.Rho7.Float()-1) < 0.4) {
			t.Errorf("the UK on %v: ρ7 is %s as of %v", date, got.Rho7.Format(2), got.through)
		}
	}

	got = computeOn(data.country(t, "DE"), day("2021-08-10"), index.DefaultMethod())
	exact(t, "Germany's recovery_rate once the file has dropped recoveries", got.RecoveryRate, none)
	got.wantNote(t, "stop on 4 August 2021")
}

func TestRepairKeepsThePublishedFiguresOfRegularData(t *testing.T) {
	data, regular := read(t, "ecdc/2020-05-22.csv"), 0
	for _, row := range published(t, "summary-2020-05-22.csv") {
		r := data.country(t, row["code"])
		got := computeOn(r, data.Last, index.DefaultMethod())
		row.printed(t, "cases", got.Cases, 0)
		row.printed(t, "deaths", got.Deaths, 0)
		switch {
		case r.Code == "GB": // −525 on 21 May
			near(t, "the UK's rho7, printed as 0.76,", got.Rho7, 0.86, 0.005)
		case r.Code == "ES": // a day late
			near(t, "Spain's rho7, printed as 0.66,", got.Rho7, 0.63, 0.005)
			got.wantNote(t, "as of 21 May")
		case !slices.ContainsFunc(r.Cases[len(r.Cases)-15:], func(v series.Value) bool { return v.Or(0) <= 0 }):
			regular++
			row.printed(t, "rho7", got.Rho7, 2)
			row.printed(t, "a14", got.A14, 1)
			row.printed(t, "epg", got.EPG, 0)
		}
	}
	wantInDocs(t, fmt.Sprintf("The %d countries of the table of 22 May 2020 that have no empty or negative day", regular))

	next := read(t, "ecdc/2020-05-23.csv")
	near(t, "Spain's rho7 of 22 May, a day later,", computeOn(next.country(t, "ES"), data.Last, index.DefaultMethod()).Rho7, 0.80, 0.005)
}

// Belgium counts by the day of the test, so the file's last days hold few cases yet.
func TestIncompleteDaysShowNoCollapse(t *testing.T) {
	data := read(t, "belgium/cases-2020-11-02.csv")
	belgium := func(m index.Method) index.Result {
		var provinces []series.Repaired
		for _, r := range data.Regions {
			provinces = append(provinces, series.Repair(r, data.Last, m.Rules()))
		}
		sum := series.Sum("Belgium", provinces, m.Rules())
		result, _ := index.Compute(&sum, m)
		return result
	}
	plain, repaired := belgium(asInPapers()), belgium(index.DefaultMethod())
	if !(plain.Rho.Float() < 0.5 && repaired.Rho.Float() > 1 && repaired.Rho7.Float() > 1) || repaired.Cases != plain.Cases {
		t.Errorf("ρ is %v as published, and %v repaired, with ρ7 %v", plain.Rho, repaired.Rho, repaired.Rho7)
	}
}

// A report is made before the batch comes. Its EPG is set against the one that
// the whole file later gives for the same day.
func TestRepairOnTheDay(t *testing.T) {
	data := read(t, "who/2023-06-07.csv.gz")
	wantBadDays(t, data)
	on, off := coreOnly(index.DefaultMethod()), coreOnly(asInPapers())
	var all, plain, repaired float64
	for _, r := range data.Regions {
		r.Deaths = nil
		later := computeOn(r, data.Last, on).Daily
		for date := day("2022-01-01"); date < day("2023-05-01"); date += 30 {
			want := index.At(later.EPG, later.Start, date).Float()
			if !(index.At(later.Active, later.Start, date).Float() > 700 && want > 0) {
				continue
			}
			all++
			if got := computeOn(r, date, off); !(got.EPG.Float() >= want/2) {
				plain++
			}
			if got := computeOn(r, date, on); !(got.EPG.Float() >= want/2) {
				repaired++
			}
		}
	}
	if repaired > plain/2 {
		t.Errorf("EPG is missing or halved in %v reports with the repair, and %v without", repaired, plain)
	}
	wantInDocs(t, fmt.Sprintf("in %.1f%% of %s reports without the repair and in %.1f%% with it", 100*plain/all, series.Of(all).Format(0), 100*repaired/all))
}
