package pdf

import (
	"cmp"
	"fmt"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"epigram/internal/render/chart"
	"epigram/internal/render/column"
	"epigram/internal/render/pdf/flow"
	"epigram/internal/render/tables"
	"epigram/internal/render/typeset"
	"epigram/internal/series"
	"epigram/report"
)

// region adds a region's page. One with little to show shares it with others.
func (b *builder) region(maker *tables.Maker, p *report.Part, r *report.Region, opens bool) {
	start := len(b.bands)
	if opens {
		// The section's bookmark needs a band of its own, above the region's.
		opening := flow.Band{Height: 0.01, Space: 24, Cells: []flow.Cell{{Span: flow.Grid}}, Anchor: b.entry(regionsTitle, 1)}
		b.add(opening)
		b.held = true
	}
	head := bandOf(b.regionHead(maker, r), 24)
	if head.Anchor = b.pages[r]; opens {
		head.Space = 0
	}
	b.add(head)
	rest := len(b.bands)
	b.tiles(maker.Tiles(r))
	b.regionFigures(b.charts.RegionFigures(p, r))
	b.regionNotes(maker.Outlook(r), column.OwnNotes(p, r))
	b.keep(rest, flow.Never)
	if _, most := flow.Extent(b.bands[start:]); most > flow.Height {
		b.bands[start].Break, b.fresh = flow.Always, true
	}
}

func (b *builder) regionHead(maker *tables.Maker, r *report.Region) typeset.Strip {
	facts, status := maker.Standing(r)
	aside, through := b.styles.lead, b.styles.lead
	if r.Late || r.Silent {
		through.Bold, through.Color = true, b.colors.Alarm
	}
	before := strings.Join(append(facts, ""), " · ")
	room := flow.Width - aside.Width(before) - through.Width(status) - 12
	name := b.styles.chapter
	if name.Width(typeset.Printable(tables.Name(r))) > room {
		name = b.styles.section
	}
	title := typeset.Stack(name.Lines(name.Clamp(cmp.Or(strings.TrimSpace(tables.Name(r)), series.Missing), room, 2))...)
	return typeset.Stack(typeset.Strip{Height: title.Height, Draw: func(c draw.Canvas) {
		title.Draw(c)
		y := c.Min.Y + 0.31*name.Size
		aside.Right(c, c.Max.X-through.Width(status), y, before)
		through.Right(c, c.Max.X, y, status)
	}}, rule(1.2, b.colors.Accent))
}

// tiles adds the region's headline figures.
func (b *builder) tiles(tiles []tables.Tile) {
	const height, gap, inset, widestLabel vg.Length = 38, 2, 4, 90
	value, label := typeset.Style{Size: 11, Bold: true}, typeset.Style{Size: typeset.Smallest, Color: b.colors.Ink}
	widths, spare := make([]vg.Length, len(tiles)), flow.Width+gap
	for i, t := range tiles {
		widths[i] = max(value.Width(t.Text), min(label.Width(typeset.Printable(t.Label)), widestLabel), label.Width(t.Unit)) + 2*inset
		spare -= widths[i] + gap
	}
	b.add(bandOf(typeset.Strip{Height: height, Draw: func(c draw.Canvas) {
		x := c.Min.X
		for i, t := range tiles {
			width, style := widths[i]+spare/vg.Length(len(tiles)), value
			if style.Color = b.colors.Ink; t.Muted {
				style.Color = b.colors.Muted
			}
			style.Size *= min(1, (width-inset)/style.Width(t.Text))
			typeset.Box(c, x, c.Min.Y, width, height, cmp.Or(t.Fill, b.colors.Panel))
			label.Center(c, x+width/2, c.Max.Y-9.5, label.Fit(t.Label, width-gap))
			style.Center(c, x+width/2, c.Max.Y-22.5, t.Text)
			label.Center(c, x+width/2, c.Min.Y+5.5, label.Fit(t.Unit, width-gap))
			x += width + gap
		}
	}}, 5))
}

// regionFigures adds a row for the counts and one for the risk diagrams, which
// are what the reader came for, and the rest in at most two lower rows. The
// curves behind the estimates are in the part's own section.
func (b *builder) regionFigures(all chart.Figures) {
	const wideSpan, mostMinor = 77, 7
	counts := pick(all, chart.Cases, chart.Deaths)
	rest := pick(all, chart.RiskDiagram, chart.EstimatedRiskDiagram, chart.Rho, chart.ReductionGrowth, chart.DiagnosticRate,
		chart.Fatality, chart.OutcomeRates, chart.InfectionRatio, chart.Weekdays, chart.History)
	add := func(row chart.Figures, spans []int, lowest, highest vg.Length) {
		if len(row) > 0 {
			band := b.figureRow(row, spans, lowest, highest)
			band.Space = 7
			b.add(band)
		}
	}
	spans := []int{flow.Grid}
	if len(counts) == 2 {
		spans = []int{wideSpan, flow.Grid - wideSpan - gutter}
	}
	add(counts, spans, 110, 180)
	if _, ok := rest.Get(chart.RiskDiagram); ok {
		risk := rest[:min(len(rest), 2)]
		add(risk, evenly(len(risk)), 125, 190)
		rest = rest[len(risk):]
	}
	rest = rest[:min(len(rest), mostMinor)]
	cut := len(rest) / 2
	if len(rest) <= 3 {
		cut = 0
	}
	for _, row := range []chart.Figures{rest[:cut], rest[cut:]} {
		add(row, evenly(max(len(row), 1)), 85, 110)
	}
}

// regionNotes adds the outlook and the notes, as far as a page has room for them.
func (b *builder) regionNotes(outlook string, all []report.Note) {
	style := b.styles.note
	style.Color = b.colors.Ink
	var lines []typeset.Strip
	if outlook != "" {
		lines = style.RunIn("Outlook.", outlook, flow.Width)
	}
	const mostLines = 5
	for shown := min(len(all), 4*mostLines); len(all) > 0; shown-- {
		text := column.Join(all[:shown])
		if shown < len(all) {
			text += fmt.Sprintf(" summary.csv has %d more.", len(all)-shown)
		}
		if notes := style.RunIn("Notes.", text, flow.Width); len(notes) <= mostLines || shown == 0 {
			lines = append(lines, notes...)
			break
		}
	}
	b.lines(lines, 6)
}
