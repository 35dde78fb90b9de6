package chart

import (
	"image/color"

	"gonum.org/v1/plot/vg"

	"epigram/internal/forecast"
	"epigram/internal/series"
	"epigram/report"
)

// fan is a forecast as the continuation of the 7-day mean.
type fan struct {
	period
	low95, low50, median, high50, high95 days
}

// fanOf returns nil for a region with no forecast. Where reports come late or in
// batches, the total of a moving week jumps from day to day, which would read as
// a collapse or a surge; byWeek then shows each whole week's as one step. A weekly
// source's steps are the weeks' totals, as its bars are.
func fanOf(r *report.Region, mean days, byWeek bool) *fan {
	targets := r.Forecast.Targets
	if len(targets) == 0 || r.Silent {
		return nil
	}
	p := period{targets[0].Date - 1, targets[len(targets)-1].Date}
	span := float64(week)
	if r.Weekly {
		span = 1
	}
	edge := func(pick func(forecast.Band) float64) days {
		d := blank(p)
		for i := range targets {
			k := i
			if byWeek {
				k = min(i/week*week+week-1, len(targets)-1)
			}
			d.values[targets[i].Date-p.from] = series.Of(pick(targets[k].Quantiles.Band()) / span)
		}
		if !byWeek {
			d.values[0] = mean.at(p.from)
		}
		return d
	}
	return &fan{
		period: p,
		low95:  edge(func(b forecast.Band) float64 { return b.Low95 }),
		low50:  edge(func(b forecast.Band) float64 { return b.Low50 }),
		median: edge(func(b forecast.Band) float64 { return b.Median }),
		high50: edge(func(b forecast.Band) float64 { return b.High50 }),
		high95: edge(func(b forecast.Band) float64 { return b.High95 }),
	}
}

// ceiling raises the top of a scale for the forecast, but not so far that its tail flattens the past.
func (n *fan) ceiling(past float64) float64 {
	likely, possible := quantile(n.high50.in(n.period), 1), quantile(n.high95.in(n.period), 1)
	return max(past, min(likely, 3*past), min(possible, 1.4*past))
}

const wideShade, narrowShade = 0.2, 0.48

func (n *fan) entry(c color.NRGBA) entry {
	return entry{name: "forecast", sample: func(s *sheet, at vg.Point) {
		tip, x := pt(at.X-sampleWidth/2+1, at.Y), at.X+sampleWidth/2
		s.fill(tint(s.Lines[0], wideShade), polygon(nil, tip, pt(x, at.Y-3.4), pt(x, at.Y+3.4)))
		s.fill(tint(s.Lines[0], narrowShade), polygon(nil, tip, pt(x, at.Y-1.7), pt(x, at.Y+1.7)))
		s.stroke(solid(c, 0.5), polylines([]vg.Point{tip, pt(x, at.Y)}))
	}}
}

func (n *fan) curve(c color.NRGBA) curve {
	return curve{days: n.median, pen: pen{c, medium, []vg.Length{1.2, 2}}}
}

func (n *fan) draw(f *frame, c color.NRGBA) {
	f.band(n.low95, n.high95, n.period, tint(f.Lines[0], wideShade))
	f.band(n.low50, n.high50, n.period, tint(f.Lines[0], narrowShade))
	for day := n.from + 1; day <= n.to; day++ {
		low, _ := f.pin(float64(day), n.low95.at(day).Or(0))
		high, _ := f.pin(float64(day), n.high95.at(day).Or(0))
		f.ink.line([]vg.Point{low, high}, inkLine)
	}
	if _, last := n.high95.newest(n.period); last > f.y.max {
		f.fill(tint(c, narrowShade), f.offScale(nil, f.at(float64(n.to)-1, last)))
	}
}
