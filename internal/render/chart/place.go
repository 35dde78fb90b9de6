package chart

import (
	"math"

	"gonum.org/v1/plot/vg"
)

// inkMap is a coarse record of what has been drawn, for labels to avoid.
type inkMap struct {
	origin     vg.Point
	cols, rows int
	cells      []uint8
}

// The side of a cell, and what it costs a label to cover one.
const (
	inkCell  = 1.5
	inkFaint = 1
	inkLine  = 4
	inkDot   = 250
)

func newInkMap(r vg.Rectangle) inkMap {
	cols, rows := max(int(r.Size().X/inkCell), 0)+1, max(int(r.Size().Y/inkCell), 0)+1
	return inkMap{origin: r.Min, cols: cols, rows: rows, cells: make([]uint8, cols*rows)}
}

func (m *inkMap) cell(p vg.Point) (col, row int) {
	p = p.Sub(m.origin)
	return min(max(int(p.X/inkCell), 0), m.cols-1), min(max(int(p.Y/inkCell), 0), m.rows-1)
}

// under yields each row of the cells under a box.
func (m *inkMap) under(box vg.Rectangle, each func([]uint8)) {
	col0, row0 := m.cell(box.Min)
	col1, row1 := m.cell(box.Max)
	for row := row0; row <= row1 && col0 <= col1; row++ {
		each(m.cells[row*m.cols+col0 : row*m.cols+col1+1])
	}
}

func (m *inkMap) cover(box vg.Rectangle, weight uint8) {
	m.under(box, func(cells []uint8) {
		for i := range cells {
			cells[i] = max(cells[i], weight)
		}
	})
}

func (m *inkMap) spot(at vg.Point, radius vg.Length, weight uint8) {
	r := 0.7 * radius
	m.cover(rect(at.X-r, at.Y-r, at.X+r, at.Y+r), weight)
}

func (m *inkMap) line(points []vg.Point, weight uint8) {
	for i := 1; i < len(points); i++ {
		step := points[i].Sub(points[i-1])
		n := int(length(step)/inkCell) + 1
		for k := range n + 1 {
			col, row := m.cell(points[i-1].Add(step.Scale(vg.Length(k) / vg.Length(n))))
			c := &m.cells[row*m.cols+col]
			*c = max(*c, weight)
		}
	}
}

func (m *inkMap) cost(box vg.Rectangle) (sum float64) {
	m.under(box, func(cells []uint8) {
		n := 0
		for _, c := range cells {
			n += int(c)
		}
		sum += float64(n)
	})
	return sum
}

// callout is a label that belongs to a mark.
type callout struct {
	text   string
	style  textStyle
	at     vg.Point
	radius vg.Length
	// reach is how far it may go on a leader line; limit, the most ink it may cover.
	reach vg.Length
	limit float64
	// rivals are other marks, which the label must not seem to name.
	rivals []vg.Point
	bounds vg.Rectangle
}

// always is the limit of a label that matters more than what it covers.
const always = math.MaxFloat64

// annotate sets a label at the clearest place near its mark, within its bounds.
func (s *sheet) annotate(c callout) bool {
	var (
		size     = c.style.extent(c.text)
		best     vg.Rectangle
		bestEnd  vg.Point
		bestGap  vg.Length
		bestCost = c.limit
	)
	const adjacent = 1.8
	for gap := vg.Length(adjacent); gap <= max(c.reach, adjacent); gap += 5 + gap/5 {
		distance := 1.6 * float64(gap-adjacent)
		for i, d := range directions() {
			cost := distance + 0.4*float64(i)
			if cost >= bestCost {
				break
			}
			end := c.at.Add(d.Scale(c.radius + gap))
			box := facing(d).box(end, size)
			if !inside(box, c.bounds) || !s.free(box) {
				continue
			}
			if cost += s.ink.cost(box); cost >= bestCost {
				continue
			}
			if gap == adjacent {
				cost += confusion(box, c, distanceTo(box, c.at)+1.5)
			} else {
				cost += confusion(box, c, c.radius+2.5) + s.crossing(c, end)
			}
			if cost < bestCost {
				best, bestEnd, bestGap, bestCost = box, end, gap, cost
			}
		}
	}
	if bestGap == 0 || c.text == "" {
		return false
	}
	l := label{text: c.text, style: c.style, box: best}
	if bestGap > adjacent {
		ray := bestEnd.Sub(c.at)
		ray = ray.Scale(1 / length(ray))
		l.leader = []vg.Point{c.at.Add(ray.Scale(c.radius)), bestEnd.Sub(ray.Scale(0.6))}
		s.ink.line(l.leader, inkDot)
	}
	s.labels = append(s.labels, l)
	return true
}

