package index_test

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"epigram/internal/index"
	"epigram/internal/series"
)

// figure is a row of the table of published and computed figures in the docs.
func figure(name, published string, got series.Value, decimals int) string {
	return fmt.Sprintf("| %s | %s | %s |", name, published, got.Format(decimals))
}

// Català et al. 2021, Front. Public Health 9:633123.
func TestPublishedSummary(t *testing.T) {
	data, rows := read(t, "ecdc/2020-05-22.csv"), published(t, "summary-2020-05-22.csv")
	within, worst := 0, 0.0
	for _, row := range rows {
		got := computeOn(data.country(t, row["code"]), data.Last, asInPapers())
		row.printed(t, "cases", got.Cases, 0)
		row.printed(t, "deaths", got.Deaths, 0)
		row.printed(t, "attack_rate", got.AttackRate, 1)
		row.printed(t, "mortality", got.Mortality, 1)
		row.printed(t, "active", got.Active, 0)
		row.printed(t, "a14", got.A14, 1)
		row.printed(t, "rho7", got.Rho7, 2)
		row.printed(t, "epg", got.EPG, 0)
		off := row.off("active_est", got.ActiveEst)
		if worst = max(worst, off); off <= 0.01 {
			within++
		}
		switch row["code"] {
		case "MX": // printed as 5, but 1.88 a day is degree 4
			near(t, "Mexico's daily incidence", got.Incidence, 1.88, 0.005)
			exact(t, "Mexico's degree", got.Degree, 4)
			wantInDocs(t, figure("Mexico, `degree`", row["degree"], got.Degree, 0))
			continue
		case "BR":
			wantInDocs(t, figure("Brazil, `rho7`", row["rho7"], got.Rho7, 2), figure("Brazil, `a14`", row["a14"], got.A14, 1), figure("Brazil, `epg`", row["epg"], got.EPG, 0))
		}
		row.printed(t, "degree", got.Degree, 0)
	}
	if len(rows) != 29 || within < 21 || worst > 0.062 {
		t.Errorf("active_est is within 1%% in %d of %d, and %.2f%% off at worst", within, len(rows), 100*worst)
	}
	wantInDocs(t, fmt.Sprintf("`active_est` within 1%% in %d and within %.1f%% in all", within, math.Ceil(1000*worst)/10))
}

// Urdiales and Palacios 2020.
func TestPublishedDashboard(t *testing.T) {
	data, rows := read(t, "ecdc/2020-05-23.csv"), published(t, "dashboard-2020-05-23.csv")
	for _, row := range rows {
		d := computeOn(data.country(t, row["code"]), data.Last, asInPapers()).Daily
		i := day(row["date"]) - d.Start
		row.printed(t, "rho7", d.Rho7[i], 2)
		row.printed(t, "a14", d.A14[i], 0)
		row.printed(t, "epg", d.EPG[i], 0)
	}
	wantInDocs(t, fmt.Sprintf("%d rows of `rho7`, `a14` and `epg` to the printed digit", len(rows)))
}

// Català et al. 2021, PLoS ONE 16:e0243701.
func TestPublishedDiagnosticRates(t *testing.T) {
	data, rows := read(t, "ecdc/2020-04-20.csv"), published(t, "diagnostic-rate-2020-04-20.csv")
	m := asInPapers()
	m.RecoveredAfter = 20
	for _, row := range rows {
		code := row["code"]
		got := computeOn(data.country(t, code), data.Last, m)
		near(t, code+" detection_delay_min", got.DetectionDelayMin, row.number("detection_delay_min"), 1)
		near(t, code+" detection_delay_max", got.DetectionDelayMax, row.number("detection_delay_max"), 1)
		near(t, code+" dr_7d", got.DR7d, row.number("dr_7d"), 0.007)
		switch code {
		case "ES":
			near(t, "Spain's rho7, printed as 0.74,", got.Rho7, 0.93, 0.005)
			wantInDocs(t, figure("Spain, `rho7`", row["rho7"], got.Rho7, 2))
		case "DE":
			wantInDocs(t, figure("Germany, `detection_delay`", row["detection_delay"], got.DetectionDelay, 0), figure("Germany, `dr`", row["dr"], got.DR, 3))
			fallthrough
		default:
			row.printed(t, "rho7", got.Rho7, 2)
		}
		if code == "SE" {
			// Sweden has no clear peak. The paper took the middle lag.
			wantInDocs(t, figure("Sweden, `detection_delay`", row["detection_delay"], got.DetectionDelay, 0))
			m := m
			m.MinLag, m.MaxLag = 9, 9
			got = computeOn(data.country(t, code), data.Last, m)
		} else {
			row.printed(t, "detection_delay", got.DetectionDelay, 0)
		}
		near(t, code+" dr", got.DR, row.number("dr"), 0.007)
		for column, estimate := range map[string]series.Value{"cases_est": got.CasesEst, "active_est": got.ActiveEst, "recovered_est": got.RecoveredEst} {
			if off := row.off(column, estimate); !(off <= 0.05) {
				t.Errorf("%s %s is %s, printed %s", code, column, estimate.Format(0), row[column])
			}
		}
	}
	if len(rows) != 10 {
		t.Errorf("%d countries", len(rows))
	}
}

