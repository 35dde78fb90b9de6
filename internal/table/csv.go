package table

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"strings"
)

// separators are tried in this order. The comma is last, since it also stands
// in numbers and names.
var separators = []struct {
	mark rune
	name string
}{{'\t', "tab"}, {';', "semicolon"}, {'|', "bar"}, {',', "comma"}}

func openCSV(name string, text []byte, encoding string) *Table {
	if bytes.IndexByte(text, '\n') < 0 {
		text = bytes.ReplaceAll(text, []byte("\r"), []byte("\n"))
	}
	t := &Table{File: name}
	best := -1
	for _, s := range separators {
		if n := regularLines(text, s.mark); n > best {
			best, t.Separator, t.Form = n, s.mark, s.name+"-separated "+encoding+" text"
		}
	}
	t.each = func(visit func(Row) error) error { return t.eachLine(text, visit) }
	return t
}

// regularLines counts, among the first lines, the most that a separator splits
// into the same number of cells.
func regularLines(text []byte, separator rune) int {
	const sample = 200
	r := newReader(text[:min(len(text), 1<<18)], separator)
	widths, most := map[int]int{}, 0
	for range sample {
		cells, err := r.Read()
		if errors.Is(err, io.EOF) {
			break
		}
		if err == nil && len(cells) > 1 {
			widths[len(cells)]++
			most = max(most, widths[len(cells)])
		}
	}
	return most
}

func newReader(text []byte, separator rune) *csv.Reader {
	r := csv.NewReader(bytes.NewReader(text))
	r.Comma, r.FieldsPerRecord, r.ReuseRecord = separator, -1, true
	r.TrimLeadingSpace = separator != '\t'
	return r
}

func (t *Table) eachLine(text []byte, visit func(Row) error) error {
	r := newReader(text, t.Separator)
	unended := !bytes.HasSuffix(text, []byte("\n"))
	for {
		from := r.InputOffset()
		cells, err := r.Read()
		if errors.Is(err, io.EOF) {
			return nil
		}
		row := Row{Cells: cells, Open: unended && int(r.InputOffset()) == len(text)}
		if bad, ok := errors.AsType[*csv.ParseError](err); ok {
			row.Number = bad.StartLine
			if row.Cells = looseCells(text[from:r.InputOffset()], t.Separator); row.Cells == nil || bad.Line != bad.StartLine {
				return fmt.Errorf("%s: a quotation mark opens a cell and none closes it; the file is cut short, or the mark is a stray one", t.At(row.Number))
			}
		} else {
			row.Number, _ = r.FieldPos(0)
		}
		if err := visit(row); err != nil {
			return err
		}
	}
}

// looseCells splits one line whose quotation marks break the rules but pair
// up or stand within a cell. Reading the whole file so would let one stray mark
// swallow the rows after it. It returns nil for a cell that is left open.
func looseCells(line []byte, separator rune) []string {
	var cells []string
	var cell strings.Builder
	quoted := false
	for _, c := range strings.Trim(string(line), "\r\n") {
		switch {
		case c == '"' && (quoted || strings.TrimSpace(cell.String()) == ""):
			quoted = !quoted
		case c == separator && !quoted:
			cells = append(cells, cell.String())
			cell.Reset()
		default:
			cell.WriteRune(c)
		}
	}
	if quoted {
		return nil
	}
	return append(cells, cell.String())
}
