package chart

import (
	"image/color"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/recorder"

	"epigram/report"
)

const mm = vg.Millimeter

// drawing is what a figure put on a recording canvas.
type drawing struct {
	bounds vg.Rectangle
	texts  []drawnText
	shapes []drawnShape
}

type drawnText struct {
	text string
	size vg.Length
	// box runs from the descenders to the capitals' accents, as gonum measures the font.
	box vg.Rectangle
}

type drawnShape struct {
	path   vg.Path
	filled bool
	color  color.Color
	width  vg.Length
}

// record draws a figure away from the origin, as on a page.
func record(t testing.TB, fig Figure, width, height vg.Length) drawing {
	t.Helper()
	var (
		canvas recorder.Canvas
		d      = drawing{bounds: rect(100, 200, 100+width, 200+height)}
		now    drawnShape
	)
	fig.Draw(draw.Canvas{Canvas: &canvas, Rectangle: d.bounds})
	for _, action := range canvas.Actions {
		switch a := action.(type) {
		case *recorder.SetColor:
			now.color = a.Color
		case *recorder.SetLineWidth:
			now.width = a.Width
		case *recorder.SetLineDash:
		case *recorder.Fill:
			d.shapes = append(d.shapes, drawnShape{a.Path, true, now.color, 0})
		case *recorder.Stroke:
			d.shapes = append(d.shapes, drawnShape{a.Path, false, now.color, now.width})
		case *recorder.FillString:
			size := a.Font.Size
			face := Face(size, a.Font.Weight != 0)
			box := rect(a.Point.X, a.Point.Y-0.19*size, a.Point.X+face.Width(a.String), a.Point.Y+0.89*size)
			d.texts = append(d.texts, drawnText{a.String, size, box})
		default:
			t.Fatalf("%s uses %s, which our canvases lack", fig.Kind, action.Call())
		}
	}
	return d
}

func (d drawing) words() []string {
	words := make([]string, len(d.texts))
	for i, t := range d.texts {
		words[i] = t.text
	}
	return words
}

func (d drawing) wantWords(t *testing.T, want ...string) {
	t.Helper()
	for _, w := range want {
		if !slices.ContainsFunc(d.words(), func(text string) bool { return strings.Contains(text, w) }) {
			t.Errorf("no label has %q among %q", w, d.words())
		}
	}
}

// last returns the last shape that is filled with a colour.
func (d drawing) last(t *testing.T, c color.NRGBA) vg.Path {
	t.Helper()
	for _, s := range slices.Backward(d.shapes) {
		if s.color == c && s.filled {
			return s.path
		}
	}
	t.Fatalf("nothing is drawn in %v", c)
	return nil
}

// stroked returns the last line of a width.
func (d drawing) stroked(t *testing.T, width vg.Length) vg.Path {
	t.Helper()
	for _, s := range slices.Backward(d.shapes) {
		if s.width == width {
			return s.path
		}
	}
	t.Fatalf("no line is %v wide", width)
	return nil
}

// reader turns places back into values, as a person does: by the numbers along a linear axis.
func (d drawing) reader(t *testing.T, upright bool) func(vg.Length) float64 {
	t.Helper()
	var places, values []float64
	for _, text := range d.texts {
		v, err := strconv.ParseFloat(strings.NewReplacer(",", "", "−", "-").Replace(text.text), 64)
		centre := text.box.Min.Add(text.box.Max).Scale(0.5)
		switch low := centre.Y < d.bounds.Min.Y+18; {
		case err != nil:
		case upright && text.box.Min.X < d.bounds.Min.X+16 && (len(places) == 0 || v > values[len(values)-1]):
			places, values = append(places, float64(centre.Y)), append(values, v)
		case !upright && low:
			places, values = append(places, float64(centre.X)), append(values, v)
		}
	}
	if len(places) < 3 {
		t.Fatalf("an axis has only the numbers %v", values)
	}
	return func(at vg.Length) float64 {
		return values[0] + (float64(at)-places[0])*(values[2]-values[0])/(places[2]-places[0])
	}
}

// centre returns the mean of the points at which a closed path's pieces end.
func centre(path vg.Path) vg.Point {
	var (
		sum vg.Point
		n   vg.Length
	)
	curved := path[1].Type == vg.CurveComp
	for _, p := range path {
		if p.Type != vg.CloseComp && (p.Type != vg.MoveComp || !curved) {
			sum, n = sum.Add(p.Pos), n+1
		}
	}
	return sum.Scale(1 / n)
}

func pieces(path vg.Path) (n int) {
	for _, p := range path {
		if p.Type == vg.MoveComp {
			n++
		}
	}
	return n
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s reads as %g, want %g ± %g", what, got, want, tolerance)
	}
}

var firstDay = report.Date(2024, 1, 1)

func seriesOf(name string, population float64, n int, count func(day int) float64) report.Series {
	counts := make([]float64, n)
	for i := range counts {
		counts[i] = count(i)
	}
	return report.Series{Name: name, Population: population, Start: firstDay, Cases: report.Values(counts)}
}

func build(t testing.TB, in report.Input, regions ...report.Series) *report.Report {
	t.Helper()
	in.Parts = []report.PartInput{{Series: regions}}
	r, err := report.Build(in)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// figureOf returns a figure of the first part, or of its region with this name.
func figureOf(t testing.TB, r *report.Report, region string, kind Kind) Figure {
	t.Helper()
	c, p := New(r), &r.Parts[0]
	figures := c.PartFigures(p)
	for g := range p.All {
		if g.Name == region {
			figures = c.RegionFigures(p, g)
		}
	}
	fig, ok := figures.Get(kind)
	if !ok {
		t.Fatalf("%q has no figure %s", region, kind)
	}
	return fig
}
