// Package xlsx writes a report as an Excel workbook.
package xlsx

import (
	"fmt"
	"image/color"
	"io"
	"time"

	"github.com/xuri/excelize/v2"

	"epigram/internal/render/column"
	"epigram/internal/render/palette"
	"epigram/report"
)

// limits are the most rows and columns that a sheet can have.
type limits struct{ rows, columns int }

// book is a workbook being written.
type book struct {
	file    *excelize.File
	report  *report.Report
	columns column.List
	palette palette.Palette
	limits  limits

	styles map[look]int
	fills  map[color.NRGBA]int
	sheets int
	// leftOut are sentences on what the sheets lack, for the last one.
	leftOut []entry
	// err is the first failure. It spares each of excelize's many calls a check.
	err error
}

// Write writes the workbook. The same report always gives the same bytes.
func Write(w io.Writer, r *report.Report) error {
	return write(w, r, limits{excelize.TotalRows, excelize.MaxColumns})
}

func write(w io.Writer, r *report.Report, l limits) error {
	b := &book{
		file: excelize.NewFile(), report: r, limits: l, styles: map[look]int{}, fills: map[color.NRGBA]int{},
		columns: column.All(r.Method), palette: palette.Named(r.Layout.Palette),
	}
	defer b.file.Close() // removes the temporary files of large sheets
	b.file.SetZipWriter(newArchive)

	for i := range r.Parts {
		b.summary(&r.Parts[i])
		b.dashboard(&r.Parts[i])
	}
	b.diagnosticRate()
	b.estimates()
	b.earlyWarning()
	b.outcomes()
	b.weekdays()
	b.sensitivity()
	b.forecast()
	b.gompertz()
	b.record()
	b.notes()
	b.about()

	made := r.Date.Time().Format(time.RFC3339)
	b.check(b.file.SetDocProps(&excelize.DocProperties{
		Title: clip(r.Title, 255), Creator: clip(r.Team, 255), LastModifiedBy: "epigram", Created: made, Modified: made,
	}))
	if b.err == nil {
		b.check(b.file.Write(w))
	}
	if b.err != nil {
		return fmt.Errorf("workbook: %w", b.err)
	}
	return nil
}

func (b *book) check(err error) {
	if b.err == nil {
		b.err = err
	}
}

// leaveOut notes for the About sheet what another sheet lacks, and returns the sentence.
func (b *book) leaveOut(sheet, format string, args ...any) string {
	sentence := fmt.Sprintf(format, args...)
	b.leftOut = append(b.leftOut, says(sheet, sentence))
	return sentence
}
