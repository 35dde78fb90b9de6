package job

import (
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"epigram/internal/series"
	"epigram/internal/sharedtest"
	"epigram/report"
)

// The figures for 22 May are those of the published report of that day. ECDC
// revised Spain's counts on the next; the later figures are sums over that file.
func TestSpainAsKnownAndAsRevised(t *testing.T) {
	m := newTeam(t, "method: {repair: false}, parts: [{source: main, regions: [ES, IT]}]")
	for day := may22; day <= may22+1; day++ {
		m.hands.set(day, 12)
		m.write("main.csv", string(sharedtest.Read(t, fmt.Sprintf("data/ecdc/%s.csv", day))))
		m.run()
	}
	for data, want := range map[Vintage]struct{ cases, rho7 float64 }{AsKnown: {233_037, 0.66}, Latest: {234_824, 0.80}} {
		regions := m.regenerate(RegenerateOptions{From: may22, Data: data, Out: m.path(string(data))}).Report.Parts[0].Regions
		spain := regions[slices.IndexFunc(regions, func(r report.Region) bool { return r.Code == "ES" })]
		if spain.Cases.Or(0) != want.cases || math.Abs(spain.Rho7.Or(0)-want.rho7) > 0.005 {
			t.Errorf("%s: %v cases and ρ7 %v, want %v", data, spain.Cases, spain.Rho7, want)
		}
	}
	if m.read("as-known/summary.csv") != m.read("output/daily/2020-05-22/summary.csv") {
		t.Error("as known differs from the first summary.csv")
	}
}

func TestAsKnownOutlastsNewDataAndSettings(t *testing.T) {
	m := newTeam(t, toAnn)
	m.run()
	m.advance(may22+1, 110)
	m.run()
	const folder = "output/daily/2020-05-23/"
	summary, figures := m.read(folder+"summary.csv"), m.read(folder+"report.json")
	holds(t, summary, "Since the report of 22 May the publisher revised")

	m.configure(oneSource, toAnn+", title: Renamed, method: {ifr: 0.02}")
	m.write("main.csv", table(may22+1, 120))
	m.run()
	m.advance(may22+2, 130)
	latest := m.regenerate(RegenerateOptions{From: may22 + 1, Data: Latest}).Report
	if got := latest.Parts[0].Regions[0].Cases.Or(0); got != 29*130 || latest.Title != "Renamed" { // 29 days of the newest file reach 23 May
		t.Errorf("the latest data give %v cases under %q", got, latest.Title)
	}
	m.regenerate(RegenerateOptions{From: may22 + 1})
	if m.read(folder+"summary.csv") != summary || m.read(folder+"report.json") != figures {
		t.Error("as known differs from the first run")
	}
	m.got(ann, 2)
	errorWith(t, m.Regenerate(t.Context(), "daily", RegenerateOptions{From: may22, Data: Latest, Out: m.path("output/daily/2020-05-22")}), "may have been sent")
}

func TestImportedCopiesServeDatesWithoutARun(t *testing.T) {
	m := newTeam(t, toAnn)
	m.run()
	bring := func(last series.Day, north int, known series.Day) (bool, error) {
		m.write("old.csv", table(last, north))
		_, added, err := m.Import(t.Context(), "main", ImportOptions{Files: []string{m.path("old.csv")}, KnownAt: known.Time()})
		return added, err
	}
	for i, back := range []series.Day{2, 5, 5} {
		if added, err := bring(may22-back, int(back), may22-back); err != nil || added != (i < 2) {
			t.Errorf("import %d: %v, %v", i, added, err)
		}
	}
	_, err := bring(may22, 1, may22-9)
	errorWith(t, err, "cannot have been known")

	north := func(r *report.Report) float64 {
		regions := r.Parts[0].Regions
		return regions[slices.IndexFunc(regions, func(r report.Region) bool { return r.Name == "North" })].A14.Or(0) / 14
	}
	var got []float64
	var done []int
	noError(t, m.Regenerate(t.Context(), "daily", RegenerateOptions{
		From: may22 - 6, To: may22 - 1, Out: m.path("range"),
		Progress: func(s Step) { done = append(done, s.Done*100+s.Total) },
		Each: func(res *Result) {
			got = append(got, math.Round(north(res.Report)))
			holds(t, strings.Join(res.Report.Remarks, ""), "retrieved on")
		},
	}))
	if !slices.Equal(got, []float64{5, 5, 2, 2, 2, 100}) || !slices.Equal(slices.Compact(done), []int{6, 106, 206, 306, 406, 506}) {
		t.Errorf("North's daily cases are %v; progress was %v", got, done)
	}
	holds(t, m.read("range/2020-05-16/report.json"), "retrieved on 17 May 2020")

	noError(t, os.Remove(m.path("main.csv")))
	res := m.regenerate(RegenerateOptions{From: may22 - 5, Data: Latest})
	if holds(t, strings.Join(res.Warnings, ""), "The archive is used"); math.Round(north(res.Report)) != 100 {
		t.Error("an import became the latest data")
	}
	errorWith(t, m.Regenerate(t.Context(), "daily", RegenerateOptions{From: may22 - 1, To: may22 + 365}), "no copy of main covers 2021-05-22")
	m.folders("2020-05-17", "2020-05-22")
	m.got(ann, 1)
}

func TestAsKnownKeepsTheWordingOfItsDay(t *testing.T) {
	m := newTeam(t, onePart)
	noError(t, os.MkdirAll(m.path("own/report"), 0o750))
	m.write("config.yaml", m.read("config.yaml")+"templates: own\n")
	m.reopen()
	for _, headline := range []string{"Then", "Now"} {
		m.write("own/report/messages.tmpl", `{{define "headline"}}`+headline+`{{end}}{{define "messages"}}{{.Title}}{{end}}`)
		holds(t, m.run().Report.Headline, headline)
	}
	holds(t, m.regenerate(RegenerateOptions{From: may22, Data: Latest}).Report.Headline, "Now")
	m.configure(oneSource, onePart)
	holds(t, m.regenerate(RegenerateOptions{From: may22}).Report.Headline, "Then")
}
