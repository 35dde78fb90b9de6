package chart

import (
	"math"

	"gonum.org/v1/plot/vg"
)

func polylines(lines ...[]vg.Point) vg.Path {
	n := 0
	for _, l := range lines {
		n += len(l)
	}
	path := make(vg.Path, 0, n+1)
	for _, l := range lines {
		if len(l) < 2 {
			continue
		}
		path.Move(l[0])
		for _, p := range l[1:] {
			path.Line(p)
		}
	}
	return path
}

// polygon adds a closed shape to a path.
func polygon(path vg.Path, corners ...vg.Point) vg.Path {
	if len(corners) < 3 {
		return path
	}
	path.Move(corners[0])
	for _, p := range corners[1:] {
		path.Line(p)
	}
	path.Close()
	return path
}

func block(path vg.Path, x0, y0, x1, y1 vg.Length) vg.Path {
	return polygon(path, pt(x0, y0), pt(x1, y0), pt(x1, y1), pt(x0, y1))
}

// circle adds three cubic curves, which stay within 0.2% of the radius.
func circle(path vg.Path, at vg.Point, radius vg.Length) vg.Path {
	const sin, reach = 0.8660254, 0.7698004 // sin 120° and 4/3 tan 30°
	rays := [...]vg.Point{{X: 1}, {X: -0.5, Y: sin}, {X: -0.5, Y: -sin}, {X: 1}}
	path.Move(at.Add(rays[0].Scale(radius)))
	for i := range 3 {
		a, b := rays[i].Scale(radius), rays[i+1].Scale(radius)
		path.CubeTo(at.Add(a).Add(pt(-a.Y, a.X).Scale(reach)), at.Add(b).Sub(pt(-b.Y, b.X).Scale(reach)), at.Add(b))
	}
	path.Close()
	return path
}

// arrowhead adds the triangle that marks a value beyond the edge, pointing towards it.
func arrowhead(path vg.Path, at, towards vg.Point, radius vg.Length) vg.Path {
	along := towards.Scale(radius / length(towards))
	across, base := pt(-along.Y, along.X), at.Sub(along.Scale(0.7))
	return polygon(path, at.Add(along.Scale(1.1)), base.Add(across), base.Sub(across))
}

func length(p vg.Point) vg.Length { return vg.Length(math.Sqrt(float64(p.Dot(p)))) }

// simplify drops, in place, the points that would not be seen (Douglas and Peucker, 1973).
func simplify(points []vg.Point) []vg.Point {
	if len(points) < 3 {
		return points
	}
	const tolerance = 0.12
	kept := 1
	var visit func(from, to int)
	visit = func(from, to int) {
		a, chord := points[from], points[to].Sub(points[from])
		span := max(chord.Dot(chord), 1e-12)
		far, most := 0, vg.Length(tolerance*tolerance)
		for i := from + 1; i < to; i++ {
			p := points[i].Sub(a)
			off := p.Sub(chord.Scale(min(max(p.Dot(chord)/span, 0), 1)))
			if d := off.Dot(off); d > most {
				far, most = i, d
			}
		}
		if far == 0 {
			points[kept] = points[to]
			kept++
			return
		}
		visit(from, far)
		visit(far, to)
	}
	visit(0, len(points)-1)
	return points[:kept]
}

func diamond(at vg.Point, radius vg.Length) vg.Path {
	return polygon(nil, pt(at.X+radius, at.Y), pt(at.X, at.Y+radius), pt(at.X-radius, at.Y), pt(at.X, at.Y-radius))
}
