package pdf

import (
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"epigram/internal/render/chart"
	"epigram/internal/render/pdf/flow"
	"epigram/internal/render/tables"
	"epigram/internal/render/typeset"
)

// table adds a table under its heading, if there is one. Its header and legend
// repeat on each page, and a region's row leads to the region's page.
func (b *builder) table(t *tables.Table, listed bool) {
	if t == nil {
		return
	}
	if listed {
		b.section(t.Title)
	} else {
		b.heading(t.Title)
	}
	b.lead(t.Lead)
	// No page gets fewer than fewestRows, and a shortTable is best kept whole.
	const fewestRows, shortTable, longestWhole = 4, 40, 56
	for _, set := range t.Set(b.colors, flow.Width) {
		b.add(bandOf(set.Head, 4))
		repeat := []flow.Band{bandOf(b.styles.lead.Line(t.Title+", continued"), 0), bandOf(set.Head, 0)}
		legend := []flow.Band{bandOf(set.Legend, 0)}
		for i, row := range set.Rows {
			band := bandOf(row, 0)
			band.Shrink, band.Stretch = 1.5, 3
			band.Repeat, band.Cells[0].Link = repeat, b.pages[t.Rows[i].Region]
			if i+1 < len(set.Rows) {
				band.Foot = legend
			}
			switch {
			case i < fewestRows || i > len(set.Rows)-fewestRows:
				band.Break = flow.Never
			case t.Kind == tables.Dashboard && len(set.Rows) <= longestWhole, t.Kind == tables.Summary && len(set.Rows) <= shortTable:
				band.Break = flow.Never
			case len(set.Rows) <= shortTable:
				band.Break = flow.Avoid
			default:
				band.Break = flow.Reluctant
			}
			b.add(band)
		}
		b.add(bandOf(set.Legend, 0)).Break = flow.Never
	}
	first := len(b.bands)
	b.paragraph(b.styles.note, strings.Join(t.Notes, " "), 0)
	for i := first; i < min(first+fewestRows, len(b.bands)); i++ {
		b.bands[i].Break = flow.Never
	}
}

// gutter is the number of columns between figures.
const gutter = 3

const tallestFigure = 0.8 * flow.Height

// evenly returns the spans of so many equal figures across the page.
func evenly(across int) []int {
	return slices.Repeat([]int{(flow.Grid - gutter*(across-1)) / across}, across)
}

// figureRow returns a band of figures side by side, each as wide as its span,
// under its title and over its caption. Their height is at most highest, before
// they stretch to fill a page; to fit one they may shrink to lowest.
func (b *builder) figureRow(figures []chart.Figure, spans []int, lowest, highest vg.Length) flow.Band {
	titles, captions := make([]typeset.Strip, len(figures)), make([]typeset.Strip, len(figures))
	var above, plot, below vg.Length
	for i, f := range figures {
		width := flow.Span(spans[i])
		titles[i] = typeset.Stack(b.styles.figure.Lines(b.styles.figure.Clamp(f.Title, width, 2))...)
		captions[i] = typeset.Stack(b.styles.caption.Paragraph(f.Caption, width)...)
		above, plot, below = max(above, titles[i].Height+2), max(plot, f.Height(width)), max(below, captions[i].Height+2)
	}
	plot = max(min(plot, highest), lowest)
	band := flow.Band{Height: above + plot + below, Space: 9, Shrink: plot - lowest, Stretch: 0.5 * plot}
	for i, f := range figures {
		if i > 0 {
			band.Cells = append(band.Cells, flow.Cell{Span: gutter})
		}
		band.Cells = append(band.Cells, flow.Cell{Span: spans[i], Draw: func(c draw.Canvas) {
			titles[i].Draw(c)
			f.Draw(draw.Crop(c, 0, 0, below, -above))
			c.Max.Y = c.Min.Y + below - 2
			captions[i].Draw(c)
		}})
	}
	return band
}

// figures adds those of these kinds that there are, so many to a row.
func (b *builder) figures(all chart.Figures, across int, kinds ...chart.Kind) {
	for row := range slices.Chunk(pick(all, kinds...), across) {
		height := row[0].Height(flow.Width / vg.Length(len(row)))
		band := b.figureRow(row, evenly(len(row)), min(0.55*height, tallestFigure), tallestFigure)
		// A list of bars needs its height for its labels, and gains little by more.
		if row[0].Kind == chart.Degrees || row[0].Kind == chart.EstimatedEPG {
			band.Shrink, band.Stretch = band.Shrink/6, band.Stretch/2
		}
		b.add(band)
	}
}

func pick(all chart.Figures, kinds ...chart.Kind) (picked chart.Figures) {
	for _, kind := range kinds {
		if f, ok := all.Get(kind); ok {
			picked = append(picked, f)
		}
	}
	return picked
}
