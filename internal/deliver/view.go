package deliver

import (
	"fmt"
	"slices"
	"strings"

	"epigram/internal/render/palette"
	"epigram/internal/series"
	"epigram/report"
)

// view is what the mail's templates see. Users' templates rely on its names,
// which docs/delivery.md lists.
type view struct {
	Report    *report.Report
	Corrected bool
	// Stale has a sentence for each source or part whose data are old.
	Stale      []string
	Messages   []keyMessage
	Commentary []string
	Tables     []table
	// Rates says that some table has figures that need a population.
	Rates bool
	// Attached and LeftOut are files' names and sizes; Limit is why any were left out.
	Attached, LeftOut []string
	Limit             string
	Colors            colors
}

type colors struct{ Ink, Muted, Rule, Panel, Accent, Alarm, Caution string }

type keyMessage struct {
	report.Message
	Color string
}

func newView(p Parcel, attached, leftOut []attachment, limit int64) view {
	r, pal := p.Report, palette.Named(p.Report.Layout.Palette)
	v := view{
		Report: r, Corrected: p.Corrected, Stale: staleness(r),
		Attached: describe(attached), LeftOut: describe(leftOut), Limit: byteSize(limit),
		Colors: colors{
			Ink: palette.Hex(pal.Ink), Muted: palette.Hex(pal.Muted), Rule: palette.Hex(pal.Rule), Panel: palette.Hex(pal.Panel),
			Accent: palette.Hex(pal.Accent), Alarm: palette.Hex(pal.Alarm), Caution: palette.Hex(pal.Middle),
		},
	}
	for _, m := range r.Messages {
		v.Messages = append(v.Messages, keyMessage{m, palette.Hex(pal.Tone(m.Tone))})
	}
	for paragraph := range strings.SplitSeq(strings.ReplaceAll(r.Commentary, "\r", ""), "\n\n") {
		if paragraph = series.OneLine(paragraph); paragraph != "" {
			v.Commentary = append(v.Commentary, paragraph)
		}
	}
	for i := range r.Parts {
		if len(r.Parts[i].Regions) > 0 {
			v.Tables = append(v.Tables, newTable(r, &r.Parts[i]))
			v.Rates = v.Rates || r.Parts[i].Has(report.SectionRates)
		}
	}
	return v
}

func staleness(r *report.Report) []string {
	var sentences, told []string
	for _, part := range r.Parts {
		if part.Stale != "" {
			sentences, told = append(sentences, part.Title+": "+part.Stale), append(told, part.Source)
		}
	}
	for _, source := range r.Sources {
		if source.Stale != "" && !slices.Contains(told, source.Name) {
			sentences = append(sentences, source.Name+": "+source.Stale)
		}
	}
	return sentences
}

func describe(files []attachment) []string {
	var names []string
	for _, f := range files {
		names = append(names, fmt.Sprintf("%s (%s)", f.name, byteSize(f.size)))
	}
	return names
}
