package pdf

import (
	"strings"

	"gonum.org/v1/plot/vg"

	"epigram/internal/render/pdf/flow"
	"epigram/internal/render/typeset"
	"epigram/report"
)

// closing adds what follows the parts, in the type that best fills the last page.
func (b *builder) closing() {
	fresh, listed := b.fresh, len(b.contents)
	parts := b.take()
	set := func(size vg.Length) []flow.Band {
		b.contents, b.fresh = b.contents[:listed], fresh
		b.appendices(typeset.Style{Size: size, Color: b.colors.Ink})
		return b.take()
	}
	best, least := b.styles.body.Size, flow.Height
	for _, size := range []vg.Length{8.5, 9, 8, 9.5, 7.5} {
		if unused := flow.Unused(set(size)); unused < least {
			best, least = size, unused
		}
		if least < flow.Height/4 {
			break
		}
	}
	b.bands = append(parts, set(best)...)
}

func (b *builder) appendices(body typeset.Style) {
	small := body
	small.Size = max(body.Size-1, 7)
	b.dataNotes(small)
	if len(b.report.Explanations) > 0 {
		b.chapter("Method")
	}
	for _, e := range b.report.Explanations {
		title := e.Title
		if title != "" && strings.TrimRight(title, ".?!:") == title {
			title += "."
		}
		b.lines(body.RunIn(title, e.Text, flow.Width), 0.6*body.Size)
	}
	if len(b.report.Sources) > 0 {
		b.chapter("Sources")
	}
	for i := range b.report.Sources {
		b.source(small, &b.report.Sources[i])
	}
}

func (b *builder) source(style typeset.Style, s *report.Source) {
	if s.Simulated {
		b.heading(s.Name + " (simulated)")
	} else {
		b.heading(s.Name)
	}
	first := len(b.bands)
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
