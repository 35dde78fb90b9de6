package report_test

import (
	"encoding/json"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"epigram/internal/simulate"
	"epigram/report"
)

var start = report.Date(2025, time.January, 1)

// region has 100,000 people, so its A14 is the sum of its last 14 counts.
func region(name string, days int, count func(day int) float64) report.Series {
	counts := make([]float64, days)
	for day := range counts {
		counts[day] = count(day)
	}
	return report.Series{Name: name, Population: 100_000, Start: start, Cases: report.Values(counts)}
}

func steady(n float64) func(int) float64 { return func(int) float64 { return n } }

func build(t *testing.T, in report.Input) *report.Report {
	t.Helper()
	r, err := report.Build(in)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func of(series ...report.Series) report.Input {
	return report.Input{Parts: []report.PartInput{{Series: series}}}
}

func said(r *report.Report) string {
	text := r.Headline
	for _, m := range r.Messages {
		text += "\n" + m.Topic + ": " + m.Text
	}
	return text
}

func wantSaid(t *testing.T, r *report.Report, wants ...string) {
	t.Helper()
	for _, want := range wants {
		if !strings.Contains(said(r), want) {
			t.Errorf("missing %q in:\n%s", want, said(r))
		}
	}
}

func TestRankingTotalsAndMessages(t *testing.T) {
	world, nameless := region("World", 60, steady(9000)), region("Uncounted", 60, steady(500))
	world.Aggregate, nameless.Population = true, 0
	in := of(region("Calm", 60, steady(3)), region("Gone", 35, steady(900)), world, nameless,
		region("Slow", 58, steady(50)), region("Busy", 60, steady(80)))
	in.Parts[0].Total = true
	r := build(t, in)

	var names []string
	for region := range r.Parts[0].All {
		names = append(names, region.Name)
	}
	if want := []string{"Busy", "Slow", "Calm", "Uncounted", "Gone", "World", "Total"}; !slices.Equal(names, want) {
		t.Errorf("order %q, want %q", names, want)
	}
	if got, want := r.Parts[0].Totals[1].Cases.Float(), 60.0*(3+500+80)+35*900+58*50; got != want {
		t.Errorf("the total has %v cases, want %v, without the aggregate", got, want)
	}
	wantSaid(t, r, "Busy and Slow are at high risk. New cases are level with last week.",
		"Busy (EPG 1,120) and Slow (EPG 700)",           // 14 × 80 and 14 × 50
		"about 4,430 cases, as many as the week before", // 7 × (3 + 500 + 50 + 80)
		"last report: Slow (to 27 Feb)", "no risk level: Gone")
}

func TestChangesAndAlertsReachTheMessages(t *testing.T) {
	// In the last week the EPG of Up goes from 86 to 147, and that of Down from 88 to 49.
	r := build(t, of(
		region("Up", 60, func(day int) float64 { return 0.12 * math.Pow(1.08, float64(day)) }),
		region("Down", 60, func(day int) float64 { return 400 * math.Pow(0.92, float64(day)) })))
	wantSaid(t, r, "rose in Up (now high)", "fell in Down (now moderate)", "in 1 of the 2 regions and falling (under 0.9) in 1")

	r = build(t, of(region("Long rise", 60, func(day int) float64 { return 20 + float64(day) })))
	wantSaid(t, r, "Urgent, after 14 days or more with no reduction: Long rise")
}

func TestWordingFollowsTheSettings(t *testing.T) {
	in := of(region("A", 60, steady(40)), region("B", 60, steady(6)))
	in.Method = report.DefaultMethod()
	in.Method.Disease, in.Method.Counted, in.Method.ActiveDays = "influenza", "admissions", 7
	r := build(t, in)
	text := said(r)
	for _, e := range r.Explanations {
		text += e.Title + e.Text
	}
	if r.Title != "Influenza report" || strings.Contains(text, "A14") || !strings.Contains(text, "That level was set for COVID-19 cases.") || strings.Count(said(r), "cases") != 1 || !strings.Contains(text, "A7 is the number of admissions") {
		t.Errorf("%s\n%s", r.Title, text)
	}

	in.Templates = fstest.MapFS{"report/x.tmpl": {Data: []byte(`{{define "headline"}}Hoy: {{names 1 byName .High}}{{end}}
		{{define "messages"}}{{message "Tema" "good" "headline" .}}{{end}} {{define "explanations"}}{{end}}`)}}
	wantSaid(t, build(t, in), "Hoy: A\nTema: Hoy: A")
}

func TestSectionsWithNoDataAreLeftOutWithAReason(t *testing.T) {
	s := region("A", 60, steady(40))
	s.Population = 0
	part := &build(t, of(s)).Parts[0]
	for _, section := range []report.Section{report.SectionRates, report.SectionDeaths, report.SectionEstimates, report.SectionOutcomes} {
		if part.Has(section) {
			t.Errorf("has %s", section)
		}
	}
	if !part.Has(report.SectionWarning) || !strings.Contains(part.Omissions[0].Reason, "no region has a population") {
		t.Errorf("%+v", part.Omissions)
	}
}

func TestAStalePartIsSaid(t *testing.T) {
	in := of(region("A", 60, steady(40)))
	in.Parts = append(in.Parts, report.PartInput{Title: "Ours", Stale: "The file was not there."})
	r := build(t, in)
	if m := r.Messages[0]; m.Part != "Ours" || m.Text != "The file was not there." {
		t.Errorf("%+v", r.Messages)
	}
}

func TestTheSmallestInputsGiveAWholeReport(t *testing.T) {
	for _, s := range []report.Series{region("One day", 1, steady(5)), region("Zeros", 90, steady(0)), region("Negative", 20, steady(-1))} {
		r := build(t, of(s))
		encoded, err := json.Marshal(r)
		if err != nil || r.Headline == "" || strings.Contains(string(encoded), "NaN") || strings.Contains(said(r), "<no value>") {
			t.Errorf("%s: %v\n%s", s.Name, err, said(r))
		}
	}
}

func TestDataAfterTheDateChangeNothing(t *testing.T) {
	const days = 200
	whole, cut := simulate.Input(), simulate.Input()
	whole.Date = simulate.Start + days - 1
	for i := range cut.Parts[0].Series {
		s := &cut.Parts[0].Series[i]
		s.Cases, s.Deaths, s.Recovered = s.Cases[:days], s.Deaths[:days], s.Recovered[:days]
	}
	if !reflect.DeepEqual(build(t, whole), build(t, cut)) {
		t.Error("the reports differ")
	}
	if !reflect.DeepEqual(whole.Parts, simulate.Input().Parts) {
		t.Error("Build changed its input")
	}
}

func TestBadInput(t *testing.T) {
	a := region("A", 5, steady(1))
	early, badMethod := of(a), of(a)
	early.Date = start - 1
	badMethod.Method.IFR = 0.02
	for want, in := range map[string]report.Input{
		"no parts":              {},
		"no regions":            of(),
		`two regions are named`: of(a, a),
		"no start day":          of(report.Series{Name: "A"}),
		"has no counts":         of(report.Series{Name: "A", Start: start}),
		"before the data":       early,
		"method.":               badMethod,
	} {
		if _, err := report.Build(in); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func TestTheHeadlineHidesNoHighRisk(t *testing.T) {
	tiny := region("Tiny", 60, steady(1))
	tiny.Population = 1000
	in := of(region("Calm", 60, steady(3)), region("Busy", 60, steady(80)), tiny)
	wantSaid(t, build(t, in), "2 of 3 regions are at high risk, 1 of them on few cases.")

	in.Parts = append([]report.PartInput{{Title: "Home", Series: []report.Series{region("Quiet", 60, steady(3))}}}, in.Parts...)
	wantSaid(t, build(t, in), "Home: Quiet is at moderate risk.", "Elsewhere, Busy is at high risk.")
}

func TestTheDegreeFollowsItsScale(t *testing.T) {
	in := of(region("A", 30, steady(0.15)))
	in.Method = report.DefaultMethod()
	for scale, want := range map[float64]float64{1: 2, 0.02: 7} { // 0.15 ÷ 0.02 = 7.5, between 5 and 8
		in.Method.DegreeScale = scale
		if got := build(t, in).Parts[0].Regions[0].Degree.Float(); got != want {
			t.Errorf("scale %v: degree %v, want %v", scale, got, want)
		}
	}
}
