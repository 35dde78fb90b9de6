package chart

import (
	"strings"
	"sync"

	"epigram/internal/series"

	"codeberg.org/go-fonts/liberation/liberationsansbold"
	"codeberg.org/go-fonts/liberation/liberationsansregular"
	xfont "golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// Liberation Sans covers Latin, Greek and Cyrillic, has tabular figures, and
// has the widths of Arial and Helvetica, so an SVG needs no font of its own.

// RegularFont returns the TrueType file of the figures' font. Do not change it.
func RegularFont() []byte { return liberationsansregular.TTF }

// BoldFont returns the TrueType file of its bold weight. Do not change it.
func BoldFont() []byte { return liberationsansbold.TTF }

// Face returns the figures' font at a size.
func Face(size vg.Length, bold bool) font.Face {
	f := font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}
	if bold {
		f.Weight = xfont.WeightBold
	}
	return font.Face{Font: f, Face: typefaceOf(bold).font}
}

// typeface measures text without kerning, as all our canvases set it.
type typeface struct {
	font *sfnt.Font
	// advances holds the widths, in ems, of Latin, Greek and Cyrillic.
	advances [0x500]float64
}

var (
	regularTypeface = sync.OnceValue(func() *typeface { return parseTypeface(RegularFont()) })
	boldTypeface    = sync.OnceValue(func() *typeface { return parseTypeface(BoldFont()) })
)

func typefaceOf(bold bool) *typeface {
	if bold {
		return boldTypeface()
	}
	return regularTypeface()
}

func parseTypeface(ttf []byte) *typeface {
	f, err := sfnt.Parse(ttf)
	if err != nil {
		panic(err) // the file is part of the program
	}
	t := &typeface{font: f}
	for r := range t.advances {
		t.advances[r] = t.lookUp(rune(r))
	}
	return t
}

// lookUp gives a letter that the font lacks a whole em, which a browser's substitute may need.
func (t *typeface) lookUp(r rune) float64 {
	glyph, err := t.font.GlyphIndex(nil, r)
	if err != nil || glyph == 0 {
		return 1
	}
	em := fixed.Int26_6(t.font.UnitsPerEm())
	advance, err := t.font.GlyphAdvance(nil, glyph, em, xfont.HintingNone)
	if err != nil {
		return 1
	}
	return float64(advance) / float64(em)
}

func (t *typeface) advance(r rune) float64 {
	if int(r) < len(t.advances) {
		return t.advances[r]
	}
	return t.lookUp(r)
}

// A line of text takes this much of its size above and below the baseline.
const (
	ascent  = 0.9
	descent = 0.2
)

func (st textStyle) height() vg.Length { return (ascent + descent) * st.size }

func (st textStyle) width(text string) vg.Length {
	t, ems := typefaceOf(st.bold), 0.0
	for _, r := range text {
		ems += t.advance(r)
	}
	return vg.Length(ems) * st.size
}

// fit puts text on one line, and shortens it to a width. It keeps an ending that
// tells like names apart, as in "Washington, Oregon" and "Health district 12".
func (st textStyle) fit(text string, width vg.Length) string {
	text = series.OneLine(text)
	if st.width(text) <= width {
		return text
	}
	cut := strings.LastIndex(text, ", ")
	if last := strings.LastIndex(text, " "); cut < 0 && last > 0 && strings.ContainsAny(text[last:], "0123456789") {
		cut = last
	}
	ending := ""
	if cut > 0 && st.width(text[cut:]) < 0.6*width {
		text, ending = text[:cut], text[cut:]
	}
	letters := []rune(text)
	for keep := min(len(letters)-1, int(5*width/st.size)); keep > 0; keep-- {
		short := strings.TrimRight(string(letters[:keep]), " ,(") + "…" + ending
		if st.width(short) <= width {
			return short
		}
	}
	return ""
}

// wrap breaks text into lines no wider than width.
func (st textStyle) wrap(text string, width vg.Length) []string {
	var lines []string
	for _, word := range strings.Fields(text) {
		if n := len(lines) - 1; n >= 0 && st.width(lines[n]+" "+word) <= width {
			lines[n] += " " + word
		} else {
			lines = append(lines, st.fit(word, width))
		}
	}
	return lines
}
