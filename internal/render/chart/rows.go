package chart

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"

	"epigram/internal/series"
	"epigram/report"
)

// A ranked list gives each region a row between these heights.
const (
	tightRow = 9
	easyRow  = 11
	looseRow = 17
)

// ranked returns the regions that still report and whose figure can be drawn, its highest first.
func ranked(p *report.Part, figure func(*report.Region) (v series.Value, drawable bool)) []*report.Region {
	var regions []*report.Region
	for i := range p.Regions {
		if v, ok := figure(&p.Regions[i]); ok && v.Defined() && !p.Regions[i].Silent {
			regions = append(regions, &p.Regions[i])
		}
	}
	slices.SortStableFunc(regions, func(a, b *report.Region) int {
		x, _ := figure(a)
		y, _ := figure(b)
		return cmp.Compare(y.Float(), x.Float())
	})
	return regions
}

// shownOf says that a list was cut short, or is empty.
func shownOf(shown, all int) string {
	if shown == all {
		return ""
	}
	return fmt.Sprintf("The %d highest of %s regions", shown, whole.setting(float64(all)))
}

func widest(st textStyle, regions []*report.Region, text func(*report.Region) string) (width vg.Length) {
	for _, r := range regions {
		width = max(width, st.width(text(r)))
	}
	return width
}

func nameOf(r *report.Region) string { return r.Name }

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
		s.write(s.quiet.fit(shownOf(len(shown), len(regions)), s.Size().X), s.quiet, s.Min, anchor{left, bottom})
		if len(shown) == 0 {
			return
		}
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

// incidenceFormat gives a rare disease's daily incidence the decimals that it needs.
func (c *Charts) incidenceFormat() func(*report.Region) string {
	decimals := max(c.columns.Get("daily_incidence").Decimals, c.columns.Get("epg").Decimals+1)
	return func(r *report.Region) string { return r.Incidence.Format(decimals) }
}

// estimatedEPG joins each region's reported EPG to its estimated one.
func (c *Charts) estimatedEPG(p *report.Part) Figure {
	regions := ranked(p, func(r *report.Region) (series.Value, bool) { return r.EPGEst, r.EPGEst.Or(0) > 0 && r.EPG.Or(0) > 0 })
	if len(regions) == 0 {
		return Figure{}
	}
	caption := "The longer the line, the more infections go undiagnosed. High risk begins at the dashed lines."
	fig := c.figure(EstimatedEPG, "Reported and estimated EPG", caption, func(s *sheet) { c.drawEstimatedEPG(s, regions) })
	fig.Height = func(vg.Length) vg.Length { return 62 + easyRow*vg.Length(min(len(regions), 25)) }
	return fig
}

func (c *Charts) drawEstimatedEPG(s *sheet, regions []*report.Region) {
	shown := regions[:min(len(regions), max(int((s.Size().Y-62)/tightRow), 1))]
	var (
		low, high = math.Inf(1), 0.0
		value     = c.columns.Get("epg_est").Text
		open      = solid(s.main, 0.8)
		weak      = s.faded()
		key       = []entry{dotEntry("reported", 2, s.paper, open), dotEntry("estimated ("+c.assumption(regions[0])+")", 2.3, s.second, pen{}), areaEntry("its range", tint(s.second, 0.3))}
	)
	for _, r := range shown {
		low, high = min(low, r.EPG.Float()), max(high, r.EPGEst.Float(), r.EPGEstMax.Or(0))
	}
	if slices.ContainsFunc(shown, func(r *report.Region) bool { return r.WeakEstimate }) {
		key = append(key, entry{name: "few deaths", sample: func(s *sheet, at vg.Point) { s.fill(weak, diamond(at.Add(pt(2, 0)), 2.8)) }})
	}
	names := min(widest(s.plain, shown, nameOf), s.Size().X/3.2)
	title := "EPG (log scale)"
	if cut := shownOf(len(shown), len(regions)); cut != "" {
		title += ". " + cut
	}
	f, ok := s.frame(layout{
		x: logarithmic(min(max(low, high/1e5), high), high), xTitle: title, key: key,
		y:      func(int) axis { return axis{min: 0, max: float64(len(shown)), scale: plot.LinearScale{}} },
		margin: names, gutter: widest(s.strong(s.Ink), shown, value) + 5, attic: 3,
	})
	if !ok {
		return
	}
	upright := func(v float64) []vg.Point { return []vg.Point{pt(f.toX(v), f.area.Min.Y), pt(f.toX(v), f.area.Max.Y)} }
	var grid [][]vg.Point
	for _, t := range f.x.ticks {
		grid = append(grid, upright(t.Value))
	}
	f.stroke(solid(s.grid, hairline), polylines(grid...))
	f.baseline()
	for _, b := range []benchmark{{c.method.EstimatedHigh, "high, estimated"}, {c.method.Thresholds.High, "high, reported"}} {
		if b.value > f.x.min && b.value < f.x.max {
			f.stroke(dashed(s.Muted, 0.6), polylines(upright(b.value)))
			f.write(b.name, s.quiet, pt(min(f.toX(b.value), s.Max.X-s.quiet.width(b.name)/2), f.area.Max.Y+1), anchor{middle, bottom})
		}
	}
	for i, r := range shown {
		row := float64(len(shown)-i) - 0.5
		from, beyond := f.pin(r.EPG.Float(), row)
		to, _ := f.pin(r.EPGEst.Float(), row)
		least, _ := f.pin(r.EPGEstMin.Or(r.EPGEst.Float()), row)
		most, _ := f.pin(r.EPGEstMax.Or(r.EPGEst.Float()), row)
		ink, shape, style := s.second, circle(nil, to, 2.3), s.strong(s.legible(s.second))
		if r.WeakEstimate {
			ink, shape, style = weak, diamond(to, 2.8), s.quiet
		}
		f.stroke(dotted(s.Rule, hairline), polylines([]vg.Point{pt(f.area.Min.X, to.Y), from}))
		f.fill(tint(ink, 0.3), block(nil, least.X, to.Y-2.3, most.X, to.Y+2.3))
		f.stroke(solid(s.faded(), thin), polylines([]vg.Point{from, to}))
		f.fill(ink, shape)
		f.mark(marker(nil, from, beyond, 2), s.paper, open)
		f.write(s.plain.fit(r.Name, names), s.plain, pt(s.Min.X, to.Y), anchor{left, middle})
		f.write(value(r), style, pt(s.Max.X, to.Y), anchor{right, middle})
	}
}
