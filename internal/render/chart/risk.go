package chart

import (
	"fmt"
	"math"

	"gonum.org/v1/plot/vg"

	"epigram/internal/index"
	"epigram/internal/render/palette"
	"epigram/internal/series"
	"epigram/report"
)

// A risk diagram spans so many days, or weeks of a weekly source. More tie themselves in knots.
const trailDays, trailWeeks = 30, 10

// trailSteps returns the most circles on a region's risk diagram, and the days between them.
func trailSteps(r *report.Region) (count int, stride report.Day) {
	if r.Weekly {
		return trailWeeks, week
	}
	return trailDays, 1
}

// step is a day on a risk diagram. Its rho is NaN where there is none.
type step struct {
	day            report.Day
	incidence, rho float64
}

func (c *Charts) riskDiagram(r *report.Region) Figure {
	trail := trailOf(r, r.Daily.A14)
	if trail == nil {
		return Figure{}
	}
	caption := "A circle a " + unitOfTime(r) + ", the newest filled. Up is faster spread; right is more " + c.method.Counted + "."
	return c.riskFigure(RiskDiagram, "Risk diagram", caption, r, trail, field{Thresholds: c.method.Thresholds}, c.incidenceUnit())
}

func (c *Charts) estimatedRiskDiagram(r *report.Region) Figure {
	trail := trailOf(r, r.Daily.A14Est)
	if trail == nil {
		return Figure{}
	}
	caption := "With undiagnosed infections, against a threshold of their own." + estimateNote(r)
	return c.riskFigure(EstimatedRiskDiagram, "Estimated risk diagram", caption, r, trail,
		estimatedField(c.method),
		fmt.Sprintf("Estimated %s per 100,000 (%s)", c.method.IncidenceName(), c.assumption(r)))
}

// trailOf returns the recent days from the first to the last that can be drawn, or nil.
func trailOf(r *report.Region, incidence []series.Value) []step {
	var trail []step
	end := 0
	count, stride := trailSteps(r)
	for day := r.DataThrough - stride*report.Day(count-1); day <= r.DataThrough; day += stride {
		s := step{day, index.At(incidence, r.Daily.Start, day).Float(), index.At(r.Daily.Rho7, r.Daily.Start, day).Float()}
		if math.IsNaN(s.incidence) {
			s.rho = math.NaN()
		}
		if known := !math.IsNaN(s.rho); known || trail != nil {
			if trail = append(trail, s); known {
				end = len(trail)
			}
		}
	}
	return trail[:end]
}

func (c *Charts) riskFigure(kind Kind, title, caption string, r *report.Region, trail []step, ground field, unit string) Figure {
	switch last := trail[len(trail)-1]; {
	case r.Silent:
		caption += " No longer reporting: this is not today's risk."
	case last.day < r.DataThrough:
		caption += " There is no ρ7 after " + last.day.Short() + "."
	case r.FewCases:
		caption += " With so few " + c.method.Counted + ", ρ7 is noise."
	}
	fig := c.figure(kind, title, caption, func(s *sheet) {
		if r.Silent {
			s.colors = s.greyed()
		}
		var incidences, rhos []float64
		for _, st := range trail {
			if !math.IsNaN(st.rho) {
				incidences, rhos = append(incidences, st.incidence), append(rhos, st.rho)
			}
		}
		height := rhoCeiling(rhos, rhos[len(rhos)-1], r.FewCases)
		width := max(1.12*max(ceiling(incidences), incidences[len(incidences)-1]), ground.leastWidth(height))
		f, ok := s.frame(layout{
			x: snug(width), y: snug(height), xTitle: unit, yTitle: rhoUnit(s),
			key: ground.key(s), gutter: ground.gutter(s),
		})
		if ok {
			ground.paint(f)
			ground.label(f)
			f.line(dashed(f.Ink, 0.5), f.level(1))
			drawTrail(f, trail, r)
		}
	})
	fig.Height = func(width vg.Length) vg.Length { return 0.68 * width }
	return fig
}

// greyed returns the colours for a region that no longer reports, which is never painted green.
func (c *colors) greyed() *colors {
	grey := *c
	grey.Best, grey.Middle, grey.Worst = c.Panel, c.Unknown, c.Rule
	return &grey
}

func drawTrail(f *frame, trail []step, r *report.Region) {
	radius := min(max(f.area.Size().X/125, 1.4), 2.6)
	// Old days fade in a few stages, each of which is one path.
	const stages = 5
	count, _ := trailSteps(r)
	var (
		lines  [stages][][]vg.Point
		shapes [stages]vg.Path
		points = make([]vg.Point, len(trail))
		last   = len(trail) - 1
		newest vg.Path
	)
	for i, st := range trail {
		if math.IsNaN(st.rho) {
			continue
		}
		stage := stages - 1 - (last-i)*stages/count
		at, beyond := f.pin(st.incidence, st.rho)
		points[i] = at
		if i > 0 && !math.IsNaN(trail[i-1].rho) {
			// The line stops at the circles, which stay open.
			if way := at.Sub(points[i-1]); length(way) > 2*radius {
				rim := way.Scale(radius / length(way))
				lines[stage] = append(lines[stage], []vg.Point{points[i-1].Add(rim), at.Sub(rim)})
			}
		}
		if i == last {
			newest = marker(nil, at, beyond, 1.6*radius)
			f.ink.spot(at, 1.6*radius, inkDot)
		} else {
			shapes[stage] = marker(shapes[stage], at, beyond, radius)
			f.ink.spot(at, radius, inkDot)
		}
	}
	for stage := range stages {
		shade := palette.Blend(f.faded(), f.Ink, float64(stage)/(stages-1))
		f.line(solid(shade, 0.4*radius), lines[stage]...)
		f.mark(shapes[stage], f.paper, solid(shade, 0.36*radius))
	}
	ink := f.Ink
	if r.FewCases {
		ink = f.faded()
	}
	f.mark(newest, ink, solid(f.paper, 0.6))

	date := report.Day.Short
	if r.Silent {
		date = func(d report.Day) string { return d.Format("2 Jan 2006") }
	}
	text := date(trail[last].day)
	if trail[last].rho > f.y.max {
		text += ": ρ7 " + decimal.brief(trail[last].rho)
	}
	f.annotate(callout{text: text, style: f.strong(f.Ink), at: points[last], radius: 1.6 * radius, reach: 40, limit: always, rivals: points, bounds: f.area.Rectangle})
	if last > 0 {
		f.annotate(callout{text: date(trail[0].day), style: f.plain, at: points[0], radius: radius, reach: 40, limit: always, rivals: points, bounds: f.area.Rectangle})
	}
}

// marker adds a circle, or an arrowhead for a point that is pinned to the edge.
func marker(path vg.Path, at, beyond vg.Point, radius vg.Length) vg.Path {
	if beyond != (vg.Point{}) {
		return arrowhead(path, at, beyond, 1.25*radius)
	}
	return circle(path, at, radius)
}
