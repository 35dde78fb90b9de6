package tables

import (
	"image/color"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"epigram/internal/render/typeset"
)

const (
	rowHeight vg.Length = 12
	lineStep  vg.Length = 8.2
	// seam is the white between coloured cells.
	seam vg.Length = 0.6
)

func (l *layout) setting() Setting {
	s := Setting{Width: l.width(), Head: l.head(), Legend: l.legend()}
	for _, r := range l.Rows {
		s.Rows = append(s.Rows, l.row(r))
	}
	return s
}

// span returns the left edge and the width of a column, less the gap before a group.
func (l *layout) span(i int) (left, width vg.Length) {
	left = l.edges[i] + seam
	if l.Columns[i].Group != "" {
		left += 2
	}
	return left, l.edges[i+1] - left
}

// write aligns one line in a column.
func (l *layout) write(c draw.Canvas, i int, style typeset.Style, middle vg.Length, text string) {
	left, width := l.span(i)
	if l.Columns[i].Words {
		style.Center(c, c.Min.X+left+width/2, style.Baseline(middle), text)
	} else {
		style.Right(c, c.Min.X+left+width-l.inset, style.Baseline(middle), text)
	}
}

func (l *layout) fill(c draw.Canvas, i int, bottom, height vg.Length, fill color.NRGBA) {
	left, width := l.span(i)
	typeset.Box(c, c.Min.X+left, bottom, width, height-seam, fill)
}

// head sets the labels at the foot of the header, each over its unit.
func (l *layout) head() typeset.Strip {
	labels, units := make([][]string, len(l.Columns)), make([][]string, len(l.Columns))
	tallest := 1
	for i, c := range l.Columns {
		room := l.edges[i+1] - l.edges[i] - l.inset - padding
		labels[i], units[i] = l.label().Wrap(c.Label, room), l.unitLines(c, room)
		tallest = max(tallest, len(labels[i])+len(units[i]))
	}
	const foot = 3
	labelled := typeset.Strip{Height: vg.Length(tallest)*lineStep + foot + 2, Draw: func(c draw.Canvas) {
		line := func(fromBottom int) vg.Length { return c.Min.Y + foot + (vg.Length(fromBottom)+0.5)*lineStep }
		l.label().Left(c, c.Min.X, l.label().Baseline(line(0)), l.Stub)
		for i := range l.Columns {
			for j, text := range labels[i] {
				l.write(c, i, l.label(), line(len(units[i])+len(labels[i])-1-j), text)
			}
			for j, text := range units[i] {
				l.write(c, i, l.small(), line(len(units[i])-1-j), text)
			}
		}
		typeset.Box(c, c.Min.X, c.Min.Y+seam, l.width(), 0.8, l.colors.Accent)
	}}
	if !l.grouped() {
		return labelled
	}
	return typeset.Stack(l.groups(), labelled)
}

// groups sets the headings that span several columns.
func (l *layout) groups() typeset.Strip {
	type group struct {
		left, right vg.Length
		lines       []string
	}
	var groups []group
	style, tallest := l.text(true), 1
	for i := len(l.Columns) - 1; i >= 0; i-- {
		if l.Columns[i].Group == "" {
			continue
		}
		end := i + 1
		for end < len(l.Columns) && l.Columns[end].Group == "" {
			end++
		}
		g := group{right: l.edges[end]}
		g.left, _ = l.span(i)
		g.lines = style.Clamp(l.Columns[i].Group, g.right-g.left-padding, 3)
		groups, tallest = append([]group{g}, groups...), max(tallest, len(g.lines))
	}
	const step = lineStep + 0.6
	return typeset.Strip{Height: vg.Length(tallest)*step + 3, Draw: func(c draw.Canvas) {
		for _, g := range groups {
			for j, text := range g.lines {
				style.Center(c, c.Min.X+(g.left+g.right)/2, c.Min.Y+3.5+vg.Length(len(g.lines)-1-j)*step, text)
			}
			typeset.Box(c, c.Min.X+g.left, c.Min.Y, g.right-g.left, 0.4, l.colors.Muted)
		}
	}}
}

func (l *layout) row(r Row) typeset.Strip {
	style, room := l.text(r.Total), l.edges[0]-padding
	lines := style.Clamp(r.Name, room, 2)
	if len(lines) == 0 {
		lines = []string{""}
	}
	// The mark follows the name, on a line of its own if need be.
	if last := lines[len(lines)-1]; style.Width(last)+l.markWidth(r) > room+0.01 {
		lines = append(lines, "")
	}
	return typeset.Strip{Height: rowHeight + vg.Length(len(lines)-1)*lineStep, Draw: func(c draw.Canvas) {
		height := c.Size().Y
		if r.Ruled {
			typeset.Box(c, c.Min.X, c.Max.Y-seam, l.width(), seam, l.colors.Muted)
		}
		typeset.Box(c, c.Min.X, c.Min.Y-0.45, l.width(), 0.3, l.colors.Unknown)
		for i, cell := range r.Cells {
			if cell.Fill.A != 0 {
				l.fill(c, i, c.Min.Y, height, cell.Fill)
			}
		}
		middle := c.Min.Y + (height-seam)/2
		y := style.Baseline(middle) + vg.Length(len(lines)+1)*lineStep/2
		for _, line := range lines {
			y -= lineStep
			style.Left(c, c.Min.X, y, line)
		}
		mark := l.small()
		if r.Overdue {
			mark.Color = l.colors.Alarm
		}
		mark.Right(c, c.Min.X+room, y, r.Mark)
		for i, cell := range r.Cells {
			l.write(c, i, l.cell(r, i), middle, cell.Text)
		}
	}}
}

// legend shows, under each coloured column, the values at the ends of its scale.
func (l *layout) legend() typeset.Strip {
	const above, height vg.Length = 5, 9.6
	rule := typeset.Strip{Height: above, Draw: func(c draw.Canvas) {
		typeset.Box(c, c.Min.X, c.Max.Y-0.8, l.width(), 0.8, l.colors.Accent)
	}}
	if l.legendWidth() == 0 {
		return rule
	}
	end := func(label string, fill color.NRGBA, value func(Column) string) typeset.Strip {
		return typeset.Strip{Height: height, Draw: func(c draw.Canvas) {
			middle, style := c.Min.Y+(height-seam)/2, l.small()
			style.Right(c, c.Min.X+l.edges[0]-padding, style.Baseline(middle), label)
			style.Color = l.colors.Ink
			for i, column := range l.Columns {
				if column.Best != "" {
					l.fill(c, i, c.Min.Y, height, fill)
					l.write(c, i, style, middle, value(column))
				}
			}
		}}
	}
	return typeset.Stack(rule,
		end(bestLabel, l.colors.Best, func(c Column) string { return c.Best }),
		end(worstLabel, l.colors.Worst, func(c Column) string { return c.Worst }),
		typeset.Gap(2))
}
