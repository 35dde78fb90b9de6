package table

import (
	"errors"
	"fmt"
	"html"
	"strconv"
	"strings"
)

// tags walks a sheet's XML without copying it. Sheets are large and regular,
// and a general XML decoder takes many times as long on them; see BenchmarkSheet.
type tags struct {
	rest string
	// name has no namespace prefix, and starts with "/" in a closing tag.
	name, attributes string
	// empty marks <tag/>.
	empty bool
}

func (t *tags) next() bool {
	from := strings.IndexByte(t.rest, '<')
	if from < 0 {
		return false
	}
	tag, rest, closed := strings.Cut(t.rest[from+1:], ">")
	t.rest = rest
	tag, t.empty = strings.CutSuffix(tag, "/")
	end, colon := 0, -1
	for ; end < len(tag) && tag[end] > ' '; end++ {
		if tag[end] == ':' {
			colon = end
		}
	}
	t.name, t.attributes = tag[colon+1:end], tag[end:]
	if colon > 0 && tag[0] == '/' {
		t.name = "/" + t.name
	}
	return closed
}

func (t *tags) attribute(name string) string {
	for rest := t.attributes; ; {
		key, after, _ := strings.Cut(rest, "=")
		if after = strings.TrimSpace(after); after == "" {
			return ""
		}
		var value string
		if value, rest, _ = strings.Cut(after[1:], after[:1]); strings.TrimSpace(key) == name {
			return value
		}
	}
}

// text returns what stands between this tag and the next.
func (t *tags) text() string {
	if t.empty {
		return ""
	}
	if data, ok := strings.CutPrefix(t.rest, "<![CDATA["); ok {
		data, t.rest, _ = strings.Cut(data, "]]>")
		return data
	}
	text, _, _ := strings.Cut(t.rest, "<")
	return html.UnescapeString(text)
}

// reference reads "AB12" as column 27 and row 12.
func reference(ref string) (column, row int) {
	i := 0
	for ; i < len(ref) && i < 3 && ref[i] >= 'A'; i++ {
		column = column*26 + int(ref[i]&^0x20-'A') + 1
	}
	row, _ = strconv.Atoi(ref[i:]) // 0 where there is none
	return column - 1, row
}

// merges finds the cells that are merged downwards: the last row of each, by
// the column and row of its top.
func merges(sheet string) map[[2]int]int {
	last := map[[2]int]int{}
	from := strings.LastIndex(sheet, "sheetData>")
	for t := (tags{rest: sheet[from+1:]}); t.next(); {
		if t.name == "mergeCell" {
			top, bottom, _ := strings.Cut(t.attribute("ref"), ":")
			column, row := reference(top)
			_, last[[2]int{column, row}] = reference(bottom)
		}
	}
	return last
}

// carried is a merged label, which stands for each row that it spans.
type carried struct {
	text    string
	through int
}

func (w *workbook) eachRow(table *Table, sheet string, visit func(Row) error) error {
	merged, carry := merges(sheet), map[int]carried{}
	var row Row
	column, open := -1, false
	for t := (tags{rest: sheet}); t.next(); {
		switch t.name {
		case "sheetData":
			open = !t.empty
		case "/sheetData":
			return nil
		case "row":
			row.Number++
			if n, err := strconv.Atoi(t.attribute("r")); err == nil {
				row.Number = n
			}
			row.Cells, column = row.Cells[:0], -1
		case "c":
			column++
			if c, _ := reference(t.attribute("r")); c >= 0 {
				column = c
			}
			text, label, err := w.cell(&t)
			if err != nil {
				return damaged(table.At(row.Number), "workbook", err)
			}
			row.set(column, text)
			if through := merged[[2]int{column, row.Number}]; label && through > row.Number {
				carry[column] = carried{text, through}
			}
		case "/row":
			for c, label := range carry {
				if row.Number > label.through {
					delete(carry, c)
				} else {
					row.set(c, label.text)
				}
			}
			if err := visit(row); err != nil {
				return err
			}
		}
	}
	if open {
		return damaged(table.String(), "workbook", errors.New("the sheet has no end"))
	}
	return nil
}

func (r *Row) set(column int, text string) {
	if text == "" {
		return
	}
	for len(r.Cells) <= column {
		r.Cells = append(r.Cells, "")
	}
	r.Cells[column] = text
}

// cell reads from <c> to its end. label is false for a number, which must
// count once however many rows it spans.
func (w *workbook) cell(t *tags) (text string, label bool, err error) {
	if t.empty {
		return "", false, nil
	}
	kind, style := t.attribute("t"), t.attribute("s")
	formula, saved, phonetic := false, false, false
	for t.next() && t.name != "/c" {
		switch t.name {
		case "f":
			formula = true
		case "rPh":
			phonetic = true
		case "v", "t":
			if saved = true; !phonetic {
				text += t.text()
			}
		}
	}
	switch {
	case text == "" && formula && (kind != "str" || !saved):
		return UnsavedFormula, false, nil
	case text == "":
		return "", false, nil
	case kind == "s":
		i, err := strconv.Atoi(text)
		if err != nil || i < 0 || i >= len(w.texts) {
			return "", false, fmt.Errorf("text %q is missing", text)
		}
		return w.texts[i], true, nil
	case kind == "b":
		return strconv.FormatBool(text == "1"), true, nil
	case kind != "" && kind != "n":
		return text, true, nil
	}
	if day := w.date(text, style); day != "" {
		return day, true, nil
	}
	return exact(text), false, nil
}

// UnsavedFormula stands in a cell whose formula was saved with no result.
const UnsavedFormula = "=formula with no saved result"

// date writes a number that is shown as a date as YYYY-MM-DD, else "". A small
// number is taken for a count in a cell with the wrong format.
func (w *workbook) date(number, style string) string {
	if style == "" {
		return ""
	}
	i, err := strconv.Atoi(style)
	if err != nil || i < 0 || i >= len(w.dateStyles) || !w.dateStyles[i] {
		return ""
	}
	serial, err := strconv.ParseFloat(number, 64)
	if err != nil {
		return ""
	}
	if w.from1904 {
		serial += 1462
	}
	return serialDay(serial).String()
}
