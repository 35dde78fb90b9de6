package chart

import (
	"fmt"
	"slices"
	"strconv"

	"gonum.org/v1/plot/vg"

	"epigram/internal/index"
	"epigram/report"
)

// assumption is what a region's estimates rest on.
func (c *Charts) assumption(r *report.Region) string {
	if c.rateIsFixed(r) {
		return percent.setting(c.method.DiagnosticRate) + " diagnosed"
	}
	return "IFR " + percent.setting(c.method.IFR)
}

func (c *Charts) rateIsFixed(r *report.Region) bool {
	return c.method.DiagnosticRate > 0 && r.DR.Float() == c.method.DiagnosticRate
}

func estimateNote(r *report.Region) string {
	if r.WeakEstimate {
		return " Weak: it rests on few deaths."
	}
	return ""
}

func (c *Charts) diagnosticRate(r *report.Region) Figure {
	rate, quick := daysOf(r, r.Daily.DR), daysOf(r, r.Daily.DR7d)
	p := c.lifetime(r).since(rate)
	caption := "The share of infections so far that were diagnosed; the band spans the likely delays." + estimateNote(r)
	return only(rate.has(p) && !c.rateIsFixed(r), c.figure(DiagnosticRate, "Diagnostic rate", caption, func(s *sheet) {
		low, high := daysOf(r, r.Daily.DRMin), daysOf(r, r.Daily.DRMax)
		lines := max(quantile(rate.in(p), 1), quantile(quick.in(p), 1))
		timeline{
			period: p, y: linear(0, max(lines, min(quantile(high.in(p), 1), 1.5*lines)), percent), events: r.Events,
			unit:   "Diagnosed (" + c.assumption(r) + ")",
			ground: func(f *frame) { f.band(low, high, p, tint(s.Lines[0], wideShade)) },
			curves: []curve{
				{days: rate, pen: solid(s.main, thick), name: "fitted delay", end: c.ending("dr", rate, r)},
				{days: quick, pen: dashed(s.second, medium), name: "7-day delay", end: c.ending("dr_7d", quick, r)},
			},
		}.draw(s)
	}))
}

func (c *Charts) cumulative(r *report.Region) Figure {
	p := c.lifetime(r)
	estimated, recovered, reported := daysOf(r, r.Daily.CasesEst), daysOf(r, r.Daily.RecoveredEst), daysOf(r, r.Daily.Cases)
	caption := "Estimated infections with their band, those likely recovered, and the " + c.method.Counted + " reported." + estimateNote(r)
	return only(estimated.has(p), c.figure(Cumulative, "Reported and estimated totals", caption, func(s *sheet) {
		low, high := daysOf(r, r.Daily.CasesEstMin), daysOf(r, r.Daily.CasesEstMax)
		lines := max(quantile(estimated.in(p), 1), 1)
		end := func(d days) string {
			if v := d.at(r.DataThrough); v.Defined() {
				return compact(v.Float())
			}
			return ""
		}
		timeline{
			period: p, y: compacted(linear(0, max(lines, min(quantile(high.in(p), 1), 1.6*lines)), whole)), events: r.Events,
			unit:   "People (" + c.assumption(r) + ")",
			ground: func(f *frame) { f.band(low, high, p, tint(s.second, wideShade)) },
			curves: []curve{
				{days: estimated, pen: solid(s.second, thick), name: "estimated", end: end(estimated)},
				{days: recovered, pen: dashed(s.third, medium), name: "recovered", end: end(recovered)},
				{days: reported, pen: solid(s.main, thin), name: "reported", end: end(reported)},
			},
		}.draw(s)
	}))
}

func (c *Charts) correlation(r *report.Region) Figure {
	lags := slices.DeleteFunc(slices.Clone(r.Lags), func(l index.Lag) bool { return !l.Correlation.Defined() })
	caption := fmt.Sprintf("How well deaths follow the %s of some days before. The delay is read at the ringed lag.", c.method.Counted)
	if !slices.ContainsFunc(lags, func(l index.Lag) bool { return !l.Passes }) {
		caption = fmt.Sprintf("How well deaths follow the %s of some days before. Every lag fits, so the delay is undetermined.", c.method.Counted)
	}
	return only(len(lags) > 1, c.figure(Correlation, "From diagnosis to death", caption, func(s *sheet) {
		var (
			names  []string
			values []float64
		)
		for days := lags[0].Days; days <= lags[len(lags)-1].Days; days++ {
			names = append(names, strconv.Itoa(days))
		}
		for _, l := range lags {
			values = append(values, l.Correlation.Float())
		}
		// A scale of at least 0.02 keeps a flat curve from looking like a clear peak.
		high := min(quantile(values, 1), 1)
		rim := solid(s.main, thin)
		f, ok := s.frame(layout{
			x: categories(names), y: linear(min(quantile(values, 0), high-0.02), high, decimal),
			xTitle: "Lag in days", yTitle: "Correlation", key: []entry{dotEntry("within 1% of the best", 1.8, s.main, rim)},
		})
		if !ok {
			return
		}
		f.gridLines()
		f.baseline()
		points := make([]vg.Point, len(lags))
		for i, l := range lags {
			points[i] = f.at(float64(l.Days-lags[0].Days), values[i])
		}
		f.line(solid(s.main, medium), points)
		for i, l := range lags {
			inner := s.paper
			if l.Used {
				f.dot(points[i], 3.8, s.paper, solid(s.second, medium))
			}
			if l.Passes {
				inner = s.main
			}
			f.dot(points[i], 1.8, inner, rim)
		}
		if i := slices.IndexFunc(lags, func(l index.Lag) bool { return l.Used }); i >= 0 {
			text := fmt.Sprintf("%d days", lags[i].Days)
			f.annotate(callout{text: text, style: s.strong(s.legible(s.second)), at: points[i], radius: 4.5, reach: 15, limit: always, bounds: f.area.Rectangle})
		}
	}))
}
