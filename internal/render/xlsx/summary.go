package xlsx

import (
	"fmt"
	"slices"

	"epigram/internal/render/column"
	"epigram/internal/series"
	"epigram/report"
)

// partSheet returns the name and title of one of a part's own sheets.
func (b *book) partSheet(kind string, p *report.Part) (name, title string) {
	title = kind
	if p.Title != "" {
		title += " – " + p.Title
	}
	if len(b.report.Parts) == 1 {
		return kind, title
	}
	return title, title
}

func (b *book) summary(p *report.Part) {
	name, title := b.partSheet("Summary", p)
	t := b.regionTable(name, title, []report.Part{*p}, func(*report.Part, *report.Region) bool { return true })
	t.remark, t.oneWide = "Highest risk first.", true
	if !p.Has(report.SectionRates) {
		t.remark = "With no populations there are no risk levels."
	}

	// The rank lets a reader sort back to the report's order.
	t.fields, t.frozen = slices.Insert(t.fields, 0, field{Column: column.Column{Label: "Rank"}, number: func(i int) (rank series.Value) {
		if i < t.rows {
			rank = series.Of(float64(i + 1))
		}
		return rank
	}}), 2
	columns := column.Summary(b.report.Method).For(p)
	// The risk level, last on paper, would lie beyond the edge of a screen.
	if last := len(columns) - 1; last >= 0 && columns[last].Key == "risk" {
		columns = slices.Concat(columns[last:], columns[:last])
	}
	t.figures(columns...)
	if slices.ContainsFunc(columns, func(c column.Column) bool { return c.Section == report.SectionEstimates }) {
		t.remark += " " + b.assumption()
	}
	if p.Stale != "" {
		t.remark = p.Stale + " " + t.remark
	}
	t.addStatus()
	t.add(dayField("Data through", func(i int) series.Day { return t.regions[i].DataThrough }))

	population := field{Column: column.Column{Label: "Population"}, number: func(i int) series.Value { return t.regions[i].Population }}
	t.add(population, asideField("Notes", func(i int) string { return column.Join(column.OwnNotes(p, t.regions[i])) }))

	t.footnotes = append(t.footnotes, "Where a figure is missing, the sheet Data notes says why.")
	if len(t.regions) == 0 {
		t.remark, t.footnotes = p.Stale, []string{"This part has no data."}
	}
	b.table(t.table)
}

// assumption is the sentence that stands beside every estimate.
func (b *book) assumption() string {
	m := b.report.Method
	text := fmt.Sprintf("Estimates assume that %.4g%% of infections are fatal (IFR) and that deaths are counted alike everywhere.", 100*m.IFR)
	if m.DiagnosticRate > 0 {
		text += fmt.Sprintf(" Where deaths give no diagnostic rate, %.4g%% is assumed.", 100*m.DiagnosticRate)
	}
	return text
}
