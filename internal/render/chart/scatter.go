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
}

func (s *sheet) weakRim() pen { return solid(tint(s.Muted, 0.85), 0.5) }

// A set of up to fewDots is named in full; one of over manyDots is a crowd.
const (
	fewDots  = 45
	manyDots = 300
)

// scatter draws the dots and names as many as there is room for, from the first on.
func (f *frame) scatter(dots []namedDot, bounds vg.Rectangle, ink color.NRGBA) {
	radius := vg.Length(2.5)
	switch room := bounds.Size().X * bounds.Size().Y / vg.Length(len(dots)); {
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
		f.nameDots(f.callouts(dots, radius, centres, bounds), bounds)
		return
	}
	f.fill(shade, firm)
	first := dots[:manyDots/5]
	for _, d := range first {
		f.ink.spot(d.at, 1.6*radius, inkDot)
		centres = append(centres, d.at)
	}
	missed := f.nameDots(f.callouts(first, 1.6*radius, centres, bounds), bounds)
	for i, d := range first {
		if !slices.Contains(missed, i) && !d.weak {
			named = marker(named, d.at, d.beyond, 1.6*radius)
		}
	}
	f.mark(named, ink, solid(f.paper, 0.3))
}

func (f *frame) callouts(dots []namedDot, radius vg.Length, centres []vg.Point, bounds vg.Rectangle) []callout {
	callouts := make([]callout, len(dots))
	for i, d := range dots {
		// The limits allow a label to cover lines, but never a dot.
		c := callout{style: f.plain, at: d.at, radius: radius, reach: 16, limit: 75, rivals: centres}
		if i < 12 || len(dots) <= fewDots {
			c.reach, c.limit = min(bounds.Size().X/6, 70), inkDot-1
		}
		if c.style.bold = d.bold && i < 12; d.weak {
			c.style.color = f.legible(f.Muted)
		}
		c.text = c.style.fit(d.name, min(bounds.Size().X/2.4, 130))
		if d.remark != "" {
			c.text += " (" + d.remark + ")"
		}
		callouts[i] = c
	}
	return callouts
}

// nameDots sets what labels it can, and returns the indexes of the rest. In a
// small set it tries again with those first, since the others often walled them in.
func (f *frame) nameDots(callouts []callout, bounds vg.Rectangle) (missed []int) {
	order := make([]int, len(callouts))
	for i := range order {
		order[i] = i
	}
	rounds := 1
	if len(callouts) <= fewDots {
		rounds = 8
	}
	start, bestLoss := *f.sheet, math.Inf(1)
	for range rounds {
		trial := start
		trial.labels, trial.ink.cells = slices.Clone(start.labels), slices.Clone(start.ink.cells)
		var set, unset []int
		loss := 0.0
		for _, i := range order {
			if trial.annotate(callouts[i], bounds) {
				set = append(set, i)
			} else {
				// The earlier a dot comes, the more its name matters.
				unset, loss = append(unset, i), loss+1+8/float64(i+1)
			}
		}
		if loss < bestLoss {
			*f.sheet, missed, bestLoss = trial, unset, loss
		}
		if loss == 0 {
			break
		}
		order = slices.Concat(unset, set)
	}
	return missed
}
