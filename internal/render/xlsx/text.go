package xlsx

import (
	"strings"
	"unicode"
	"unicode/utf16"

	"golang.org/x/text/width"

	"epigram/internal/series"
)

// clip shortens text to n of the UTF-16 units in which Excel counts, and marks the cut.
func clip(text string, n int) string {
	if len(text) <= n {
		return text
	}
	units, fits := 0, 0
	for i, r := range text {
		if units < n {
			fits = i
		}
		if units += utf16.RuneLen(r); units > n {
			return strings.TrimSpace(text[:fits]) + "…"
		}
	}
	return text
}

// oneLine replaces line breaks and other control characters by spaces.
func oneLine(text string) string {
	return strings.Join(strings.FieldsFunc(text, func(r rune) bool { return unicode.IsSpace(r) || !unicode.IsGraphic(r) }), " ")
}

// textWidth estimates the room that text needs in Calibri, in Excel's unit, the width of a digit.
func textWidth(text string) (w float64) {
	for _, r := range text {
		switch {
		case strings.ContainsRune(" ,.:;'()-fijlrtI", r):
			w += 0.6
		case r > 0x1000 && width.LookupRune(r).Kind() == width.EastAsianWide:
			w += 2.1
		case strings.ContainsRune("mwMW%", r):
			w += 1.7
		case unicode.IsUpper(r):
			w += 1.25
		default:
			w += 1.05
		}
	}
	return w
}

// lineCount estimates the lines that text takes in a cell with that much room.
func lineCount(text string, room float64) (n int) {
	room = max(room, 1)
	for line := range strings.SplitSeq(text, "\n") {
		n++
		used := 0.0
		for word := range strings.FieldsSeq(line) {
			w := textWidth(word)
			if used > 0 && used+w > room {
				n, used = n+1, 0
			}
			for ; w > room; w -= room { // an address, or a script without spaces
				n++
			}
			used += w + textWidth(" ")
		}
	}
	return n
}

// paragraphs cuts text at its line breaks, and then into pieces short enough
// for a row, which Excel lets grow to about 27 lines only.
func paragraphs(text string) (pieces []string) {
	const longest = 1200
	for line := range strings.Lines(text) {
		rest := []rune(strings.TrimSpace(line))
		for len(rest) > longest {
			end := longest
			for end > longest/2 && rest[end] != ' ' {
				end--
			}
			pieces = append(pieces, strings.TrimSpace(string(rest[:end])))
			rest = rest[end:]
		}
		if len(rest) > 0 {
			pieces = append(pieces, strings.TrimSpace(string(rest)))
		}
	}
	return pieces
}

// count writes a number for a sentence.
func count(n int) string { return series.Of(float64(n)).Format(0) }

// serial returns Excel's number for a day.
func serial(d series.Day) series.Value {
	if d == 0 {
		return series.Value{}
	}
	return series.Of(float64(d - series.Date(1899, 12, 30)))
}
