package tables

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"epigram/internal/render/column"
	"epigram/internal/render/palette"
	"epigram/internal/render/typeset"
	"epigram/internal/series"
	"epigram/report"
)

// Maker makes the tables of one part.
type Maker struct {
	report  *report.Report
	part    *report.Part
	rows    int
	columns column.List
	colors  palette.Palette
}

// New returns a Maker of tables that list at most so many of a part's regions.
func New(r *report.Report, p *report.Part, rows int) *Maker {
	return &Maker{r, p, rows, column.All(r.Method), palette.Named(r.Layout.Palette)}
}

// Tables is a list in reading order.
type Tables []*Table

// Get returns the table of a kind, or nil if it had nothing to show.
func (ts Tables) Get(kind Kind) *Table {
	if i := slices.IndexFunc(ts, func(t *Table) bool { return t.Kind == kind }); i >= 0 {
		return ts[i]
	}
	return nil
}

// All returns the part's tables but for the dashboards, less those with nothing to show.
func (m *Maker) All() Tables {
	all := Tables{m.summary(), m.diagnosticRate(), m.infections(), m.earlyWarning(), m.outcomes(), m.forecast(), m.record(), m.gompertz()}
	return slices.DeleteFunc(all, func(t *Table) bool { return len(t.Rows) == 0 || len(t.Columns) == 0 })
}

// field is a column with the way to fill it.
type field struct {
	Column
	cell func(*report.Region) Cell
}

// fill gives t a row for each of the leading regions and totals that it wants,
// and a column for each field that has a figure in one of them.
func (m *Maker) fill(t *Table, wanted func(*report.Region) bool, fields ...field) *Table {
	t.Stub = "Region"
	var ranked, totals int
	for r := range m.part.All {
		if !wanted(r) {
			continue
		}
		count := &ranked
		if r.Aggregate {
			count = &totals
		}
		if *count++; *count <= m.rows {
			t.Rows = append(t.Rows, Row{Name: Name(r), Mark: m.Mark(r), Overdue: r.Late || r.Silent, Total: r.Aggregate, Ruled: totals == 1 && ranked > 0, Region: r})
		}
	}
	filled := func(f field) bool {
		return slices.ContainsFunc(t.Rows, func(r Row) bool { return cmp.Or(f.cell(r.Region).Text, series.Missing) != series.Missing })
	}
	for j, f := range fields {
		// Bounds mean nothing without their column's heading.
		if !filled(f) && (j+1 == len(fields) || !fields[j+1].Bounds || !filled(fields[j+1])) {
			continue
		}
		t.Columns = append(t.Columns, f.Column)
		for i, row := range t.Rows {
			t.Rows[i].Cells = append(t.Rows[i].Cells, f.cell(row.Region))
		}
	}
	if ranked > m.rows {
		t.Lead += fmt.Sprintf(" The table lists the %s at highest risk of %s regions; the workbook and the CSV files have all.", Count(m.rows), Count(ranked))
	}
	if totals > m.rows {
		t.Lead += fmt.Sprintf(" It lists %s of the %s totals.", Count(m.rows), Count(totals))
	}
	if slices.ContainsFunc(t.Rows, func(r Row) bool { return r.Mark != "" }) {
		t.Notes = append(t.Notes, "A date beside a name is the day as of which its figures stand, red if a report is overdue.")
	}
	return t
}

// figures returns the fields of these columns, less those that the part has no data for.
func (m *Maker) figures(columns column.List) []field {
	var fields []field
	for _, c := range columns.For(m.part) {
		fields = append(fields, m.figure(c))
	}
	return fields
}

func (m *Maker) figure(c column.Column) field {
	f := field{Column: Column{Label: c.Label, Unit: c.Unit, Words: c.Word != nil}}
	if strings.HasSuffix(c.Key, "_est") {
		f.Unit += "\n" + m.IFR()
	}
	if c.Word != nil {
		f.cell = func(r *report.Region) Cell { return m.Cell(c, r) }
		return f
	}
	c.Scale = c.Over(m.part.Regions)
	f.Best, f.Worst = ends(c)
	// A total would always be the worst of a count.
	plain := c
	if m.columns.Get(c.Key).Scale.Kind != column.Fixed {
		plain.Scale = column.Scale{}
	}
	f.cell = func(r *report.Region) Cell {
		if r.Aggregate {
			return m.Cell(plain, r)
		}
		return m.Cell(c, r)
	}
	return f
}

func ends(c column.Column) (best, worst string) {
	if c.Scale.Kind != column.Fixed {
		return "", ""
	}
	return c.Format(series.Of(c.Scale.Best)), c.Format(series.Of(c.Scale.Worst))
}

// Cell returns a region's figure, coloured if the column's scale is fixed.
func (m *Maker) Cell(c column.Column, r *report.Region) Cell {
	cell := Cell{Text: c.Text(r)}
	switch {
	case c.Key == "risk" && r.Silent:
		return Cell{Text: "no reports", Fill: m.colors.Unknown}
	case cell.Text == series.Missing:
		cell.Muted = true
	case c.Greyed(r):
		cell.Muted, cell.Fill = true, m.colors.Unknown
	case c.Key == "risk":
		cell.Fill = m.colors.Risk(r.Risk)
	case c.Key == "alert" && r.Alert.Rank() > 0:
		cell.Fill = m.colors.Alert(r.Alert)
	case c.Word == nil:
		if at, ok := c.Scale.Position(c.Value(r)); ok {
			cell.Fill = m.colors.At(at)
		}
	}
	return cell
}

// bounded returns the fields of a column and of its _min and _max.
func (m *Maker) bounded(key, label string) []field {
	low, high := m.columns.Get(key+"_min"), m.columns.Get(key+"_max")
	return []field{m.figure(m.columns.Get(key)), interval(label, func(r *report.Region) (string, string) {
		return low.Text(r), high.Text(r)
	})}
}

func interval(label string, bounds func(*report.Region) (low, high string)) field {
	return field{Column{Unit: label, Bounds: true}, func(r *report.Region) Cell {
		low, high := bounds(r)
		if low == series.Missing || high == series.Missing {
			return Cell{}
		}
		return Cell{Text: low + " – " + high}
	}}
}

// number returns an uncoloured field.
func number(label, unit string, decimals int, value func(*report.Region) series.Value) field {
	return field{Column{Label: label, Unit: unit}, func(r *report.Region) Cell {
		return Cell{Text: value(r).Format(decimals), Muted: !value(r).Defined()}
	}}
}

// IFR states the assumption behind every estimate: "IFR 1%".
func (m *Maker) IFR() string {
	return "IFR\u00A0" + strconv.FormatFloat(100*m.report.Method.IFR, 'f', -1, 32) + "%"
}

// Mark says how old a region's data are, and is empty where they reach the report's date.
func (m *Maker) Mark(r *report.Region) string {
	switch {
	case r.DataThrough >= m.report.Date:
		return ""
	case r.DataThrough == 0:
		return "no data"
	}
	return "to " + m.day(r.DataThrough)
}

// day leaves the year out where it is the report's.
func (m *Maker) day(d series.Day) string {
	if d.Time().Year() == m.report.Date.Time().Year() {
		return d.Short()
	}
	return d.Format("2 Jan 2006")
}

// Name returns a region's name, with its code if the font cannot print all of it.
func Name(r *report.Region) string {
	if r.Code != "" && strings.ContainsRune(typeset.Printable(r.Name), typeset.Lacking) {
		return r.Name + " (" + r.Code + ")"
	}
	return r.Name
}

// Count writes a number of things.
func Count(n int) string { return series.Of(float64(n)).Format(0) }
