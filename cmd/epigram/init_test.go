package main

import (
	"os"
	"path/filepath"
	"regexp"
	"testing"

	"epigram/internal/config"
	"epigram/internal/job"
	"epigram/internal/sharedtest"
)

func loadStarter(t *testing.T, name string, edit func([]byte) []byte) *config.Config {
	t.Helper()
	text, err := starterConfig(name, false)
	if err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	file := filepath.Join(dir, "config.yaml")
	for _, err := range []error{os.WriteFile(file, edit(text), 0o644), os.Mkdir(filepath.Join(dir, "commentary"), 0o755), os.Mkdir(filepath.Join(dir, "templates"), 0o755)} {
		if err != nil {
			t.Fatal(err)
		}
	}
	cfg, err := config.Load(file)
	if err != nil {
		t.Fatalf("%s: %v", name, err)
	}
	return cfg
}

func TestStartersLoadWithTheirExamplesTurnedOn(t *testing.T) {
	example := regexp.MustCompile(`(?m)^( *)# ( *(- )?[a-z_]+:( |$))`)
	simulate := regexp.MustCompile(`simulate: true`)
	for _, name := range starterNames() {
		cfg := loadStarter(t, name, func(text []byte) []byte {
			return simulate.ReplaceAll(example.ReplaceAll(text, []byte("$1$2")), nil)
		})
		if r := cfg.Reports[cfg.ReportNames()[0]]; cfg.Mail == nil || len(cfg.Web.Hosts) != 1 || len(r.Deliver) != 2 || r.Schedule == "" {
			t.Errorf("%s: the examples are not all in place: %+v", name, r)
		}
	}
}

// The publishers' addresses are not tried: saved copies stand in for them.
func TestStartersReadTheirPublishersFiles(t *testing.T) {
	const jhu = "time_series_covid19_"
	copies := map[string][]string{
		"ecdc":      {"ecdc/2020-05-22.csv"},
		"who":       {"who/weekly-2025-06-01.csv"},
		"jhu":       {"jhu/2020-06-23/" + jhu + "confirmed_global.csv", "jhu/2020-06-23/" + jhu + "deaths_global.csv"},
		"jhu-us":    {"jhu/2020-07-27/" + jhu + "confirmed_US.csv", "jhu/2020-07-27/" + jhu + "deaths_US.csv"},
		"owid":      {"owid/covid-2021-04-24.csv.gz"},
		"mpox":      {"owid/mpox-2022-12-29.csv"},
		"flu":       {"flu/erviss-severity-2024-01-19.csv"},
		"italy":     {"italy/regioni-2020-05-17.csv", "italy/popolazione.csv"},
		"spain":     {"spain/casos_tecnica_ccaa.csv"},
		"belgium":   {"belgium/cases-2020-09-28.csv"},
		"catalonia": {"catalonia/catalunya_diari.csv"},
	}
	for _, name := range starterNames() {
		left := copies[name]
		cfg := loadStarter(t, name, func(text []byte) []byte {
			return regexp.MustCompile(`https://\S+`).ReplaceAllFunc(text, func([]byte) []byte {
				path := sharedtest.Path(t, "data/"+left[0])
				left = left[1:]
				return []byte("'" + path + "'")
			})
		})
		job.Check(t.Context(), cfg, "", func(f job.Finding) {
			if f.Err != nil {
				t.Errorf("%s: %s: %v", name, f.Subject, f.Err)
			}
		})
	}
}
