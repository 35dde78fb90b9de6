package vector

import (
	"image"
	"image/color"
	"math"
	"testing"

	"github.com/phpdave11/gofpdf"
	"gonum.org/v1/plot/vg"
)

// The operators are those of ISO 32000-1, sections 8.4 to 8.6.
func TestOperators(t *testing.T) {
	var line, curve vg.Path
	line.Move(vg.Point{X: 0.5, Y: -0.004})
	line.Line(vg.Point{X: 10.056, Y: -20})
	line.Line(vg.Point{X: vg.Length(math.NaN())})
	line.Line(vg.Point{X: 1e9, Y: 3})
	curve.Move(vg.Point{})
	curve.CubeTo(vg.Point{X: 1, Y: 2}, vg.Point{X: 3, Y: 4}, vg.Point{X: 5, Y: 6})
	curve.Close()

	c := New()
	c.Push()
	c.SetColor(color.NRGBA{R: 0xFF, B: 0x33, A: 0xFF})
	c.SetLineDash([]vg.Length{2, 1}, 0)
	c.Stroke(line)
	c.Fill(curve)
	c.Stroke(curve[:1])
	c.Pop()
	c.Stroke(curve[:1])
	const want = "1 0 .2 RG\n1 w\n[2 1 ]0 d\n.5 0 m 10.06 -20 l 32767 3 m S\n" +
		"1 0 .2 rg\n0 0 m 1 2 3 4 5 6 c h f\n" +
		"0 0 m S\n" +
		"0 0 0 RG\n[]0 d\n0 0 m S\n"
	if got := string(c.ops); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestWhatCannotBeDrawnIsAnError(t *testing.T) {
	for name, paint := range map[string]func(*Canvas){
		"image":        func(c *Canvas) { c.DrawImage(vg.Rectangle{}, image.Black) },
		"rotation":     func(c *Canvas) { c.Rotate(1) },
		"transparency": func(c *Canvas) { c.SetColor(color.Transparent) },
		"arc":          func(c *Canvas) { c.Fill(vg.Path{{Type: vg.ArcComp, Radius: 1, Angle: 1}}) },
	} {
		c, doc := New(), gofpdf.New("P", "mm", "A4", "")
		paint(c)
		if c.Place(doc, vg.Point{}, nil); doc.Error() == nil {
			t.Errorf("%s: no error", name)
		}
	}
}