// directions are the ways from a mark to its label, the most readable first.
func directions() [16]vg.Point {
	const d, a, b = 0.7071, 0.9239, 0.3827
	return [...]vg.Point{
		{X: 1}, {X: -1}, {Y: 1}, {Y: -1}, {X: d, Y: d}, {X: d, Y: -d}, {X: -d, Y: d}, {X: -d, Y: -d},
		{X: a, Y: b}, {X: a, Y: -b}, {X: -a, Y: b}, {X: -a, Y: -b}, {X: b, Y: a}, {X: b, Y: -a}, {X: -b, Y: a}, {X: -b, Y: -a},
	}
}

// facing returns the point of a box that looks back along a direction.
func facing(d vg.Point) anchor {
	return anchor{min(max(0.5-1.4*d.X, 0), 1), min(max(0.5-0.55*d.Y, 0), 1)}
}

// confusion is the cost of a label that lies so near to another mark that it seems to name it.
func confusion(box vg.Rectangle, c callout, near vg.Length) float64 {
	for _, p := range c.rivals {
		if distanceTo(box, p) < near && length(p.Sub(c.at)) > c.radius {
			return 55
		}
	}
	return 0
}

func distanceTo(box vg.Rectangle, p vg.Point) vg.Length {
	return length(pt(max(box.Min.X-p.X, p.X-box.Max.X, 0), max(box.Min.Y-p.Y, p.Y-box.Max.Y, 0)))
}

// crossing is the cost of a leader line: some for lines and other leaders, and
// no way through a label or a mark that it would seem to come from.
func (s *sheet) crossing(c callout, to vg.Point) (cost float64) {
	way := to.Sub(c.at)
	for _, p := range c.rivals {
		off := p.Sub(c.at)
		along := off.Dot(way) / way.Dot(way)
		if along > 0 && along < 1.1 && length(off) > c.radius && length(off.Sub(way.Scale(along))) < c.radius+0.7 {
			if c.limit != always {
				return math.Inf(1)
			}
			cost += 60
		}
	}
	for step := c.radius + 2; step < length(way); step += inkCell {
		p := c.at.Add(way.Scale(step / length(way)))
		for i := range s.labels {
			if b := &s.labels[i].box; p.X > b.Min.X-1 && p.X < b.Max.X+1 && p.Y > b.Min.Y && p.Y < b.Max.Y {
				return math.Inf(1)
			}
		}
		col, row := s.ink.cell(p)
		cost += float64(s.ink.cells[row*s.ink.cols+col]) / 12
	}
	return cost
}

// spread moves ascending positions as little as it can to be gap apart, between low and high.
func spread(ys []vg.Length, gap, low, high vg.Length) {
	type group struct {
		n   int
		sum vg.Length // of the places that its members want for its first
	}
	first := func(g group) vg.Length { return max(min(g.sum/vg.Length(g.n), high-vg.Length(g.n-1)*gap), low) }
	var groups []group
	for _, y := range ys {
		g := group{1, y}
		for len(groups) > 0 {
			below := groups[len(groups)-1]
			if first(below)+vg.Length(below.n)*gap <= first(g) {
				break
			}
			g = group{below.n + g.n, below.sum + g.sum - vg.Length(g.n*below.n)*gap}
			groups = groups[:len(groups)-1]
		}
		groups = append(groups, g)
	}
	for _, g := range groups {
		for k := range g.n {
			ys[k] = first(g) + vg.Length(k)*gap
		}
		ys = ys[g.n:]
	}
}
