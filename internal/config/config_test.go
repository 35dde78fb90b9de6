package config

import (
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding/unicode"

	"epigram/internal/series"
	"epigram/report"
)

const minimal = `sources:
  ours:
    files: [counts/cases.xlsx]
reports:
  daily:
    parts:
      - source: ours
`

func load(t *testing.T, text string) (*Config, string, error) {
	t.Helper()
	dir := t.TempDir()
	path := filepath.Join(dir, "config.yaml")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	c, err := Load(path)
	return c, dir, err
}

func mustLoad(t *testing.T, text string) (*Config, string) {
	t.Helper()
	c, dir, err := load(t, text)
	if err != nil {
		t.Fatal(err)
	}
	return c, dir
}

func TestDefaultsAndRelativePaths(t *testing.T) {
	c, dir := mustLoad(t, minimal)
	r := c.Reports["daily"]
	if string(c.Output) != filepath.Join(dir, "output") || string(c.State) != filepath.Join(dir, ".epigram") {
		t.Errorf("output %s, state %s", c.Output, c.State)
	}
	if got := c.Sources["ours"].Files[0]; string(got) != filepath.Join(dir, "counts", "cases.xlsx") {
		t.Errorf("file %s", got)
	}
	if c.Location != time.Local || r.Title != "daily" || r.Method != report.DefaultMethod() || r.Layout != report.DefaultLayout() {
		t.Errorf("zone %v, report %+v", c.Location, r)
	}
}

func TestEverySection(t *testing.T) {
	c, dir := mustLoad(t, `
timezone: Europe/Madrid
sources:
  ecdc:
    files: https://example.org/a.csv?x=1
    timeout: 90s
    where: {Age group: 01}
    columns: {cases: PCR+}
    incomplete_days: 0
    corrections:
      - {region: NO, date: 2020-05-21, cases: 12, reason: A typing error.}
mail: {host: smtp.example.org, from: reports@example.org}
reports:
  europe:
    schedule: "30 13 * * *"
    method: &method {ifr: 0.005, repair: false, thresholds: {high: 150}}
    parts:
      - {title: "EU, EFTA and UK", source: ecdc, regions: [EU, NO, 01], total: true}
    deliver:
      - mail: {to: [a@example.org], attach: []}
      - folder: {path: share, files: [xlsx]}
  again:
    method:
      ifr: 0.02
      <<: *method
    parts: [{source: ecdc}]
`)
	want := report.DefaultMethod()
	want.IFR, want.Repair, want.Thresholds.High = 0.005, false, 150
	r, s := c.Reports["europe"], c.Sources["ecdc"]
	if r.Method != want {
		t.Errorf("method %+v", r.Method)
	}
	if want.IFR = 0.02; c.Reports["again"].Method != want {
		t.Errorf("merged method %+v", c.Reports["again"].Method)
	}
	if !slices.Equal(r.Parts[0].Regions, []string{"EU", "NO", "01"}) || s.Read.Where["Age group"] != "01" {
		t.Errorf("text was reinterpreted: %q, %q", r.Parts[0].Regions, s.Read.Where)
	}
	if s.Files[0] != "https://example.org/a.csv?x=1" || s.Fetch.Timeout != 90*time.Second || *s.Read.IncompleteDays != 0 {
		t.Errorf("source %+v", s)
	}
	if s.Read.Corrections[0].Date != series.Date(2020, 5, 21) || c.Location.String() != "Europe/Madrid" {
		t.Errorf("correction %+v in %v", s.Read.Corrections[0], c.Location)
	}
	if r.Deliver[0].Mail.Attach == nil || string(r.Deliver[1].Folder.Path) != filepath.Join(dir, "share") {
		t.Errorf("deliver %+v %+v", r.Deliver[0].Mail, r.Deliver[1].Folder)
	}
}

func TestAsWindowsSavesIt(t *testing.T) {
	text := strings.ReplaceAll(minimal+"    title: Łódź\n", "\n", "\r\n")
	wide, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
	if err != nil {
		t.Fatal(err)
	}
	for _, saved := range []string{text, "\ufeff" + text, wide} {
		if c, _ := mustLoad(t, saved); c.Reports["daily"].Title != "Łódź" {
			t.Errorf("title %q", c.Reports["daily"].Title)
		}
	}
}

