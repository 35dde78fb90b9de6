package forecast

import (
	"cmp"

	"epigram/internal/index"
	"epigram/internal/parallel"
	"epigram/internal/series"
)

const (
	week = 7
	// recordWeeks is how many past weeks' forecasts an Outlook scores.
	recordWeeks = 4
)

// Outlook is what can be said of the next days of one part of a report.
type Outlook struct {
	// Forecasts and Fits are in the order of the regions.
	Forecasts []Forecast
	Fits      []Gompertz
	// Record says how the forecasts of recent weeks fared: a Score for each
	// day they were made from, oldest first, and number of weeks ahead, then
	// those of all the days together, whose Made is 0.
	Record []Score
}

// Predict forecasts regions that share a report's date. They learn from each
// other, so a region's forecast depends a little on its company, but not on
// the totals among it. docs/forecast.md gives the method.
func Predict(regions []*series.Repaired, m index.Method) Outlook {
	o := Outlook{Forecasts: make([]Forecast, len(regions)), Fits: make([]Gompertz, len(regions))}
	if len(regions) == 0 {
		return o
	}
	date := regions[0].Date
	histories := historiesOn(date, regions, m)
	learnt := learn(histories, date)
	parallel.Each(len(regions), func(i int) {
		o.Forecasts[i] = learnt.forecast(histories[i], m)
		o.Fits[i] = fitGompertz(histories[i].Repaired, cmp.Or(m.Counted, "cases"))
	})
	past := Backtest(regions, m, recordWeeks)
	o.Record = append(past.ByWeek(), past.Overall()...)
	return o
}

func historiesOn(date series.Day, regions []*series.Repaired, m index.Method) []*history {
	histories := make([]*history, len(regions))
	for i, r := range regions {
		histories[i] = newHistory(r, date, m)
	}
	return histories
}

func (m *model) forecast(h *history, method index.Method) Forecast {
	if reason := h.refusal(); reason != "" {
		return Forecast{Reason: reason}
	}
	p := m.path(h)
	f := Forecast{Targets: make([]Target, Horizon)}
	for i := range f.Targets {
		day := h.Date + series.Day(i+1)
		f.Targets[i] = Target{Date: day, Quantiles: h.target(p, h.day(day))}
	}
	f.A14, f.HighRisk = h.nextWeek(p, method)
	return f
}
