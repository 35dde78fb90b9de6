// Package pdf writes the report as a PDF. It decides what goes on the pages;
// package flow sets them with maroto, and package chart draws the figures.
package pdf

import (
	"cmp"
	"fmt"
	"io"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"epigram/internal/render/chart"
	"epigram/internal/render/column"
	"epigram/internal/render/palette"
	"epigram/internal/render/pdf/flow"
	"epigram/internal/render/tables"
	"epigram/internal/render/typeset"
	"epigram/report"
)

// Write writes the report. The same report gives the same bytes.
func Write(w io.Writer, r *report.Report) error {
	logo, err := printableLogo(r.Logo)
	if err != nil {
		return err
	}
	colors := palette.Named(r.Layout.Palette)
	b := &builder{
		report: r, colors: colors, styles: stylesOf(colors), charts: chart.New(r), columns: column.All(r.Method),
		quotas: tables.Quotas(r), pages: map[*report.Region]*flow.Anchor{},
	}
	for i := range r.Parts {
		b.part(i)
	}
	b.closing()
	// The front page comes last, since it lists the rest.
	bands := b.front(logo, b.take())

	doc := flow.Document{
		Title: b.title() + ", " + r.Date.Long(), Author: r.Team, Subject: r.Headline, Date: r.Date.Time(),
		Regular: chart.RegularFont(), Bold: chart.BoldFont(),
		Header: b.header, Footer: b.footer, Bands: bands,
	}
	if err := doc.Write(w); err != nil {
		return fmt.Errorf("writing the PDF: %w", err)
	}
	return nil
}

// builder gathers the report's bands in reading order.
type builder struct {
	report  *report.Report
	colors  palette.Palette
	styles  styles
	charts  *chart.Charts
	columns column.List
	quotas  []tables.Quota

	bands []flow.Band
	// held says that the next band must stay with the last, as under a heading;
	// fresh, that it must begin a page.
	held, fresh bool
	// contents are the sections so far, and pages the regions that have a page.
	contents []*flow.Anchor
	pages    map[*report.Region]*flow.Anchor
}

type styles struct {
	title, chapter, section, figure, headline, body, lead, note, caption typeset.Style
}

func stylesOf(c palette.Palette) styles {
	return styles{
		title:    typeset.Style{Size: 24, Bold: true, Color: c.Accent},
		chapter:  typeset.Style{Size: 17, Bold: true, Color: c.Accent},
		section:  typeset.Style{Size: 11.5, Bold: true, Color: c.Accent},
		figure:   typeset.Style{Size: 8, Bold: true, Color: c.Ink},
		headline: typeset.Style{Size: 12.5, Bold: true, Color: c.Ink},
		body:     typeset.Style{Size: 9, Color: c.Ink},
		lead:     typeset.Style{Size: 8, Color: c.Muted},
		note:     typeset.Style{Size: 7, Color: c.Muted},
		caption:  typeset.Style{Size: typeset.Smallest, Color: c.Muted},
	}
}

func (b *builder) title() string { return cmp.Or(b.report.Title, b.report.Name, "Daily report") }

const simulatedMark = "Simulated data"

// header names the report and the section, and marks simulated data.
func (b *builder) header(c draw.Canvas, f flow.Folio) {
	const side = flow.Width/2 - 50
	style, y := b.styles.note, c.Max.Y-10
	if b.report.Simulated {
		mark := typeset.Style{Size: 8, Bold: true, Color: b.colors.Ink}
		typeset.Box(c, c.Center().X-40, y-3, 80, 12, b.colors.Middle)
		mark.Center(c, c.Center().X, y, simulatedMark)
	}
	if f.Page == 1 {
		return
	}
	date := " · " + b.report.Date.Long()
	style.Left(c, c.Min.X, y, style.Fit(b.title(), side-style.Width(date))+date)
	style.Right(c, c.Max.X, y, style.Fit(f.Running, side))
	typeset.Box(c, c.Min.X, y-6, flow.Width, hairline, b.colors.Rule)
}

func (b *builder) footer(c draw.Canvas, f flow.Folio) {
	style, y := b.styles.note, c.Min.Y+4
	style.Left(c, c.Min.X, y, style.Fit(b.report.Team, flow.Width-80))
	style.Right(c, c.Max.X, y, fmt.Sprintf("Page %d of %d", f.Page, f.Pages))
}

const hairline vg.Length = 0.4
