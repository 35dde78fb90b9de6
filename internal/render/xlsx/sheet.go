package xlsx

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"epigram/internal/series"
)

const (
	simulated = "Simulated data"
	// headerRow follows a sheet's title, subtitle and remark.
	headerRow = 4
	// lineHeight is that of a line of text, in points.
	lineHeight = 15
)

// sheet is a worksheet being written. Its rows are streamed, which takes a
// fraction of the time and memory. A stream writes the sheet's other settings
// as it found them, so they must all be made before open.
type sheet struct {
	*book
	name   string
	stream *excelize.StreamWriter
	// row is the number of the last row written, and cells are those of the next.
	row   int
	cells []any
}

// addSheet adds a sheet under the valid, unused name that is nearest to the given one.
func (b *book) addSheet(name string) *sheet {
	name = oneLine(strings.NewReplacer(
		":", " ", `\`, "-", "/", "-", "?", " ", "*", " ", "[", "(", "]", ")",
		"'", "’", // excelize does not escape it in a filter's range
		"_", " ", // Excel reads _x0041_ as A
	).Replace(name))
	s := &sheet{book: b, name: clip(name, excelize.MaxSheetNameLength)}
	for n := 2; ; n++ {
		if taken, _ := b.file.GetSheetIndex(s.name); taken < 0 {
			break
		}
		suffix := " " + strconv.Itoa(n)
		s.name = clip(name, excelize.MaxSheetNameLength-len(suffix)) + suffix
	}
	if b.sheets++; b.sheets == 1 {
		b.check(b.file.SetSheetName(b.file.GetSheetName(0), s.name))
	} else {
		_, err := b.file.NewSheet(s.name)
		b.check(err)
	}
	b.check(b.file.SetSheetView(s.name, 0, &excelize.ViewOptions{ShowGridLines: new(false)}))
	return s
}

// frame is a sheet's size, and how much of it stays in view.
type frame struct {
	widths                    []float64
	rows                      int
	frozenColumns, frozenRows int
}

// open ends the settings and begins the rows. It reports whether it could.
func (s *sheet) open(f frame) bool {
	s.check(s.file.SetSheetDimension(s.name, area(1, 1, len(f.widths), f.rows)))
	if f.frozenRows > 0 {
		pane, corner := "bottomRight", cellName(f.frozenColumns+1, f.frozenRows+1)
		if f.frozenColumns == 0 {
			pane = "bottomLeft"
		}
		s.check(s.file.SetPanes(s.name, &excelize.Panes{
			Freeze: true, XSplit: f.frozenColumns, YSplit: f.frozenRows, TopLeftCell: corner, ActivePane: pane,
			Selection: []excelize.Selection{{Pane: pane, ActiveCell: corner, SQRef: corner}},
		}))
	}
	var err error
	if s.stream, err = s.file.NewStreamWriter(s.name); err != nil {
		s.check(err)
		return false
	}
	// excelize puts each width in front of the others, and Excel wants them in order.
	// Each call walks over all the others' columns, so equal widths are set together.
	for last := len(f.widths); last > 0; {
		first := last
		for first > 1 && f.widths[first-2] == f.widths[last-1] {
			first--
		}
		s.check(s.stream.SetColWidth(first, last, f.widths[last-1]))
		last = first - 1
	}
	return true
}

func (s *sheet) close() { s.check(s.stream.Flush()) }

// titles writes the three rows above the header.
func (s *sheet) titles(title, remark string) {
	s.text(oneLine(title), look{bold: true, size: 15, ink: s.palette.Accent})
	s.endRow(26)
	subtitle, l := oneLine(s.report.Title)+" · "+s.report.Date.Long(), look{}
	if s.report.Simulated {
		subtitle, l = simulated+" · "+subtitle, look{bold: true, ink: s.palette.Alarm}
	}
	s.text(subtitle, l)
	s.endRow(0)
	s.text(oneLine(remark), look{ink: s.palette.Muted})
	s.endRow(21)
}

// text adds a cell of text to the row. It is never a formula, and its format
// keeps it from becoming one when someone edits it.
func (s *sheet) text(text string, l look) {
	if text == "" {
		s.number(series.Value{}, l)
		return
	}
	if strings.IndexByte("=+-@", text[0]) >= 0 {
		l.format = textFormat
	}
	s.cells = append(s.cells, excelize.Cell{StyleID: s.style(l), Value: clip(text, excelize.TotalCellChars)})
}

// number adds a number to the row. An undefined one leaves its cell empty, which sorts last.
func (s *sheet) number(v series.Value, l look) {
	c := excelize.Cell{StyleID: s.style(l)}
	if v.Defined() {
		c.Value = v.Float()
	}
	s.cells = append(s.cells, c)
}

// endRow writes the row. With no height, it has the usual one. Wrapped text
// needs one: LibreOffice does not fit a row to streamed text.
func (s *sheet) endRow(height float64) {
	s.row++
	s.check(s.stream.SetRow(cellName(1, s.row), s.cells, excelize.RowOpts{Height: min(height, excelize.MaxRowHeight)}))
	s.cells = s.cells[:0]
}

// merge joins cells of the row being made.
func (s *sheet) merge(from, to int) {
	if to > from {
		s.check(s.stream.MergeCell(cellName(from, s.row+1), cellName(to, s.row+1)))
	}
}

// columnName gives A for 1.
func columnName(n int) string {
	name, _ := excelize.ColumnNumberToName(n) // a bad number gives a name that excelize refuses
	return name
}

func cellName(column, row int) string { return columnName(column) + strconv.Itoa(row) }

func area(left, top, right, bottom int) string {
	return fmt.Sprintf("%s:%s", cellName(left, top), cellName(right, bottom))
}
