package chart

import (
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"

	"epigram/internal/series"
	"epigram/report"
)

// estimatedEPG joins each region's reported EPG to its estimated one.
func (c *Charts) estimatedEPG(p *report.Part) Figure {
	regions := ranked(p, func(r *report.Region) (series.Value, bool) { return r.EPGEst, r.EPGEst.Or(0) > 0 && r.EPG.Or(0) > 0 })
	if len(regions) == 0 {
		return Figure{}
	}
	caption := "The longer the line, the more infections go undiagnosed. Dashed lines mark where high risk begins."
	fig := c.figure(EstimatedEPG, "Reported and estimated EPG", caption, func(s *sheet) { c.drawEstimatedEPG(s, regions) })
	// The spare row lets a page squeeze a short list without dropping a region.
	fig.Height = func(vg.Length) vg.Length { return 62 + easyRow + easyRow*vg.Length(min(len(regions), 25)) }
	return fig
}

func (c *Charts) drawEstimatedEPG(s *sheet, regions []*report.Region) {
	shown := regions[:min(len(regions), max(int((s.Size().Y-62)/tightRow), 1))]
	var (
		low, high = math.Inf(1), 0.0
		value     = c.columns.Get("epg_est").Text
		open      = solid(s.main, 0.8)
		weak      = s.faded()
		key       = []entry{dotEntry("reported", 2.7, s.paper, open), dotEntry("estimated ("+c.assumption(regions[0])+")", 2, s.second, pen{}), areaEntry("its range", tint(s.second, 0.3))}
	)
	for _, r := range shown {
		low, high = min(low, r.EPG.Float()), max(high, r.EPGEst.Float(), r.EPGEstMax.Or(0))
	}
	if slices.ContainsFunc(shown, func(r *report.Region) bool { return r.WeakEstimate }) {
		key = append(key, entry{name: "few deaths", sample: func(s *sheet, at vg.Point) { s.fill(weak, diamond(at.Add(pt(2, 0)), 2.5)) }})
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
		ink, shape, style := s.second, circle(nil, to, 2), s.strong(s.legible(s.second))
		if r.WeakEstimate {
			ink, shape, style = weak, diamond(to, 2.5), s.quiet
		}
		f.stroke(dotted(s.Rule, hairline), polylines([]vg.Point{pt(f.area.Min.X, to.Y), from}))
		f.fill(tint(ink, 0.3), block(nil, least.X, to.Y-2.3, most.X, to.Y+2.3))
		f.stroke(solid(s.faded(), thin), polylines([]vg.Point{from, to}))
		// The ring is the larger mark, so both show where they coincide.
		f.mark(marker(nil, from, beyond, 2.7), s.paper, open)
		f.fill(ink, shape)
		f.write(s.plain.fit(r.Name, names), s.plain, pt(s.Min.X, to.Y), anchor{left, middle})
		f.write(value(r), style, pt(s.Max.X, to.Y), anchor{right, middle})
	}
}
