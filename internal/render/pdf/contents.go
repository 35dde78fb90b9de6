package pdf

import (
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/collate"
	"golang.org/x/text/language"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"epigram/internal/render/pdf/flow"
	"epigram/internal/render/typeset"
)

// listContents adds the contents, in three columns.
func (b *builder) listContents() {
	b.heading("Contents").Space = 10
	first := len(b.bands)
	b.listAnchors(b.contents, 3)
	b.keep(first, flow.Avoid)
}

// index adds the regions that have a page, in alphabetical order, where there
// are too many to leaf through.
func (b *builder) index() {
	const fewest = 8
	if len(b.pages) < fewest {
		return
	}
	b.chapter("Index of regions")
	order := collate.New(language.English, collate.Loose)
	for i := range b.report.Parts {
		p := &b.report.Parts[i]
		var anchors []*flow.Anchor
		for _, r := range withPages(p, b.quotas[i]) {
			anchors = append(anchors, b.pages[r])
		}
		if len(anchors) > 0 && len(b.report.Parts) > 1 {
			b.heading(b.partTitle(p))
		}
		slices.SortStableFunc(anchors, func(x, y *flow.Anchor) int { return order.CompareString(x.Title, y.Title) })
		first := len(b.bands)
		b.listAnchors(anchors, 3)
		b.keep(first, flow.Avoid)
	}
}

// listAnchors adds links with their page numbers, down one column after another.
func (b *builder) listAnchors(anchors []*flow.Anchor, columns int) {
	const gap = 6
	span := (flow.Grid - gap*(columns-1)) / columns
	rows := (len(anchors) + columns - 1) / columns
	for row := range rows {
		band := flow.Band{Height: 11}
		if row == 0 {
			band.Space = 4
		}
		for i := row; i < len(anchors); i += rows {
			if i > row {
				band.Cells = append(band.Cells, flow.Cell{Span: gap})
			}
			band.Cells = append(band.Cells, flow.Cell{Span: span, Link: anchors[i], Draw: func(c draw.Canvas) { b.drawEntry(c, anchors[i]) }})
		}
		b.add(band)
	}
}

func (b *builder) drawEntry(c draw.Canvas, a *flow.Anchor) {
	style := typeset.Style{Size: 8, Bold: a.Level == 0, Color: b.colors.Ink}
	if a.Level == 1 {
		c.Min.X += 7
	}
	const air vg.Length = 3
	number, y := strconv.Itoa(a.Page), style.Baseline(c.Center().Y)
	end := c.Max.X - style.Width(number) - air
	title := style.Fit(strings.TrimSpace(a.Title), end-c.Min.X-air)
	style.Left(c, c.Min.X, y, title)
	style.Right(c, c.Max.X, y, number)
	if start := c.Min.X + style.Width(title) + air; start < end {
		c.StrokeLine2(draw.LineStyle{Color: b.colors.Muted, Width: 0.6, Dashes: []vg.Length{0.01, 2.2}}, end, y+0.3, start, y+0.3)
	}
}
