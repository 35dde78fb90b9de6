package chart

import (
	"cmp"
	"image/color"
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

// scatter draws the dots and names as many as there is room for, from the first
// on. A dashed line at the reference value passes under the dots and around the names.
func (f *frame) scatter(dots []namedDot, ink color.NRGBA, reference float64) {
	radius := vg.Length(2.5)
	switch room := f.room() / vg.Length(len(dots)); {
	case room < 120:
		radius = 1.1
	case room < 400:
		radius = 1.6
	case room < 1500:
		radius = 2
	}
	ruled := reference > f.y.min && reference < f.y.max
	if ruled {
		f.ink.line(f.level(reference), inkFaint)
	}
	// In a crowd the dots step back, and those that are named come forward.
	shade, rim := ink, solid(f.paper, radius/7)
	var named, weak, firm vg.Path
	if len(dots) > manyDots {
		shade, rim = tint(ink, 0.55), pen{}
		named = f.nameCrowd(dots, radius)
		dots = thinned(dots, radius)
	} else {
		f.nameSet(dots, radius)
	}
	if ruled {
		f.stroke(dashed(f.Ink, 0.5), polylines(f.aroundLabels(reference)...))
	}
	for _, d := range dots {
		if d.weak {
			weak = marker(weak, d.at, d.beyond, 0.8*radius)
		} else {
			firm = marker(firm, d.at, d.beyond, radius)
		}
	}
	f.mark(weak, f.paper, f.weakRim())
	f.mark(firm, shade, rim)
	f.mark(named, ink, solid(f.paper, 0.3))
}

func (f *frame) room() vg.Length { return f.area.Size().X * f.area.Size().Y }

// thinned leaves out the dots that another all but hides, which would only add to the file.
func thinned(dots []namedDot, radius vg.Length) []namedDot {
	taken := map[[2]int]bool{}
	return slices.DeleteFunc(slices.Clone(dots), func(d namedDot) bool {
		cell := [2]int{int(d.at.X / radius), int(d.at.Y / radius)}
		hidden := taken[cell]
		taken[cell] = true
		return hidden
	})
}

// aroundLabels returns the pieces of a level line that strike no label.
func (f *frame) aroundLabels(v float64) (pieces [][]vg.Point) {
	const space = 1.5
	x, y := f.area.Min.X, f.toY(v)
	struck := slices.DeleteFunc(slices.Clone(f.labels), func(l label) bool {
		return y < l.box.Min.Y || y > l.box.Max.Y || !inside(l.box, f.area.Rectangle)
	})
	slices.SortFunc(struck, func(a, b label) int { return cmp.Compare(a.box.Min.X, b.box.Min.X) })
	for _, l := range struck {
		if end := l.box.Min.X - space; end > x {
			pieces = append(pieces, []vg.Point{pt(x, y), pt(end, y)})
		}
		x = min(l.box.Max.X+space, f.area.Max.X)
	}
	return append(pieces, []vg.Point{pt(x, y), pt(f.area.Max.X, y)})
}
