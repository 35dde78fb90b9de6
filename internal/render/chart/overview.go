package chart

import (
	"fmt"

	"gonum.org/v1/plot/vg"

	"epigram/internal/index"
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
		caption += fmt.Sprintf(" Not shown: %s of %s, with no recent %s, no reports or no population.",
			whole.setting(float64(n)), whole.setting(float64(len(p.Regions))), c.method.Counted)
	}
	fig := c.figure(Overview, "Risk diagram of all regions", caption, func(s *sheet) { c.drawOverview(s, regions) })
	fig.Height = func(width vg.Length) vg.Length { return max(0.64*width, min(width, 85*vg.Millimeter)) }
	return fig
}

func (c *Charts) drawOverview(s *sheet, regions []*report.Region) {
	var (
		ground                 = field{Thresholds: c.method.Thresholds}
		incidences, firm, rhos []float64
		few, noRho             bool
		high                   int
	)
	for _, r := range regions {
		incidences = append(incidences, r.A14.Float())
		few, noRho = few || r.FewCases, noRho || !r.Rho7.Defined()
		if r.Risk == index.RiskHigh {
			high++
		}
		if !r.FewCases {
			firm = append(firm, r.A14.Float())
		}
		if !r.FewCases && r.Rho7.Defined() {
			rhos = append(rhos, r.Rho7.Float())
		}
	}
	// A handful of cases in a tiny region may stretch the scale, but not by much.
	furthest := ceiling(incidences)
	if len(firm) >= 3 {
		furthest = max(ceiling(firm), min(furthest, 1.5*ceiling(firm)))
	}
	height := rhoCeiling(rhos, 0, true)
	width := max(1.12*furthest, ground.leastWidth(height))
	l := layout{
		x: snug(width), y: snug(height), yTitle: rhoUnit(s),
		xTitle: c.incidenceUnit(),
		key:    ground.key(s), gutter: ground.gutter(s),
	}
	if len(regions) > 8 && quantile(incidences, 0.5) < width/6 {
		l.x, l.xTitle = squareRoot(width), l.xTitle+" (square-root scale)"
	}
	if few {
		l.key = append(l.key, dotEntry("under "+whole.setting(c.method.MinActive)+" "+c.method.Counted, 2, s.paper, s.weakRim()))
	}
	const laneHeight, noRhoName = 14, "no ρ7"
	if noRho {
		l.attic, l.margin = laneHeight, s.quiet.width(noRhoName)
	}
	f, ok := s.frame(l)
	if !ok {
		return
	}
	ground.paint(f)
	ground.label(f)
	lane := rect(f.area.Min.X, f.area.Max.Y+4, f.area.Max.X, f.area.Max.Y+2+laneHeight)
	laneY := (lane.Min.Y + lane.Max.Y) / 2
	if noRho {
		f.fill(f.Panel, lane.Path())
		f.write(noRhoName, f.quiet, pt(lane.Min.X-4, laneY), anchor{right, middle})
	}

	dots := make([]namedDot, len(regions))
	for i, r := range regions {
		d := f.dotAt(r.Name, r.A14.Float(), r.Rho7.Or(0))
		// Bold picks out high risk, unless that is the rule.
		d.weak, d.bold = r.FewCases, r.Risk == index.RiskHigh && !r.FewCases && high <= 20
		if !r.Rho7.Defined() {
			d.at.Y, d.bounds = laneY, lane
		}
		if d.beyond.X != 0 {
			d.remark = c.method.IncidenceName() + " " + decimal.brief(r.A14.Float())
		} else if d.beyond.Y != 0 {
			d.remark = "ρ7 " + decimal.brief(r.Rho7.Float())
		}
		dots[i] = d
	}
	f.scatter(dots, f.Ink, 1)
}
