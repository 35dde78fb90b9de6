// Package column is the one list of the report's figures: their names, labels,
// formats and colour scales.
package column

import (
	"math"
	"slices"
	"strings"

	"epigram/internal/index"
	"epigram/internal/series"
	"epigram/report"
)

// Column is one figure. It is either a number, with Value or Series or both, or
// a word, with Word.
type Column struct {
	// Key is its name in the CSV files and in JSON.
	Key string
	// Label is its heading, and Unit what goes under that, if anything.
	Label, Unit string
	// Section is what a part must have for the column to be shown to people.
	Section report.Section
	// Decimals are those shown; with Percent, of the fraction times 100.
	Decimals int
	Percent  bool
	Scale    Scale
	// Minor columns are not shown where every region's figure prints as zero.
	Minor bool

	// Value gives the region's figure; nil for what is only a series.
	Value func(*report.Region) series.Value
	// Series points to its days; nil for what is no series.
	Series func(*index.Daily) *[]series.Value
	// Word gives a level or a yes or no; nil for a number.
	Word func(*report.Region) string
	// Weak tells whether the figure is shown greyed; nil if it never is.
	Weak func(*report.Region) bool
}

// Format writes a value of the column for people.
func (c Column) Format(v series.Value) string {
	if c.Percent && v.Defined() {
		return series.Of(100*v.Float()).Format(c.Decimals) + "%"
	}
	return v.Format(c.Decimals)
}

// Text writes a region's figure for people.
func (c Column) Text(r *report.Region) string {
	if c.Word == nil {
		return c.Format(c.Value(r))
	}
	if word := c.Word(r); word != "" {
		return word
	}
	return series.Missing
}

// Greyed reports whether a region's figure must be shown grey and without the
// scale's colour: it is weak, or the region no longer reports.
func (c Column) Greyed(r *report.Region) bool { return r.Silent || c.Weak != nil && c.Weak(r) }

// ScaleKind says how a column is coloured.
type ScaleKind int

// The kinds of scale.
const (
	// Plain has no colours.
	Plain ScaleKind = iota
	// Fixed runs from Best to Worst.
	Fixed
	// LowIsBest and HighIsBest run between the column's own extremes.
	LowIsBest
	HighIsBest
)

// Scale is a colour scale. Its middle colour lies halfway between its ends.
type Scale struct {
	Kind        ScaleKind
	Best, Worst float64
}

// Over returns the column's scale for a table of these regions: Fixed, or Plain
// where there is nothing to tell apart. Pass no totals.
func (c Column) Over(regions []report.Region) Scale {
	if c.Scale.Kind == Plain || c.Scale.Kind == Fixed {
		return c.Scale
	}
	low, high := math.Inf(1), math.Inf(-1)
	for i := range regions {
		if v := c.Value(&regions[i]); v.Defined() && !c.Greyed(&regions[i]) {
			low, high = min(low, v.Float()), max(high, v.Float())
		}
	}
	switch {
	case low >= high || c.Format(series.Of(low)) == c.Format(series.Of(high)):
		return Scale{}
	case c.Scale.Kind == HighIsBest:
		return Scale{Fixed, high, low}
	default:
		return Scale{Fixed, low, high}
	}
}

// Position places v on a Fixed scale, for Palette.At. It reports false where v
// gets no colour.
func (s Scale) Position(v series.Value) (float64, bool) {
	if s.Kind != Fixed || !v.Defined() {
		return 0, false
	}
	return min(max((v.Float()-s.Best)/(s.Worst-s.Best), 0), 1), true
}

// OwnNotes returns a region's notes, less those that only repeat what its whole part lacks.
func OwnNotes(p *report.Part, r *report.Region) []report.Note {
	return slices.DeleteFunc(slices.Clone(r.Notes), func(n report.Note) bool {
		return n.Kind == series.NoteNoDeaths && !p.Has(report.SectionDeaths) ||
			n.Kind == series.NoteNoPopulation && !p.Has(report.SectionRates)
	})
}

// Notes joins the text of a region's notes for one cell.
func Notes(r *report.Region) string { return Join(r.Notes) }

// Join makes one text of notes.
func Join(notes []report.Note) string {
	texts := make([]string, len(notes))
	for i, n := range notes {
		texts[i] = n.Text
	}
	return strings.Join(texts, " ")
}
