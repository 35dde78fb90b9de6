package pdf

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"epigram/internal/render/chart"
	"epigram/internal/render/pdf/flow"
	"epigram/internal/render/tables"
	"epigram/report"
)

// fullParts bounds the parts with charts and tables of their own, which take about 0.1 MB each.
const fullParts = 30

// part adds all that the report says of one part.
func (b *builder) part(i int) {
	p, quota := &b.report.Parts[i], b.quotas[i]
	b.chapter(b.partTitle(p))
	if p.Stale != "" {
		b.warning("Old or missing data.", p.Stale)
	}
	if len(p.Regions)+len(p.Totals) == 0 {
		b.held = true
		b.paragraph(b.styles.body, "There are no figures for this part.", 8)
		return
	}
	maker := tables.New(b.report, p, quota.Rows)
	if i >= fullParts {
		summary := maker.All().Get(tables.Summary)
		summary.Lead += fmt.Sprintf(" So that this file can be mailed, parts after the first %d have only their summary.", fullParts)
		b.table(summary, true)
		return
	}
	paged := withPages(p, quota)
	for _, r := range paged {
		b.pages[r] = &flow.Anchor{Title: r.Name, Level: 2}
	}
	all, figures := maker.All(), b.charts.PartFigures(p)

	if i > 0 {
		b.figures(figures, 1, chart.Overview)
	}
	b.table(all.Get(tables.Summary), true)
	b.omissions(p)
	if trends := []chart.Kind{chart.Degrees, chart.LeadingRho, chart.LeadingIncidence, chart.LeadingEPG}; len(pick(figures, trends...)) > 0 {
		b.section("Ranking and trends")
		b.figures(figures, 1, trends...)
	}
	b.dashboards(maker, p, quota)

	b.table(all.Get(tables.DiagnosticRate), true)
	b.table(all.Get(tables.Infections), true)
	b.figures(figures, 1, chart.EstimatedEPG)
	b.estimateCurves(p, quota)

	b.table(all.Get(tables.EarlyWarning), true)
	if comparisons := []chart.Kind{chart.ReductionByCases, chart.ReductionByDeaths, chart.ShareByCases, chart.ShareByDeaths}; len(pick(figures, comparisons...)) > 0 {
		b.heading("Reduction across regions")
		b.figures(figures, 2, comparisons...)
	}
	b.table(all.Get(tables.Outcomes), true)

	b.table(all.Get(tables.Forecast), true)
	b.table(all.Get(tables.Record), false)
	b.table(all.Get(tables.Gompertz), true)

	// A few pages are quicker to leaf through than to look up.
	const fewestListed = 8
	if len(paged) >= fewestListed {
		b.index(paged)
	}
	for j, r := range paged {
		b.region(maker, p, r, j == 0 && len(paged) < fewestListed)
	}
}

func (b *builder) partTitle(p *report.Part) string { return cmp.Or(p.Title, b.title()) }

// withPages returns the totals and the leading regions, which get a page each.
func withPages(p *report.Part, quota tables.Quota) (regions []*report.Region) {
	const mostTotals = 8
	for i := range min(len(p.Totals), max(quota.Regions, 1), mostTotals) {
		regions = append(regions, &p.Totals[i])
	}
	for i := range quota.Regions {
		regions = append(regions, &p.Regions[i])
	}
	return regions
}

// omissions says in one paragraph which sections are left out, and why.
func (b *builder) omissions(p *report.Part) {
	if len(p.Omissions) == 0 {
		return
	}
	items := make([]string, len(p.Omissions))
	for i, o := range p.Omissions {
		items[i] = leftOut.ReplaceAllString(o.Reason, "$1 ($2).")
	}
	first := len(b.bands)
	b.lines(b.styles.note.RunIn("Left out:", strings.Join(items, " "), flow.Width), 3)
	b.keep(first, flow.Never)
}

// leftOut matches the words that each omission would repeat.
var leftOut = regexp.MustCompile(`^(.+) (?:is|are) left out: (.+)\.$`)

func (b *builder) dashboards(maker *tables.Maker, p *report.Part, quota tables.Quota) {
	for i, t := range maker.Dashboards(quota.Regions) {
		if i > 0 {
			b.table(t, false)
			continue
		}
		if quota.Regions < len(p.Regions) {
			t.Lead = fmt.Sprintf("Dashboards and region pages cover the %s regions at highest risk, of %s", tables.Count(quota.Regions), tables.Count(len(p.Regions)))
			if quota.Shared {
				t.Lead += fmt.Sprintf(": fewer than the usual %s, since the parts share the room in a file that can be mailed", tables.Count(b.report.Layout.MaxRegions))
			}
			t.Lead += ". series.csv has every region's days."
		}
		entry := len(b.contents)
		b.table(t, true)
		b.contents[entry].Title = "Dashboards"
	}
}

// estimateCurves shows, for the leading regions that have estimates, how the
// delay was found and what it implies.
func (b *builder) estimateCurves(p *report.Part, quota tables.Quota) {
	const across, most = 3, 6
	for _, kind := range []chart.Kind{chart.Correlation, chart.Cumulative} {
		var figures chart.Figures
		for i := 0; i < quota.Regions && len(figures) < most; i++ {
			r := &p.Regions[i]
			if !r.CasesEst.Defined() {
				continue
			}
			if f, ok := b.charts.RegionFigures(p, r).Get(kind); ok {
				if len(figures) == 0 {
					b.heading(f.Title)
				}
				f.Title = tables.Name(r)
				figures = append(figures, f)
			}
		}
		if len(figures) == 0 {
			continue
		}
		// The caption is given once; each figure keeps only what it adds.
		common := slices.MinFunc(figures, func(x, y chart.Figure) int { return len(x.Caption) - len(y.Caption) }).Caption
		if !slices.ContainsFunc(figures, func(f chart.Figure) bool { return !strings.HasPrefix(f.Caption, common) }) {
			b.lead(common)
			for i := range figures {
				figures[i].Caption = figures[i].Caption[len(common):]
			}
		}
		first := len(b.bands)
		for row := range slices.Chunk(figures, across) {
			b.add(b.figureRow(row, evenly(min(len(figures), across)), 95, tallestFigure))
		}
		b.keep(first, flow.Avoid)
	}
}
