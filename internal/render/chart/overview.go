package chart

import (
	"fmt"

	"gonum.org/v1/plot/vg"

	"epigram/report"
)

// overview puts all regions that still report on one risk diagram.
func (c *Charts) overview(p *report.Part) Figure {
	var regions []*report.Region
	for i := range p.Regions {
		// A new outbreak has no ρ7 yet, and must not be hidden for that.
		if r := &p.Regions[i]; !r.Silent && r.A14.Defined() && (r.Rho7.Defined() || r.A14.Float() > 0) {
			regions = append(regions, r)
		}
	}
	if regions == nil {
		return Figure{}
	}
	caption := fmt.Sprintf("A dot for each region. Above the dashed line %s are rising; further right there are more of them. EPG, the product of the two, sets the risk.", c.method.Counted)
	if n := len(p.Regions) - len(regions); n > 0 {
		caption += fmt.Sprintf(" Left out: %s with no recent %s, reports or population.", whole.setting(float64(n)), c.method.Counted)
	}
	fig := c.figure(Overview, "Risk diagram of all regions", caption, func(s *sheet) { c.drawOverview(s, regions) })
	fig.Height = func(width vg.Length) vg.Length { return max(0.64*width, min(width, 85*vg.Millimeter)) }
	return fig
}

func (c *Charts) drawOverview(s *sheet, regions []*report.Region) {
	var (
		ground           = field{c.method.Thresholds}
		incidences, rhos []float64
		few, noRho       bool
	)
	for _, r := range regions {
		incidences = append(incidences, r.A14.Float())
		few, noRho = few || r.FewCases, noRho || !r.Rho7.Defined()
		if !r.FewCases && r.Rho7.Defined() {
			rhos = append(rhos, r.Rho7.Float())
		}
	}
	height := rhoCeiling(rhos, 0, true)
	width := max(1.12*ceiling(incidences), ground.leastWidth(height))
	l := layout{
		x: snug(width, decimal), y: snug(height, decimal), yTitle: rhoUnit(s),
		xTitle: c.incidenceUnit(),
		key:    ground.key(s), gutter: ground.gutter(s),
	}
	if len(regions) > 8 && quantile(incidences, 0.5) < width/6 {
		l.x, l.xTitle = squareRoot(width), l.xTitle+" (square-root scale)"
	}
	if few {
		l.key = append(l.key, dotEntry("under "+whole.setting(c.method.MinActive)+" "+c.method.Counted, 2, s.paper, s.weakRim()))
	}
	const lane, noRhoName = 13, "no ρ7"
	if noRho {
		l.attic, l.margin = lane, s.quiet.width(noRhoName)
	}
	f, ok := s.frame(l)
	if !ok {
		return
	}
	ground.paint(f)
	ground.label(f)
	bounds := f.area.Rectangle
	laneY := bounds.Max.Y + 4 + lane/2.0
	if noRho {
		bounds.Max.Y += 4 + lane
		f.fill(f.Panel, block(nil, bounds.Min.X, bounds.Max.Y-lane+1, bounds.Max.X, bounds.Max.Y-1))
		f.write(noRhoName, f.quiet, pt(bounds.Min.X-4, laneY), anchor{right, middle})
	}

	dots := make([]namedDot, len(regions))
	for i, r := range regions {
		d := namedDot{name: r.Name, weak: r.FewCases, bold: r.EPG.Or(r.A14.Float()) >= ground.High && !r.FewCases}
		d.at, d.beyond = f.pin(r.A14.Float(), r.Rho7.Or(0))
		if !r.Rho7.Defined() {
			d.at.Y = laneY
		}
		if d.beyond.X != 0 {
			d.remark = c.method.IncidenceName() + " " + decimal.brief(r.A14.Float())
		} else if d.beyond.Y != 0 {
			d.remark = "ρ7 " + decimal.brief(r.Rho7.Float())
		}
		dots[i] = d
	}
	f.scatter(dots, bounds, f.Ink)
}
