package pdf_test

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"gonum.org/v1/plot/vg"

	"epigram/internal/render/pdf"
	"epigram/internal/render/pdf/flow"
	"epigram/internal/render/pdf/pdftest"
	"epigram/internal/render/typeset"
	"epigram/report"
)

func build(t testing.TB, in report.Input) *report.Report {
	t.Helper()
	r, err := report.Build(in)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func write(t testing.TB, r *report.Report) []byte {
	t.Helper()
	var file bytes.Buffer
	if err := pdf.Write(&file, r); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

// read writes the report, checks what must hold of every page, and reads it
// back. go test -artifacts keeps the file, to be looked at.
func read(t *testing.T, r *report.Report) *pdftest.Document {
	t.Helper()
	file := write(t, r)
	if err := os.WriteFile(filepath.Join(t.ArtifactDir(), "report.pdf"), file, 0o600); err != nil {
		t.Fatal(err)
	}
	doc := pdftest.Read(t, file)
	for i := range doc.Pages {
		page := &doc.Pages[i]
		if want := fmt.Sprintf("Page %d of %d", i+1, len(doc.Pages)); !strings.HasSuffix(page.Text(), want) {
			t.Errorf("page %d does not end with %q", i+1, want)
		}
		if marked := strings.HasPrefix(page.Text(), "Simulated data"); marked != r.Simulated {
			t.Errorf("page %d is marked as simulated: %v, want %v", i+1, marked, r.Simulated)
		}
		for _, fault := range faults(page) {
			t.Errorf("page %d: %s", i+1, fault)
		}
	}
	for _, b := range doc.Bookmarks {
		if b.Level == 2 && !strings.Contains(doc.Pages[b.Page-1].Text(), "Outlook.") {
			t.Errorf("%s does not end on its page, %d", b.Title, b.Page)
		}
	}
	return doc
}

// faults lists the text that is too small, outside the margins, or on other text.
func faults(page *pdftest.Page) (found []string) {
	const margin, slack = float64(flow.PageWidth-flow.Width) / 2, 0.5
	ends := make([]float64, len(page.Spans))
	for i, s := range page.Spans {
		ends[i] = s.X + float64(typeset.Style{Size: vg.Length(s.Size), Bold: s.Bold}.Width(s.Text))
		if s.Size < float64(typeset.Smallest) {
			found = append(found, fmt.Sprintf("%q is in %v pt", s.Text, s.Size))
		}
		if s.X < margin-slack || ends[i] > float64(flow.PageWidth)-margin+slack || s.Y < 20 || s.Y > float64(flow.PageHeight)-25 {
			found = append(found, fmt.Sprintf("%q is in the margin", s.Text))
		}
		if strings.Contains(s.Text, "NaN") || strings.Contains(s.Text, "%!") {
			found = append(found, fmt.Sprintf("%q is no text for a reader", s.Text))
		}
		for j, other := range page.Spans[:i] {
			if math.Abs(s.Y-other.Y) < 0.8*min(s.Size, other.Size) && s.X < ends[j]-slack && other.X < ends[i]-slack {
				found = append(found, fmt.Sprintf("%q overlaps %q", s.Text, other.Text))
			}
		}
	}
	return found
}

func contains(t *testing.T, text string, wanted ...string) {
	t.Helper()
	text = strings.ReplaceAll(text, "\u00A0", " ")
	for _, want := range wanted {
		if !strings.Contains(text, strings.ReplaceAll(want, "\u00A0", " ")) {
			t.Errorf("the text lacks %q", want)
		}
	}
}

// steady returns a region of a million people with the same count each day up to 30 June 2021.
func steady(name string, count float64, days int) report.Series {
	counts := make([]float64, days)
	for i := range counts {
		counts[i] = count
	}
	return report.Series{Name: name, Population: 1e6, Start: report.Date(2021, 7, 1) - report.Day(days), Cases: report.Values(counts)}
}

// districts returns n steady regions, the last at the highest risk.
func districts(n, days int) []report.Series {
	regions := make([]report.Series, n)
	for i := range regions {
		regions[i] = steady(fmt.Sprintf("District %d", i+1), float64(10+i), days)
	}
	return regions
}

func input(regions ...report.Series) report.Input {
	return report.Input{Cover: report.Cover{Title: "Daily report"}, Layout: report.DefaultLayout(), Parts: []report.PartInput{{Title: "Districts", Series: regions}}}
}
