package export

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"epigram/internal/forecast"
	"epigram/internal/index"
	"epigram/internal/series"
	"epigram/internal/simulate"
	"epigram/report"
)

var today = series.Date(2020, 5, 22)

// filled returns a region in which every figure has a value of its own.
func filled(name string, days int) report.Region {
	r := report.Region{Name: name, Code: "X1", Population: series.Of(1e6), DataThrough: today}
	r.Daily.Start, r.Daily.Len = today-series.Day(days-1), days
	n := 0.0
	next := func() series.Value { n++; return series.Of(n / 7) }
	for _, s := range []reflect.Value{reflect.ValueOf(&r.Summary).Elem(), reflect.ValueOf(&r.Gompertz).Elem(), reflect.ValueOf(&r.Daily).Elem()} {
		for _, f := range s.Fields() {
			switch p := f.Addr().Interface().(type) {
			case *series.Value:
				*p = next()
			case *bool:
				*p = true
			case *[]series.Value:
				*p = make([]series.Value, days) // the first day stays undefined
				for i := 1; i < days; i++ {
					(*p)[i] = next()
				}
			}
		}
	}
	r.Risk, r.Alert = index.RiskHigh, index.AlertUrgent
	r.Daily.Risk, r.Daily.Alert = slices.Repeat([]index.Risk{r.Risk}, days), slices.Repeat([]index.Alert{r.Alert}, days)
	for day := range series.Day(forecast.Horizon) {
		t := forecast.Target{Date: today + 1 + day}
		for i := range t.Quantiles {
			t.Quantiles[i] = float64(100*int(day)+i) + 0.5
		}
		r.Forecast.Targets = append(r.Forecast.Targets, t)
	}
	return r
}

func sample(regions ...report.Region) *report.Report {
	return &report.Report{
		FormatVersion: report.FormatVersion, Date: today, Method: report.DefaultMethod(),
		Parts: []report.Part{{Title: "EU, EFTA and UK", Regions: regions}},
	}
}

type writer = func(io.Writer, *report.Report) error

