package xlsx

import (
	"math"
	"strings"

	"epigram/internal/render/column"
	"epigram/internal/series"
)

// field is a column of a table. It has number, day or text, which give the cell of a row.
type field struct {
	// Column gives the heading, the format and the scale.
	column.Column
	number func(row int) series.Value
	day    func(row int) series.Day
	text   func(row int) string

	// levels colour a field of words.
	levels []level
	// greyFor are the words of a row's status that grey this field.
	greyFor []string
	bold    bool
	// unfiltered headings have no button.
	unfiltered bool
	// undated stands where a field of days has none.
	undated string
	// prose wraps, in a column of this width.
	prose float64
	// aside runs on to the right in one line, and is not printed.
	aside bool
}

func textField(label string, text func(int) string) field {
	return field{Column: column.Column{Label: label}, text: text}
}

func proseField(label string, width float64, text func(int) string) field {
	return field{Column: column.Column{Label: label}, text: text, prose: width}
}

func asideField(label string, text func(int) string) field {
	return field{Column: column.Column{Label: label}, text: text, aside: true}
}

func dayField(label string, day func(int) series.Day) field {
	return field{Column: column.Column{Label: label}, day: day}
}

func (f *field) has(row int) bool {
	switch {
	case f.number != nil:
		return f.number(row).Defined()
	case f.day != nil:
		return f.day(row) != 0
	default:
		return f.text(row) != ""
	}
}

func (f *field) heading() string { return strings.TrimSpace(f.Label + "\n" + f.Unit) }

func (f *field) look() look {
	switch {
	case f.number != nil:
		return look{format: numberFormat(f.Column), align: "right", bold: f.bold, ruled: true}
	case f.day != nil:
		return look{format: dateFormat, align: "right", ruled: true}
	case f.levels != nil:
		return look{align: "center", ruled: true}
	default:
		return look{align: "left", wrap: f.prose > 0, ruled: !f.aside}
	}
}

const (
	// margins and indent are the parts of a column's width that text cannot use.
	margins, indent = 1.0, 1.3
	// button is what LibreOffice takes from a heading for the filter's button.
	button = 2.0
	// boldWider is how much more room bold type needs.
	boldWider = 1.06
)

// width fits the field's cells and the words of its heading. Excel shows ####
// for a number that does not fit.
func (f *field) width(rows int) float64 {
	w := 4.0
	switch {
	case f.prose > 0:
		return f.prose
	case f.aside:
		return 60
	case f.day != nil:
		w = textWidth("30 May 2020")
	case f.number != nil:
		low, high := 0.0, 0.0
		for i := range rows {
			x := f.number(i).Or(0)
			low, high = min(low, x), max(high, x)
		}
		w = max(w, textWidth(f.Format(series.Of(low))), textWidth(f.Format(series.Of(high))))
	default:
		for i := range rows {
			w = max(w, textWidth(f.text(i)))
		}
	}
	for word := range strings.FieldsSeq(f.heading()) {
		if w = max(w, textWidth(word)); !f.unfiltered {
			w = max(w, textWidth(word)+button)
		}
	}
	for unit := range strings.SplitSeq(f.Unit, "\n") {
		if textWidth(unit) < 12.5 { // a short unit is kept on one line
			w = max(w, textWidth(unit))
		}
	}
	// The header stays in view, so it must be low.
	for lowest := max(3, lineCount(f.heading(), 14)); lineCount(f.heading(), w) > lowest; {
		w += 0.5
	}
	w = min(w, 48)*boldWider + margins + 0.5
	if f.look().align == "left" {
		w += indent
	}
	return math.Ceil(2*w) / 2
}
