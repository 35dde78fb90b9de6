package vector

import (
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot/vg"
)

// Numbers are rounded to one part in these. Digits are most of the file's size,
// and a tenth of a point is under half a dot at 300 dpi.
const (
	coarse = 10   // long lines of data
	fine   = 100  // shapes
	exact  = 1000 // colours
)

// longPath is the number of straight steps from which a path is a line of data.
const longPath = 12

// number appends x and a space, in as few bytes as PDF allows.
func number(b []byte, x float64, parts int64) []byte {
	// Readers need not take reals past 32,767.
	n := int64(math.Round(min(max(x, -32767), 32767) * float64(parts)))
	if n < 0 {
		b, n = append(b, '-'), -n
	}
	if n == 0 || n >= parts {
		b = strconv.AppendInt(b, n/parts, 10)
	}
	if n %= parts; n > 0 {
		b = append(b, '.')
	}
	for ; n > 0; n %= parts {
		parts /= 10
		b = append(b, byte('0'+n/parts))
	}
	return append(b, ' ')
}

func finite(pt vg.Point) bool {
	sum := float64(pt.X + pt.Y)
	return !math.IsNaN(sum) && !math.IsInf(sum, 0)
}

// path writes p and the operator that paints it. A point that is not a number
// would spoil the whole page, so the line breaks there.
func (c *Canvas) path(p vg.Path, op string) {
	parts := int64(fine)
	if len(p) >= longPath && !slices.ContainsFunc(p, func(step vg.PathComp) bool { return step.Type == vg.CurveComp }) {
		parts = coarse
	}
	ops, down := c.ops, false
	write := func(op string, points ...vg.Point) {
		for _, pt := range points {
			ops = number(number(ops, float64(pt.X), parts), float64(pt.Y), parts)
		}
		ops, down = append(ops, op...), true
	}
	for _, step := range p {
		switch {
		case step.Type == vg.CloseComp:
			if down {
				write("h ")
			}
		case !finite(step.Pos):
			down = false
		case step.Type == vg.ArcComp || len(step.Control) == 1:
			c.refuse("an arc or a quadratic curve")
		case step.Type == vg.MoveComp || !down:
			write("m ", step.Pos)
		case step.Type == vg.CurveComp:
			write("c ", step.Control[0], step.Control[1], step.Pos)
		default:
			write("l ", step.Pos)
		}
	}
	if len(ops) > len(c.ops) {
		c.ops = append(ops, op...)
	}
}