func TestFaultsNameTheLineAndTheFix(t *testing.T) {
	for _, c := range []struct {
		text string
		line int
		want string
	}{
		{minimal + "    titel: x\n", 8, "reports.daily.titel: unknown setting; did you mean title?"},
		{minimal + "    method:\n      tau: 5.5\n", 9, `method.tau: "5.5" is not a whole number`},
		{minimal + "    method:\n      ifr: 1%\n", 9, "is not a number"},
		{minimal + "    method:\n      ifr: 3\n", 9, "method.ifr"},
		{minimal + "    method: {repair: maybe}\n", 8, "not true or false"},
		{minimal + "    layout: {palette: pink}\n", 8, "use standard or colorblind"},
		{minimal + "    schedule: every day\n", 8, "schedule"},
		{minimal + "    deliver: [{folder: {path: share, name: '{date}'}}]\n  other:\n    parts: [{}]\n    deliver: [{folder: {path: share/, name: '{date}'}}]\n", 11, "overwrite the files that report daily"},
		{minimal + "    run_timeout: 5\n", 8, "90s, 15m or 4h"},
		{minimal + "    events: [{date: 22/05/2020, label: x}]\n", 8, "YYYY-MM-DD"},
		{minimal + "    commentary: nowhere\n", 8, "is not a folder"},
		{minimal + "      - source: our\n", 8, "did you mean ours?"},
		{minimal + "      - source: ours\n", 8, "give each its own title"},
		{minimal + "    deliver:\n      - mail: {to: [a@example.org]}\n", 9, "needs a top-level mail section"},
		{minimal + "  ../up: {parts: [{source: ours}]}\n", 8, "only letters, digits"},
		{minimal + "  empty:\n", 8, "reports.empty.parts: is missing"},
		{minimal + "timezone: Madrid\n", 8, "such as Europe/Madrid"},
		{minimal + "mail:\n  password: hunter2\n", 9, "use password_env or password_file"},
		{minimal + "output: [a, b]\n", 8, "needs a single value"},
		{minimal + "output: *nowhere\n", 8, "no &nowhere"},
		{minimal + "mail: &loop {<<: *loop}\n", 8, "contains itself"},
		{minimal + "sources: {}\n", 8, "already defined"},
		{minimal + "---\noutput: x\n", 9, "second document"},
		{minimal + "    title: caf\xe9\n", 8, "save the file as UTF-8"},
		{"sources:\n  ours:\n    population: p.csv\nreports: {a: {parts: [{source: ours}]}}\n", 2, "sources.ours.files: is missing"},
		{"# nothing\n", 0, "it is empty"},
	} {
		_, _, err := load(t, c.text)
		fault, ok := errors.AsType[*Error](err)
		if !ok || fault.Line != c.line || !strings.Contains(err.Error(), c.want) || strings.ContainsAny(err.Error(), "\n") || strings.Contains(err.Error(), "hunter2") {
			t.Errorf("want line %d and %q, got: %v", c.line, c.want, err)
		}
	}
}

func TestSet(t *testing.T) {
	r, s := NewReport(), &Source{}
	for _, assignment := range []string{
		"method.repair=false", "method.thresholds.high=5", "source.where.age.group=a=b", "source.where.sex=F",
		"source.columns.cases=PCR+", "title=Mpox: August", "events=[{date: 2022-07-23, label: Emergency}]",
	} {
		if err := Set(r, s, assignment); err != nil {
			t.Fatal(err)
		}
	}
	if r.Method.Repair || r.Method.Thresholds.High != 5 || r.Method.Thresholds.Moderate != 30 || r.Title != "Mpox: August" || r.Events[0].Label != "Emergency" {
		t.Errorf("report %+v", r)
	}
	if !reflect.DeepEqual(s.Read.Where, map[string]string{"age.group": "a=b", "sex": "F"}) || s.Read.Columns.Cases != "PCR+" {
		t.Errorf("source %+v", s)
	}
	for assignment, want := range map[string]string{
		"method.ifr":       "KEY=VALUE",
		"method.ifrr=1":    "did you mean ifr?",
		"method.ifr.max=1": "did you mean method.ifr?",
		"methd.ifr=1":      "did you mean method?",
		"method=3":         "needs keys with values",
	} {
		if err := Set(r, s, assignment); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: want %q, got %v", assignment, want, err)
		}
	}
}

func TestAChoiceOfRegionsIsNotTitledAllRegions(t *testing.T) {
	c, _ := mustLoad(t, minimal+"        regions: [EU, GB]\n")
	if got := c.Reports["daily"].Parts[0].Title; got != "EU, GB" {
		t.Errorf("title %q", got)
	}
}
