package pdf_test

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"epigram/internal/render/pdf/pdftest"
	"epigram/internal/simulate"
	"epigram/report"
)

func TestThinData(t *testing.T) {
	unpeopled := steady("Plain", 100, 60)
	unpeopled.Population = 0
	for name, region := range map[string]report.Series{
		"one day":       steady("Plain", 100, 1),
		"three days":    steady("Plain", 100, 3),
		"no cases":      steady("Plain", 0, 60),
		"no population": unpeopled,
		"huge counts":   steady("Plain", 1e9, 60),
	} {
		t.Run(name, func(t *testing.T) {
			r := build(t, input(region))
			doc := read(t, r)
			if row := doc.At("Summary").Row("Plain"); len(row) == 0 || row[0] != r.Parts[0].Regions[0].Cases.Format(0) {
				t.Errorf("the summary's row is %q", row)
			}
			for _, o := range r.Parts[0].Omissions {
				_, why, _ := strings.Cut(o.Reason, ": ")
				contains(t, doc.Text(), "("+strings.TrimSuffix(why, ".")+")")
			}
			if text := doc.Text(); strings.Contains(text, "population is not known") || strings.Contains(text, "so real incidence is not estimated") {
				t.Error("a region repeats what its whole part lacks")
			}
			if doc.At("Diagnostic rate") != nil || doc.At("Outcome rates") != nil {
				t.Error("a section without data is printed")
			}
		})
	}
}

func TestOddNames(t *testing.T) {
	long := strings.Repeat("Llanfairpwllgwyngyll", 12)
	printed := map[string]string{
		"ρ": "ρ", "Łódź": "Łódź", "Αττική": "Αττική", "София": "София", `a (b) \ {nb}`: `a (b) \ {nb}`,
		"Ha\u0300 No\u0323\u0302i": "Hà Nội", "tab\tnew\nline\x00": "tab new line", "Fever 🤒": "Fever □", "東京": "□□ (JP-13)", "bad \xff": "",
		long: "", strings.Repeat("Saint Helena, Ascension and ", 9): "",
	}
	in := input()
	in.Title, in.Team, in.Parts[0].Title = "Αναφορά 🤒 "+long, long, long
	for name := range printed {
		region := steady(name, 100, 40)
		if name == "東京" {
			region.Code = "JP-13"
		}
		in.Parts[0].Series = append(in.Parts[0].Series, region)
	}
	doc := read(t, build(t, in))
	for name, want := range printed {
		if want != "" && len(doc.At("Summary").Row(want)) == 0 {
			t.Errorf("%q is not printed as %q", name, want)
		}
	}
	// A viewer sets bookmarks in its own fonts.
	for _, name := range []string{"Łódź", "Αττική", "София", "東京"} {
		if doc.At(name) == nil {
			t.Errorf("%s has no bookmark", name)
		}
	}
}

func TestLabelsFollowTheMethod(t *testing.T) {
	in := simulate.Input()
	in.Parts[0].Series = in.Parts[0].Series[:2]
	in.Method.Counted, in.Method.ActiveDays, in.Method.IFR = "hospital admissions", 7, 0.007
	in.Layout.Palette, in.Layout.DashboardDays = "colorblind", 120
	text := read(t, build(t, in)).Text()
	contains(t, text, "A7", "IFR 0.7%", "hospital admissions", "Dashboard, continued")
	for _, stale := range []string{"A14", "IFR\u00A01%", "Attack rate"} {
		if strings.Contains(text, stale) {
			t.Errorf("the report still says %q", stale)
		}
	}
}

