package vector

import (
	"math"
	"strconv"

	"gonum.org/v1/plot/vg"
)

// matrix maps (u, v) to (a·u + c·v + x, b·u + d·v + y).
type matrix struct{ a, b, c, d, x, y float64 }

func (m matrix) apply(pt vg.Point) (x, y float64) {
	u, v := float64(pt.X), float64(pt.Y)
	return m.a*u + m.c*v + m.x, m.b*u + m.d*v + m.y
}

func (m matrix) movedTo(pt vg.Point) matrix {
	m.x, m.y = m.apply(pt)
	return m
}

// after returns m applied after n, which must not translate.
func (m matrix) after(n matrix) matrix {
	return matrix{m.a*n.a + m.c*n.b, m.b*n.a + m.d*n.b, m.a*n.c + m.c*n.d, m.b*n.c + m.d*n.d, m.x, m.y}
}

func (m matrix) scale() float64 { return math.Sqrt(math.Abs(m.a*m.d - m.b*m.c)) }

func (m matrix) upright() bool { return m.a == 1 && m.b == 0 && m.c == 0 && m.d == 1 }

// Numbers are rounded to one part in these. Digits are most of the file's size,
// and a tenth of a point is under half a dot at 300 dpi.
const (
	coarse = 10   // long curves of data
	fine   = 100  // shapes
	exact  = 1000 // colours and rotations
)

// longPath is the number of steps from which a path is a curve of data.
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

func finite(x, y float64) bool { return !math.IsNaN(x+y) && !math.IsInf(x+y, 0) }

// tracer writes one path.
type tracer struct {
	matrix
	ops []byte
	// at is the current point, if open.
	at   vg.Point
	open bool
}

// path writes p and the operator that paints it.
func (c *Canvas) path(p vg.Path, op string) {
	t := tracer{matrix: c.pen.matrix, ops: c.ops}
	parts := int64(fine)
	if len(p) >= longPath {
		parts = coarse
	}
	for _, step := range p {
		if !finite(float64(step.Pos.X), float64(step.Pos.Y)) {
			t.open = false
			continue
		}
		switch step.Type {
		case vg.MoveComp:
			t.open = false
			t.line(step.Pos, parts)
		case vg.LineComp:
			t.line(step.Pos, parts)
		case vg.ArcComp:
			t.arc(step)
		case vg.CurveComp:
			first, second := step.Control[0], step.Control[len(step.Control)-1]
			if len(step.Control) == 1 {
				first, second = t.at.Add(first.Scale(2)).Scale(1.0/3), step.Pos.Add(second.Scale(2)).Scale(1.0/3)
			}
			t.curve(first, second, step.Pos)
		case vg.CloseComp:
			if t.open {
				t.ops = append(t.ops, "h "...)
			}
		}
	}
	if len(t.ops) > len(c.ops) {
		c.ops = append(t.ops, op...)
	}
}

func (t *tracer) point(pt vg.Point, parts int64) {
	x, y := t.apply(pt)
	t.ops = number(number(t.ops, x, parts), y, parts)
}

// line goes to pt, with the pen up if there is no current point.
func (t *tracer) line(pt vg.Point, parts int64) {
	t.point(pt, parts)
	if t.open {
		t.ops = append(t.ops, "l "...)
	} else {
		t.ops = append(t.ops, "m "...)
	}
	t.at, t.open = pt, true
}

func (t *tracer) curve(first, second, end vg.Point) {
	if !t.open {
		t.line(first, fine)
	}
	for _, pt := range [...]vg.Point{first, second, end} {
		t.point(pt, fine)
	}
	t.ops, t.at = append(t.ops, "c "...), end
}

// arc writes a Bézier curve for each half circle of a dot and each quarter of
// anything larger; either way it strays less than 0.06 points.
func (t *tracer) arc(step vg.PathComp) {
	on := func(angle, along float64) vg.Point {
		sin, cos := math.Sincos(angle)
		return step.Pos.Add(vg.Point{X: vg.Length(cos - along*sin), Y: vg.Length(sin + along*cos)}.Scale(step.Radius))
	}
	if start := on(step.Start, 0); !t.open || math.Abs(float64(start.X-t.at.X))+math.Abs(float64(start.Y-t.at.Y)) > 0.01 {
		t.line(start, fine)
	}
	widest := math.Pi / 2
	if float64(step.Radius)*t.scale() <= 3 {
		widest = math.Pi
	}
	pieces := max(1, int(math.Ceil(math.Abs(step.Angle)/widest-1e-9)))
	sweep := step.Angle / float64(pieces)
	handle := 4.0 / 3 * math.Tan(sweep/4)
	for i := range pieces {
		from := step.Start + float64(i)*sweep
		t.curve(on(from, handle), on(from+sweep, -handle), on(from+sweep, 0))
	}
}
