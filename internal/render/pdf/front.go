package pdf

import (
	"regexp"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"epigram/internal/render/chart"
	"epigram/internal/render/pdf/flow"
	"epigram/internal/render/typeset"
	"epigram/report"
)

// front returns the rest of the report behind a page that tells the day's story by itself.
func (b *builder) front(logo []byte, rest []flow.Band) []flow.Band {
	page, fits := b.frontPage(logo, true)
	// A long commentary follows the front page rather than push the diagram off it.
	if commentary := b.commentary(b.styles.body); !fits && len(commentary) > 0 {
		b.panel(commentary, b.colors.Accent, 0)
		bands := b.take()
		bands[0].Anchor = &flow.Anchor{Title: "Commentary"}
		b.contents, rest = slices.Insert(b.contents, 0, bands[0].Anchor), slices.Concat(bands, rest)
		page, fits = b.frontPage(logo, false)
	}
	if b.bands = page; fits {
		b.keep(0, flow.Never)
		if _, most := flow.Extent(page); most > 0.75*flow.Height {
			rest[0].Break = flow.Always
		}
	}
	return append(b.take(), rest...)
}

// frontPage sets the page in the largest type that leaves the diagram enough room.
func (b *builder) frontPage(logo []byte, withCommentary bool) (page []flow.Band, fits bool) {
	r := b.report
	for _, try := range []struct{ size, diagram vg.Length }{{9, 280}, {8.5, 250}, {8, 190}} {
		body, headline := b.styles.body, b.styles.headline
		body.Size, headline.Size = try.size, headline.Size*try.size/body.Size
		b.masthead(logo)
		for _, remark := range r.Remarks {
			b.paragraph(b.styles.lead, remark, 3)
		}
		b.paragraph(headline, r.Headline, 10)
		for i, m := range r.Messages {
			b.message(body, m, i == 0)
		}
		if withCommentary {
			b.panel(b.commentary(body), b.colors.Accent, 10)
		}
		b.overview(try.diagram)
		b.listContents()
		page = b.take()
		if least, _ := flow.Extent(page); least <= flow.Height {
			return page, true
		}
	}
	return page, false
}

// overview adds the first part's risk diagram.
func (b *builder) overview(lowest vg.Length) {
	parts := b.report.Parts
	if len(parts) == 0 {
		return
	}
	if f, ok := b.charts.PartFigures(&parts[0]).Get(chart.Overview); ok {
		if len(parts) > 1 {
			f.Title += ": " + b.partTitle(&parts[0])
		}
		b.add(b.figureRow(chart.Figures{f}, evenly(1), lowest, tallestFigure)).Space = 12
	}
}

func (b *builder) masthead(logo []byte) {
	const logoSpan = 22
	span := flow.Grid
	if logo != nil {
		span -= logoSpan + gutter
	}
	title, byline := b.styles.title, typeset.Style{Size: 11, Color: b.colors.Ink}
	if len(title.Wrap(b.title(), flow.Span(span))) > 2 {
		title = b.styles.chapter
	}
	lines := title.Lines(title.Clamp(b.title(), flow.Span(span), 4))
	team := ""
	if b.report.Team != "" {
		team = "· " + b.report.Team
	}
	by := byline.RunIn(b.report.Date.Long(), team, flow.Span(span))
	text := typeset.Stack(append(lines, by[:min(len(by), 3)]...)...)
	band := flow.Band{Height: text.Height, Cells: []flow.Cell{{Span: span, Draw: text.Draw}}, Anchor: &flow.Anchor{Title: "Key messages"}}
	if logo != nil {
		band.Cells = append(band.Cells, flow.Cell{Span: gutter}, flow.Cell{Span: logoSpan, PNG: logo})
	}
	b.add(band)
	b.add(bandOf(rule(2, b.colors.Accent), 6))
}

// message adds a key message beside its topic.
func (b *builder) message(style typeset.Style, m report.Message, first bool) {
	const topicWidth, gap vg.Length = 76, 8
	topic := typeset.Style{Size: style.Size - 1, Bold: true, Color: b.colors.Ink}
	part := ""
	if m.Part != "" {
		part = m.Part + ":"
	}
	lines := style.RunIn(part, m.Text, flow.Width-topicWidth-gap)
	for i, line := range lines {
		lines[i].Draw = func(c draw.Canvas) {
			if i == 0 {
				typeset.Box(c, c.Min.X, c.Min.Y-0.3, topicWidth, line.Height+0.6, b.colors.Tone(m.Tone))
				topic.Left(c, c.Min.X+4, style.Baseline(c.Center().Y)+0.3, topic.Fit(m.Topic, topicWidth-6))
			}
			line.Draw(draw.Crop(c, topicWidth+gap, 0, 0, 0))
		}
	}
	space := style.Size / 2
	if first {
		space = 8
	}
	b.lines(lines, space)
}

var emptyLine = regexp.MustCompile(`\n\s*\n`)

// listItem matches the line break before an item of a list, which is kept.
var listItem = regexp.MustCompile(`\n[ \t]*([-*•]|\d{1,2}[.)])[ \t]`)

func (b *builder) commentary(body typeset.Style) (lines []typeset.Strip) {
	const width = flow.Width - 2*panelInset
	text := strings.TrimSpace(b.report.Commentary)
	if text == "" {
		return nil
	}
	title := body
	title.Bold, title.Color = true, b.colors.Accent
	lines = append(lines, title.Line("Commentary"))
	for _, paragraph := range emptyLine.Split(text, -1) {
		first, from := len(lines), 0
		for _, item := range append(listItem.FindAllStringIndex(paragraph, -1), []int{len(paragraph)}) {
			lines, from = append(lines, body.Paragraph(paragraph[from:item[0]], width)...), item[0]
		}
		if first < len(lines) {
			lines[first] = typeset.Stack(typeset.Gap(3.5), lines[first])
		}
	}
	return lines
}