func TestLargePartIsCapped(t *testing.T) {
	in := input(districts(3340, 20)...)
	in.Layout.MaxRegions = 7
	doc := read(t, build(t, in))
	contains(t, doc.Text(), "the 250 at highest risk of 3,340 regions", "the 7 regions at highest risk, of 3,340")
	if doc.At("District 3334") == nil || doc.At("District 3333") != nil {
		t.Error("the pages are not those of the 7 leading regions")
	}
	rows := 0
	for i := range doc.Pages {
		page := &doc.Pages[i]
		if page != doc.At("Summary") && page.Row("Summary, continued") == nil {
			continue
		}
		contains(t, page.Text(), "Attack rate", "Colour scale")
		for _, s := range page.Spans {
			if row := page.Row(s.Text); strings.HasPrefix(s.Text, "District ") && len(row) == 8 && row[7] == "high" {
				rows++
			}
		}
	}
	if rows != 250 {
		t.Errorf("the summary has %d rows under a header, want 250", rows)
	}
}

func TestPartsShareTheLimit(t *testing.T) {
	in := input()
	in.Parts = nil
	for i := range 4 {
		in.Parts = append(in.Parts, report.PartInput{Title: fmt.Sprint("Part ", i+1), Series: districts(30, 8)})
	}
	doc := read(t, build(t, in))
	// Four parts share 120 × 12 ÷ 14 pages, so each gets 25.
	contains(t, doc.Text(), "the 25 regions at highest risk, of 30: fewer than the usual 60")
	// The contents have a row for each part, with the page of each of its sections.
	var want []string
	for _, b := range doc.Bookmarks[slices.IndexFunc(doc.Bookmarks, func(b pdftest.Bookmark) bool { return b.Title == "Part 4" }):] {
		if b.Level == 1 {
			want = append(want, strconv.Itoa(b.Page))
		}
	}
	if got := doc.Pages[0].Row("Part 4"); !slices.Equal(got, want) {
		t.Errorf("the contents give the pages %q for the last part, want %q", got, want)
	}
	if pages := slices.DeleteFunc(doc.Bookmarks, func(b pdftest.Bookmark) bool { return b.Level != 2 }); len(pages) != 100 {
		t.Errorf("%d regions have a page, want 100", len(pages))
	}
}

// 700 a week among a million people is 140 per 100,000 in 14 days, with ρ7 1.
func TestAWeeklySourceHasARowAWeek(t *testing.T) {
	weekly := steady("Plain", 700, 20*7)
	for day := range weekly.Cases {
		if day%7 < 6 {
			weekly.Cases[day] = report.Value{}
		}
	}
	weekly.Weekly = true
	doc := read(t, build(t, input(weekly)))
	dashboard := doc.At("Dashboards")
	for _, day := range []string{"30 Jun 2021", "23 Jun 2021", "7 Apr 2021"} {
		if got, want := dashboard.Row(day), []string{"1.00", "140", "140"}; !slices.Equal(got, want) {
			t.Errorf("the dashboard has %q for the week to %s, want %q", got, day, want)
		}
	}
	if text := doc.Text(); strings.Contains(text, "29 Jun") || strings.Contains(text, "Daily cases") {
		t.Error("the report shows days that were never reported")
	}
}

func TestABusyFrontPageKeepsItsContents(t *testing.T) {
	r := build(t, input(districts(3, 40)...))
	r.Messages = slices.Repeat([]report.Message{{Topic: "Trend", Text: strings.Repeat("Cases are rising. ", 11)}}, 13)
	contains(t, read(t, r).Pages[0].Text(), "Risk diagram", "Contents", "Method")
}

func TestVeryManyPartsEndInSummaries(t *testing.T) {
	in := input()
	in.Parts = nil
	for i := range 31 {
		in.Parts = append(in.Parts, report.PartInput{Title: fmt.Sprint("Part ", i+1), Series: []report.Series{steady(fmt.Sprint("Town ", i+1), 100, 3)}})
	}
	doc := read(t, build(t, in))
	contains(t, doc.Text(), "Town 31", "parts after the first 30 have only their summary")
	has := func(title string) bool {
		return slices.ContainsFunc(doc.Bookmarks, func(b pdftest.Bookmark) bool { return b.Title == title })
	}
	if !has("Town 30") || has("Town 31") {
		t.Errorf("Town 30 has a page: %v, and Town 31: %v", has("Town 30"), has("Town 31"))
	}
}
