package export

import (
	"io"

	"epigram/internal/forecast"
	"epigram/internal/series"
	"epigram/report"
)

// Forecast writes forecast.csv: a row for each region, target date and quantile.
func Forecast(w io.Writer, r *report.Report) error {
	var levels [len(forecast.Levels)]string
	for i, level := range forecast.Levels {
		levels[i] = "," + series.Of(level).String() + ","
	}
	header := append([]string{"target", "target_date", "quantile", "value"}, marks...)
	return writeCSV(w, r, header, func(b, who []byte, region *report.Region) []byte {
		for _, t := range region.Forecast.Targets {
			start := string(who) + ",cases_7d," + t.Date.String()
			for i, q := range t.Quantiles {
				b = append(append(b, start...), levels[i]...)
				b = appendMarks(appendValue(b, series.Of(q)), r, region)
			}
		}
		return b
	})
}
