package table

import (
	"bytes"
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"epigram/internal/sharedtest"
)

const smallSheet = `<x:worksheet><x:sheetData><x:row r="2"><x:c r="A2" t="s"><x:v>0</x:v></x:c><x:c s='1' r='C2'><x:v>43894</x:v></x:c></x:row><x:row/>` +
	`<x:row><x:c/><x:c t="inlineStr"><x:is><x:r><x:t>R&amp;</x:t></x:r><x:r><x:t>D</x:t></x:r><x:rPh><x:t>no</x:t></x:rPh></x:is></x:c></x:row>` +
	`</x:sheetData><x:mergeCells><x:mergeCell ref="A2:A4"/></x:mergeCells></x:worksheet>`

func TestSheetsFromOtherPrograms(t *testing.T) {
	book := workbook{texts: []string{"North"}, dateStyles: []bool{false, true}}
	var got []string
	must(t, book.eachRow(&Table{}, smallSheet, func(r Row) error {
		got = append(got, (&Table{}).At(r.Number)+":"+strings.Join(r.Cells, "|"))
		return nil
	}))
	if want := ", row 2:North||2020-03-04, row 4:North|R&D"; strings.Join(got, "") != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestWorkbook(t *testing.T) {
	for _, from1904 := range []bool{false, true} {
		f := excelize.NewFile()
		must(t, errors.Join(
			f.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: &from1904}),
			f.SetSheetRow("Sheet1", "A1", &[]any{"North", time.Date(2020, 3, 4, 18, 0, 0, 0, time.UTC), 1.234, 43894}),
			f.SetCellFormula("Sheet1", "B2", "C1*2"),
			f.MergeCell("Sheet1", "A1", "A2"),
			f.MergeCell("Sheet1", "D1", "D2"),
		))
		b, err := f.WriteToBuffer()
		must(t, err)
		// The merged name stands in both rows, and the merged number in one.
		if got, err := dump(b.Bytes(), ""); got != "North|2020-03-04|1.234e0|43894/North|"+UnsavedFormula || err != nil {
			t.Errorf("1904 %v: got %q, %v", from1904, got, err)
		}
	}
}

// excelize is the reference for a real sheet's cells, but for its dates and fractions.
func TestRealSheetAgreesWithExcelize(t *testing.T) {
	data := sharedtest.Read(t, "data/brazil/Data_Brasil.xlsx")
	f, err := excelize.OpenReader(bytes.NewReader(data))
	must(t, err)
	var want []string
	for _, sheet := range f.GetSheetList() {
		rows, err := f.GetRows(sheet, excelize.Options{RawCellValue: true})
		must(t, err)
		for _, cells := range rows {
			want = append(want, strings.Join(cells, "|"))
		}
	}
	if got, err := dump(data, ""); err != nil || got != strings.Join(want, "/") {
		t.Errorf("the cells differ (%v)", err)
	}
}

func BenchmarkSheet(b *testing.B) {
	data := sharedtest.Read(b, "data/ecdc/2020-12-14.xlsx")
	b.Run("table", func(b *testing.B) {
		for b.Loop() {
			tables, err := Open("f", data, "")
			must(b, err)
			must(b, tables[0].Each(func(Row) error { return nil }))
		}
	})
	b.Run("excelize", func(b *testing.B) {
		for b.Loop() {
			f, err := excelize.OpenReader(bytes.NewReader(data))
			must(b, err)
			_, err = f.GetRows(f.GetSheetName(0), excelize.Options{RawCellValue: true})
			must(b, errors.Join(err, f.Close()))
		}
	})
}
