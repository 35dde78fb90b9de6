package chart

import (
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
)

// nameSet names all of a small set. In a larger one, names in every gap would bury the pattern.
func (f *frame) nameSet(dots []namedDot, radius vg.Length) {
	callouts := f.callouts(dots, radius)
	n, most := len(dots), len(f.labels)+int(f.room()/1300)
	if n > firstDots {
		n = min(int(f.room()/2200), firstDots)
	}
	f.nameDots(callouts[:n])
	for i := n; i < len(dots) && len(f.labels) < most; i++ {
		f.annotate(callouts[i])
	}
}

// nameCrowd names the first dots, over the rest if need be, and returns larger marks for those named.
func (f *frame) nameCrowd(dots []namedDot, radius vg.Length) (named vg.Path) {
	for _, d := range dots {
		f.ink.spot(d.at, radius, inkLine)
	}
	first := dots[:min(int(f.room()/2200), firstDots)]
	missed := f.nameDots(f.callouts(first, 1.6*radius))
	for i, d := range first {
		if !slices.Contains(missed, i) && !d.weak {
			named = marker(named, d.at, d.beyond, 1.6*radius)
		}
	}
	return named
}

// callouts returns the dots' labels, and keeps all labels off those dots.
func (f *frame) callouts(dots []namedDot, radius vg.Length) []callout {
	callouts, centres := make([]callout, len(dots)), make([]vg.Point, len(dots))
	for i, d := range dots {
		centres[i] = d.at
		f.ink.spot(d.at, radius, inkDot)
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
