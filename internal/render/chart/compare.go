package chart

import (
	"fmt"
	"strings"

	"gonum.org/v1/plot/vg"

	"epigram/report"
)

// fewestCompared dots make a pattern.
const fewestCompared = 4

// comparison plots how steadily each region's counts fell against how hard it was hit.
func (c *Charts) comparison(kind Kind, p *report.Part, reduction, burden string) Figure {
	x, y := c.columns.Get(burden), c.columns.Get(reduction)
	var (
		regions []*report.Region
		xs, ys  []float64
	)
	for i := range p.Regions {
		if r := &p.Regions[i]; !r.Silent && x.Value(r).Or(0) > 0 && y.Value(r).Defined() {
			regions, xs, ys = append(regions, r), append(xs, x.Value(r).Float()), append(ys, y.Value(r).Float())
		}
	}
	title := y.Label + " against " + strings.TrimPrefix(x.Label, "Mean daily ")
	caption := fmt.Sprintf("Since each region passed %s %s. Up is a firmer fall; right is a heavier toll.", whole.setting(c.method.WarningStart), c.method.Counted)
	fig := c.figure(kind, title, caption, func(s *sheet) {
		low, high := bulk(ys)
		f, ok := s.frame(layout{
			x:      logarithmic(max(quantile(xs, 0), quantile(xs, 0.1)/30), quantile(xs, 1)),
			y:      linear(low, max(high, low+0.05), percent),
			xTitle: x.Label + " " + x.Unit + " (log scale)", yTitle: strings.TrimSpace(y.Label + " " + y.Unit),
		})
		if !ok {
			return
		}
		f.gridLines()
		f.baseline()
		dots := make([]namedDot, len(regions))
		for i, r := range regions {
			if dots[i] = f.dotAt(r.Name, xs[i], ys[i]); dots[i].beyond.Y != 0 {
				dots[i].remark = y.Text(r)
			}
		}
		f.scatter(dots, s.main, 0)
	})
	fig.Height = func(width vg.Length) vg.Length { return min(0.8*width, 0.4*width+35*vg.Millimeter) }
	return only(len(regions) >= fewestCompared, fig)
}
