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
	needs, widths := make([]vg.Length, len(l.Columns)), make([]vg.Length, len(l.Columns))
	spare := width
	for i := range l.Columns {
		needs[i] = l.need(i)
		widths[i] = needs[i] + 2*padding
		spare -= widths[i]
	}
	// Larger type must leave room for more of the names, and air between the columns.
	usual, longest := l.nameWidths()
	larger, count := l.size-typeset.Smallest, vg.Length(len(widths))
	names := min(usual, narrowestNames+80*larger)
	fits := names+3*larger*count <= spare
	spare = max(spare-names, 0)
	take := func(most vg.Length) vg.Length {
		taken := min(max(most, 0), spare)
		spare -= taken
		return taken
	}
	air := take(padding * count)
	names += take(usual - names)
	air += take(padding * count)
	names += take(longest - names)
	// The rest widens the narrowest columns. A table of few columns ends early,
	// rather than set its figures far from their names.
	const widestColumn, step = 100, 0.5
	for len(widths) > 0 && spare > 0 && slices.Min(widths) < widestColumn {
		widths[slices.Index(widths, slices.Min(widths))] += take(step)
	}
	l.edges, l.inset = append(l.edges[:0], names+take(24)), 3*padding
	for i := range widths {
		widths[i] += air / count
		l.edges = append(l.edges, l.edges[i]+widths[i])
		l.inset = min(l.inset, (widths[i]-needs[i])/2)
	}
	return fits
}

// nameWidths returns the widths that hold on one line the usual names, which are
// nine in ten and any of modest length, and all.
func (l *layout) nameWidths() (usual, longest vg.Length) {
	least := max(l.label().Width(l.Stub), l.legendWidth())
	widths := []vg.Length{least}
	for _, r := range l.Rows {
		widths = append(widths, max(l.text(r.Total).Width(typeset.Printable(r.Name))+l.markWidth(r), least))
	}
	slices.Sort(widths)
	const modest = 104
	within, _ := slices.BinarySearch(widths, modest)
	return min(widths[max(len(widths)*9/10, within-1)]+2*padding, widestNames), min(slices.Max(widths)+2*padding, widestNames)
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
