package pdf

import (
	"epigram/internal/render/pdf/flow"
	"epigram/internal/render/tables"
	"epigram/internal/render/typeset"
	"epigram/internal/series"
)

// noteHeading is the heading of one kind of note.
type noteHeading struct {
	kind  series.NoteKind
	title string
}

// noteHeadings come in the order of what the reader most needs to know.
func noteHeadings() []noteHeading {
	return []noteHeading{
		{series.NoteSilent, "No longer reporting"},
		{series.NoteLate, "Late"},
		{series.NoteIncomplete, "Incomplete days"},
		{series.NoteRevision, "Revised by the publisher"},
		{series.NoteCorrection, "Corrections"},
		{series.NoteSpike, "Suspicious spikes"},
		{series.NoteNegative, "Negative counts"},
		{series.NoteGap, "Gaps"},
		{series.NoteCaveat, "Caveats"},
	}
}

// dataNotes adds what was repaired, late, silent or suspicious in each part.
func (b *builder) dataNotes(style typeset.Style) {
	b.chapter("Data notes")
	if !b.report.Method.Repair {
		b.paragraph(style, "Repair is off: a day with no report counts as zero, and negative counts stand.", 6)
	}
	const mostRemarks = 60
	start, subheading := len(b.bands), typeset.Style{Size: style.Size + 1, Bold: true, Color: b.colors.Accent}
	for i := range b.report.Parts {
		p := &b.report.Parts[i]
		named := len(b.report.Parts) == 1
		for _, h := range noteHeadings() {
			remarks := tables.Remarks(p.All, h.kind)
			if len(remarks) == 0 {
				continue
			}
			if !named {
				b.heading(b.partTitle(p))
				named = true
			}
			b.paragraph(subheading, h.title, 6)
			b.held = true
			b.listRemarks(style, remarks, max(b.quotas[i].Regions, min(b.quotas[i].Rows, mostRemarks), 10))
		}
	}
	if len(b.bands) == start {
		b.paragraph(style, "Nothing was repaired, and no region is late or silent.", 6)
	}
}

// listRemarks adds at most so many remarks, and says how many that leaves out.
func (b *builder) listRemarks(style typeset.Style, remarks []tables.Remark, most int) {
	for _, r := range remarks[:min(len(remarks), most)] {
		b.lines(style.RunIn(r.Subject()+":", r.Text, flow.Width), 2)
	}
	if more := len(remarks) - most; more > 0 {
		b.held = true
		b.paragraph(b.styles.lead, "The workbook and summary.csv have "+tables.Count(more)+" more, on regions at lower risk.", 2)
	}
}
