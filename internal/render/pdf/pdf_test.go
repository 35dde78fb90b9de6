package pdf_test

import (
	"bytes"
	"fmt"
	"image"
	"image/jpeg"
	"image/png"
	"io"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"epigram/internal/render/column"
	"epigram/internal/render/pdf"
	"epigram/internal/simulate"
	"epigram/report"
)

func TestFullReport(t *testing.T) {
	r := simulate.Report()
	doc, part := read(t, r), &r.Parts[0]

	t.Run("the front page tells the story", func(t *testing.T) {
		front := doc.Pages[0].Text()
		contains(t, front, r.Title, r.Date.Long(), r.Headline, "Risk diagram", "Contents")
		for _, m := range r.Messages {
			contains(t, front, m.Topic+" "+m.Text)
		}
		if want := r.Title + ", " + r.Date.Long(); doc.Title != want {
			t.Errorf("the document's title is %q, want %q", doc.Title, want)
		}
	})
	t.Run("the contents give and lead to each section's page", func(t *testing.T) {
		var want []int
		for _, b := range doc.Bookmarks[1:] {
			if b.Level < 2 {
				want = append(want, b.Page)
				contains(t, doc.Pages[0].Text(), b.Title+" "+strconv.Itoa(b.Page))
			}
		}
		if got := slices.Sorted(slices.Values(doc.Pages[0].Links)); !slices.Equal(got, want) {
			t.Errorf("the links lead to pages %v, want %v", got, want)
		}
	})
	t.Run("each section is on its bookmark's page", func(t *testing.T) {
		for _, title := range []string{"Summary", "Ranking and trends", "Diagnostic rate", "Estimated infections", "Early warning",
			"Outcome rates", "Next week", "Gompertz curves", "Data notes", "Method", "Sources"} {
			if page := doc.At(title); page == nil || page.Row(title) == nil {
				t.Errorf("no bookmark leads to the heading %q", title)
			}
		}
		contains(t, doc.Text(), "How recent forecasts fared", "IFR 1%", "Left out: The age-adjusted fatality ratio (the source has no age structure).", r.Sources[0].Credit)
		contains(t, doc.At("Method").Text(), r.Explanations[0].Text)
	})
	t.Run("each region has its row and a page of vector figures", func(t *testing.T) {
		for region := range part.All {
			var want []string
			if region.Late {
				want = append(want, "to "+region.DataThrough.Short())
			}
			for _, c := range column.Summary(r.Method) {
				want = append(want, c.Text(region))
			}
			if got := doc.At("Summary").Row(region.Name); !slices.Equal(got, want) {
				t.Errorf("%s's row is %q, want %q", region.Name, got, want)
			}
			page := doc.At(region.Name)
			contains(t, page.Text(), region.Name, "Risk diagram", "data to "+region.DataThrough.Long(), "Outlook.")
			if page.Paths < 100 {
				t.Errorf("%s's page has only %d shapes", region.Name, page.Paths)
			}
		}
		for i, page := range doc.Pages {
			if page.Images > 0 {
				t.Errorf("page %d has a raster image", i+1)
			}
		}
	})
}

// 100 cases a day for 60 days among a million people: 6,000 cases, or 600 per
// 100,000; 1,400 in 14 days, or 140; ρ7 1 and so EPG 140; 10 a day is degree 8.
func TestFiguresOfASteadyEpidemic(t *testing.T) {
	doc := read(t, build(t, input(steady("Plain", 100, 60))))
	if got, want := doc.At("Summary").Row("Plain"), []string{"6,000", "600.0", "1,400", "140.0", "1.00", "140", "8", "high"}; !slices.Equal(got, want) {
		t.Errorf("the summary's row is %q, want %q", got, want)
	}
	dashboard := doc.At("Dashboards")
	// 12 May is the 50th day back from 30 June.
	for _, day := range []string{"Wed 30 Jun", "Tue 1 Jun"} {
		if got, want := dashboard.Row(day), []string{"1.00", "140", "140"}; !slices.Equal(got, want) {
			t.Errorf("the dashboard has %q on %s, want %q", got, day, want)
		}
	}
	if dashboard.Row("Wed 12 May") == nil || dashboard.Row("Tue 11 May") != nil {
		t.Error("the dashboard does not begin on 12 May")
	}
}

func TestSameReportSameBytes(t *testing.T) {
	in := input(districts(3, 40)...)
	in.Logo = logo(t, png.Encode)
	r := build(t, in)
	first := write(t, r)
	for range 4 {
		if !bytes.Equal(write(t, r), first) {
			t.Fatal("the bytes differ")
		}
	}
	if n := bytes.Count(first, []byte("Date (D:20210630000000)")); n != 2 {
		t.Errorf("%d of the creation and modification dates are the report's, want both", n)
	}
}