func written(t testing.TB, write writer, r *report.Report) string {
	t.Helper()
	var b bytes.Buffer
	if err := write(&b, r); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

// table reads a file with the standard library, which also checks each row's length.
func table(t *testing.T, write writer, r *report.Report) (header []string, rows []map[string]string) {
	t.Helper()
	records, err := csv.NewReader(strings.NewReader(written(t, write, r))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for _, record := range records[1:] {
		row := map[string]string{}
		for i, key := range records[0] {
			row[key] = record[i]
		}
		if len(row) != len(record) {
			t.Fatalf("a column stands twice in %v", records[0])
		}
		rows = append(rows, row)
	}
	return records[0], rows
}

func all(_, _ string) bool { return true }

func TestSummaryHoldsEveryFigureUnderItsJSONName(t *testing.T) {
	region := filled("A", 3)
	header, rows := table(t, Summary, sample(region))
	for f, v := range reflect.ValueOf(region.Summary).Fields() {
		if got, want := rows[0][f.Tag.Get("json")], fmt.Sprint(v.Interface()); got != want || want == "" {
			t.Errorf("%s is %q, want %q", f.Name, got, want)
		}
	}
	if got := strings.Join(header, ","); !strings.HasPrefix(got, "part,region,code,population,data_through,cases,") || !strings.HasSuffix(got, ",notes") {
		t.Errorf("the header is %s", got)
	}
}

func TestSeriesHoldsEverySeries(t *testing.T) {
	region := filled("A", 3)
	_, rows := table(t, Series, sample(region))
	last := rows[2]
	if last["date"] != "2020-05-22" || rows[0]["rho7"] != "" {
		t.Errorf("the last date is %q, and the undefined ρ7 is %q", last["date"], rows[0]["rho7"])
	}
	for f, v := range reflect.ValueOf(region.Daily).Fields() {
		if v.Kind() != reflect.Slice {
			continue
		}
		want, found := fmt.Sprint(v.Index(2).Interface()), false
		if figure, ok := reflect.TypeFor[index.Summary]().FieldByName(f.Name); ok {
			found = last[figure.Tag.Get("json")] == want
		} else {
			for _, got := range last {
				found = found || got == want
			}
		}
		if !found {
			t.Errorf("%s (%s) is not in series.csv under its name", f.Name, want)
		}
	}
}

func TestUndefinedIsEmptyAndTheHeaderStays(t *testing.T) {
	r := sample(report.Region{Name: "Empty"})
	r.Simulated, r.Method.ActiveDays = true, 7
	r.Parts[0].Omissions = []report.Omission{{Section: report.SectionDeaths}}
	r.Parts[0].Totals = []report.Region{{Name: "Total", Aggregate: true}}
	for _, write := range []writer{Summary, Series, Forecast} {
		got, _ := table(t, write, r)
		if want, _ := table(t, write, sample(filled("A", 2))); !slices.Equal(got, want) {
			t.Errorf("the header is %v, want %v", got, want)
		}
	}
	_, rows := table(t, Summary, r)
	got := []string{rows[0]["population"], rows[0]["data_through"], rows[0]["epg"], rows[0]["simulated"], rows[0]["aggregate"], rows[1]["aggregate"]}
	if want := []string{"", "", "", "true", "false", "true"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestForecast(t *testing.T) {
	lines := strings.Split(written(t, Forecast, sample(filled("A", 2), report.Region{Name: "No forecast"})), "\n")
	// 14 days of 23 quantiles, the header, and what follows the last line's end.
	if len(lines) != 14*23+2 {
		t.Fatalf("%d lines", len(lines))
	}
	for i, want := range map[int]string{
		0:       "part,region,code,target,target_date,quantile,value,aggregate,simulated",
		2:       `"EU, EFTA and UK",A,X1,cases_7d,2020-05-23,0.025,1.5,false,false`,
		14 * 23: `"EU, EFTA and UK",A,X1,cases_7d,2020-06-05,0.99,1322.5,false,false`,
	} {
		if lines[i] != want {
			t.Errorf("line %d is %s, want %s", i, lines[i], want)
		}
	}
}

func TestNumbersKeepEveryDigit(t *testing.T) {
	for _, x := range []float64{0, -3, 1.0 / 3, 1e15, -1e19, 1e-9, math.MaxFloat64, math.NaN()} {
		if got, want := string(appendValue(nil, series.Of(x))), series.Of(x).String(); got != want {
			t.Errorf("%g is written %s, want %s", x, got, want)
		}
	}
}

// oddNames gives each name with what a CSV reader should find.
var oddNames = [][2]string{
	{"=1+1", "'=1+1"}, {"'=1+1", "''=1+1"}, {"+1", "'+1"}, {"-1", "'-1"}, {"@A1", "'@A1"}, {"\tx", "'\tx"}, {"\rx", "'\rx"},
	{"'s-Hertogenbosch", "'s-Hertogenbosch"}, {"a \"b\",\nc", "a \"b\",\nc"}, {"Αττική", "Αττική"},
}

func TestNamesStayText(t *testing.T) {
	for _, name := range oddNames {
		r := sample(filled(name[0], 2))
		r.Parts[0].Title, r.Parts[0].Regions[0].Code = name[0], name[0]
		for _, write := range []writer{Summary, Series, Forecast} {
			if _, rows := table(t, write, r); rows[0]["part"] != name[1] || rows[0]["region"] != name[1] || rows[0]["code"] != name[1] {
				t.Errorf("%q is written as %q, want %q", name[0], rows[0]["region"], name[1])
			}
		}
	}
}

func TestRoundTrip(t *testing.T) {
	r := sample()
	for i := range 2 * batch {
		r.Parts[0].Regions = append(r.Parts[0].Regions, filled(fmt.Sprint("R", i), 2+i%3))
	}
	r.Parts[0].Regions[0].Daily.Deaths = nil
	r.Parts = append(r.Parts, report.Part{Title: "=Odd", Totals: []report.Region{filled("R0", 5)}})
	for i, name := range oddNames {
		r.Parts[1].Regions = append(r.Parts[1].Regions, filled(name[0], 2+i))
	}
	got, err := ReadJSON(strings.NewReader(written(t, JSON, r)))
	if err != nil {
		t.Fatal(err)
	}
	file := written(t, Series, r)
	one := func(part, region string) bool { return part == "=Odd" && region == "R0" }
	if err := ReadSeries(strings.NewReader(file), got, one); err != nil {
		t.Fatal(err)
	}
	if a, b := got.Parts[1].Totals[0].Daily.Len, got.Parts[0].Regions[0].Daily.Len; a != 5 || b != 0 {
		t.Errorf("the wanted region has %d days and its namesake %d, want 5 and 0", a, b)
	}
	if err := ReadSeries(strings.NewReader(file), got, all); err != nil {
		t.Fatal(err)
	}
	if !reflect.DeepEqual(got, r) {
		t.Error("the report that was read differs from the one written")
	}
}

func TestRoundTripOfABuiltReport(t *testing.T) {
	for _, repair := range []bool{true, false} {
		in := simulate.Input()
		in.Method.Repair, in.Date = repair, simulate.Start+60
		in.Parts[0].Series = append(in.Parts[0].Series,
			report.Series{Name: "Begins later", Start: in.Date + 5, Cases: report.Values([]float64{1})},
			report.Series{Name: "Never reported", Start: simulate.Start, Cases: make([]series.Value, 3)})
		r, err := report.Build(in)
		if err != nil {
			t.Fatal(err)
		}
		got, err := ReadJSON(strings.NewReader(written(t, JSON, r)))
		if err != nil {
			t.Fatal(err)
		}
		if err := ReadSeries(strings.NewReader(written(t, Series, r)), got, all); err != nil {
			t.Fatal(err)
		}
		for i, write := range []writer{Summary, Series, Forecast, JSON} {
			if written(t, write, got) != written(t, write, r) {
				t.Errorf("repair %v: file %d differs when written again", repair, i)
			}
		}
	}
}

func TestReadSeriesRefusesDamage(t *testing.T) {
	file := written(t, Series, sample(filled("A", 3)))
	lines := strings.SplitAfter(file, "\n")
	for want, damaged := range map[string]string{
		"row 1: the file is empty":         "",
		"row 1: the header":                "<html>\n",
		"row 4: the file is cut short":     file[:len(file)-9],
		`lacks "A" on 2020-05-22`:          lines[0] + lines[1],
		"row 3: it is of 2020-05-22":       lines[0] + lines[1] + lines[3],
		`row 2: new_cases is "x"`:          strings.Replace(file, "2020-05-20,", "2020-05-20,x", 1),
		"row 2: it has not as many fields": strings.Replace(file, "2020-05-20,", "2020-05-20,,", 1),
	} {
		r := sample(report.Region{Name: "A", Code: "X1", DataThrough: today})
		if err := ReadSeries(strings.NewReader(damaged), r, all); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
		if r.Parts[0].Regions[0].Daily.Len != 0 {
			t.Errorf("%s: the report was changed", want)
		}
	}
}

func TestReadSeriesOfAnotherVersion(t *testing.T) {
	r := sample(report.Region{Name: "A", DataThrough: today})
	file := "part,region,code,date,unknown,epg\r\n\"EU, EFTA and UK\",A,,2020-05-22,x,12.5\r\n"
	if err := ReadSeries(strings.NewReader(file), r, all); err != nil {
		t.Fatal(err)
	}
	if got, want := r.Parts[0].Regions[0].Daily, (index.Daily{Start: today, Len: 1, EPG: series.Values([]float64{12.5})}); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v", got)
	}
}

func TestReadJSONRefuses(t *testing.T) {
	for file, want := range map[string]string{
		`{"format_version":99}`:              "version 99",
		`{"date":"W21","format_version":99}`: "upgrade epigram",
		`{"format_version":1,"parts":[`:      "damaged",
		`{}`:                                 "no format_version",
	} {
		if _, err := ReadJSON(strings.NewReader(file)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", file, err, want)
		}
	}
}

func TestAFailedWriteIsReported(t *testing.T) {
	for _, write := range []writer{Summary, Series, Forecast, JSON} {
		in, out := io.Pipe()
		go func() { // takes the header, then fails
			_, _ = in.Read(make([]byte, 2000))
			in.CloseWithError(io.ErrShortWrite)
		}()
		if err := write(out, sample(filled("A", 3))); !errors.Is(err, io.ErrShortWrite) {
			t.Errorf("got %v", err)
		}
	}
}

// BenchmarkSeries has the size of the US counties in July 2020: 3,340 regions of 188 days.
func BenchmarkSeries(b *testing.B) {
	r := sample(slices.Repeat([]report.Region{filled("A", 188)}, 3340)...)
	for b.Loop() {
		if err := Series(io.Discard, r); err != nil {
			b.Fatal(err)
		}
	}
}
