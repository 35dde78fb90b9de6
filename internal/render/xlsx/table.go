package xlsx

import (
	"fmt"
	"image/color"
	"slices"
	"strings"

	"epigram/internal/render/column"
	"epigram/internal/series"
)

// table is a sheet with a header, rows that can be sorted and filtered, and
// under them the totals, a legend of the colours, and footnotes.
type table struct {
	name, title, remark string
	fields              []field
	// frozen is the number of fields that name a row. They stay in view.
	frozen int
	// The fields number the rows from 0, and then the totals.
	rows, totals int
	// status gives the words that say why a row's figures are greyed.
	status    func(row int) string
	footnotes []string
	// oneWide prints all columns on one page, even in small type.
	oneWide bool
}

const statusLabel = "Status"

// smallestScale prints type of 10 points at 6.
const smallestScale = 0.6

// rowsAround is the room kept for what a table has besides rows, totals and footnotes.
const rowsAround = headerRow + 7

// table adds t as a sheet, without the fields that are empty in every row.
func (b *book) table(t table) {
	all := t.rows + t.totals
	t.fields = append(t.fields[:t.frozen:t.frozen], slices.DeleteFunc(t.fields[t.frozen:], func(f field) bool {
		for i := range all {
			if f.has(i) {
				return false
			}
		}
		return all > 0
	})...)

	s := b.addSheet(t.name)
	room := b.limits.rows - rowsAround - len(t.footnotes)
	totals := min(t.totals, room/2)
	rows := min(t.rows, room-totals)
	if rows+totals < all {
		t.remark = b.leaveOut(s.name, "Excel has room for only %s of the %s rows; the CSV files and report.json hold all.",
			count(rows+totals), count(all)) + " " + t.remark
	}

	f := frame{frozenColumns: t.frozen, frozenRows: headerRow, rows: headerRow + rows}
	printed, width := 0, 0.0
	for i := range t.fields {
		f.widths = append(f.widths, max(t.fields[i].width(all), 8))
		if !t.fields[i].aside {
			printed, width = i+1, width+f.widths[i]
		}
	}
	legend := slices.ContainsFunc(t.fields, func(f field) bool { return f.Scale.Kind == column.Fixed })
	if legend {
		f.rows += 3
	}
	for _, n := range []int{totals, len(t.footnotes)} {
		f.rows += n + min(n, 1) // each block follows an empty row
	}
	if rows > 0 {
		s.check(s.file.AutoFilter(s.name, area(1, headerRow, len(t.fields), headerRow+rows), nil))
		s.colourTable(&t, headerRow+rows)
	}
	// A narrow table prints with empty columns beside it, or its remark would be cut off.
	for width < min(textWidth(t.remark), landscapeWidth) && printed == len(f.widths) {
		f.widths, printed, width = append(f.widths, 10), printed+1, width+10
	}
	p := page{
		landscape: width > landscapeWidth, twoWide: !t.oneWide && width > landscapeWidth/smallestScale, onePage: f.rows <= 48,
		top: 1, right: printed, bottom: f.rows, repeat: []string{fmt.Sprintf("$%d:$%[1]d", headerRow)},
	}
	if p.twoWide {
		p.onePage, p.repeat = false, slices.Insert(p.repeat, 0, "$A:$"+columnName(t.frozen))
		// The second page would repeat only the first words of the titles and footnotes.
		p.top, p.note = headerRow, clip(strings.ReplaceAll(oneLine(t.remark), "&", "and"), 200)
		p.bottom -= len(t.footnotes)
	}
	s.setUpPrinting(p)
	if !s.open(f) {
		return
	}
	defer s.close()

	s.titles(t.title, t.remark)
	s.header(&t, f.widths)
	s.body(&t, 0, rows)
	if totals > 0 {
		s.endRow(8) // Excel would stretch the filter over totals that touch it
		s.body(&t, t.rows, totals)
	}
	if legend {
		s.endRow(8)
		s.legend(&t, "Best colour at", s.palette.Best, func(s column.Scale) float64 { return s.Best })
		s.legend(&t, "Worst colour at", s.palette.Worst, func(s column.Scale) float64 { return s.Worst })
	}
	for i, note := range t.footnotes {
		if i == 0 {
			s.endRow(8)
		}
		s.merge(1, printed)
		s.text(note, look{ink: s.palette.Muted, wrap: true, top: true})
		s.endRow(float64(lineHeight * lineCount(note, width-margins)))
	}
}

// colourTable sets the conditional formats, down to the last row. The first rule wins.
func (s *sheet) colourTable(t *table, last int) {
	const first = headerRow + 1
	if status := slices.IndexFunc(t.fields, func(f field) bool { return f.heading() == statusLabel }); status >= 0 {
		for i, f := range t.fields {
			if f.greyFor != nil {
				// From the header on: LibreOffice joins rules that have the same range, and then lets the scale win.
				s.greyWhere(area(i+1, headerRow, i+1, last), "$"+cellName(status+1, headerRow), f.greyFor)
			}
		}
	}
	for i, f := range t.fields {
		s.colourScale(area(i+1, first, i+1, last), f.Scale)
		s.colourLevels(area(i+1, first, i+1, last), f.levels)
	}
}

func (s *sheet) header(t *table, widths []float64) {
	lines := 1
	for i, f := range t.fields {
		l := s.heading(f.look().align)
		l.fenced = i > 0
		s.text(f.heading(), l)
		lines = max(lines, lineCount(f.heading(), (widths[i]-margins)/boldWider))
	}
	s.endRow(float64(lineHeight*lines) + 13) // the filter's buttons get a line of their own
}

// body writes n rows or totals.
func (s *sheet) body(t *table, from, n int) {
	looks := make([]look, len(t.fields))
	for i, f := range t.fields {
		if looks[i] = f.look(); from >= t.rows && !f.aside {
			looks[i].bold, looks[i].fill = f.prose == 0, s.palette.Panel
		}
	}
	for row := from; row < from+n; row++ {
		status, height := "", 0.0
		if t.status != nil {
			status = t.status(row)
		}
		for i := range t.fields {
			f, l := &t.fields[i], looks[i]
			if slices.ContainsFunc(f.greyFor, func(word string) bool { return strings.Contains(status, word) }) {
				l = s.greyed(l)
			}
			switch {
			case f.number != nil:
				s.number(f.number(row), l)
			case f.day != nil && f.day(row) == 0:
				s.text(f.undated, l)
			case f.day != nil:
				s.number(serial(f.day(row)), l)
			default:
				s.text(f.text(row), l)
			}
			if f.prose > 0 {
				if lines := lineCount(f.text(row), f.prose-margins-indent); lines > 1 {
					height = float64(lineHeight * lines)
				}
			}
		}
		s.endRow(height)
	}
}

// legend writes a row with one end of each field's scale.
func (s *sheet) legend(t *table, label string, fill color.NRGBA, end func(column.Scale) float64) {
	s.merge(1, t.frozen)
	for i, f := range t.fields {
		switch {
		case i == 0:
			s.text(label, look{align: "left", ink: s.palette.Muted, size: 9})
		case f.Scale.Kind == column.Fixed:
			s.number(series.Of(end(f.Scale)), look{format: numberFormat(f.Column), align: "right", fill: fill, size: 9})
		default:
			s.text("", look{})
		}
	}
	s.endRow(0)
}
