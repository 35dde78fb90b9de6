package chart

import (
	"image/color"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"epigram/internal/render/palette"
)

// colors are the report's palette and the roles that the figures give it.
type colors struct {
	palette.Palette
	paper, grid color.NRGBA
	// main is for the series that matters most, second and third for its companions.
	main, second, third color.NRGBA
}

func colorsOf(p palette.Palette) colors {
	return colors{
		Palette: p, paper: white(), grid: tint(p.Rule, 0.5),
		main: p.Accent, second: p.Lines[1], third: p.Lines[2],
	}
}

func white() color.NRGBA { return color.NRGBA{R: 0xFF, G: 0xFF, B: 0xFF, A: 0xFF} }

// tint thins a colour with white, which costs a PDF less than transparency.
func tint(c color.NRGBA, strength float64) color.NRGBA { return palette.Blend(white(), c, strength) }

// legible darkens a line's colour enough for small text.
func (c *colors) legible(line color.NRGBA) color.NRGBA { return palette.Blend(line, c.Ink, 0.3) }

// faded is for what rests on too few counts.
func (c *colors) faded() color.NRGBA { return tint(c.Muted, 0.72) }

type textStyle struct {
	size  vg.Length
	bold  bool
	color color.NRGBA
}

// pen is a line's style. Dashes tell lines apart where colour cannot.
type pen struct {
	color  color.NRGBA
	width  vg.Length
	dashes []vg.Length
}

// The widths of lines.
const (
	hairline = 0.4
	thin     = 0.7
	medium   = 0.9
	thick    = 1.35
)

func solid(c color.NRGBA, width vg.Length) pen  { return pen{c, width, nil} }
func dashed(c color.NRGBA, width vg.Length) pen { return pen{c, width, []vg.Length{2.6, 1.4 + width}} }
func dotted(c color.NRGBA, width vg.Length) pen { return pen{c, width, []vg.Length{0.4, 1 + width}} }

func (p pen) style() draw.LineStyle {
	return draw.LineStyle{Color: p.color, Width: p.width, Dashes: p.dashes}
}
