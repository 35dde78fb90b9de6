package export

import (
	"io"
	"slices"
	"time"

	"epigram/internal/index"
	"epigram/internal/render/column"
	"epigram/internal/series"
	"epigram/report"
)

// Series writes series.csv: a row for each region and day.
func Series(w io.Writer, r *report.Report) error {
	columns := seriesColumns(r.Method)
	header := []string{"date"}
	for _, c := range columns {
		header = append(header, c.Key)
	}
	header = slices.Concat(header, []string{"risk", "alert"}, marks)

	return writeCSV(w, r, header, func(b, who []byte, region *report.Region) []byte {
		d := &region.Daily
		values := make([][]series.Value, len(columns))
		for i, c := range columns {
			values[i] = *c.Series(d)
		}
		for day := d.Start; day < d.Start+series.Day(d.Len); day++ {
			b = day.Time().AppendFormat(append(append(b, who...), ','), time.DateOnly)
			for _, v := range values {
				b = appendValue(append(b, ','), index.At(v, d.Start, day))
			}
			b = append(append(b, ','), index.At(d.Risk, d.Start, day)...)
			b = append(append(b, ','), index.At(d.Alert, d.Start, day)...)
			b = appendMarks(b, r, region)
		}
		return b
	})
}

func seriesColumns(m report.Method) column.List {
	return slices.DeleteFunc(column.All(m), func(c column.Column) bool { return c.Series == nil })
}
