package chart

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"io"
	"math"
	"strconv"

	xfont "golang.org/x/image/font"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"epigram/internal/render/palette"
)

// SVG writes a figure as an svg element that can stand alone or inside a page.
// It scales with its box, and has no ids, styles, scripts or links.
func SVG(w io.Writer, fig Figure, width, height vg.Length) error {
	if err := checkSize(width, height); err != nil {
		return err
	}
	c := &svgCanvas{state: newState(), height: height}
	fmt.Fprintf(c, `<svg xmlns="http://www.w3.org/2000/svg" role="img" width="%.0f" height="%.0f" viewBox="0 0 %.2f %.2f" `+
		`font-family="'Liberation Sans',Arial,Helvetica,Arimo,sans-serif" text-rendering="geometricPrecision" `+
		`stroke-linejoin="round" stroke-linecap="round">`, width.Dots(96), height.Dots(96), width, height)
	c.WriteString("<title>")
	c.text(fig.Title)
	c.WriteString("</title><desc>")
	c.text(fig.Caption)
	c.WriteString("</desc>\n" + `<rect width="100%" height="100%" fill="#FFFFFF"/>` + "\n")
	fig.Draw(draw.NewCanvas(c, width, height))
	c.WriteString("</svg>\n")
	if c.err != nil {
		return c.err
	}
	_, err := c.WriteTo(w)
	return err
}

// svgCanvas stands in for vgsvg, which names no fallback font and sets its
// colours in style attributes that a page's content security policy forbids.
type svgCanvas struct {
	state
	bytes.Buffer
	height vg.Length
}

func (c *svgCanvas) Fill(path vg.Path) {
	c.path(path)
	fmt.Fprintf(c, ` fill="%s"/>`+"\n", palette.Hex(c.pen.color))
}

func (c *svgCanvas) Stroke(path vg.Path) {
	c.path(path)
	fmt.Fprintf(c, ` fill="none" stroke="%s" stroke-width="%.2g"`, palette.Hex(c.pen.color), c.pen.width)
	if len(c.pen.dashes) > 0 {
		c.WriteString(` stroke-dasharray="`)
		c.numbers(c.pen.dashes...)
		c.WriteByte('"')
	}
	c.WriteString("/>\n")
}

func (c *svgCanvas) FillString(face font.Face, at vg.Point, text string) {
	fmt.Fprintf(c, `<text x="%.1f" y="%.1f" font-size="%g" fill="%s"`, at.X, c.height-at.Y, face.Font.Size, palette.Hex(c.pen.color))
	if face.Font.Weight == xfont.WeightBold {
		c.WriteString(` font-weight="bold"`)
	}
	c.WriteByte('>')
	c.text(text)
	c.WriteString("</text>\n")
}

func (c *svgCanvas) text(text string) {
	_ = xml.EscapeText(c, []byte(text)) // a bytes.Buffer does not fail
}

func (c *svgCanvas) path(path vg.Path) {
	c.WriteString(`<path d="`)
	for _, p := range path {
		switch p.Type {
		case vg.MoveComp:
			c.WriteByte('M')
		case vg.LineComp:
			c.WriteByte('L')
		case vg.CurveComp:
			c.WriteByte("QC"[len(p.Control)-1])
			for _, control := range p.Control {
				c.numbers(control.X, c.height-control.Y)
				c.WriteByte(' ')
			}
		case vg.CloseComp:
			c.WriteByte('Z')
			continue
		default:
			c.refuse("hold an arc")
		}
		c.numbers(p.Pos.X, c.height-p.Pos.Y)
	}
	c.WriteByte('"')
}

func (c *svgCanvas) numbers(values ...vg.Length) {
	for i, v := range values {
		if i > 0 {
			c.WriteByte(' ')
		}
		c.Write(strconv.AppendFloat(c.AvailableBuffer(), math.Round(100*float64(v))/100, 'f', -1, 64))
	}
}
