package pdf

import (
	"cmp"
	"fmt"
	"slices"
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
func (b *builder) region(maker *tables.Maker, p *report.Part, r *report.Region, first bool) {
	start := len(b.bands)
	if first {
		// The section's bookmark needs a band of its own, above the region's.
		opening := flow.Band{Height: 0.01, Space: 24, Cells: []flow.Cell{{Span: flow.Grid}}, Anchor: b.entry("Region by region", 1)}
		b.add(opening)
		b.held = true
	}
	head := bandOf(b.regionHead(maker, r), 24)
	if head.Anchor = b.pages[r]; first {
		head.Space = 0
	}
	b.add(head)
	rest := len(b.bands)
	b.tiles(maker.Tiles(r))
	for _, row := range arrange(b.charts.RegionFigures(p, r)) {
		// The page must hold them all; the risk diagrams give way least.
		lowest := vg.Length(85)
		if _, ok := row.Get(chart.RiskDiagram); ok {
			lowest = 130
		}
		band := b.figureRow(row, len(row), lowest)
		band.Space = 7
		b.add(band)
	}
	b.regionNotes(maker.Outlook(r), r)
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

// arrange shares a region's figures among at most four rows, with the most room
// for the first. The curves behind the estimates are in the part's own section.
func arrange(all chart.Figures) []chart.Figures {
	const most = 12
	all = slices.DeleteFunc(all, func(f chart.Figure) bool { return f.Kind == chart.Correlation || f.Kind == chart.Cumulative })
	all = all[:min(len(all), most)]
	lengths := [most + 1][]int{
		1: {1}, 2: {1, 1}, 3: {1, 2}, 4: {2, 2}, 5: {1, 2, 2}, 6: {2, 2, 2}, 7: {2, 2, 3}, 8: {2, 2, 2, 2},
		9: {2, 2, 2, 3}, 10: {2, 2, 3, 3}, 11: {2, 3, 3, 3}, 12: {3, 3, 3, 3},
	}[len(all)]
	// The two risk diagrams belong side by side, in the second row.
	risk := slices.IndexFunc(all, func(f chart.Figure) bool { return f.Kind == chart.EstimatedRiskDiagram }) - 1
	if risk > 0 && risk != lengths[0] && len(lengths) > 1 && lengths[1] >= 2 {
		pair := slices.Clone(all[risk : risk+2])
		all = slices.Insert(slices.Delete(all, risk, risk+2), lengths[0], pair...)
	}
	rows := make([]chart.Figures, len(lengths))
	for i, n := range lengths {
		rows[i], all = all[:n], all[n:]
	}
	return rows
}

// regionNotes adds the outlook and the notes, as far as a page has room for them.
func (b *builder) regionNotes(outlook string, r *report.Region) {
	style := b.styles.note
	style.Color = b.colors.Ink
	var lines []typeset.Strip
	if outlook != "" {
		lines = style.RunIn("Outlook.", outlook, flow.Width)
	}
	const mostLines = 5
	for shown := min(len(r.Notes), 4*mostLines); len(r.Notes) > 0; shown-- {
		text := column.Notes(&report.Region{Notes: r.Notes[:shown]})
		if shown < len(r.Notes) {
			text += fmt.Sprintf(" summary.csv has %d more.", len(r.Notes)-shown)
		}
		if notes := style.RunIn("Notes.", text, flow.Width); len(notes) <= mostLines || shown == 0 {
			lines = append(lines, notes...)
			break
		}
	}
	b.lines(lines, 6)
}
