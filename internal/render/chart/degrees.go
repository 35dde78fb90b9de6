package chart

import (
	"fmt"

	"gonum.org/v1/plot/vg"

	"epigram/internal/series"
	"epigram/report"
)

func (c *Charts) degrees(p *report.Part) Figure {
	const (
		highest    = 9
		besideName = 100
		gap, head  = 14, 13
	)
	regions := ranked(p, func(r *report.Region) (series.Value, bool) { return r.Incidence, r.Degree.Defined() })
	columnsIn := func(width vg.Length) int {
		names := min(widest(textStyle{size: 7.5}, regions[:min(len(regions), 90)], nameOf), 110)
		return max(min(int(width/(names+besideName)), (len(regions)+9)/10), 1)
	}
	caption := fmt.Sprintf("The degree, from 0 to 9, grades the number on the right: mean daily %s in the last 7 days, per 100,000 people.", c.method.Counted)
	fig := c.figure(Degrees, "Regions by degree", caption, func(s *sheet) {
		columns := columnsIn(s.Size().X)
		room := s.Size().Y - head
		if columns*int(room/tightRow) < len(regions) {
			room -= easyRow
		}
		shown := regions[:min(len(regions), columns*max(int(room/tightRow), 0))]
		if len(shown) == 0 {
			return
		}
		s.write(s.quiet.fit(degreesFooter(shown, regions), s.Size().X), s.quiet, s.Min, anchor{left, bottom})
		var (
			rows      = (len(shown) + columns - 1) / columns
			pitch     = min(room/vg.Length(rows), looseRow)
			width     = (s.Size().X+gap)/vg.Length(columns) - gap
			incidence = c.incidenceFormat()
			names     = min(widest(s.plain, shown, nameOf), 0.5*width) + 4
			values    = widest(s.quiet, shown, incidence) + 4
			cell      = max(width-names-values-9, 0) / highest
		)
		for i, r := range shown {
			x, y := s.Min.X+vg.Length(i/rows)*(width+gap), s.Max.Y-head-(vg.Length(i%rows)+0.5)*pitch
			if i%rows == 0 {
				s.write("per 100,000", s.quiet, pt(x+width, s.Max.Y), anchor{right, top})
				if !s.write("Degree", s.quiet, pt(x+names, s.Max.Y), anchor{left, top}) {
					s.write("Degree", s.quiet, pt(x, s.Max.Y), anchor{left, top})
				}
				s.stroke(solid(s.Rule, hairline), polylines([]vg.Point{pt(x, s.Max.Y-head+2), pt(x+width, s.Max.Y-head+2)}))
			}
			// A cell for each degree makes the bar its own scale.
			var filled, empty vg.Path
			for k := range highest {
				path := &empty
				if float64(k) < r.Degree.Float() {
					path = &filled
				}
				from := x + names + 9 + vg.Length(k)*cell
				*path = block(*path, from, y-0.36*pitch, from+0.92*cell, y+0.36*pitch)
			}
			s.fill(s.Panel, empty)
			s.fill(s.At(r.Degree.Float()/highest), filled)
			s.write(s.plain.fit(r.Name, names-4), s.plain, pt(x, y), anchor{left, middle})
			s.write(r.Degree.Format(0), s.strong(s.Ink), pt(x+names+1, y), anchor{left, middle})
			s.write(incidence(r), s.quiet, pt(x+width, y), anchor{right, middle})
		}
	})
	fig.Height = func(width vg.Length) vg.Length {
		columns := columnsIn(width)
		return head + easyRow*vg.Length(min((len(regions)+columns-1)/columns, 24)) + 1
	}
	return only(len(regions) > 0, fig)
}

// degreesFooter says how much of the list is missing, and how many of those are no better off.
func degreesFooter(shown, all []*report.Region) string {
	footer, degree, more := shownOf(len(shown), len(all)), shown[len(shown)-1].Degree, 0.0
	for _, r := range all[len(shown):] {
		if r.Degree == degree {
			more++
		}
	}
	if more > 0 {
		footer += fmt.Sprintf("; %s more at degree %s", whole.setting(more), degree.Format(0))
	}
	return footer
}

// incidenceFormat gives a rare disease's daily incidence the decimals that it needs.
func (c *Charts) incidenceFormat() func(*report.Region) string {
	decimals := max(c.columns.Get("daily_incidence").Decimals, c.columns.Get("epg").Decimals+1)
	return func(r *report.Region) string { return r.Incidence.Format(decimals) }
}
