package deliver

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"epigram/internal/render/column"
	"epigram/internal/render/palette"
	"epigram/report"
)

const (
	topRows   = 10
	topTotals = 3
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

// table is the top of a part's summary table.
type table struct {
	Title   string
	Columns []heading
	Rows    []row
	// Shown of the part's Regions are among Rows.
	Shown, Regions int
	// Weak says that some figure is greyed.
	Weak bool
}

type heading struct {
	Label, Unit string
	Word        bool
}

type row struct {
	Name string
	// Note tells of an alert, and of data that end before the report's date.
	Note  string
	Total bool
	Cells []cell
}

type cell struct {
	Text, Color string
	Word, Weak  bool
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
		if paragraph = oneLine(paragraph); paragraph != "" {
			v.Commentary = append(v.Commentary, paragraph)
		}
	}
	for i := range r.Parts {
		if len(r.Parts[i].Regions) > 0 {
			v.Tables = append(v.Tables, newTable(r, &r.Parts[i], pal))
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

func newTable(r *report.Report, part *report.Part, pal palette.Palette) table {
	// Four columns of figures are what a phone holds.
	columns := column.All(r.Method).Pick("a14", "rho7", "epg", "risk").For(part)
	if !part.Has(report.SectionRates) {
		columns = column.All(r.Method).Pick("cases", "active", "rho7").For(part)
	}
	regions := slices.Concat(part.Leading(topRows), part.Totals[:min(topTotals, len(part.Totals))])
	t := table{Title: part.Title, Shown: len(part.Leading(topRows)), Regions: len(part.Regions)}
	for i := range regions {
		t.Rows = append(t.Rows, row{Name: oneLine(regions[i].Name), Note: rowNote(&regions[i], r.Date), Total: i >= t.Shown})
	}
	for _, c := range columns {
		t.Columns = append(t.Columns, heading{c.Label, c.Unit, c.Word != nil})
		scale := c.Over(part.Regions)
		for i := range regions {
			region := &regions[i]
			x := cell{Text: c.Text(region), Word: c.Word != nil}
			switch {
			case x.Word:
				x.Color = palette.Hex(pal.Risk(region.Risk))
			case c.Greyed(region):
				x.Weak = c.Value(region).Defined()
			case !t.Rows[i].Total || c.Scale.Kind == column.Fixed:
				if position, ok := scale.Position(c.Value(region)); ok {
					x.Color = palette.Hex(pal.At(position))
				}
			}
			t.Weak = t.Weak || x.Weak
			t.Rows[i].Cells = append(t.Rows[i].Cells, x)
		}
	}
	return t
}

func rowNote(region *report.Region, date report.Day) string {
	var notes []string
	if region.Alert.Rank() > 0 {
		notes = append(notes, "alert: "+string(region.Alert))
	}
	if region.Silent {
		notes = append(notes, "not reporting")
	}
	if region.DataThrough != 0 && region.DataThrough < date {
		notes = append(notes, "data to "+region.DataThrough.Short())
	}
	return strings.Join(notes, ", ")
}

// Text lays the table out for the plain-text mail, with weak figures in brackets.
func (t table) Text() string {
	lines := [][]string{{"Region"}}
	for _, h := range t.Columns {
		lines[0] = append(lines[0], h.Label)
	}
	for _, r := range t.Rows {
		line := []string{r.Name}
		for _, c := range r.Cells {
			if c.Weak {
				c.Text = "(" + c.Text + ")"
			}
			line = append(line, c.Text)
		}
		lines = append(lines, line)
	}
	widths := make([]int, len(lines[0]))
	for _, line := range lines {
		for i, text := range line {
			widths[i] = max(widths[i], utf8.RuneCountInString(text))
		}
	}
	texts := make([]string, len(lines))
	for n, line := range lines {
		for i := range line {
			layout := "%*s"
			if i == 0 || t.Columns[i-1].Word {
				layout = "%-*s"
			}
			line[i] = fmt.Sprintf(layout, widths[i], line[i])
		}
		if n > 0 {
			line = append(line, t.Rows[n-1].Note)
		}
		texts[n] = strings.TrimRight(strings.Join(line, "  "), " ")
	}
	return strings.Join(texts, "\n")
}
