package deliver

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"epigram/internal/render/column"
	"epigram/internal/render/palette"
	"epigram/internal/render/tables"
	"epigram/internal/series"
	"epigram/report"
)

const (
	topRows   = 10
	topTotals = 3
)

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

func newTable(r *report.Report, part *report.Part) table {
	// Four columns of figures are what a phone holds.
	columns := column.All(r.Method).Pick("a14", "rho7", "epg", "risk").For(part)
	if !part.Has(report.SectionRates) {
		columns = column.All(r.Method).Pick("cases", "active", "rho7").For(part)
	}
	maker := tables.New(r, part, topRows)
	regions := slices.Concat(part.Leading(topRows), part.Totals[:min(topTotals, len(part.Totals))])
	t := table{Title: part.Title, Shown: len(part.Leading(topRows)), Regions: len(part.Regions)}
	for i := range regions {
		t.Rows = append(t.Rows, row{Name: series.OneLine(regions[i].Name), Note: rowNote(&regions[i], r.Date), Total: i >= t.Shown})
	}
	for _, c := range columns {
		if c.Key == "epg" {
			// Its formula would wrap in so narrow a column; the mail's foot gives it.
			c.Unit = ""
		}
		t.Columns = append(t.Columns, heading{c.Label, c.Unit, c.Word != nil})
		fixed := c.Scale.Kind == column.Fixed
		c.Scale = c.Over(part.Regions)
		for i := range regions {
			region := &regions[i]
			if t.Rows[i].Total && !fixed {
				// A total would always be the worst of a count.
				c.Scale = column.Scale{}
			}
			printed := maker.Cell(c, region)
			x := cell{Text: printed.Text, Word: c.Word != nil, Weak: printed.Muted && printed.Text != series.Missing}
			if printed.Fill.A > 0 {
				x.Color = palette.Hex(printed.Fill)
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
