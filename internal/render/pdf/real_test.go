package pdf_test

import (
	"bytes"
	"encoding/csv"
	"path"
	"slices"
	"strings"
	"testing"

	"epigram/internal/sharedtest"
	"epigram/internal/source"
	"epigram/report"
)

func shared(t *testing.T, name string) source.File {
	t.Helper()
	return source.File{Name: path.Base(name), Data: sharedtest.Read(t, name)}
}

func inputFrom(t *testing.T, files source.Files, regions []string) report.Input {
	t.Helper()
	data, err := source.Read(files, source.Options{})
	if err != nil {
		t.Fatal(err)
	}
	series, err := data.Select(regions)
	if err != nil {
		t.Fatal(err)
	}
	return input(series...)
}

// The table is that of Català et al. 2021, Front. Public Health 9:633123.
func TestPublishedSummary(t *testing.T) {
	published, err := csv.NewReader(bytes.NewReader(sharedtest.Read(t, "published/summary-2020-05-22.csv"))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	header, published := published[0], published[1:]
	var codes []string
	for _, row := range published {
		codes = append(codes, row[0])
	}
	in := inputFrom(t, source.Files{
		Counts: []source.File{shared(t, "data/ecdc/2020-05-22.csv")}, Population: new(shared(t, "published/population-2020.csv")),
	}, codes)
	in.Method = report.DefaultMethod()
	in.Method.Repair = false
	r := build(t, in)
	page := read(t, r).At("Summary")
	for _, want := range published {
		region := r.Parts[0].Regions[slices.IndexFunc(r.Parts[0].Regions, func(r report.Region) bool { return r.Code == want[0] })]
		got := page.Row(region.Name)
		if len(got) < 13 {
			t.Fatalf("%s's row is %q", region.Name, got)
		}
		got = got[len(got)-13:]
		// The page has the paper's columns in the paper's order.
		for _, key := range []string{"cases", "attack_rate", "deaths", "mortality", "active", "a14", "rho7", "epg"} {
			if i := slices.Index(header, key); strings.ReplaceAll(got[i-2], ",", "") != want[i] {
				t.Errorf("%s: %s is printed as %s, published as %s", region.Name, key, got[i-2], want[i])
			}
		}
	}
	if size := len(write(t, r)); size > 5e6 {
		t.Errorf("the file has %d bytes, want at most 5 MB", size)
	}
}

func TestRealFilesGiveCleanPages(t *testing.T) {
	jhu := func(day, measure string) string {
		return "data/jhu/" + day + "/time_series_covid19_" + measure + ".csv"
	}
	for name, paths := range map[string][]string{
		"ECDC":      {"data/ecdc/2020-05-22.csv"},
		"countries": {jhu("2020-06-23", "confirmed_global"), jhu("2020-06-23", "deaths_global"), jhu("2020-06-23", "recovered_global")},
		"counties":  {jhu("2020-07-27", "confirmed_US"), jhu("2020-07-27", "deaths_US")},
		"WHO":       {"data/who/2023-06-07.csv.gz"},
		"mpox":      {"data/owid/mpox-2022-12-29.csv"},
	} {
		t.Run(name, func(t *testing.T) {
			var files source.Files
			for _, p := range paths {
				files.Counts = append(files.Counts, shared(t, p))
			}
			in := inputFrom(t, files, nil)
			in.Parts[0].Total = true
			r := build(t, in)
			if doc := read(t, r); doc.At(r.Parts[0].Regions[59].Name) == nil || doc.At(r.Parts[0].Regions[60].Name) != nil {
				t.Error("the pages are not those of the 60 leading regions")
			}
		})
	}
}
