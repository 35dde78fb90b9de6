package tables

import (
	"fmt"
	"slices"

	"epigram/internal/forecast"
	"epigram/internal/index"
	"epigram/internal/render/column"
	"epigram/internal/series"
	"epigram/report"
)

const week = 7

// NextWeek returns the forecast total of the 7 days after the report's date, or nil.
func NextWeek(r *report.Region) *forecast.Band {
	if len(r.Forecast.Targets) < week {
		return nil
	}
	return new(r.Forecast.Targets[week-1].Quantiles.Band())
}

// band returns the fields of a forecast's median and of its 95% interval.
func band(label, unit string, decimals int, of func(*report.Region) *forecast.Band) []field {
	get := func(r *report.Region) (low, median, high series.Value) {
		if b := of(r); b != nil {
			return series.Of(b.Low95), series.Of(b.Median), series.Of(b.High95)
		}
		return low, median, high
	}
	return []field{
		number(label, unit, decimals, func(r *report.Region) series.Value { _, median, _ := get(r); return median }),
		interval("95% interval", func(r *report.Region) (string, string) {
			low, _, high := get(r)
			return low.Format(decimals), high.Format(decimals)
		}),
	}
}

func (m *Maker) forecast() *Table {
	date, counted, a14 := m.report.Date, series.Capital(m.report.Method.Counted), m.columns.Get("a14")
	t := &Table{Kind: Forecast, Title: "Next week", Lead: fmt.Sprintf(
		"The median forecast of the %s to be reported from %s to %s. Each interval should hold 19 times in 20.",
		m.report.Method.Counted, (date + 1).Short(), (date + week).Short())}
	on := "on " + (date + week).Format("2\u00A0Jan")
	chance := column.Column{Label: "Chance of high risk", Unit: on, Percent: true, Scale: column.Scale{Kind: column.Fixed, Worst: 1},
		Value: func(r *report.Region) series.Value { return r.Forecast.HighRisk }}
	chances := field{Column{Label: chance.Label, Unit: chance.Unit}, func(r *report.Region) Cell {
		cell := m.Cell(chance, r)
		// No forecast is certain.
		switch cell.Text {
		case "0%":
			cell.Text = "<1%"
		case "100%":
			cell.Text = ">99%"
		}
		return cell
	}}
	risk := m.figure(m.columns.Get("risk"))
	risk.Unit = "now"
	chances.Best, chances.Worst = ends(chance)
	return m.fill(t, func(r *report.Region) bool { return NextWeek(r) != nil }, slices.Concat(
		[]field{number(counted, "last 7 days", 0, func(r *report.Region) series.Value {
			return series.Of(week * index.At(r.Daily.MeanCases, r.Daily.Start, r.DataThrough).Float())
		})},
		band(counted, "next 7 days", 0, NextWeek),
		[]field{number(a14.Label, "now", a14.Decimals, a14.Value)},
		band(a14.Label, on, a14.Decimals, func(r *report.Region) *forecast.Band { return r.Forecast.A14 }),
		[]field{risk, chances})...)
}

func (m *Maker) record() *Table {
	t := &Table{Kind: Record, Title: "How recent forecasts fared", Stub: "Forecast made on",
		Lead: "The forecasts that each week's data would have given, against what was then reported. " +
			"The score is their error over that of assuming no change, so under 1 is better. Honest intervals hold about 50% and 95% of the time.",
		Columns: []Column{
			{Label: "Weeks ahead"}, {Label: "Forecasts", Unit: "scored"}, {Label: "Median error"},
			{Label: "Score", Unit: "large regions\ncount most"}, {Label: "Score", Unit: "all regions\ncount alike"},
			{Label: "50% intervals", Unit: "that held"}, {Label: "95% intervals", Unit: "that held"},
		}}
	percent := column.Column{Percent: true}
	for i, s := range m.part.Record {
		row := Row{Name: s.Made.Long()}
		if s.Made == 0 {
			row = Row{Name: "All weeks", Total: true, Ruled: i > 0 && m.part.Record[i-1].Made != 0}
		}
		for _, text := range []string{Count(s.WeeksAhead), Count(s.Count), percent.Format(s.Error),
			s.WIS.Format(2), s.LogWIS.Format(2), percent.Format(s.Cover50), percent.Format(s.Cover95)} {
			row.Cells = append(row.Cells, Cell{Text: text})
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}

func (m *Maker) gompertz() *Table {
	t := &Table{Kind: Gompertz, Title: "Gompertz curves", Lead: "A curve fitted to each region's current wave: how fast its growth slows, its final size, and its new " +
		m.report.Method.Counted + " on the next days. It holds only while the wave keeps its course."}
	fields := slices.Concat(
		[]field{{Column{Label: "Wave began"}, func(r *report.Region) Cell { return Cell{Text: m.day(r.WaveStart)} }}},
		m.figures(m.columns.Pick("gompertz_a")), m.bounded("gompertz_k", "95% interval"))
	days := 0
	for r := range m.part.All {
		days = max(days, len(r.Next))
	}
	for i := range days {
		fields = append(fields, number((m.report.Date+series.Day(i+1)).Format("2\u00A0Jan"), "expected", 0, func(r *report.Region) series.Value {
			if i >= len(r.Next) {
				return series.Value{}
			}
			return series.Of(r.Next[i])
		}))
	}
	m.fill(t, func(r *report.Region) bool { return r.A.Defined() || len(r.Next) > 0 }, fields...)
	t.Notes = append(t.Notes, "Regions to which no curve fits are left out, and a dash is a final size that cannot be estimated yet. A region's own page gives the reason.")
	return t
}
