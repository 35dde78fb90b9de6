package chart

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
)

// namedDot is a region on a scatter plot.
type namedDot struct {
	name string
	// remark gives the value of a dot that is pinned to the edge.
	remark     string
	at, beyond vg.Point
	weak, bold bool
	// bounds hold its label.
	bounds vg.Rectangle
}

// dotAt places a dot. One that is off the scale stands just inside the edge, to have its name beside it.
func (f *frame) dotAt(name string, x, y float64) namedDot {
	at, beyond := f.pin(x, y)
	return namedDot{name: name, at: at.Sub(beyond.Scale(4.5)), beyond: beyond, bounds: f.area.Rectangle}
}

func (s *sheet) weakRim() pen { return solid(tint(s.Muted, 0.85), 0.5) }

// The firstDots of a set have first claim to a label. A set of over manyDots is a crowd.
const (
	firstDots = 45
	manyDots  = 300
)

// scatter draws the dots and names as many as there is room for, from the first on.
func (f *frame) scatter(dots []namedDot, ink color.NRGBA) {
	radius, area := vg.Length(2.5), f.area.Size().X*f.area.Size().Y
	switch room := area / vg.Length(len(dots)); {
	case room < 120:
		radius = 1.1
	case room < 400:
		radius = 1.6
	case room < 1500:
		radius = 2
	}
	// In a crowd the dots step back, and those that are named come forward.
	crowd, shade, weight := len(dots) > manyDots, ink, uint8(inkDot)
	if crowd {
		shade, weight = tint(ink, 0.55), inkLine
	}
	var (
		weak, firm, named vg.Path
		centres           []vg.Point
		drawn             = map[[2]int]bool{}
	)
	for _, d := range dots {
		// A dot that another all but hides would only add to the file.
		cell := [2]int{int(d.at.X / radius), int(d.at.Y / radius)}
		if crowd && drawn[cell] {
			continue
		}
		drawn[cell] = true
		f.ink.spot(d.at, radius, weight)
		if !crowd {
			centres = append(centres, d.at)
		}
		if d.weak {
			weak = marker(weak, d.at, d.beyond, 0.8*radius)
		} else {
			firm = marker(firm, d.at, d.beyond, radius)
		}
	}
	f.mark(weak, f.paper, f.weakRim())
	if !crowd {
		f.mark(firm, shade, solid(f.paper, radius/7))
		callouts := f.callouts(dots, radius, centres)
		// In a large set, names in every gap would bury the pattern.
		n, most := len(dots), len(f.labels)+int(area/1300)
		if n > firstDots {
			n = min(int(area/2200), firstDots)
		}
		f.nameDots(callouts[:n])
		for i := n; i < len(dots) && len(f.labels) < most; i++ {
			f.annotate(callouts[i])
		}
		return
	}
	f.fill(shade, firm)
	first := dots[:firstDots]
	for _, d := range first {
		f.ink.spot(d.at, 1.6*radius, inkDot)
		centres = append(centres, d.at)
	}
	missed := f.nameDots(f.callouts(first, 1.6*radius, centres))
	for i, d := range first {
		if !slices.Contains(missed, i) && !d.weak {
			named = marker(named, d.at, d.beyond, 1.6*radius)
		}
	}
	f.mark(named, ink, solid(f.paper, 0.3))
}

func (f *frame) callouts(dots []namedDot, radius vg.Length, centres []vg.Point) []callout {
	callouts := make([]callout, len(dots))
	for i, d := range dots {
		// The limits allow a label to cover lines, but never a dot.
		c := callout{style: f.plain, at: d.at, radius: radius, reach: 16, limit: 75, rivals: centres, bounds: d.bounds}
		if i < firstDots/2 || len(dots) <= firstDots {
			c.reach, c.limit = min(f.area.Size().X/6, 70), inkDot-1
		}
		if c.style.bold = d.bold; d.weak {
			c.style.color = f.legible(f.Muted)
		}
		c.text = c.style.fit(d.name, min(f.area.Size().X/2.4, 130))
		if d.remark != "" {
			c.text += " (" + d.remark + ")"
		}
		callouts[i] = c
	}
	return callouts
}

// nameDots sets what labels it can, and returns the indexes of the rest. It
// tries again with one of those first, since the others often walled it in.
func (f *frame) nameDots(callouts []callout) (missed []int) {
	order := make([]int, len(callouts))
	for i := range order {
		order[i] = i
	}
	const rounds = 20
	start, bestLoss := *f.sheet, math.Inf(1)
	var hopeless []int
	for range rounds {
		trial := start
		trial.labels, trial.ink.cells = slices.Clone(start.labels), slices.Clone(start.ink.cells)
		var unset []int
		loss := 0.0
		for _, i := range order {
			if !trial.annotate(callouts[i]) {
				// The earlier a dot comes, the more its name matters.
				unset, loss = append(unset, i), loss+math.Pow(0.8, float64(i))
			}
		}
		if loss < bestLoss {
			*f.sheet, missed, bestLoss = trial, unset, loss
		}
		// One that finds no room even when it goes first never will.
		if len(unset) > 0 && unset[0] == order[0] {
			hopeless = append(hopeless, order[0])
		}
		waiting := slices.DeleteFunc(slices.Clone(unset), func(i int) bool { return slices.Contains(hopeless, i) })
		if len(waiting) == 0 {
			break
		}
		next := slices.Min(waiting)
		order = slices.Insert(slices.DeleteFunc(order, func(i int) bool { return i == next }), 0, next)
	}
	return missed
}
