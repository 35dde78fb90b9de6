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
	r := b.report
	b.masthead(logo)
	for _, remark := range r.Remarks {
		b.paragraph(b.styles.lead, remark, 3)
	}
	b.paragraph(b.styles.headline, r.Headline, 10)
	for i, m := range r.Messages {
		b.message(m, i == 0)
	}

	var overview []flow.Band
	if len(r.Parts) > 0 {
		for _, f := range pick(b.charts.PartFigures(&r.Parts[0]), chart.Overview) {
			if len(r.Parts) > 1 {
				f.Title = b.partTitle(&r.Parts[0]) + ": " + f.Title
			}
			band := b.figureRow(chart.Figures{f}, 1, 210)
			band.Space = 12
			overview = append(overview, band)
		}
	}
	story := b.take()
	b.panel(b.commentary(), b.colors.Accent, 10)
	commentary := b.take()
	b.listContents()
	page := slices.Concat(story, commentary, overview, b.take())
	// A long commentary follows the front page rather than push the diagram off it.
	if least, _ := flow.Extent(page); least > flow.Height && len(commentary) > 0 {
		commentary[0].Anchor = &flow.Anchor{Title: "Commentary"}
		b.contents, rest = slices.Insert(b.contents, 0, commentary[0].Anchor), slices.Concat(commentary, rest)
		b.listContents()
		page = slices.Concat(story, overview, b.take())
	}
	b.bands = page
	if least, most := flow.Extent(page); least <= flow.Height {
		b.keep(0, flow.Never)
		if most > 0.75*flow.Height {
			rest[0].Break = flow.Always
		}
	}
	return append(b.take(), rest...)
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
func (b *builder) message(m report.Message, first bool) {
	const topicWidth, gap vg.Length = 84, 8
	style, topic := b.styles.body, typeset.Style{Size: 8, Bold: true, Color: b.colors.Ink}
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
	space := vg.Length(4.5)
	if first {
		space = 8
	}
	b.lines(lines, space)
}

var emptyLine = regexp.MustCompile(`\n\s*\n`)

// listItem matches the line break before an item of a list, which is kept.
var listItem = regexp.MustCompile(`\n[ \t]*([-*•]|\d{1,2}[.)])[ \t]`)

func (b *builder) commentary() (lines []typeset.Strip) {
	const width = flow.Width - 2*panelInset
	text := strings.TrimSpace(b.report.Commentary)
	if text == "" {
		return nil
	}
	title := b.styles.body
	title.Bold, title.Color = true, b.colors.Accent
	lines = append(lines, title.Line("Commentary"))
	for _, paragraph := range emptyLine.Split(text, -1) {
		first, from := len(lines), 0
		for _, item := range append(listItem.FindAllStringIndex(paragraph, -1), []int{len(paragraph)}) {
			lines, from = append(lines, b.styles.body.Paragraph(paragraph[from:item[0]], width)...), item[0]
		}
		if first < len(lines) {
			lines[first] = typeset.Stack(typeset.Gap(3.5), lines[first])
		}
	}
	return lines
}
