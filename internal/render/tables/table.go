// Package tables makes the report's tables, once for the PDF and the pictures.
package tables

import (
	"image/color"
	"slices"

	"epigram/report"
)

// Kind names a table. It is safe in a file name.
type Kind string

// The kinds of table.
const (
	Summary        Kind = "summary"
	DiagnosticRate Kind = "diagnostic-rate"
	Infections     Kind = "estimated-infections"
	EarlyWarning   Kind = "early-warning"
	Outcomes       Kind = "outcome-rates"
	Forecast       Kind = "forecast"
	Record         Kind = "forecast-record"
	Gompertz       Kind = "gompertz"
	Dashboard      Kind = "dashboard"
)

// Table is a table's content, ready to print.
type Table struct {
	Kind Kind
	// Lead goes between the title and the table, and Notes under it.
	Title, Lead string
	Notes       []string
	// Stub heads the rows' names.
	Stub    string
	Columns []Column
	Rows    []Row
}

// regions yields the region of each row.
func (t *Table) regions(yield func(*report.Region) bool) {
	for _, r := range t.Rows {
		if !yield(r.Region) {
			return
		}
	}
}

func (t *Table) hasCell(like func(Cell) bool) bool {
	return slices.ContainsFunc(t.Rows, func(r Row) bool { return slices.ContainsFunc(r.Cells, like) })
}

// Column is the heading of a column, and the key to its colours.
type Column struct {
	// Group spans this column and those after it, up to the next with a Group.
	Group string
	// Unit goes under Label; each of its lines begins a new one.
	Label, Unit string
	// Words are centred, where numbers are right-aligned.
	Words bool
	// Bounds says that it holds the interval of the column before.
	Bounds bool
	// Best and Worst are the ends of its colour scale, if it has one.
	Best, Worst string
}

// Row is a name and a cell for each column.
type Row struct {
	Name string
	// Mark follows the name, in red if Overdue: the last day with data.
	Mark    string
	Overdue bool
	// Total rows are bold.
	Total bool
	// Ruled rows have a stronger line above.
	Ruled bool
	Cells []Cell
	// Region is the one that the row is about, if any.
	Region *report.Region
}

// Cell is one figure.
type Cell struct {
	Text string
	// Fill is its background; the zero colour is none.
	Fill color.NRGBA
	// Muted text is grey.
	Muted bool
}
