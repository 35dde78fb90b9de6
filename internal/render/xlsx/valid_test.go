package xlsx

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"io"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/xuri/excelize/v2"

	"epigram/report"
)

// worksheetOrder is the sequence of CT_Worksheet in ECMA-376, as far as we use it.
// Excel refuses a sheet that departs from it, though LibreOffice and excelize do not.
var worksheetOrder = []string{
	"sheetPr", "dimension", "sheetViews", "sheetFormatPr", "cols", "sheetData", "autoFilter", "mergeCells",
	"conditionalFormatting", "pageMargins", "pageSetup", "headerFooter", "rowBreaks", "colBreaks",
}

// worksheet is what checkValid reads of a sheet's XML.
type worksheet struct {
	Dimension struct {
		Ref string `xml:"ref,attr"`
	} `xml:"dimension"`
	Columns []struct {
		Min int `xml:"min,attr"`
		Max int `xml:"max,attr"`
	} `xml:"cols>col"`
	Rows []struct {
		Number   int      `xml:"r,attr"`
		Formulas []string `xml:"c>f"`
	} `xml:"sheetData>row"`
	Rules []struct {
		Type     string `xml:"type,attr"`
		Priority int    `xml:"priority,attr"`
	} `xml:"conditionalFormatting>cfRule"`
	Footer string `xml:"headerFooter>oddFooter"`
}

func checkValid(t *testing.T, file []byte) {
	t.Helper()
	z, err := zip.NewReader(bytes.NewReader(file), int64(len(file)))
	if err != nil {
		t.Fatal(err)
	}
	for _, f := range z.File {
		in, _ := f.Open()
		data, err := io.ReadAll(in)
		if err != nil {
			t.Fatal(err)
		}
		var root struct {
			Children []struct{ XMLName xml.Name } `xml:",any"`
		}
		if err := xml.Unmarshal(data, &root); err != nil {
			t.Fatalf("%s: %v", f.Name, err)
		}
		if !strings.HasPrefix(f.Name, "xl/worksheets/sheet") {
			continue
		}
		last := 0
		for _, child := range root.Children {
			at := slices.Index(worksheetOrder, child.XMLName.Local)
			if at < last {
				t.Errorf("%s: %s is out of order", f.Name, child.XMLName.Local)
			}
			last = at
		}
		var s worksheet
		if err := xml.Unmarshal(data, &s); err != nil {
			t.Fatal(err)
		}
		checkSheet(t, f.Name, s)
	}
}

func checkSheet(t *testing.T, name string, s worksheet) {
	t.Helper()
	columns := 0
	for _, c := range s.Columns {
		if c.Min != columns+1 {
			t.Errorf("%s: the width of column %d follows that of %d", name, c.Min, columns)
		}
		columns = c.Max
	}
	if want := area(1, 1, columns, s.Rows[len(s.Rows)-1].Number); s.Dimension.Ref != want {
		t.Errorf("%s: the dimension is %s, want %s", name, s.Dimension.Ref, want)
	}
	for _, row := range s.Rows {
		if row.Formulas != nil {
			t.Errorf("%s: row %d has a formula", name, row.Number)
		}
	}
	for i, rule := range s.Rules {
		if rule.Priority != i+1 || i > 0 && rule.Type == "expression" && s.Rules[i-1].Type != "expression" {
			t.Errorf("%s: rule %d has priority %d; the greying ones must come first", name, i+1, rule.Priority)
		}
	}
	if len(utf16.Encode([]rune(s.Footer))) > 255 {
		t.Errorf("%s: the footer is too long for Excel", name)
	}
}

func TestValidForExcel(t *testing.T) { checkValid(t, written(t, simulation())) }

func TestUsersTextStaysText(t *testing.T) {
	names := []string{"=1+1", "+1", "-1", "@SUM(A1)", "007", "<b> & \"c\"", "_x0041_", "Αττική", "東京"}
	var regions []report.Series
	for _, name := range append(names, "bell\a", strings.Repeat("x", 40_000)) {
		regions = append(regions, steady(name))
	}
	r := of(t, regions...)
	r.Title, r.Team = "R&D "+strings.Repeat("&😀", 200), "\x00"
	file := written(t, r)
	checkValid(t, file)
	g := open(t, file).sheet("Summary")
	for _, name := range names {
		if kind, _ := g.GetCellType(g.name, cellName(2, g.row(name))); kind != excelize.CellTypeInlineString {
			t.Errorf("%q is not text", name)
		}
	}
	if printed, _ := g.GetHeaderFooter(g.name); !strings.HasPrefix(printed.OddFooter, "&LR&&D") {
		t.Errorf("&D would print the date in %q", printed.OddFooter)
	}
}

func TestSheetNames(t *testing.T) {
	long := strings.Repeat("Provinces ", 5)
	titles := []string{"EU/EEA: [all]?*\\", "'Côte d'Ivoire'", "north", "NORTH", long + "A", long + "B", strings.Repeat("😀", 30), "a\nb\x01", ""}
	r := of(t, steady("A"))
	r.Parts = slices.Repeat(r.Parts, len(titles))
	for i, title := range titles {
		r.Parts[i].Title = title
	}
	file := written(t, r)
	checkValid(t, file)
	seen := map[string]bool{}
	for i, name := range open(t, file).GetSheetList() {
		if seen[strings.ToLower(name)] || len(utf16.Encode([]rune(name))) > 31 || strings.ContainsAny(name, ":\\/?*[]'\n\x01\ufffd") {
			t.Errorf("Excel would refuse the name %q", name)
		}
		if kind := []string{"Summary", "Dashboard"}[i%2]; i < 2*len(titles) && !strings.HasPrefix(name, kind) {
			t.Errorf("sheet %d is %q, want a %s", i, name, kind)
		}
		seen[strings.ToLower(name)] = true
	}
}
