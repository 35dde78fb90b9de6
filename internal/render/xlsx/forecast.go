package xlsx

import (
	"slices"

	"epigram/internal/forecast"
	"epigram/internal/index"
	"epigram/internal/render/column"
	"epigram/internal/series"
	"epigram/report"
)

func (b *book) forecast() {
	m, date := b.report.Method, b.report.Date
	t := b.section("Forecast", "Forecast of reported "+m.Counted, report.SectionForecast, func(r region) bool {
		return len(r.Forecast.Targets) > 0 || r.Forecast.Reason != ""
	})
	t.remark = "The count should fall between the 50% bounds half of the time, and between the 95% bounds 19 times in 20."
	t.figures(column.Column{Label: series.Capital(m.Counted), Unit: "last 7 days", Value: func(r region) value {
		return series.Of(7 * index.At(r.Daily.MeanCases, r.Daily.Start, r.DataThrough).Float())
	}})
	for _, end := range []series.Day{date + 7, date + 14} {
		t.addBand(column.Column{Label: "Week to\n" + end.Short()}, end == date+7, func(r region) *forecast.Band {
			for i := range r.Forecast.Targets {
				if target := &r.Forecast.Targets[i]; target.Date == end {
					return new(target.Quantiles.Band())
				}
			}
			return nil
		})
	}
	now := b.columns.Get("a14")
	then := now
	now.Label, then.Label = now.Label+" now", then.Label+" on\n"+(date+7).Short()
	now.Scale, then.Scale = column.Scale{}, column.Scale{}
	t.figures(now)
	t.addBand(then, false, func(r region) *forecast.Band { return r.Forecast.A14 })
	t.figures(column.Column{
		Label: "Chance of high risk", Unit: "on " + (date + 7).Short(), Percent: true, Scale: column.Scale{Kind: column.Fixed, Worst: 1},
		Value: func(r region) value { return r.Forecast.HighRisk },
	})
	t.addStatus()
	t.add(asideField("Why there is no forecast", func(i int) string { return t.regions[i].Forecast.Reason }))
	t.write()
}

// addBand adds a median with its 95% bounds, and with inner its 50% bounds too.
func (t *regionTable) addBand(c column.Column, inner bool, band func(region) *forecast.Band) {
	add := func(unit string, point func(*forecast.Band) float64) {
		c.Unit, c.Value = unit, func(r region) (v value) {
			if b := band(r); b != nil {
				v = series.Of(point(b))
			}
			return v
		}
		t.figures(c)
	}
	add("median", func(b *forecast.Band) float64 { return b.Median })
	t.fields[len(t.fields)-1].bold = true
	if inner {
		add("50% low", func(b *forecast.Band) float64 { return b.Low50 })
		add("50% high", func(b *forecast.Band) float64 { return b.High50 })
	}
	add("95% low", func(b *forecast.Band) float64 { return b.Low95 })
	add("95% high", func(b *forecast.Band) float64 { return b.High95 })
}

func (b *book) gompertz() {
	t := b.section("Gompertz", "Gompertz curve of the current wave", report.SectionForecast, func(r region) bool { return r.A.Defined() || r.Reason != "" })
	t.remark = "The curve holds only while one wave runs its course. For the next two weeks, go by the sheet Forecast."
	t.add(dayField("Wave began", func(i int) series.Day { return t.regions[i].WaveStart }))
	t.pick("gompertz_a", "gompertz_k", "gompertz_k_min", "gompertz_k_max")
	days := 0
	for _, r := range t.regions {
		days = max(days, len(r.Next))
	}
	for i := range days {
		t.figures(column.Column{Label: "New " + b.report.Method.Counted, Unit: (b.report.Date + series.Day(i+1)).Short(), Value: func(r region) (v value) {
			if i < len(r.Next) {
				v = series.Of(r.Next[i])
			}
			return v
		}})
	}
	t.addStatus()
	t.add(proseField("Remark", 86, func(i int) string { return t.regions[i].Reason }))
	t.write()
}

// record shows how past forecasts fared: each week's, then those of all weeks as totals.
func (b *book) record() {
	type row struct {
		part string
		report.Score
	}
	var weeks, together []row
	for _, p := range b.report.Parts {
		for _, s := range p.Record {
			if s.Made == 0 {
				together = append(together, row{p.Title, s})
			} else {
				weeks = append(weeks, row{p.Title, s})
			}
		}
	}
	rows := slices.Concat(weeks, together)
	if len(rows) == 0 {
		return
	}
	t := table{
		name: "Forecast record", title: "How the forecasts of recent weeks fared", rows: len(weeks), totals: len(together),
		remark: "A score under 1 is better than assuming no change.",
		footnotes: []string{
			"Each forecast is made again from the counts up to its day, and set against what was then reported. " +
				"The score is the weighted interval score over that of a no-change forecast, first on counts and then on their logarithms.",
		},
	}
	if len(b.report.Parts) > 1 {
		t.fields = append(t.fields, textField("Part", func(i int) string { return rows[i].part }))
	}
	made := dayField("Made on", func(i int) series.Day { return rows[i].Made })
	made.undated = "All weeks"
	t.fields = append(t.fields, made)
	t.frozen = len(t.fields)
	add := func(c column.Column, of func(row) value) {
		t.fields = append(t.fields, field{Column: c, number: func(i int) value { return of(rows[i]) }})
	}
	score := column.Scale{Kind: column.Fixed, Worst: 2}
	add(column.Column{Label: "Weeks ahead"}, func(r row) value { return series.Of(float64(r.WeeksAhead)) })
	add(column.Column{Label: "Forecasts scored"}, func(r row) value { return series.Of(float64(r.Count)) })
	add(column.Column{Label: "Score", Unit: "large regions count most", Decimals: 2, Scale: score}, func(r row) value { return r.WIS })
	add(column.Column{Label: "Score", Unit: "all regions count alike", Decimals: 2, Scale: score}, func(r row) value { return r.LogWIS })
	add(column.Column{Label: "Median error", Percent: true}, func(r row) value { return r.Error })
	add(column.Column{Label: "Within 50% bounds", Percent: true}, func(r row) value { return r.Cover50 })
	add(column.Column{Label: "Within 95% bounds", Percent: true}, func(r row) value { return r.Cover95 })
	b.table(t)
}
