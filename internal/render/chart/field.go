package chart

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"

	"epigram/internal/index"
	"epigram/internal/render/palette"
)

// field is the ground of a risk diagram: EPG, the product of its two axes.
type field struct {
	index.Thresholds
	// estimated fields have only a high level. Their other contours are guides, with no names.
	estimated bool
}

// estimatedField returns the field of estimated EPG, with its guides in the proportions of the reported one.
func estimatedField(m index.Method) field {
	t, k := m.Thresholds, m.EstimatedHigh/m.Thresholds.High
	return field{index.Thresholds{Moderate: k * t.Moderate, ModerateHigh: k * t.ModerateHigh, High: m.EstimatedHigh}, true}
}

// leastWidth keeps the first contour in view, however low the incidence.
func (g field) leastWidth(maxRho float64) float64 { return 1.4 * g.Moderate / maxRho }

// zone is a risk level with its range of EPG.
type zone struct {
	risk     index.Risk
	from, to float64
	// bands is the number of shades that it is painted in.
	bands int
}

func (g field) zones() []zone {
	return []zone{
		{index.RiskLow, 0, g.Moderate, 3},
		{index.RiskModerate, g.Moderate, g.ModerateHigh, 4},
		{index.RiskModerateHigh, g.ModerateHigh, g.High, 3},
		{index.RiskHigh, g.High, g.High, 1},
	}
}

// shade is the palette's colour for an EPG, thinned so that marks and names stand out on it.
func (g field) shade(c *colors, epg float64) color.NRGBA { return tint(c.At(epg/g.High), 0.8) }

// key is a colour bar of the levels, with the contours' values between them if the sheet is wide enough.
func (g field) key(s *sheet) []entry {
	if g.estimated {
		return []entry{{name: "high from EPG " + decimal.setting(g.High), ground: g.shade(s.colors, g.High)}}
	}
	var key []entry
	for i, z := range g.zones() {
		if i > 0 && s.Size().X >= narrow {
			key = append(key, entry{name: decimal.setting(z.from), joined: true})
		}
		key = append(key, entry{name: string(z.risk), ground: g.shade(s.colors, (z.from+z.to)/2), joined: i > 0})
	}
	return key
}

// rhoUnit explains ρ7 where there is room beside the key.
func rhoUnit(s *sheet) string {
	if s.Size().X < wide {
		return "ρ7"
	}
	return "ρ7: speed of spread"
}

// paint lays each shade over the one before, so that no seams show between them.
func (g field) paint(f *frame) {
	f.fill(g.shade(f.colors, g.Moderate/6), f.area.Path())
	for _, z := range g.zones() {
		width := (z.to - z.from) / float64(z.bands)
		for i := range z.bands {
			epg := z.from + float64(i)*width
			if edge := contour(f, epg); edge != nil {
				f.fill(g.shade(f.colors, epg+width/2), polygon(nil, append(edge, f.area.Max)...))
			}
		}
	}
	for _, z := range g.zones() {
		edge := contour(f, z.from)
		f.stroke(solid(palette.Blend(g.shade(f.colors, z.from), f.Ink, 0.42), hairline), polylines(edge))
		f.ink.line(edge, inkFaint)
	}
	f.baseline()
}

// contour returns the hyperbola of one EPG from the top edge to the right one,
// or nil if it is out of view.
func contour(f *frame, epg float64) []vg.Point {
	first := epg / f.y.max
	if epg <= 0 || first >= f.x.max {
		return nil
	}
	const steps = 64
	points := make([]vg.Point, steps+1)
	ratio := math.Pow(f.x.max/first, 1.0/steps)
	for i, x := 0, first; i <= steps; i, x = i+1, x*ratio {
		points[i] = f.at(x, epg/x)
	}
	return simplify(points)
}

// gutter is the room that the contours' values need on the right.
func (g field) gutter(s *sheet) vg.Length {
	width := s.quiet.width("EPG")
	for _, z := range g.zones() {
		width = max(width, s.quiet.width(decimal.setting(z.from)))
	}
	return width + 6
}

// label writes each contour's value where it leaves the plot on the right, under the word EPG.
func (g field) label(f *frame) {
	var (
		values []float64
		ends   []vg.Length
		line   = f.quiet.height()
		x      = f.area.Max.X
	)
	for _, z := range g.zones()[1:] {
		if z.from < f.x.max*f.y.max {
			values, ends = append(values, z.from), append(ends, f.toY(z.from/f.x.max))
		}
	}
	if len(values) == 0 {
		return
	}
	ys := append([]vg.Length(nil), ends...)
	spread(ys, line, f.area.Min.Y+line/2-2, f.area.Max.Y-line+2)
	for i, v := range values {
		if f.write(decimal.setting(v), f.quiet, pt(x+6, ys[i]), anchor{left, middle}) {
			f.stroke(solid(f.Muted, hairline), polylines([]vg.Point{pt(x, ends[i]), pt(x+4.5, ys[i])}))
		}
	}
	f.write("EPG", f.quiet, pt(x+6, ys[len(ys)-1]+line), anchor{left, middle})
}
