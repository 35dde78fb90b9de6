package typeset

import (
	"strings"
	"unicode/utf8"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// leading is the distance between lines, in sizes.
const leading = 1.32

// words splits any text at its spaces, but not at no-break spaces.
func words(text string) []string {
	return strings.FieldsFunc(Printable(text), func(r rune) bool { return r == ' ' })
}

// Widest measures the longest word of any text, which is the least width that
// wraps it without cutting a word.
func (s Style) Widest(text string) (width vg.Length) {
	for _, word := range words(text) {
		width = max(width, s.Width(word))
	}
	return width
}

// Wrap breaks any text into printable lines no wider than width. A word that is
// too long, such as an address, is cut where the line ends.
func (s Style) Wrap(text string, width vg.Length) []string { return s.wrap(text, 0, width) }

// wrap is Wrap with the first line begun at indent. That line may stay empty.
func (s Style) wrap(text string, indent, width vg.Length) []string {
	// Widths that were added up in another order must still fit.
	width += 0.001
	var lines []string
	line, used := "", indent
	for _, word := range words(text) {
		space := ""
		if line != "" {
			space = " "
		}
		if more := s.Width(space) + s.Width(word); used+more <= width {
			line, used = line+space+word, used+more
			continue
		}
		if used > 0 {
			lines = append(lines, line)
		}
		for head := s.prefix(word, width); head != word; head = s.prefix(word, width) {
			lines, word = append(lines, head), word[len(head):]
		}
		line, used = word, s.Width(word)
	}
	if line != "" {
		lines = append(lines, line)
	}
	return lines
}

// prefix returns as much of text as fits, but at least one character.
func (s Style) prefix(text string, width vg.Length) string {
	for i, r := range text {
		if width -= s.Width(text[i : i+utf8.RuneLen(r)]); width < 0 && i > 0 {
			return text[:i]
		}
	}
	return text
}

// Fit returns any text as one printable line. It shortens the middle, since long
// names often differ only at the end.
func (s Style) Fit(text string, width vg.Length) string {
	text = strings.Join(words(text), " ")
	if s.Width(text) <= width+0.001 {
		return text
	}
	head := s.prefix(text, 0.6*width)
	tail, room := len(text), width-s.Width(head+"…")
	for tail > len(head) {
		r, size := utf8.DecodeLastRuneInString(text[:tail])
		if room -= s.Width(string(r)); room < 0 {
			break
		}
		tail -= size
	}
	return strings.TrimSpace(head) + "…" + strings.TrimSpace(text[tail:])
}

// Clamp is Wrap to at most so many lines, the last of them shortened if need be.
func (s Style) Clamp(text string, width vg.Length, most int) []string {
	lines := s.Wrap(text, width)
	if len(lines) <= most {
		return lines
	}
	return append(lines[:most-1], s.Fit(strings.Join(lines[most-1:], " "), width))
}

// Line returns a strip of one printable line.
func (s Style) Line(text string) Strip {
	return Strip{leading * s.Size, func(c draw.Canvas) { s.Left(c, c.Min.X, s.Baseline(c.Center().Y), text) }}
}

// Lines returns a strip for each printable line.
func (s Style) Lines(lines []string) []Strip {
	strips := make([]Strip, len(lines))
	for i, line := range lines {
		strips[i] = s.Line(line)
	}
	return strips
}

// Paragraph sets any text at a width, a strip for each line.
func (s Style) Paragraph(text string, width vg.Length) []Strip { return s.Lines(s.Wrap(text, width)) }

// RunIn is Paragraph with the text running on from a label in bold.
func (s Style) RunIn(label, text string, width vg.Length) []Strip {
	strong := s
	strong.Bold = true
	labels := strong.Wrap(label, width)
	if len(labels) == 0 {
		return s.Paragraph(text, width)
	}
	strips, last := strong.Lines(labels), len(labels)-1
	indent := strong.Width(labels[last] + " ")
	rest := s.Lines(s.wrap(text, indent, width))
	if len(rest) == 0 {
		return strips
	}
	begin, carryOn := strips[last].Draw, rest[0].Draw
	strips[last].Draw = func(c draw.Canvas) {
		begin(c)
		c.Min.X += indent
		carryOn(c)
	}
	return append(strips, rest[1:]...)
}
