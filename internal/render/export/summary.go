package export

import (
	"io"
	"slices"
	"strconv"

	"epigram/internal/render/column"
	"epigram/internal/series"
	"epigram/report"
)

// Summary writes summary.csv: a row for each region and total, in the report's order.
func Summary(w io.Writer, r *report.Report) error {
	fields := summaryFields(r)
	header := make([]string, len(fields))
	for i, f := range fields {
		header[i] = f.key
	}
	return writeCSV(w, r, header, func(b, who []byte, region *report.Region) []byte {
		b = append(b, who...)
		for _, f := range fields {
			b = f.write(append(b, ','), region)
		}
		return append(b, '\n')
	})
}

// field is a column of summary.csv.
type field struct {
	key   string
	write func([]byte, *report.Region) []byte
}

func summaryFields(rep *report.Report) []field {
	type region = *report.Region
	states := []field{
		flag("controlled", func(r region) bool { return r.Controlled }),
		flag("few_cases", func(r region) bool { return r.FewCases }),
		flag("weak_estimate", func(r region) bool { return r.WeakEstimate }),
		flag("recent_rate_used", func(r region) bool { return r.RecentRateUsed }),
		flag("late", func(r region) bool { return r.Late }),
		flag("silent", func(r region) bool { return r.Silent }),
		flag("weekly", func(r region) bool { return r.Weekly }),
		flag("country", func(r region) bool { return r.Country }),
		flag("aggregate", func(r region) bool { return r.Aggregate }),
		flag("simulated", func(region) bool { return rep.Simulated }),
	}
	fields := []field{
		number("population", func(r region) series.Value { return r.Population }),
		text("data_through", func(r region) string { return r.DataThrough.String() }),
	}
	for _, c := range column.All(rep.Method) {
		switch {
		case slices.ContainsFunc(states, func(f field) bool { return f.key == c.Key }):
			// People read yes or no, scripts true or false.
		case c.Value != nil:
			fields = append(fields, number(c.Key, c.Value))
		case c.Word != nil:
			fields = append(fields, text(c.Key, c.Word))
		}
	}
	fields = append(fields,
		text("wave_start", func(r region) string { return r.WaveStart.String() }),
		number("high_risk_chance", func(r region) series.Value { return r.Forecast.HighRisk }),
		text("risk_week_ago", func(r region) string { return string(r.RiskWeekAgo) }),
		text("report_date", func(region) string { return rep.Date.String() }),
	)
	return append(append(fields, states...), text("notes", column.Notes))
}

func number(key string, get func(*report.Region) series.Value) field {
	return field{key, func(b []byte, r *report.Region) []byte { return appendValue(b, get(r)) }}
}

func text(key string, get func(*report.Region) string) field {
	return field{key, func(b []byte, r *report.Region) []byte { return appendText(b, get(r)) }}
}

func flag(key string, get func(*report.Region) bool) field {
	return field{key, func(b []byte, r *report.Region) []byte { return strconv.AppendBool(b, get(r)) }}
}
