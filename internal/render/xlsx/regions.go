package xlsx

import (
	"slices"
	"strings"

	"epigram/internal/index"
	"epigram/internal/render/column"
	"epigram/internal/series"
	"epigram/report"
)

// The words of a region's status.
const (
	statusSilent = "no longer reporting"
	statusLate   = "late"
	statusFew    = "low counts"
	statusWeak   = "weak estimate"
)

// regionTable builds a table with a row for each region.
type regionTable struct {
	table
	book *book
	// regions go by row; ranked are those that set the scales' ends.
	regions []*report.Region
	ranked  []report.Region
}

// regionTable begins a table of the regions in parts that keep is true of.
func (b *book) regionTable(name, title string, parts []report.Part, keep func(*report.Part, *report.Region) bool) *regionTable {
	t := &regionTable{book: b, table: table{name: name, title: title}}
	lacking, partOf := 0, map[*report.Region]string{}
	for _, totals := range []bool{false, true} {
		t.rows = len(t.regions)
		for i := range parts {
			list := parts[i].Regions
			if totals {
				list = parts[i].Totals
			} else if t.ranked == nil {
				t.ranked = slices.Clip(list)
			} else {
				t.ranked = append(t.ranked, list...)
			}
			for j := range list {
				if keep(&parts[i], &list[j]) {
					t.regions, partOf[&list[j]] = append(t.regions, &list[j]), parts[i].Title
				} else if !totals {
					lacking++
				}
			}
		}
	}
	t.totals = len(t.regions) - t.rows
	if lacking > 0 && len(t.regions) > 0 {
		t.footnotes = append(t.footnotes, b.leaveOut(name, "Regions without these figures are left out: %s of %s.", count(lacking), count(len(t.ranked))))
	}
	if len(parts) > 1 {
		t.add(textField("Part", func(i int) string { return partOf[t.regions[i]] }))
	}
	t.add(textField("Region", func(i int) string { return t.regions[i].Name }))
	t.frozen = len(t.fields)
	return t
}

// section begins a table of all parts' regions that have a section's figures.
func (b *book) section(name, title string, s report.Section, has func(*report.Region) bool) *regionTable {
	return b.regionTable(name, title, b.report.Parts, func(p *report.Part, r *report.Region) bool { return p.Has(s) && has(r) })
}

func (t *regionTable) add(fields ...field) { t.fields = append(t.fields, fields...) }

// pick adds the columns with these keys.
func (t *regionTable) pick(keys ...string) { t.figures(t.book.columns.Pick(keys...)...) }

// figures adds columns, each with its colours.
func (t *regionTable) figures(columns ...column.Column) {
	for _, c := range columns {
		f := field{Column: c, greyFor: greyFor(c)}
		if c.Word != nil {
			f.text, f.levels = func(i int) string { return c.Word(t.regions[i]) }, t.book.levels(c.Key)
		} else {
			f.number, f.Scale = func(i int) series.Value { return c.Value(t.regions[i]) }, c.Over(t.ranked)
		}
		t.add(f)
	}
}

// greyFor puts Column.Greyed into the words of a status.
func greyFor(c column.Column) []string {
	words := []string{statusSilent}
	if c.Greyed(&report.Region{Result: index.Result{Summary: index.Summary{FewCases: true}}}) {
		words = append(words, statusFew)
	}
	if c.Greyed(&report.Region{Result: index.Result{Summary: index.Summary{WeakEstimate: true}}}) {
		words = append(words, statusWeak)
	}
	return words
}

// levels returns the colours of a column of words.
func (b *book) levels(key string) []level {
	levels := []level{}
	switch key {
	case "risk":
		for _, r := range []index.Risk{index.RiskLow, index.RiskModerate, index.RiskModerateHigh, index.RiskHigh} {
			levels = append(levels, level{string(r), b.palette.Risk(r)})
		}
	case "alert":
		for _, a := range []index.Alert{index.AlertWarning, index.AlertUrgent, index.AlertMaximum} {
			levels = append(levels, level{string(a), b.palette.Alert(a)})
		}
	}
	return levels
}

// addStatus adds the field that says in words why figures are grey, and a
// footnote on the words in use. It must follow the figures.
func (t *regionTable) addStatus() {
	m := t.book.report.Method
	greys := func(word string) bool {
		return slices.ContainsFunc(t.fields, func(f field) bool { return slices.Contains(f.greyFor, word) })
	}
	few, weak := greys(statusFew), greys(statusWeak)
	statuses := make([]string, len(t.regions))
	var footnote []string
	for _, s := range []struct {
		word, meaning string
		holds         func(*report.Region) bool
	}{
		{statusSilent, "the figures in grey are out of date", func(r *report.Region) bool { return r.Silent }},
		{statusLate, "the figures stand as of the last day with data", func(r *report.Region) bool { return r.Late && !r.Silent }},
		{statusFew, "under " + series.Of(m.MinActive).Format(0) + " " + m.Counted + " in " + count(m.ActiveDays) + " days, so the trends in grey are noise",
			func(r *report.Region) bool { return few && r.FewCases && !r.Silent }},
		{statusWeak, "the figures in grey rest on few deaths", func(r *report.Region) bool { return weak && r.WeakEstimate && !r.Silent }},
	} {
		for i, r := range t.regions {
			if s.holds(r) {
				statuses[i] = strings.TrimPrefix(statuses[i]+", "+s.word, ", ")
			}
		}
		if slices.ContainsFunc(t.regions, s.holds) {
			footnote = append(footnote, series.Capital(s.word)+": "+s.meaning+".")
		}
	}
	if footnote != nil {
		t.footnotes = append(t.footnotes, strings.Join(footnote, " "))
	}
	t.status = func(i int) string { return statuses[i] }
	t.add(textField(statusLabel, t.status))
}

// write adds the sheet, if any region has its figures.
func (t *regionTable) write() {
	if len(t.regions) > 0 {
		t.book.table(t.table)
	}
}
