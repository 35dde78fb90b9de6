// Package export writes a report for programs, as CSV and JSON, and reads it back.
package export

import (
	"io"
	"slices"
	"strconv"
	"strings"

	"epigram/internal/parallel"
	"epigram/internal/series"
	"epigram/report"
)

// batch is the number of regions whose rows are held in memory at once.
const batch = 64

// writeCSV writes a header and every region's rows. The function rows appends
// them, each beginning with who: the part, region and code.
func writeCSV(w io.Writer, r *report.Report, header []string, rows func(b, who []byte, region *report.Region) []byte) error {
	if _, err := io.WriteString(w, "part,region,code,"+strings.Join(header, ",")+"\n"); err != nil {
		return err
	}
	var buffers [batch][]byte
	for i := range r.Parts {
		part := &r.Parts[i]
		for regions := range slices.Chunk(slices.Collect(part.All), batch) {
			// Printing numbers is nearly all of the work.
			parallel.Each(len(regions), func(j int) {
				buffers[j] = rows(buffers[j][:0], identify(part, regions[j]), regions[j])
			})
			for _, b := range buffers[:len(regions)] {
				if _, err := w.Write(b); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

// identify returns the first three fields of a region's rows.
func identify(p *report.Part, r *report.Region) []byte {
	b := appendText(nil, p.Title)
	b = appendText(append(b, ','), r.Name)
	return appendText(append(b, ','), r.Code)
}

// appendText writes a field of free text. What a spreadsheet would run as a
// formula gets an apostrophe in front. So does such text that has apostrophes
// in front already, which keeps different names different.
func appendText(b []byte, text string) []byte {
	if bare := strings.TrimLeft(text, "'"); bare != "" && strings.IndexByte("=+-@\t\r", bare[0]) >= 0 {
		text = "'" + text
	}
	if !strings.ContainsAny(text, ",\"\r\n") {
		return append(b, text...)
	}
	return append(b, `"`+strings.ReplaceAll(text, `"`, `""`)+`"`...)
}

// appendValue is Value.Append, but quicker for counts.
func appendValue(b []byte, v series.Value) []byte {
	if x := v.Float(); x > -1e15 && x < 1e15 && x == float64(int64(x)) {
		return strconv.AppendInt(b, int64(x), 10)
	}
	return v.Append(b)
}

// marks are the last columns of series.csv and forecast.csv.
var marks = []string{"aggregate", "simulated"}

// appendMarks ends a row with the marks.
func appendMarks(b []byte, r *report.Report, region *report.Region) []byte {
	b = strconv.AppendBool(append(b, ','), region.Aggregate)
	b = strconv.AppendBool(append(b, ','), r.Simulated)
	return append(b, '\n')
}
