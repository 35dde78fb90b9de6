package chart

import (
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"epigram/internal/render/palette"
)

// Framed returns the figure as a picture that can stand alone: inside margins,
// under a heading and its own title, and over its caption and a footer. The
// heading says what and when, the footer where from; either may be empty.
func (f Figure) Framed(heading, footer string) Figure {
	const margin, gap, leading = 10, 6, 1.15
	type line struct {
		text  string
		style textStyle
	}
	c := colorsOf(palette.Named(""))
	lines := func(width vg.Length) (above, below []line, height vg.Length) {
		add := func(to *[]line, text string, st textStyle) {
			for _, l := range st.wrap(text, width-2*margin) {
				*to, height = append(*to, line{l, st}), height+leading*st.height()
			}
		}
		add(&above, heading, textStyle{size: 11, bold: true, color: c.Accent})
		add(&above, f.Title, textStyle{size: 8.5, bold: true, color: c.Ink})
		add(&below, f.Caption, textStyle{size: 7, color: c.Muted})
		add(&below, footer, textStyle{size: 7, color: c.Muted})
		return above, below, height + 2*margin + 2*gap
	}
	framed := f
	framed.Height = func(width vg.Length) vg.Length {
		_, _, height := lines(width)
		return f.Height(width-2*margin) + height
	}
	framed.Draw = func(canvas draw.Canvas) {
		above, below, _ := lines(canvas.Size().X)
		rest := draw.Crop(canvas, margin, -margin, margin, -margin)
		s := newSheet(rest, &c)
		for _, l := range above {
			s.write(l.text, l.style, pt(rest.Min.X, rest.Max.Y), anchor{left, top})
			rest.Max.Y -= leading * l.style.height()
		}
		for i := range below {
			l := below[len(below)-1-i]
			s.write(l.text, l.style, rest.Min, anchor{left, bottom})
			rest.Min.Y += leading * l.style.height()
		}
		s.finish()
		f.Draw(draw.Crop(rest, 0, 0, gap, -gap))
	}
	return framed
}
