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
	"epigram/report"
)

// listContents adds the contents: a list, or for several parts a grid, which is shorter.
func (b *builder) listContents() {
	b.heading("Contents").Space = 10
	first := len(b.bands)
	if len(b.report.Parts) > 1 {
		b.listAnchors(b.gridContents(), 4)
	} else {
		b.listAnchors(b.contents, 3)
	}
	b.keep(first, flow.Avoid)
}

// gridContents adds a row for each chapter that has sections, and a column for
// each kind of section. It returns the other chapters.
func (b *builder) gridContents() (others []*flow.Anchor) {
	var (
		rows   [][]*flow.Anchor
		titles []string
		next   int // where a new title goes, to keep the order of every part
	)
	for i, a := range b.contents {
		switch {
		case a.Level > 0:
			if at := slices.Index(titles, a.Title); at >= 0 {
				next = at
			} else {
				titles = slices.Insert(titles, next, a.Title)
			}
			rows[len(rows)-1], next = append(rows[len(rows)-1], a), next+1
		case i+1 < len(b.contents) && b.contents[i+1].Level > 0:
			rows, next = append(rows, []*flow.Anchor{a}), 0
		default:
			others = append(others, a)
		}
	}
	const span, rowHeight = 9, 11
	nameSpan := flow.Grid - span*len(titles)
	small, number, name := b.styles.caption, typeset.Style{Size: 8, Color: b.colors.Ink}, b.styles.figure
	head := flow.Band{Height: 18, Cells: []flow.Cell{{Span: nameSpan}}}
	for _, title := range titles {
		head.Cells = append(head.Cells, flow.Cell{Span: span, Draw: func(c draw.Canvas) {
			lines := small.Clamp(title, c.Size().X-2, 2)
			for i, line := range lines {
				small.Right(c, c.Max.X, c.Min.Y+3+7.5*vg.Length(len(lines)-1-i), line)
			}
		}})
	}
	b.add(head)
	cell := func(span int, to *flow.Anchor, write func(c draw.Canvas, y vg.Length)) flow.Cell {
		return flow.Cell{Span: span, Link: to, Draw: func(c draw.Canvas) {
			typeset.Box(c, c.Min.X, c.Min.Y, c.Size().X, hairline, b.colors.Rule)
			if to != nil {
				write(c, number.Baseline(c.Center().Y))
			}
		}}
	}
	for _, row := range rows {
		band := flow.Band{Height: rowHeight, Cells: []flow.Cell{cell(nameSpan, row[0], func(c draw.Canvas, y vg.Length) {
			name.Left(c, c.Min.X, y, name.Fit(row[0].Title, c.Size().X))
		})}}
		for _, title := range titles {
			var to *flow.Anchor
			if i := slices.IndexFunc(row[1:], func(a *flow.Anchor) bool { return a.Title == title }); i >= 0 {
				to = row[1+i]
			}
			band.Cells = append(band.Cells, cell(span, to, func(c draw.Canvas, y vg.Length) { number.Right(c, c.Max.X, y, strconv.Itoa(to.Page)) }))
		}
		b.add(band)
	}
	return others
}

const regionsTitle = "Region by region"

// index opens the regions' pages with a list of them in alphabetical order.
func (b *builder) index(regions []*report.Region) {
	anchors := make([]*flow.Anchor, len(regions))
	for i, r := range regions {
		anchors[i] = b.pages[r]
	}
	order := collate.New(language.English, collate.Loose)
	slices.SortStableFunc(anchors, func(x, y *flow.Anchor) int { return order.CompareString(x.Title, y.Title) })
	b.section(regionsTitle)
	b.lead("The next pages take the regions in order of risk.")
	first := len(b.bands)
	b.listAnchors(anchors, 4)
	b.keep(first, flow.Avoid)
}

// listAnchors adds links with their page numbers, down one column after another.
func (b *builder) listAnchors(anchors []*flow.Anchor, columns int) {
	const gap = 4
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
