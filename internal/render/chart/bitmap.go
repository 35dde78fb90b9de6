package chart

import (
	"bytes"
	"math"

	"github.com/golang/freetype/raster"
	xfont "golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// bitmap is a canvas of opaque pixels. It uses vgimg's rasteriser, but copies
// whole runs of a colour where vgimg blends each pixel.
type bitmap struct {
	state
	width, height int
	// rows are as PNG stores them: a zero for "no filter", then red, green and blue.
	rows   []byte
	raster *raster.Rasterizer
	glyphs sfnt.Buffer
}

const pixelsPerPoint = dpi / 72.0

func newBitmap(width, height vg.Length) *bitmap {
	b := &bitmap{state: newState(), width: int(math.Round(width.Dots(dpi))), height: int(math.Round(height.Dots(dpi)))}
	b.rows = bytes.Repeat(append([]byte{0}, bytes.Repeat([]byte{0xFF}, 3*b.width)...), b.height)
	b.raster = raster.NewRasterizer(b.width, b.height)
	b.raster.UseNonZeroWinding = true
	return b
}

func (b *bitmap) pixel(p vg.Point) fixed.Point26_6 {
	return fixed.Point26_6{X: fixed.Int26_6(64 * pixelsPerPoint * p.X), Y: fixed.I(b.height) - fixed.Int26_6(64*pixelsPerPoint*p.Y)}
}

// Paint implements raster.Painter.
func (b *bitmap) Paint(spans []raster.Span, _ bool) {
	ink := [3]byte{b.pen.color.R, b.pen.color.G, b.pen.color.B}
	for _, s := range spans {
		if s.Y < 0 || s.Y >= b.height || s.X0 >= s.X1 {
			continue
		}
		row := b.rows[s.Y*(3*b.width+1)+1:]
		run := row[3*s.X0 : 3*s.X1]
		// Eight steps of coverage look as smooth at this resolution as 256, and compress better.
		if alpha := (s.Alpha + 0x1000) >> 13 * 0xFF / 8; alpha < 0xFF {
			for i, under := range run {
				run[i] = byte((uint32(ink[i%3])*alpha + uint32(under)*(0xFF-alpha)) / 0xFF)
			}
			continue
		}
		for n := copy(run, ink[:]); n < len(run); n *= 2 {
			copy(run[n:], run[:n])
		}
	}
}

func (b *bitmap) flush() {
	b.raster.Rasterize(b)
	b.raster.Clear()
}

func (b *bitmap) outline(corners ...vg.Point) {
	b.raster.Start(b.pixel(corners[len(corners)-1]))
	for _, p := range corners {
		b.raster.Add1(b.pixel(p))
	}
}

func (b *bitmap) Fill(path vg.Path) {
	for _, line := range b.flatten(path) {
		b.outline(line...)
	}
	b.flush()
}

func (b *bitmap) Stroke(path vg.Path) {
	for _, line := range b.flatten(path) {
		for _, dash := range dashes(line, b.pen.dashes) {
			b.thicken(dash)
		}
	}
	b.flush()
}

// thicken outlines a line as a box for each stretch, and a disc at its ends and
// corners. All turn the same way, so their overlaps add up and leave no holes.
func (b *bitmap) thicken(line []vg.Point) {
	half := b.pen.width / 2
	disc := func(at vg.Point) {
		var corners [12]vg.Point
		for i := range corners {
			sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(len(corners)))
			corners[i] = at.Add(pt(vg.Length(cos), vg.Length(sin)).Scale(half))
		}
		b.outline(corners[:]...)
	}
	var before vg.Point
	for i := 1; i < len(line); i++ {
		from, to := line[i-1], line[i]
		if from == to {
			continue
		}
		way := to.Sub(from).Scale(1 / length(to.Sub(from)))
		side := pt(-way.Y, way.X).Scale(half)
		b.outline(from.Sub(side), to.Sub(side), to.Add(side), from.Add(side))
		if way.Dot(before) < 0.98 {
			disc(from)
		}
		before = way
	}
	disc(line[len(line)-1])
}

// flatten returns each subpath as straight stretches.
func (b *bitmap) flatten(path vg.Path) (lines [][]vg.Point) {
	for _, p := range path {
		if p.Type == vg.MoveComp || lines == nil {
			lines = append(lines, []vg.Point{p.Pos})
			continue
		}
		line := &lines[len(lines)-1]
		switch p.Type {
		case vg.LineComp:
			*line = append(*line, p.Pos)
		case vg.CloseComp:
			*line = append(*line, (*line)[0])
		case vg.CurveComp:
			const steps = 12
			from := (*line)[len(*line)-1]
			for i := 1; i <= steps; i++ {
				*line = append(*line, bezier(from, p, vg.Length(i)/steps))
			}
		default:
			b.refuse("hold an arc")
		}
	}
	return lines
}

// bezier finds a point of a curve by de Casteljau's rule.
func bezier(from vg.Point, curve vg.PathComp, t vg.Length) vg.Point {
	var room [4]vg.Point
	points := append(append(append(room[:0], from), curve.Control...), curve.Pos)
	for n := len(points) - 1; n > 0; n-- {
		for i := range n {
			points[i] = points[i].Add(points[i+1].Sub(points[i]).Scale(t))
		}
	}
	return points[0]
}

// dashes cuts a line into the stretches that a pattern inks.
func dashes(line []vg.Point, pattern []vg.Length) (inked [][]vg.Point) {
	if len(pattern) == 0 {
		return [][]vg.Point{line}
	}
	k, rest, dash := 0, pattern[0], []vg.Point{line[0]}
	for i := 1; i < len(line); i++ {
		at := line[i-1]
		for way := line[i].Sub(at); length(way) > rest; way = line[i].Sub(at) {
			at = at.Add(way.Scale(rest / length(way)))
			if k%2 == 0 {
				inked = append(inked, append(dash, at))
			}
			k++
			rest, dash = max(pattern[k%len(pattern)], 0.1), []vg.Point{at}
		}
		rest -= length(line[i].Sub(at))
		dash = append(dash, line[i])
	}
	if k%2 == 0 {
		inked = append(inked, dash)
	}
	return inked
}

func (b *bitmap) FillString(face font.Face, at vg.Point, text string) {
	t := typefaceOf(face.Font.Weight == xfont.WeightBold)
	size := fixed.Int26_6(64 * pixelsPerPoint * face.Font.Size)
	for _, r := range text {
		glyph, err := t.font.GlyphIndex(&b.glyphs, r)
		var segments sfnt.Segments
		if err == nil {
			segments, err = t.font.LoadGlyph(&b.glyphs, glyph, size, nil)
		}
		if err != nil {
			b.err = err
		}
		origin := b.pixel(at)
		for _, s := range segments {
			switch s.Op { // TrueType has no cubic curves
			case sfnt.SegmentOpMoveTo:
				b.raster.Start(origin.Add(s.Args[0]))
			case sfnt.SegmentOpLineTo:
				b.raster.Add1(origin.Add(s.Args[0]))
			default:
				b.raster.Add2(origin.Add(s.Args[0]), origin.Add(s.Args[1]))
			}
		}
		// The rasteriser searches a row's edges one by one, so it is faster a letter at a time.
		b.flush()
		at.X += vg.Length(t.advance(r)) * face.Font.Size
	}
}
