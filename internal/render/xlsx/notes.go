package xlsx

import (
	"slices"

	"epigram/internal/render/column"
	"epigram/internal/series"
	"epigram/report"
)

// noteOrder puts first what bears on today's figures.
func noteOrder(k series.NoteKind) int {
	switch {
	case k == series.NoteSilent || k == series.NoteLate || k == series.NoteIncomplete:
		return 0
	case k.OnData():
		return 1
	default:
		return 2
	}
}

// notes lists what was done to the data, and then why figures are missing or weak.
func (b *book) notes() {
	type row struct {
		part, region string
		*report.Note
	}
	var rows, onRegions []row
	add := func(part, kind, text string) {
		if text != "" {
			rows = append(rows, row{part: part, Note: &report.Note{Kind: series.NoteKind(kind), Text: text}})
		}
	}
	for _, p := range b.report.Parts {
		add(p.Title, "stale", p.Stale)
	}
	for _, s := range b.report.Sources {
		for _, w := range s.Warnings {
			add("", "source", s.Name+": "+w)
		}
	}
	for i := range b.report.Parts {
		p := &b.report.Parts[i]
		for r := range p.All {
			for _, n := range column.OwnNotes(p, r) {
				onRegions = append(onRegions, row{p.Title, r.Name, &n})
			}
		}
	}
	slices.SortStableFunc(onRegions, func(a, b row) int { return noteOrder(a.Kind) - noteOrder(b.Kind) })
	rows = append(rows, onRegions...)

	t := table{name: "Data notes", title: "Data notes", rows: len(rows),
		remark: "What is late or silent; what was repaired or is suspicious; then why figures are missing or weak."}
	if len(rows) == 0 {
		t.remark = "Nothing was repaired, late, silent or suspicious."
	}
	if len(b.report.Parts) > 1 {
		t.fields = append(t.fields, textField("Part", func(i int) string { return rows[i].part }))
	}
	t.frozen = len(t.fields) + 1
	t.fields = append(t.fields,
		textField("Region", func(i int) string { return rows[i].region }),
		textField("Kind", func(i int) string { return string(rows[i].Kind) }),
		dayField("From", func(i int) series.Day { return rows[i].From }),
		dayField("To", func(i int) series.Day { return rows[i].To }),
		proseField("Note", 110, func(i int) string { return rows[i].Text }),
	)
	b.table(t)
}
