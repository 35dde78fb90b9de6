package tables

import (
	"fmt"
	"slices"
	"time"

	"epigram/internal/index"
	"epigram/internal/render/column"
	"epigram/internal/series"
	"epigram/report"
)

// regionsPerDashboard fit across a page with three columns each.
const regionsPerDashboard = 6

// Dashboards returns the last days of the n leading regions, a few to a table.
func (m *Maker) Dashboards(n int) Tables {
	columns := column.Dashboard(m.report.Method).For(m.part)
	regions := m.part.Leading(n)
	// Regions that no longer report come last, and would add only grey.
	for len(regions) > 1 && regions[len(regions)-1].Silent && !regions[0].Silent {
		regions = regions[:len(regions)-1]
	}
	if len(columns) == 0 || len(regions) == 0 {
		return nil
	}
	var all Tables
	// The tables share the regions evenly, so that the last is not left with one.
	for left, first := (len(regions)+regionsPerDashboard-1)/regionsPerDashboard, 1; left > 0; left-- {
		group := regions[:(len(regions)+left-1)/left]
		t := m.dashboard(group, columns)
		if len(group) < len(m.part.Regions) {
			ranks := fmt.Sprintf("regions %d to %d", first, first+len(group)-1)
			if len(group) == 1 {
				ranks = fmt.Sprintf("region %d", first)
			}
			t.Title += ": " + ranks + " of " + Count(len(m.part.Regions)) + " by risk"
		}
		all, regions, first = append(all, t), regions[len(group):], first+len(group)
	}
	// Regions that fell silent before the first day would give a page of dashes.
	return slices.DeleteFunc(all, func(t *Table) bool { return !t.hasCell(func(c Cell) bool { return c.Text != series.Missing }) })
}

func (m *Maker) dashboard(regions []report.Region, columns column.List) *Table {
	t := &Table{Kind: Dashboard, Title: "Dashboard", Stub: "Day"}
	dates, weekly := column.DashboardDays(m.part, m.report.Layout.DashboardDays)
	if weekly {
		t.Stub = "Week to"
	}
	for i := range regions {
		r := &regions[i]
		for j, c := range columns {
			head := Column{Label: c.Label}
			head.Best, head.Worst = ends(c)
			if j == 0 {
				head.Group = Name(r)
			}
			t.Columns = append(t.Columns, head)
		}
	}
	for n, day := range dates {
		row := Row{Name: day.Format("Mon 2 Jan"), Total: n == len(dates)-1, Ruled: n > 0 && day.Weekday() == time.Monday}
		if weekly {
			row.Name, row.Ruled = day.Format("2 Jan 2006"), n > 0 && day.Time().Month() != dates[n-1].Time().Month()
		}
		for i := range regions {
			for _, c := range columns {
				row.Cells = append(row.Cells, m.dayCell(c, &regions[i], day))
			}
		}
		t.Rows = append(t.Rows, row)
	}
	if m.greyed(t) {
		t.Notes = []string{fmt.Sprintf("Grey: ρ7 from under %s recent %s, or a region that no longer reports.", whole(m.report.Method.MinActive), m.report.Method.Counted)}
	}
	return t
}

func (m *Maker) dayCell(c column.Column, r *report.Region, day series.Day) Cell {
	v := index.At(*c.Series(&r.Daily), r.Daily.Start, day)
	cell := Cell{Text: c.Format(v), Muted: true}
	at, ok := c.Scale.Position(v)
	switch {
	case !ok:
	case r.Silent || c.Weak != nil && index.At(r.Daily.Active, r.Daily.Start, day).Or(0) < m.report.Method.MinActive:
		cell.Fill = m.colors.Unknown
	default:
		cell.Fill, cell.Muted = m.colors.At(at), false
	}
	return cell
}