// Català et al. 2021, PLoS ONE 16:e0243701, Tables 1 to 3.
func TestPublishedRelativeFatality(t *testing.T) {
	reference := published(t, "age-reference-korea-2020-04-15.csv")
	relative := func(share func(band row) float64) series.Value {
		r := region(days(1, 1))
		for _, band := range reference {
			from, _ := strconv.Atoi(strings.TrimRight(band["age"][:2], "-"))
			r.Ages = append(r.Ages, series.AgeBand{From: from, Share: share(band)})
		}
		return compute(r).RelativeCFR
	}
	exact(t, "South Korea's own", relative(func(band row) float64 { return band.number("population_percent") }), 1)
	for _, country := range published(t, "age-structure.csv") {
		got := relative(func(band row) float64 { return country.number(band["age"]) })
		near(t, country["region"], got, country.number("relative_cfr"), 0.02)
		if country["region"] == "Italy" {
			wantInDocs(t, figure("Italy, `relative_cfr`", country["relative_cfr"], got, 2))
		}
	}
}

// González et al. 2023, PLoS ONE 18:e0286747. Its dates are 3 days earlier, since it centres the mean.
func TestPublishedRunsWithoutReduction(t *testing.T) {
	data := read(t, jhu("2023-03-09", "confirmed_global")...)
	australia := computeOn(data.country(t, "AU"), data.Last, asInPapers()).Daily
	singapore := computeOn(data.country(t, "SG"), data.Last, asInPapers()).Daily
	for _, c := range []struct {
		name  string
		daily index.Daily
		end   string
		days  float64
	}{
		{"Australia", australia, "2020-08-05", 48}, {"Singapore", singapore, "2021-07-28", 15}, {"Singapore", singapore, "2021-10-13", 46},
	} {
		run := c.daily.DaysWithoutReduction[day(c.end)-c.daily.Start:]
		exact(t, c.name+"'s run to "+c.end, run[0], c.days)
		exact(t, "the day after it", run[1], 0)
		wantInDocs(t, figure(c.name+", `days_without_reduction` to "+day(c.end).Long(), fmt.Sprint(c.days), run[0], 0))
	}

	august := singapore.RRGMean[day("2020-08-01")-singapore.Start:][:31]
	lowest := slices.MinFunc(august, func(a, b series.Value) int { return int(math.Copysign(1, a.Float()-b.Float())) })
	near(t, "Singapore's lowest mean rrg of August 2020", lowest, -2.3, 0.05)

	// The paper's 86 days of 2021 are here 14 and 69, with 3 between.
	want := series.Values(slices.Concat(curve(15, func(d float64) float64 { return d }), days(2, 0), curve(70, func(d float64) float64 { return d }), days(1, 0)))
	summer := australia.DaysWithoutReduction[day("2021-06-15")-australia.Start:]
	first := slices.Index(summer, series.Of(14)) - 14
	if first < 0 || !slices.Equal(summer[first:first+len(want)], want) {
		t.Errorf("Australia from 15 June 2021: %v", summer[:110])
	}
}

// Trujillo and Raicu 2020 give about 2% and about 3.
func TestPublishedOutcomeRates(t *testing.T) {
	data := read(t, jhu("2020-06-23", "confirmed_global", "deaths_global", "recovered_global")...)
	korea := computeOn(data.country(t, "KR"), day("2020-06-22"), asInPapers())
	us := computeOn(data.country(t, "US"), day("2020-06-22"), asInPapers())
	near(t, "South Korea's fatality_instant", korea.FatalityInstant, 0.020, 0.0005)
	near(t, "the US's new_infection_ratio", us.NewInfectionRatio, 2.91, 0.005)
	wantInDocs(t, figure("South Korea, `fatality_instant`", "about 0.02", korea.FatalityInstant, 3),
		figure("United States, `new_infection_ratio`", "about 3", us.NewInfectionRatio, 2))
}
