// Package palette holds the colours of the PDF, the workbook, the mail and the page.
package palette

import (
	"fmt"
	"image/color"
	"math"

	"epigram/internal/index"
	"epigram/report"
)

// Palette is a set of colours. Best, Middle and Worst are soft enough for black text.
type Palette struct {
	Best, Middle, Worst color.NRGBA
	// Unknown fills what has no value or is no longer reported.
	Unknown color.NRGBA
	// Ink is for text, Muted for lesser text and weak figures, Rule for lines,
	// Panel for backgrounds, Accent for headings and Alarm for warnings in text.
	Ink, Muted, Rule, Panel, Accent, Alarm color.NRGBA
	// Lines tells curves apart. They are Okabe and Ito's, safe for the colour-blind.
	Lines [8]color.NRGBA
}

// Named returns the palette that a report's layout names.
func Named(name string) Palette {
	p := Palette{
		Best: rgb(0x8FD19E), Middle: rgb(0xFFEB9C), Worst: rgb(0xF4877E), Unknown: rgb(0xE4E7EB),
		Ink: rgb(0x1B2430), Muted: rgb(0x5C6672), Rule: rgb(0xCBD2D9), Panel: rgb(0xF3F5F8),
		Accent: rgb(0x17456E), Alarm: rgb(0xB3261E),
		Lines: [...]color.NRGBA{
			rgb(0x0072B2), rgb(0xD55E00), rgb(0x009E73), rgb(0xCC79A7),
			rgb(0xE69F00), rgb(0x56B4E9), rgb(0x000000), rgb(0x7F7F7F),
		},
	}
	if name == "colorblind" {
		p.Best, p.Middle, p.Worst = rgb(0x9CC7E8), rgb(0xFFF4C9), rgb(0xEE9250)
	}
	return p
}

// At returns the scale's colour from 0, the best, to 1, the worst. It blends as
// Excel's three-colour scale does, so that the PDF and the workbook agree.
func (p Palette) At(t float64) color.NRGBA {
	t = min(max(t, 0), 1)
	if t < 0.5 {
		return Blend(p.Best, p.Middle, 2*t)
	}
	return Blend(p.Middle, p.Worst, 2*t-1)
}

// Risk returns a risk level's colour.
func (p Palette) Risk(r index.Risk) color.NRGBA {
	if r == index.RiskUnknown {
		return p.Unknown
	}
	return p.At([...]float64{0, 0.5, 0.75, 1}[r.Rank()-1])
}

// Alert returns an alert level's colour. No alert is not good news, so it is not green.
func (p Palette) Alert(a index.Alert) color.NRGBA {
	if a.Rank() == 0 {
		return p.Panel
	}
	return p.At([...]float64{0.5, 0.75, 1}[a.Rank()-1])
}

// Tone returns a key message's colour.
func (p Palette) Tone(t report.Tone) color.NRGBA {
	switch t {
	case report.ToneBad:
		return p.Worst
	case report.ToneCaution:
		return p.At(0.6)
	case report.ToneGood:
		return p.Best
	default:
		return p.Rule
	}
}

// Blend goes from a, at 0, to b, at 1.
func Blend(a, b color.NRGBA, t float64) color.NRGBA {
	mix := func(x, y uint8) uint8 { return uint8(math.Round(float64(x) + t*(float64(y)-float64(x)))) }
	return color.NRGBA{R: mix(a.R, b.R), G: mix(a.G, b.G), B: mix(a.B, b.B), A: 0xFF}
}

// Hex writes #RRGGBB.
func Hex(c color.NRGBA) string { return fmt.Sprintf("#%02X%02X%02X", c.R, c.G, c.B) }

func rgb(v uint32) color.NRGBA {
	return color.NRGBA{R: uint8(v >> 16), G: uint8(v >> 8), B: uint8(v), A: 0xFF}
}
