package chart

import (
	"fmt"
	"slices"

	"epigram/report"
)

// More than six curves cannot be told apart. Seven weeks show a wave's rise or fall,
// but are too few points of a weekly source.
const (
	leaderCount = 6
	leaderDays  = 50
	leaderWeeks = 13
)

// leadersOf returns the regions at highest risk that still report. Those with
// few cases, whose curves are noise, only make up the number.
func leadersOf(p *report.Part) []*report.Region {
	var firm, few []*report.Region
	for i := 0; i < len(p.Regions) && len(firm) < leaderCount; i++ {
		switch r := &p.Regions[i]; {
		case r.Silent || r.Daily.Len == 0:
		case r.FewCases:
			few = append(few, r)
		default:
			firm = append(firm, r)
		}
	}
	if len(firm) >= leaderCount/2 {
		return firm
	}
	return append(firm, few[:min(len(few), leaderCount/2-len(firm))]...)
}

// leading charts one column's series for the leading regions.
func (c *Charts) leading(kind Kind, regions []*report.Region) Figure {
	var (
		key, unit, caption string
		marks              []benchmark
	)
	switch m := c.method; kind {
	case LeadingRho:
		key, unit, caption = "rho7", "ρ7: speed of spread", "Above 1, "+m.Counted+" are rising; below 1, falling."
		marks = []benchmark{{value: 1}}
	case LeadingIncidence:
		key, unit, caption = "a14", c.incidenceUnit(), fmt.Sprintf("New %s in the %d days up to each date, for the size of the population.", m.Counted, m.ActiveDays)
	default:
		key, unit, caption = "epg", "EPG: ρ7 × "+m.IncidenceName(), "Incidence times speed of spread. Dashed lines mark where risk levels begin."
		marks = []benchmark{{m.Thresholds.High, "high risk"}, {m.Thresholds.Moderate, "moderate risk"}}
	}
	col := c.columns.Get(key)
	seriesOf := func(r *report.Region) days { return daysOf(r, *col.Series(&r.Daily)) }
	p := period{c.date, c.date}
	for _, r := range regions {
		span := report.Day(leaderDays)
		if r.Weekly {
			span = week * leaderWeeks
		}
		p.from = min(p.from, max(c.lifetime(r).from, c.date-span+1))
	}
	known := slices.ContainsFunc(regions, func(r *report.Region) bool { return seriesOf(r).has(p) })
	return only(known, c.figure(kind, col.Label+" in the regions at highest risk", caption, func(s *sheet) {
		t := timeline{period: p, unit: unit, marks: marks}
		var values, peaks []float64
		newest := 0.0
		for i, r := range regions {
			d := seriesOf(r)
			_, v := d.newest(p)
			value := " " + col.Text(r)
			style := s.strong(s.Ink)
			t.curves = append(t.curves, curve{days: d, pen: solid(s.Lines[i], 1.25), end: style.fit(r.Name, s.Size().X/3-style.width(value)) + value})
			values, peaks, newest = append(values, d.in(p)...), append(peaks, quantile(d.in(p), 1)), max(newest, v)
			for _, e := range r.Events {
				if len(e.Regions) == 0 && i == 0 {
					t.events = append(t.events, e)
				}
			}
		}
		// One region's old peak must not flatten today's differences.
		high := max(newest, min(quantile(peaks, 1), 2*max(quantile(values, 0.9), newest)))
		t.y = linear(0, high, decimal)
		if kind == LeadingRho {
			t.y = snug(rhoCeiling(values, newest, false))
		}
		t.draw(s)
	}))
}

func (c *Charts) incidenceUnit() string {
	return fmt.Sprintf("%s: %s per 100,000 in %d days", c.method.IncidenceName(), c.method.Counted, c.method.ActiveDays)
}
