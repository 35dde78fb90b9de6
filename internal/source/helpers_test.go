package source

import (
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"testing"

	"epigram/internal/series"
	"epigram/internal/setting"
)

// Unless a test says otherwise, its expected counts are read off its own table.

// given is one call of Read. Tables are written with " / " between their rows.
type given struct {
	counts string
	// more are further files: names and contents in turn.
	more             []string
	population, ages string
	// options are JSON, without the outer braces.
	options string
}

func file(name, rows string) *File {
	if rows == "" {
		return nil
	}
	return &File{Name: name, Data: []byte(strings.ReplaceAll(rows, " / ", "\n") + "\n")}
}

func options(t testing.TB, fields string) Options {
	t.Helper()
	var o Options
	d := json.NewDecoder(strings.NewReader("{" + fields + "}"))
	d.DisallowUnknownFields()
	if err := d.Decode(&o); err != nil {
		t.Fatal(err)
	}
	return o
}

func (g given) read(t testing.TB) (*Data, error) {
	t.Helper()
	files := Files{Counts: []File{*file("ours.csv", g.counts)}, Population: file("people.csv", g.population), Ages: file("ages.csv", g.ages)}
	for i := 0; i < len(g.more); i += 2 {
		files.Counts = append(files.Counts, *file(g.more[i], g.more[i+1]))
	}
	return Read(files, options(t, g.options))
}

func (g given) data(t testing.TB) *Data {
	t.Helper()
	d, err := g.read(t)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

// counts writes a series as "40+[1 _ 3]": the opening, then each day, with _ for no report.
func counts(opening float64, values []series.Value) string {
	var days []string
	for _, v := range values {
		if days = append(days, v.String()); !v.Defined() {
			days[len(days)-1] = "_"
		}
	}
	return strings.TrimPrefix(fmt.Sprintf("%v+%v", opening, days), "0+")
}

// show writes all regions' counts. An aggregate has = before its name.
func show(d *Data) string {
	var regions []string
	for _, r := range d.Regions {
		s := r.Name + " " + counts(r.Opening.Cases, r.Cases)
		if r.Aggregate {
			s = "=" + s
		}
		if r.Deaths != nil {
			s += " deaths " + counts(r.Opening.Deaths, r.Deaths)
		}
		if r.Recovered != nil {
			s += " recovered " + counts(r.Opening.Recovered, r.Recovered)
		}
		regions = append(regions, s)
	}
	return strings.Join(regions, "; ")
}

func total(opening float64, values []series.Value) float64 {
	for _, v := range values {
		opening += v.Or(0)
	}
	return opening
}

// wantError checks the setting that an error blames, "" for none, and its words.
func wantError(t *testing.T, err error, key, words string) {
	t.Helper()
	if err == nil {
		t.Fatalf("no error; want %q", words)
	}
	got := ""
	if bad, ok := errors.AsType[*setting.Error](err); ok {
		got = bad.Key
	}
	if got != key || !strings.Contains(err.Error(), words) || strings.Contains(err.Error(), "\n") {
		t.Errorf("got %q for setting %q; want %q for %q", err, got, words, key)
	}
}

func wantSentence(t *testing.T, sentences []string, words string) {
	t.Helper()
	if !strings.Contains(strings.Join(sentences, "\n"), words) {
		t.Errorf("no sentence has %q in %q", words, sentences)
	}
}

// oneSeries is a table of North's numbers from 1 March 2020.
func oneSeries(heading string, numbers ...float64) string {
	rows := []string{"date,region," + heading}
	for i, x := range numbers {
		rows = append(rows, fmt.Sprintf("%s,North,%v", series.Date(2020, 3, 1+i), x))
	}
	return strings.Join(rows, " / ")
}
