package source

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"epigram/internal/series"
)

// readWorkbook takes the names and the tables of sheets in turn.
func readWorkbook(t *testing.T, sheets ...string) *Data {
	t.Helper()
	f := excelize.NewFile()
	err := f.SetSheetName("Sheet1", sheets[0])
	for i := 0; i < len(sheets); i += 2 {
		_, added := f.NewSheet(sheets[i])
		for n, row := range strings.Split(sheets[i+1], " / ") {
			cells := strings.Split(row, ",")
			err = errors.Join(err, added, f.SetSheetRow(sheets[i], fmt.Sprint("A", n+1), &cells))
		}
	}
	var b bytes.Buffer
	err = errors.Join(err, f.Write(&b))
	d, read := Read(Files{Counts: []File{{Name: "ours.xlsx", Data: b.Bytes()}}}, Options{})
	if err := errors.Join(err, read); err != nil {
		t.Fatal(err)
	}
	return d
}

func TestSheetsThatContinueEachOther(t *testing.T) {
	const early, other, late = "date,cases / 2020-03-01,5 / 2020-03-02,3", "date,cases / 2020-03-01,9 / 2020-03-02,4", "date,cases / 2020-03-03,1"
	for want, sheets := range map[string][]string{
		"North [5 3]; South [9 4]": {"North", early, "South", other},
		"Whole area [5 3 1]":       {"Week 9", early, "Week 10", late},
		"Cork [5 3]; Mayo [9 4]":   {"Cork", early, "Mayo", other},
		"Whole area [9 4]":         {"Dengue", other, "Malaria", early},
		"Whole area [5 3]":         {"Now", early, "Old", other},
		"A [5 3]; B [9 4]":         {"East", "region,2020-03-01,2020-03-02 / A,5,3", "West", "region,2020-03-01,2020-03-02 / B,9,4"},
	} {
		if got := show(readWorkbook(t, sheets...)); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	wantSentence(t, readWorkbook(t, "North", early, "South", other).Reading, `Read ours.xlsx, sheet "North", "South" (a workbook)`)
}

func TestPopulationsInAnyUnitAndPlace(t *testing.T) {
	const counts = "date,North,South / 2020-03-01,5,4 / 2020-03-02,3,1"
	for name, d := range map[string]*Data{
		"a sheet":        readWorkbook(t, "Population", "region,population / North,840000 / South,9000", "Cases", counts),
		"a heading":      given{counts: counts, population: "region,Pop ('000) / North,840 / South,9"}.data(t),
		"a title":        given{counts: counts, population: "Population in millions / region,2020 / North,0.84 / South,0.009"}.data(t),
		"no unit":        given{counts: counts, population: "Places of over 1,000 people / region,population / North,840000 / South,9000"}.data(t),
		"a row per year": given{counts: counts, population: "year,North,South / 2020,840000,9000 / 2019,830000,8000"}.data(t),
		"a column":       given{counts: "date,region,cases,population (thousands) / 2020-03-01,North,5,840 / 2020-03-01,South,5,9"}.data(t),
	} {
		if north, south := d.Regions[0].Population, d.Regions[1].Population; north != 840000 || south != 9000 {
			t.Errorf("%s: got %v and %v", name, north, south)
		}
	}
	wantSentence(t, given{counts: counts, population: "region,population / North,7 / South,9"}.data(t).Warnings, "more cases than people in North;")
}

// In the CDC's calendar, week 53 of 2025 ends on 3 January 2026.
func TestWeeksFromSunday(t *testing.T) {
	for _, g := range []given{
		{counts: "MMWR year,MMWR week,A / 2025,53,70 / 2026,1,35"},
		{counts: "semana,A / 2025-53,70 / 2026-01,35", options: `"week_start": "Sunday"`},
	} {
		if d := g.data(t); d.First != series.Date(2026, 1, 3) || d.Last != series.Date(2026, 1, 10) {
			t.Errorf("%s: from %s to %s", g.counts, d.First, d.Last)
		}
	}
}

func TestOneSentenceSaysWhatKindTheCountsAre(t *testing.T) {
	d := given{counts: "date,cases,deaths,cumulative recovered / 2020-03-01,5,1,2 / 2020-03-02,3,0,4"}.data(t)
	wantSentence(t, d.Reading, "The cases and deaths are daily counts; the recovered are cumulative.")
}

func TestARowOfUnitsAmongAges(t *testing.T) {
	d := given{counts: oneSeries("cases", 5, 3), ages: "region,0-59,60+ / ,-,- / North,700,300"}.data(t)
	wantSentence(t, d.Reading, "Age structures: 1 from ages.csv")
}
