package tables

import (
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"

	"epigram/internal/render/palette"
	"epigram/internal/render/typeset"
)

// Setting is a table set at a width.
type Setting struct {
	// Width is less than was offered where the columns are few.
	Width vg.Length
	Head  typeset.Strip
	// Rows has a strip for each of the table's.
	Rows []typeset.Strip
	// Legend closes the table, with the key to its colours if it has any.
	Legend typeset.Strip
}

const (
	// padding is the least room between text and a cell's edge.
	padding vg.Length = 2
	// Names wrap rather than leave the figures less than they need, but get
	// at least narrowestNames.
	narrowestNames, widestNames vg.Length = 72, 170
)

// layout is a table with its type size and the edges of its columns.
type layout struct {
	*Table
	colors palette.Palette
	size   vg.Length
	// edges[i] is where column i begins; the names end at edges[0].
	edges []vg.Length
	// inset is the room to the right of a number.
	inset vg.Length
}

// Set lays the table out in the largest type that fits. If even the smallest
// does not, it continues its columns in a further Setting.
func (t *Table) Set(colors palette.Palette, width vg.Length) []Setting {
	l := layout{Table: t, colors: colors}
	for l.size = 7.5; l.size >= typeset.Smallest; l.size -= 0.5 {
		if l.divide(width) || l.size == typeset.Smallest && t.middle() == 0 {
			return []Setting{l.setting()}
		}
	}
	cut := t.middle()
	return append(t.columns(0, cut).Set(colors, width), t.columns(cut, len(t.Columns)).Set(colors, width)...)
}

// middle returns the column nearest the middle at which the table can be cut, or 0.
func (t *Table) middle() int {
	best, n := 0, len(t.Columns)
	for i, c := range t.Columns {
		if !c.Bounds && (c.Group != "" || !t.grouped()) && min(i, n-i) > min(best, n-best) {
			best = i
		}
	}
	return best
}

func (t *Table) grouped() bool { return len(t.Columns) > 0 && t.Columns[0].Group != "" }

func (t *Table) columns(from, to int) *Table {
	part := *t
	part.Columns, part.Rows = t.Columns[from:to], slices.Clone(t.Rows)
	for i := range part.Rows {
		part.Rows[i].Cells = part.Rows[i].Cells[from:to]
	}
	return &part
}

// divide shares the width among the columns, and reports whether they all get
// what they need.
func (l *layout) divide(width vg.Length) bool {
	needs := make([]vg.Length, len(l.Columns))
	var figures, names vg.Length
	for i := range l.Columns {
		needs[i] = l.need(i) + 2*padding
		figures += needs[i]
	}
	for _, r := range l.Rows {
		names = max(names, l.text(r.Total).Width(typeset.Printable(r.Name))+l.markWidth(r))
	}
	names = min(max(names, l.label().Width(l.Stub), l.legendWidth())+3*padding, widestNames)
	// Smaller type is better than names that all wrap.
	least := min(names, narrowestNames+60*(l.size-typeset.Smallest))
	// Larger type must also leave some air between the columns.
	fits := figures+least+3*(l.size-typeset.Smallest)*vg.Length(len(needs)) <= width
	names = max(min(names, width-figures), least)

	// What is spare widens the narrowest columns first. A table of few columns
	// ends early, rather than set its figures far from their names.
	const widestColumn = 100
	spare := max(width-names-figures, 0)
	const step = 0.5
	if len(needs) > 0 {
		// But all get some air before that.
		air := min(spare/vg.Length(len(needs)), 2*padding)
		for i := range needs {
			needs[i] += air
			spare -= air
		}
	}
	for ; len(needs) > 0 && spare >= step && slices.Min(needs) < widestColumn; spare -= step {
		needs[slices.Index(needs, slices.Min(needs))] += step
	}
	l.edges = append(l.edges[:0], names+min(spare, 24))
	l.inset = 3 * padding
	for i, need := range needs {
		l.edges = append(l.edges, l.edges[i]+need)
		l.inset = min(l.inset, (need-l.need(i))/2)
	}
	return fits
}

func (l *layout) width() vg.Length { return l.edges[len(l.edges)-1] }

// need measures what cannot be wrapped in a column.
func (l *layout) need(i int) vg.Length {
	c := l.Columns[i]
	width := max(l.label().Widest(c.Label), l.small().Widest(c.Unit), l.small().Width(c.Best), l.small().Width(c.Worst))
	for _, r := range l.Rows {
		width = max(width, l.cell(r, i).Width(r.Cells[i].Text))
	}
	return width
}

func (l *layout) text(bold bool) typeset.Style {
	return typeset.Style{Size: l.size, Bold: bold, Color: l.colors.Ink}
}

func (l *layout) label() typeset.Style {
	return typeset.Style{Size: max(l.size-0.5, typeset.Smallest), Bold: true, Color: l.colors.Accent}
}

func (l *layout) small() typeset.Style {
	return typeset.Style{Size: typeset.Smallest, Color: l.colors.Muted}
}

func (l *layout) cell(r Row, i int) typeset.Style {
	if l.Columns[i].Bounds {
		return l.small()
	}
	style := l.text(r.Total && !l.Columns[i].Words)
	if r.Cells[i].Muted {
		style.Color = l.colors.Muted
	}
	return style
}

func (l *layout) markWidth(r Row) vg.Length {
	if r.Mark == "" {
		return 0
	}
	return l.small().Width("  " + r.Mark)
}

const bestLabel, worstLabel = "Colour scale: best", "worst"

func (l *layout) legendWidth() vg.Length {
	if !slices.ContainsFunc(l.Columns, func(c Column) bool { return c.Best != "" }) {
		return 0
	}
	return l.small().Width(bestLabel)
}

// unitLines wraps a column's unit.
func (l *layout) unitLines(c Column, width vg.Length) (lines []string) {
	for line := range strings.SplitSeq(c.Unit, "\n") {
		lines = append(lines, l.small().Wrap(line, width)...)
	}
	return lines
}
