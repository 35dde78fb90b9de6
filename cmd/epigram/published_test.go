package main

import (
	"bytes"
	"encoding/csv"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"epigram/internal/sharedtest"
)

// row is a line of a CSV file, by column name.
type row map[string]string

func (r row) number(t *testing.T, column string) float64 {
	t.Helper()
	x, err := strconv.ParseFloat(r[column], 64)
	if err != nil {
		t.Fatalf("%s of %s: %v", column, r["region"], err)
	}
	return x
}

func readRows(t *testing.T, path string) []row {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	lines, err := csv.NewReader(bytes.NewReader(data)).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	rows := make([]row, len(lines)-1)
	for i, line := range lines[1:] {
		rows[i] = row{}
		for j, name := range lines[0] {
			rows[i][name] = line[j]
		}
	}
	return rows
}

// epigram runs the program in dir, as testscript has put it on the PATH.
func epigram(t *testing.T, dir string, args ...string) string {
	t.Helper()
	cmd := exec.Command("epigram", args...)
	cmd.Dir = dir
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("epigram %s: %v\n%s", strings.Join(args, " "), err, out)
	}
	return string(out)
}

// asPublished builds an ECDC file as the papers did, and returns an output's rows by code and date.
func asPublished(t *testing.T, day, output string) map[[2]string]row {
	t.Helper()
	dir := t.TempDir()
	epigram(t, dir, "build", sharedtest.Path(t, "data/ecdc/"+day+".csv"),
		"--population", sharedtest.Path(t, "published/population-2020.csv"), "--set", "method.repair=false", "--formats", "csv", "--out", ".")
	rows := map[[2]string]row{}
	for _, r := range readRows(t, filepath.Join(dir, output)) {
		rows[[2]string{r["code"], r["date"]}] = r
	}
	return rows
}

func wantPrinted(t *testing.T, got, printed row, column string, decimals int) {
	t.Helper()
	if x := got.number(t, column); math.Abs(x-printed.number(t, column)) > 0.5*math.Pow10(-decimals)+1e-9 {
		t.Errorf("%s of %s %s is %v, printed as %s", column, printed["code"], printed["date"], x, printed[column])
	}
}

// The table of Català et al. 2021, Front. Public Health 9:633123.
func TestBuildReproducesThePublishedTable(t *testing.T) {
	got := asPublished(t, "2020-05-22", "summary.csv")
	table := readRows(t, sharedtest.Path(t, "published/summary-2020-05-22.csv"))
	within1 := 0
	for _, printed := range table {
		r := got[[2]string{printed["code"], ""}]
		if printed["code"] == "MX" {
			printed["degree"] = "4" // printed as 5, but 1.88 a day is degree 4 on the paper's own scale
		}
		for column, decimals := range map[string]int{
			"cases": 0, "deaths": 0, "active": 0, "attack_rate": 1, "mortality": 1, "a14": 1, "rho7": 2, "epg": 0, "degree": 0,
		} {
			wantPrinted(t, r, printed, column, decimals)
		}
		switch off := math.Abs(r.number(t, "active_est")/printed.number(t, "active_est") - 1); {
		case off <= 0.01:
			within1++
		case off > 0.062:
			t.Errorf("active_est of %s is %.1f%% off", printed["code"], 100*off)
		}
	}
	if len(table) != 29 || within1 < 21 {
		t.Errorf("active_est is within 1%% in %d of %d countries, want 21 of 29", within1, len(table))
	}
}

// The dashboard of Urdiales and Palacios 2020.
func TestBuildReproducesThePublishedDashboard(t *testing.T) {
	got := asPublished(t, "2020-05-23", "series.csv")
	table := readRows(t, sharedtest.Path(t, "published/dashboard-2020-05-23.csv"))
	for _, printed := range table {
		for column, decimals := range map[string]int{"rho7": 2, "a14": 0, "epg": 0} {
			wantPrinted(t, got[[2]string{printed["code"], printed["date"]}], printed, column, decimals)
		}
	}
	if len(table) != 136 {
		t.Errorf("%d rows, want 136", len(table))
	}
}
