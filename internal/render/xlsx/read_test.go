package xlsx

import (
	"bytes"
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"epigram/internal/series"
	"epigram/report"
)

func written(t testing.TB, r *report.Report) []byte {
	t.Helper()
	var b bytes.Buffer
	if err := Write(&b, r); err != nil {
		t.Fatal(err)
	}
	return b.Bytes()
}

// workbook is a file read back.
type workbook struct {
	*excelize.File
	t *testing.T
}

func open(t *testing.T, file []byte) workbook {
	t.Helper()
	f, err := excelize.OpenReader(bytes.NewReader(file))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { f.Close() })
	return workbook{f, t}
}

// grid is a sheet's raw values. Its methods count rows and columns from 1.
type grid struct {
	workbook
	name string
	rows [][]string
}

func (w workbook) sheet(name string) grid {
	w.t.Helper()
	rows, err := w.GetRows(name, excelize.Options{RawCellValue: true})
	if err != nil {
		w.t.Fatal(err)
	}
	return grid{w, name, rows}
}

func (g grid) at(x, y int) string {
	if y > len(g.rows) || x > len(g.rows[y-1]) {
		return ""
	}
	return g.rows[y-1][x-1]
}

// number fails on anything but a number or an empty cell.
func (g grid) number(x, y int) series.Value {
	g.t.Helper()
	if g.at(x, y) == "" {
		return series.Value{}
	}
	v, err := strconv.ParseFloat(g.at(x, y), 64)
	if kind, _ := g.GetCellType(g.name, cellName(x, y)); err != nil || kind != excelize.CellTypeUnset {
		g.t.Fatalf("%s!%s is %q, not a number", g.name, cellName(x, y), g.at(x, y))
	}
	return series.Of(v)
}

// shown returns a cell as its format shows it.
func (g grid) shown(x, y int) string {
	text, _ := g.GetCellValue(g.name, cellName(x, y))
	return text
}

func (g grid) column(heading string) int {
	g.t.Helper()
	x := slices.Index(g.rows[headerRow-1], heading)
	if x < 0 {
		g.t.Fatalf("%s has no column %q among %q", g.name, heading, g.rows[headerRow-1])
	}
	return x + 1
}

// row finds the first row that has a cell with this text.
func (g grid) row(text string) int {
	g.t.Helper()
	y := slices.IndexFunc(g.rows, func(row []string) bool { return slices.Contains(row, text) })
	if y < 0 {
		g.t.Fatalf("%s has no cell %q", g.name, text)
	}
	return y + 1
}

func (g grid) says(text string) bool {
	return slices.ContainsFunc(g.rows, func(row []string) bool { return strings.Contains(strings.Join(row, "|"), text) })
}

// rules returns the conditional formats that cover a cell.
func (g grid) rules(x, y int) (rules []excelize.ConditionalFormatOptions) {
	all, _ := g.GetConditionalFormats(g.name)
	for areas, list := range all {
		for area := range strings.FieldsSeq(areas) {
			from, to, _ := strings.Cut(area, ":")
			left, top, _ := excelize.CellNameToCoordinates(from)
			right, bottom, _ := excelize.CellNameToCoordinates(to)
			if left <= x && x <= right && top <= y && y <= bottom {
				rules = append(rules, list...)
			}
		}
	}
	return rules
}

var findCall = regexp.MustCompile(`FIND\("([^"]+)",\$([A-Z]+)4\)`)

// colour works out a cell's conditional format as a spreadsheet would:
// "grey", a scale as "low:colour high:colour", or nothing.
func (g grid) colour(x, y int) (colour string) {
	for _, rule := range g.rules(x, y) {
		if rule.Type == "3_color_scale" {
			// excelize reads 0 back as nothing.
			colour = cmp.Or(rule.MinValue, "0") + ":#" + rule.MinColor + " " + cmp.Or(rule.MaxValue, "0") + ":#" + rule.MaxColor
		}
		for _, call := range findCall.FindAllStringSubmatch(rule.Criteria, -1) {
			if status, _ := excelize.ColumnNameToNumber(call[2]); rule.StopIfTrue && strings.Contains(g.at(status, y), call[1]) {
				return "grey"
			}
		}
	}
	return colour
}

func (w workbook) defined(sheet, name string) string {
	for _, d := range w.GetDefinedName() {
		if d.Scope == sheet && d.Name == name {
			return d.RefersTo
		}
	}
	return ""
}
