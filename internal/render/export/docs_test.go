package export

import (
	"encoding/json"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"epigram/internal/sharedtest"
	"epigram/internal/simulate"
	"epigram/report"
)

// documented returns the names in the first column of the table under a heading of docs/outputs.md.
func documented(t *testing.T, heading string) (names []string) {
	t.Helper()
	page, err := os.ReadFile(filepath.Join(sharedtest.Root(t), "docs", "outputs.md"))
	if err != nil {
		t.Fatal(err)
	}
	_, section, _ := strings.Cut(string(page), "# "+heading+"\n")
	section, _, _ = strings.Cut(section, "\n#")
	for _, cell := range regexp.MustCompile(`(?m)^\|[^|]*`).FindAllString(section, -1) {
		for _, name := range regexp.MustCompile("`([^`]+)`").FindAllStringSubmatch(cell, -1) {
			names = append(names, name[1])
		}
	}
	return names
}

func TestDocsListTheColumns(t *testing.T) {
	for file, write := range map[string]writer{"summary.csv": Summary, "series.csv": Series, "forecast.csv": Forecast} {
		if header, _ := table(t, write, sample()); !slices.Equal(documented(t, file), header) {
			t.Errorf("docs/outputs.md gives %s the columns\n%v, want\n%v", file, documented(t, file), header)
		}
	}
}

func TestDocsListTheKeysOfTheReport(t *testing.T) {
	for _, f := range reflect.VisibleFields(reflect.TypeFor[report.Report]()) {
		if key, _, _ := strings.Cut(f.Tag.Get("json"), ","); key != "" && key != "-" && !slices.Contains(documented(t, "report.json"), key) {
			t.Errorf("docs/outputs.md lacks %s", key)
		}
	}
}

// A script may take a figure from either file, by the same name.
func TestSummaryAgreesWithJSON(t *testing.T) {
	r := simulate.Report()
	var file struct {
		Parts []struct{ Regions []map[string]json.RawMessage }
	}
	if err := json.Unmarshal([]byte(written(t, JSON, r)), &file); err != nil {
		t.Fatal(err)
	}
	header, rows := table(t, Summary, r)
	compared := 0
	for i, region := range file.Parts[0].Regions {
		for _, key := range header {
			if raw, ok := region[key]; ok && key != "notes" {
				compared++
				if got := strings.Trim(strings.TrimPrefix(string(raw), "null"), `"`); got != rows[i][key] {
					t.Errorf("%s of %s is %s in JSON and %s in CSV", key, rows[i]["region"], got, rows[i][key])
				}
			}
		}
	}
	if compared < 60*len(r.Parts[0].Regions) {
		t.Errorf("only %d values have the same name in both", compared)
	}
}
