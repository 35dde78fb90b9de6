package pdf

import (
	"fmt"
	"slices"
	"strings"

	"epigram/internal/render/pdf/flow"
	"epigram/internal/render/tables"
	"epigram/internal/series"
	"epigram/report"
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
		{series.NoteCorrection, "Corrected by hand"},
		{series.NoteSpike, "Suspicious spikes"},
		{series.NoteNegative, "Negative counts"},
		{series.NoteGap, "Gaps"},
		{series.NoteCaveat, "Caveats"},
	}
}

// dataNotes adds what was repaired, late, silent or suspicious in each part.
func (b *builder) dataNotes() {
	b.chapter("Data notes")
	if !b.report.Method.Repair {
		b.paragraph(b.styles.body, "Repair is off: a day with no report counts as zero, and negative counts stand.", 6)
	}
	start := len(b.bands)
	for i := range b.report.Parts {
		p := &b.report.Parts[i]
		for _, h := range noteHeadings() {
			notes := gather(p, h.kind)
			if len(notes) == 0 {
				continue
			}
			title := h.title
			if len(b.report.Parts) > 1 {
				title = b.partTitle(p) + ": " + strings.ToLower(title)
			}
			b.heading(title)
			b.listNotes(notes, max(b.quotas[i].Regions, 20))
		}
	}
	if len(b.bands) == start {
		b.paragraph(b.styles.body, "Nothing was repaired, and no region is late or silent.", 6)
	}
}

// sharedNote is what is said of one or more regions.
type sharedNote struct {
	regions []string
	text    string
}

// gather returns a part's notes of one kind, in the order of the regions. Those
// that say the same of several regions are given once.
func gather(p *report.Part, kind series.NoteKind) (notes []sharedNote) {
	seen := map[string]int{}
	for r := range p.All {
		own := slices.DeleteFunc(slices.Clone(r.Notes), func(n report.Note) bool { return n.Kind != kind })
		if len(own) == 0 {
			continue
		}
		const most = 6
		var texts []string
		for _, n := range own[max(len(own)-most, 0):] {
			texts = append(texts, n.Text)
		}
		if len(own) > most {
			texts = append(texts, fmt.Sprintf("summary.csv has %d more.", len(own)-most))
		}
		text := strings.Join(texts, " ")
		if _, ok := seen[text]; !ok {
			seen[text], notes = len(notes), append(notes, sharedNote{text: text})
		}
		notes[seen[text]].regions = append(notes[seen[text]].regions, tables.Name(r))
	}
	return notes
}

// listNotes adds at most so many notes, and says how many regions that leaves out.
func (b *builder) listNotes(notes []sharedNote, most int) {
	const mostNames = 30
	style := b.styles.lead
	style.Color = b.colors.Ink
	unlisted := 0
	for i, n := range notes {
		if i >= most {
			unlisted += len(n.regions)
			continue
		}
		names := strings.Join(n.regions[:min(len(n.regions), mostNames)], "; ")
		if more := len(n.regions) - mostNames; more > 0 {
			names += " and " + tables.Count(more) + " more"
		}
		b.lines(style.RunIn(names+":", n.text, flow.Width), 2)
	}
	if unlisted > 0 {
		b.held = true
		b.paragraph(b.styles.lead, "Regions at lower risk with such notes: "+tables.Count(unlisted)+". The workbook and summary.csv have them all.", 2)
	}
}
