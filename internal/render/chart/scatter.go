package chart

import (
	"image/color"

	"gonum.org/v1/plot/vg"
)

// namedDot is a region on a scatter plot.
type namedDot struct {
	name string
	// remark gives the value of a dot that is pinned to the edge.
	remark     string
	at, beyond vg.Point
	weak, bold bool
}

func (s *sheet) weakRim() pen { return solid(tint(s.Muted, 0.85), 0.5) }

// scatter draws the dots and names as many as there is room for, from the first on.
func (f *frame) scatter(dots []namedDot, bounds vg.Rectangle, ink color.NRGBA) {
	room := float64(bounds.Size().X * bounds.Size().Y)
	radius := vg.Length(2.6)
	switch each := room / float64(len(dots)); {
	case each < 120:
		radius = 1.1
	case each < 400:
		radius = 1.6
	case each < 1500:
		radius = 2.1
	}
	var (
		weak, firm vg.Path
		centres    []vg.Point
		drawn      = map[[2]int]bool{}
	)
	for _, d := range dots {
		// A dot that another all but hides would only add to the file.
		cell := [2]int{int(1.5 * d.at.X / radius), int(1.5 * d.at.Y / radius)}
		if drawn[cell] && len(dots) > 300 {
			continue
		}
		drawn[cell] = true
		centres = append(centres, d.at)
		f.ink.spot(d.at, radius, inkDot)
		if d.weak {
			weak = marker(weak, d.at, d.beyond, 0.8*radius)
		} else {
			firm = marker(firm, d.at, d.beyond, radius)
		}
	}
	// In a crowd the dots step back, and those that are named come forward.
	crowd := ink
	if len(dots) > 300 {
		crowd = tint(ink, 0.62)
	}
	f.mark(weak, f.paper, f.weakRim())
	f.mark(firm, crowd, solid(f.paper, radius/7))

	var named vg.Path
	misses, most := 0, int(room/900)+3
	for i, d := range dots {
		c := callout{style: f.plain, at: d.at, radius: radius, reach: 30, limit: 62, rivals: centres}
		if i < 10 || len(dots) <= 40 {
			c.reach, c.limit = 70, 170
		}
		if c.style.bold = d.bold && i < 15; d.weak {
			c.style.color = f.legible(f.Muted)
		}
		c.text = c.style.fit(d.name, min(bounds.Size().X/2.4, 130))
		if d.remark != "" {
			c.text += " (" + d.remark + ")"
		}
		if !f.annotate(c, bounds) {
			misses++
		} else if most--; crowd != ink && !d.weak {
			named = marker(named, d.at, d.beyond, 1.5*radius)
		}
		if most == 0 || misses == 120 {
			break
		}
	}
	f.mark(named, ink, solid(f.paper, 0.3))
}
