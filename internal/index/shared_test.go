package index_test

import (
	"bytes"
	"encoding/csv"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"epigram/internal/series"
	"epigram/internal/sharedtest"
	"epigram/internal/source"
)

// wantInDocs keeps docs/method.md true: it must hold each text, however its lines are wrapped.
func wantInDocs(t *testing.T, texts ...string) {
	t.Helper()
	page, err := os.ReadFile(filepath.Join(sharedtest.Root(t), "docs", "method.md"))
	if err != nil {
		t.Fatal(err)
	}
	for _, text := range texts {
		if !strings.Contains(strings.Join(strings.Fields(string(page)), " "), text) {
			t.Errorf("docs/method.md should say:\n%s", text)
		}
	}
}

type dataset struct{ *source.Data }

// read reads files under data/, with the papers' populations where they have one.
func read(t *testing.T, names ...string) dataset {
	t.Helper()
	var files source.Files
	for _, name := range names {
		files.Counts = append(files.Counts, source.File{Name: name, Data: sharedtest.Read(t, "data/"+name)})
	}
	data, err := source.Read(files, source.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range published(t, "population-2020.csv") {
		for i := range data.Regions {
			if r := &data.Regions[i]; r.Country && r.Code == row["code"] {
				r.Population = row.number("population")
			}
		}
	}
	return dataset{data}
}

func jhu(date string, measures ...string) []string {
	for i, measure := range measures {
		measures[i] = "jhu/" + date + "/time_series_covid19_" + measure + ".csv"
	}
	return measures
}

func (d dataset) country(t *testing.T, code string) series.Region {
	t.Helper()
	i := slices.IndexFunc(d.Regions, func(r series.Region) bool { return r.Country && r.Code == code })
	if i < 0 {
		t.Fatalf("no country %s", code)
	}
	return d.Regions[i]
}

// row is a line of a published table, by column.
type row map[string]string

func published(t *testing.T, name string) []row {
	t.Helper()
	lines, err := csv.NewReader(bytes.NewReader(sharedtest.Read(t, "published/"+name))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	var rows []row
	for _, line := range lines[1:] {
		r := row{}
		for i, column := range lines[0] {
			r[column] = line[i]
		}
		rows = append(rows, r)
	}
	return rows
}

// number is NaN, which no comparison passes, for a column that is not a number.
func (r row) number(column string) float64 {
	x, err := strconv.ParseFloat(r[column], 64)
	if err != nil {
		return none
	}
	return x
}

// printed checks a figure to the last printed digit.
func (r row) printed(t *testing.T, column string, got series.Value, decimals int) {
	t.Helper()
	near(t, r["code"]+" "+r["date"]+" "+column, got, r.number(column), math.Pow10(-decimals)/2+1e-9)
}

// off is the relative distance of a figure from the published one.
func (r row) off(column string, got series.Value) float64 {
	return math.Abs(got.Or(0)/r.number(column) - 1)
}

func day(text string) series.Day {
	d, _ := series.ParseDay(text)
	return d
}
