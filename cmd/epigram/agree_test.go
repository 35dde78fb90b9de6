package main

import (
	"bytes"
	"fmt"
	"io"
	"net/http"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"epigram/internal/deliver/smtptest"
	"epigram/internal/render/pdf/pdftest"
	"epigram/internal/series"
)

// One run's PDF, workbook, mail and web page must print the figures of its summary.csv.
func TestAllOutputsAgree(t *testing.T) {
	dir, smtp := t.TempDir(), smtptest.Start(t, smtptest.Options{})
	writeText(t, filepath.Join(dir, "config.yaml"), fmt.Sprintf(`
sources: {made-up: {simulate: true}}
mail: {host: %s, port: %d, ca_file: '%s', from: reports@example.org}
reports:
  demo:
    parts: [{total: true}]
    deliver: [mail: {to: [a@example.org], attach: [pdf, xlsx]}]
`, smtp.Host, smtp.Port, smtp.CAFile))
	epigram(t, dir, "run")
	mail := smtp.To("a@example.org")[0]
	summary := readRows(t, filepath.Join(dir, "output", "demo", "2025-10-24", "summary.csv"))

	book, err := excelize.OpenReader(bytes.NewReader(mail.Files["demo-2025-10-24.xlsx"]))
	if err != nil {
		t.Fatal(err)
	}
	sheet, err := book.GetRows(book.GetSheetName(0))
	if err != nil {
		t.Fatal(err)
	}
	var sheetText strings.Builder
	for _, cells := range sheet {
		sheetText.WriteString(strings.Join(cells, " ") + "\n")
	}
	response, err := http.Get(serveIn(t, dir) + "/reports/demo")
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	page, err := io.ReadAll(response.Body)
	if err != nil {
		t.Fatal(err)
	}

	const inMail = 5 // it has only the top of the table
	for name, output := range map[string]struct {
		text string
		rows []row
	}{
		"PDF":        {pdftest.Read(t, mail.Files["demo-2025-10-24.pdf"]).At("Summary").Text(), summary},
		"workbook":   {sheetText.String(), summary},
		"web page":   {tableText(string(page)), summary},
		"HTML mail":  {tableText(mail.HTML), summary[:inMail]},
		"plain mail": {mail.Text, summary[:inMail]},
	} {
		for _, r := range output.rows {
			figure := func(column string, decimals int) string { return series.Of(r.number(t, column)).Format(decimals) }
			want := []string{figure("a14", 1), figure("rho7", 2), figure("epg", 0), r["risk"]}
			if !hasLine(output.text, r["region"], want) {
				t.Errorf("the %s has no line with %s and %q", name, r["region"], want)
			}
		}
	}
}

// tableText puts each row of an HTML table on a line.
func tableText(html string) string {
	rows := strings.ReplaceAll(strings.Join(strings.Fields(html), " "), "</tr>", "\n")
	return regexp.MustCompile(`<[^>]*>`).ReplaceAllString(rows, " ")
}

func hasLine(text, name string, words []string) bool {
	for line := range strings.Lines(text) {
		found := strings.Fields(line)
		if strings.Contains(line, name) && !slices.ContainsFunc(words, func(w string) bool { return !slices.Contains(found, w) }) {
			return true
		}
	}
	return false
}
