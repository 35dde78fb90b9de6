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
	head := bandOf(b.regionHead(p, r), 24)
	if head.Anchor = b.pages[r]; first {
		head.Space = 0
	}
	b.add(head)
	rest := len(b.bands)
	b.tiles(maker, p, r)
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
	b.regionNotes(r)
	b.keep(rest, flow.Never)
	if _, most := flow.Extent(b.bands[start:]); most > flow.Height {
		b.bands[start].Break, b.fresh = flow.Always, true
	}
}

func (b *builder) regionHead(p *report.Part, r *report.Region) typeset.Strip {
	var facts []string
	if !r.Aggregate {
		rank := slices.IndexFunc(p.Regions, func(other report.Region) bool { return other.Name == r.Name }) + 1
		facts = append(facts, fmt.Sprintf("rank %d of %s", rank, tables.Count(len(p.Regions))))
	}
	if r.Population.Defined() {
		facts = append(facts, "population "+r.Population.Format(0))
	}
	if r.Weekly {
		facts = append(facts, "weekly data")
	}
	aside, through := b.styles.lead, b.styles.lead
	status := "data to " + r.DataThrough.Long()
	switch {
	case r.DataThrough == 0:
		status = "no data"
	case r.Silent:
		status = "no reports since " + r.DataThrough.Long()
	case r.Late:
		status = "late: " + status
	}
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
func (b *builder) tiles(maker *tables.Maker, p *report.Part, r *report.Region) {
	columns := b.columns.Pick("risk", "epg", "rho7", "a14", "active", "cases", "deaths", "epg_est", "alert")
	columns = slices.DeleteFunc(columns, func(c column.Column) bool {
		return !p.Has(c.Section) || c.Text(r) == series.Missing && c.Key != "rho7" && (c.Key != "risk" || !r.Silent)
	})
	const height, gap, inset vg.Length = 38, 2, 4
	value, label := typeset.Style{Size: 11, Bold: true}, typeset.Style{Size: typeset.Smallest, Color: b.colors.Ink}
	type tile struct {
		tables.Cell
		label, unit string
		width       vg.Length
	}
	tiles := make([]tile, len(columns))
	spare := flow.Width + gap
	for i, c := range columns {
		t := tile{Cell: maker.Cell(c, r), label: c.Label, unit: c.Unit}
		switch {
		case c.Key == "epg_est":
			t.unit = maker.IFR()
		case c.Key == "risk" && r.RiskWeekAgo != "":
			t.unit = string(r.RiskWeekAgo) + " a week ago"
		case c.Key == "alert" && r.Alert.Rank() > 0 && r.DaysWithoutReduction.Or(0) > 1:
			t.unit = r.DaysWithoutReduction.Format(0) + " days, no reduction"
		case c.Key == "rho7" && r.FewCases:
			t.unit = "too few to tell"
		}
		t.label = label.Fit(t.label, 70)
		t.width = max(value.Width(t.Text), label.Width(t.label), label.Width(t.unit)) + 2*inset
		tiles[i], spare = t, spare-t.width-gap
	}
	b.add(bandOf(typeset.Strip{Height: height, Draw: func(c draw.Canvas) {
		x := c.Min.X
		for _, t := range tiles {
			width, style := t.width+spare/vg.Length(len(tiles)), value
			if style.Color = b.colors.Ink; t.Muted {
				style.Color = b.colors.Muted
			}
			style.Size *= min(1, (width-inset)/style.Width(t.Text))
			typeset.Box(c, x, c.Min.Y, width, height, cmp.Or(t.Fill, b.colors.Panel))
			label.Center(c, x+width/2, c.Max.Y-9.5, t.label)
			style.Center(c, x+width/2, c.Max.Y-22.5, t.Text)
			label.Center(c, x+width/2, c.Min.Y+5.5, t.unit)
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
func (b *builder) regionNotes(r *report.Region) {
	style, counted := b.styles.note, b.report.Method.Counted
	style.Color = b.colors.Ink
	outlook := []string{r.Forecast.Reason}
	if next := tables.NextWeek(r); next != nil {
		outlook[0] = fmt.Sprintf("Next 7 days: a median of %s %s (95%% interval %s to %s).", whole(next.Median), counted, whole(next.Low95), whole(next.High95))
	}
	if r.K.Defined() {
		outlook = append(outlook, fmt.Sprintf("If the wave that began on %s keeps to its Gompertz curve, it ends at %s %s (%s to %s).",
			r.WaveStart.Long(), r.K.Format(0), counted, r.KMin.Format(0), r.KMax.Format(0)))
	}
	var lines []typeset.Strip
	if text := strings.Join(append(outlook, r.Reason), " "); strings.TrimSpace(text) != "" {
		lines = style.RunIn("Outlook.", text, flow.Width)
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

func whole(x float64) string { return series.Of(x).Format(0) }