func logo(t *testing.T, encode func(io.Writer, image.Image) error) []byte {
	t.Helper()
	var file bytes.Buffer
	// maroto cannot read 16 bits a channel by itself.
	if err := encode(&file, image.NewGray16(image.Rect(0, 0, 900, 300))); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func TestCover(t *testing.T) {
	in := input(districts(3, 40)...)
	in.Team, in.Remarks, in.Logo = "Servei de Vigilància", []string{"Rebuilt from the data of 1 July."}, logo(t, png.Encode)
	in.Commentary = "First thought,\r\non two lines.\r\n\r\n- an item\r\n- another"
	doc := read(t, build(t, in))
	front := doc.Pages[0]
	contains(t, front.Text(), in.Team, in.Remarks[0], "First thought, on two lines.")
	if front.Images != 1 || doc.Author != in.Team || front.Row("- another") == nil {
		t.Errorf("%d images, author %q, list item %v", front.Images, doc.Author, front.Row("- another"))
	}

	in.Logo = logo(t, func(w io.Writer, m image.Image) error { return jpeg.Encode(w, m, nil) })
	in.Commentary = ""
	for i := range 2000 {
		in.Commentary += fmt.Sprintf("word%d ", i)
	}
	doc = read(t, build(t, in))
	contains(t, doc.Pages[0].Text(), "Risk diagram", "Commentary 2")
	if n := strings.Count(doc.Text(), " word"); n != 2000 {
		t.Errorf("%d of the commentary's 2000 words are printed", n)
	}

	in.Logo = []byte("<html>")
	if err := pdf.Write(io.Discard, build(t, in)); err == nil || !strings.Contains(err.Error(), "logo") {
		t.Errorf("a logo that is no image gives %v", err)
	}
}

func TestSourcesAndStaleParts(t *testing.T) {
	in := input(steady("Plain", 100, 40))
	in.Parts = append(in.Parts, report.PartInput{Title: "Abroad", Stale: "The publisher's file could not be fetched."})
	source := report.Source{
		Name: "ministry", Credit: "The ministry; CC BY 4.0.", Stale: "A copy of 29 June is used.",
		Reading: []string{"Counts are daily."}, Warnings: []string{"Two rows have no date."},
		Files: []report.File{{
			Location: "https://example.org/" + strings.Repeat("long/", 60), SHA256: strings.Repeat("ab", 32),
			Retrieved: time.Date(2021, 6, 30, 13, 5, 0, 0, time.UTC),
		}},
	}
	in.Sources = []report.Source{source}
	doc := read(t, build(t, in))
	contains(t, doc.At("Abroad").Text(), in.Parts[1].Stale, "no figures")
	contains(t, doc.Text(), source.Credit, source.Stale, source.Reading[0], source.Warnings[0], source.Files[0].SHA256, "30 June 2021 at 13:05 UTC")
}

func TestAgesAndCaveats(t *testing.T) {
	in := simulate.Input()
	in.Parts[0].Series = in.Parts[0].Series[:3]
	for i := range in.Parts[0].Series {
		s := &in.Parts[0].Series[i]
		s.Caveat = fmt.Sprintf("Deaths include %d care homes.", i+2)
		for from := 0; from <= 80; from += 10 {
			s.Ages = append(s.Ages, report.AgeBand{From: from, Share: 1})
		}
	}
	r := build(t, in)
	page := read(t, r).At("Diagnostic rate")
	contains(t, page.Text(), "Relative fatality", "counted alike everywhere")
	for i, s := range in.Parts[0].Series {
		contains(t, page.Text(), s.Caveat, r.Parts[0].Regions[i].RelativeCFRReported.Format(2))
	}
}

func TestLateAndSilentRegions(t *testing.T) {
	late, silent := steady("Tardy", 100, 60), steady("Mute", 100, 60)
	late.Cases, silent.Cases = late.Cases[:58], silent.Cases[:40]
	r := build(t, input(steady("Plain", 100, 60), late, silent))
	doc := read(t, r)
	if row := doc.At("Summary").Row("Tardy"); row[0] != "to 28 Jun" {
		t.Errorf("the late region's row is %q", row)
	}
	if row := doc.At("Summary").Row("Mute"); row[0] != "to 10 Jun" || row[len(row)-1] != "no reports" {
		t.Errorf("the silent region's row is %q", row)
	}
	contains(t, doc.At("Mute").Text(), "no reports since 10 June 2021")
	contains(t, doc.At("Data notes").Text(), "No longer reporting Mute:", "Late Tardy:")
}

func BenchmarkWrite(b *testing.B) {
	for _, size := range []int{32, 250} {
		in := simulate.Input()
		seeds := in.Parts[0].Series
		in.Parts[0].Series = nil
		for i := range size {
			s := seeds[i%len(seeds)]
			s.Name += " " + strconv.Itoa(i)
			in.Parts[0].Series = append(in.Parts[0].Series, s)
		}
		r := build(b, in)
		b.Run(fmt.Sprintf("regions=%d", size), func(b *testing.B) {
			b.ReportAllocs()
			var file []byte
			for b.Loop() {
				file = write(b, r)
			}
			b.ReportMetric(float64(len(file))/1e6, "MB/file")
		})
	}
}
