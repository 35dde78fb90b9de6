package xlsx

import (
	"fmt"
	"slices"
	"strings"

	"epigram/internal/index"
	"epigram/internal/render/column"
	"epigram/internal/series"
	"epigram/report"
)

const (
	regionsPerPage = 6
	dayWidth       = 17
	// firstDayRow follows a dashboard's two header rows.
	firstDayRow = headerRow + 2
)

// dashboard has a row for each day or week, the newest first, and columns for each region.
type dashboard struct {
	*sheet
	regions []*report.Region
	columns column.List
	dates   []report.Day
	weekly  bool
}

func (b *book) dashboard(p *report.Part) {
	d := dashboard{columns: column.Dashboard(b.report.Method)}
	if !p.Has(report.SectionRates) {
		d.columns = append(d.columns[:1], b.columns.Get("active"))
	}
	room := (b.limits.columns - 1) / len(d.columns)
	totals := p.Totals[:min(len(p.Totals), room/2)]
	leading := p.Leading(min(b.report.Layout.MaxRegions, room-len(totals)))
	for _, list := range [][]report.Region{totals, leading} {
		for i := range list {
			d.regions = append(d.regions, &list[i])
		}
	}
	d.dates, d.weekly = column.DashboardDays(p, min(b.report.Layout.DashboardDays, b.limits.rows-firstDayRow+1))
	if len(d.dates) == 0 || len(d.regions) == 0 {
		return
	}
	slices.Reverse(d.dates)

	name, title := b.partSheet("Dashboard", p)
	d.sheet = b.addSheet(name)
	remark := d.key()
	if len(d.regions) < len(p.Regions)+len(p.Totals) {
		remark = b.leaveOut(d.name, "Shows the %s regions at highest risk, of %s; series.csv holds all.", count(len(leading)), count(len(p.Regions))) + " " + remark
	}
	f := frame{widths: d.widths(), rows: firstDayRow + len(d.dates) - 1, frozenColumns: 1, frozenRows: firstDayRow - 1}
	for i, c := range d.columns {
		d.colourScale(d.coloured(i), c.Scale)
	}
	d.paginate(f, remark)
	if !d.open(f) {
		return
	}
	defer d.close()
	d.titles(title, remark)
	d.header(f.widths)
	d.body()
}

// key explains the colours.
func (d *dashboard) key() string {
	var scales []string
	for _, c := range d.columns {
		if c.Scale.Kind == column.Fixed {
			scales = append(scales, fmt.Sprintf("%s from %g to %g", c.Label, c.Scale.Best, c.Scale.Worst))
		}
	}
	return "Colours: " + strings.Join(scales, ", ") + ". Grey: " + statusFew + ", or " + statusSilent + "."
}

// value returns a region's figure on the day of a row.
func (d *dashboard) value(r *report.Region, c *column.Column, row int) series.Value {
	return index.At(*c.Series(&r.Daily), r.Daily.Start, d.dates[row])
}

func (d *dashboard) greyAt(r *report.Region, c *column.Column, row int) bool {
	return r.Silent || c.Weak != nil && index.At(r.Daily.Active, r.Daily.Start, d.dates[row]).Float() < d.report.Method.MinActive
}

// widths gives all the figures one width.
func (d *dashboard) widths() []float64 {
	width := 0.0
	for _, c := range d.columns {
		f := field{Column: c, unfiltered: true, number: func(n int) series.Value {
			return d.value(d.regions[n/len(d.dates)], &c, n%len(d.dates))
		}}
		f.Unit = ""
		width = max(width, f.width(len(d.regions)*len(d.dates)))
	}
	return append([]float64{dayWidth}, slices.Repeat([]float64{width}, len(d.regions)*len(d.columns))...)
}

// coloured lists the cells of the nth figure that are not greyed.
func (d *dashboard) coloured(n int) string {
	var areas []string
	for i, r := range d.regions {
		x, from := 2+i*len(d.columns)+n, 0
		for row := 0; row <= len(d.dates); row++ {
			if row == len(d.dates) || d.greyAt(r, &d.columns[n], row) {
				if row > from {
					areas = append(areas, area(x, firstDayRow+from, x, firstDayRow+row-1))
				}
				from = row + 1
			}
		}
	}
	return strings.Join(areas, " ")
}

// paginate prints six regions a page, each page with the dates.
func (d *dashboard) paginate(f frame, remark string) {
	const mostBreaks = 1023 // Excel's limit
	step := regionsPerPage * len(d.columns)
	for x := 2 + step; x <= len(f.widths) && x <= 2+mostBreaks*step; x += step {
		d.check(d.file.InsertPageBreak(d.name, cellName(x, 1)))
	}
	width := 0.0
	for _, w := range f.widths[:min(1+step, len(f.widths))] {
		width += w
	}
	d.setUpPrinting(page{
		scale: uint(min(max(100*portraitWidth/width, 10), 85)), top: headerRow, right: len(f.widths), bottom: f.rows,
		repeat: []string{"$A:$A", fmt.Sprintf("$%d:$%d", headerRow, headerRow+1)}, note: remark,
	})
}

func (d *dashboard) header(widths []float64) {
	room, lines := -margins, 1
	for _, w := range widths[1 : 1+len(d.columns)] {
		room += w
	}
	d.text("", d.heading("right"))
	for _, r := range d.regions {
		name := r.Name
		if r.Silent {
			name += " (" + statusSilent + ")"
		}
		lines = max(lines, lineCount(name, room/boldWider))
		l := d.heading("center")
		l.fenced = true
		d.merge(len(d.cells)+1, len(d.cells)+len(d.columns))
		d.text(name, l)
		for range d.columns[1:] {
			d.text("", d.heading("center"))
		}
	}
	d.endRow(float64(lineHeight*lines) + 2)

	stub := "Date"
	if d.weekly {
		stub = "Week to"
	}
	d.text(stub, d.heading("right"))
	lines = 1
	for _, c := range d.columns {
		lines = max(lines, lineCount(c.Label, widths[1]-margins))
	}
	for range d.regions {
		for i, c := range d.columns {
			l := d.heading("right")
			l.fenced, l.bold = i == 0, false
			d.text(c.Label, l)
		}
	}
	d.endRow(float64(lineHeight*lines) + 2)
}

func (d *dashboard) body() {
	looks := make([]look, len(d.columns))
	for i, c := range d.columns {
		looks[i] = look{format: numberFormat(c), align: "right", fenced: i == 0}
	}
	for row, day := range d.dates {
		d.number(serial(day), look{format: "ddd " + dateFormat, align: "right", bold: row == 0})
		for _, r := range d.regions {
			for i, l := range looks {
				if l.bold = row == 0; d.greyAt(r, &d.columns[i], row) {
					l = d.greyed(l)
				}
				d.number(d.value(r, &d.columns[i], row), l)
			}
		}
		d.endRow(lineHeight + 2)
	}
}
