package pdf

import (
	"strings"

	"epigram/internal/render/pdf/flow"
	"epigram/report"
)

// closing adds what follows the parts.
func (b *builder) closing() {
	b.dataNotes()
	if len(b.report.Explanations) > 0 {
		b.chapter("Method")
	}
	for _, e := range b.report.Explanations {
		title := e.Title
		if title != "" && strings.TrimRight(title, ".?!:") == title {
			title += "."
		}
		b.lines(b.styles.body.RunIn(title, e.Text, flow.Width), 6)
	}
	if len(b.report.Sources) > 0 {
		b.chapter("Sources")
	}
	for i := range b.report.Sources {
		b.source(&b.report.Sources[i])
	}
	b.index()
}

func (b *builder) source(s *report.Source) {
	if s.Simulated {
		b.heading(s.Name + " (simulated)")
	} else {
		b.heading(s.Name)
	}
	first, style := len(b.bands), b.styles.lead
	style.Color = b.colors.Ink
	b.paragraph(style, s.Credit, 2)
	if s.Stale != "" {
		b.warning("Old data.", s.Stale)
	}
	for _, f := range s.Files {
		retrieved := ""
		if !f.Retrieved.IsZero() {
			retrieved = "retrieved " + f.Retrieved.Format("2 January 2006 at 15:04 MST")
		}
		b.lines(style.RunIn(f.Location, retrieved, flow.Width), 4)
		if f.SHA256 != "" {
			b.held = true
			b.paragraph(b.styles.note, "SHA-256 "+f.SHA256, 0)
		}
	}
	if len(s.Reading) > 0 {
		b.lines(style.RunIn("How it was read.", strings.Join(s.Reading, " "), flow.Width), 4)
	}
	for _, warning := range s.Warnings {
		b.lines(style.RunIn("Warning.", warning, flow.Width), 2)
	}
	b.keep(first, flow.Avoid)
}
