package typeset

import (
	"strings"
	"sync"
	"unicode"

	xfont "golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"golang.org/x/text/unicode/norm"

	"epigram/internal/render/chart"
)

// Lacking stands for a character that the font does not have.
const Lacking = '□'

// Printable returns text as one line that the font can set: accents composed,
// tabs and other controls as spaces, invisible characters dropped, and Lacking
// for whatever else the font does not have.
func Printable(text string) string {
	if !strings.ContainsFunc(text, func(r rune) bool { return r < ' ' || r > '~' }) {
		return text
	}
	f := metricsOf(false)
	return strings.Map(func(r rune) rune {
		switch {
		case r == '\u00A0':
			return r
		case unicode.IsSpace(r) || unicode.IsControl(r):
			return ' '
		case unicode.In(r, unicode.Cf, unicode.Variation_Selector, unicode.Mn):
			return -1
		case f.advance(r) == 0:
			return Lacking
		}
		return r
	}, norm.NFC.String(text))
}

// metrics holds the widths of a font's characters in ems, 0 for those it lacks.
type metrics struct {
	font   *sfnt.Font
	common [0x500]float64
}

var (
	regular = sync.OnceValue(func() *metrics { return measure(false) })
	bold    = sync.OnceValue(func() *metrics { return measure(true) })
)

func metricsOf(isBold bool) *metrics {
	if isBold {
		return bold()
	}
	return regular()
}

func measure(isBold bool) *metrics {
	m := &metrics{font: chart.Face(1, isBold).Face}
	var buf sfnt.Buffer
	for r := range m.common {
		m.common[r] = m.lookUp(&buf, rune(r))
	}
	return m
}

func (m *metrics) advance(r rune) float64 {
	if int(r) < len(m.common) {
		return m.common[r]
	}
	return m.lookUp(nil, r)
}

func (m *metrics) lookUp(buf *sfnt.Buffer, r rune) float64 {
	glyph, err := m.font.GlyphIndex(buf, r)
	if err != nil || glyph == 0 || r > 0xFFFF {
		return 0
	}
	em := fixed.Int26_6(m.font.UnitsPerEm())
	advance, err := m.font.GlyphAdvance(buf, glyph, em, xfont.HintingNone)
	if err != nil {
		return 0
	}
	return float64(advance) / float64(em)
}
