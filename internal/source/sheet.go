package source

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"epigram/internal/setting"
	"epigram/internal/table"
)

// none stands for a column that a table lacks.
const none = -1

// sheet is a table whose header has been found.
type sheet struct {
	*table.Table
	header table.Row
	// keys are the headings as key gives them.
	keys []string
	// title is the text above the header.
	title string
	// sample is the first rows below the header.
	sample []table.Row
	// dayColumns are the columns that have a day for a heading.
	dayColumns []int
	// above is the row over the header, and joined says that the header was two rows.
	above  table.Row
	joined bool
}

// openSheet reads the top of a table, and takes for its header the row that
// scores best, or the widest and then first of those that do.
func openSheet(t *table.Table, score func(row, next table.Row) int) (*sheet, error) {
	const headerWithin, sampled = 40, 200
	var rows []table.Row
	err := t.Each(func(r table.Row) error {
		r.Cells = slices.Clone(r.Cells)
		if rows = append(rows, r); len(rows) == sampled {
			return table.ErrStop
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	if len(rows) == 0 {
		return nil, fmt.Errorf("%s: the table is empty", t)
	}
	best, bestScore := 0, -1
	for i, r := range rows[:min(len(rows), headerWithin)] {
		var next table.Row
		if i+1 < len(rows) {
			next = rows[i+1]
		}
		if n := score(r, next); n > bestScore || n == bestScore && r.Filled() > rows[best].Filled() {
			best, bestScore = i, n
		}
	}
	s := &sheet{Table: t, header: rows[best]}
	for _, r := range rows[:best] {
		s.above = r
		s.title += strings.Join(r.Cells, " ") + " "
	}
	for _, heading := range s.header.Cells {
		s.keys = append(s.keys, key(heading))
	}
	s.sample = slices.DeleteFunc(rows[best+1:], s.repeatsHeader)
	return s, nil
}

func (s *sheet) repeatsHeader(r table.Row) bool {
	for i, heading := range s.header.Cells {
		if !strings.EqualFold(r.Cell(i), heading) {
			return false
		}
	}
	return true
}

// body visits the rows below the header, but for repeats of it.
func (s *sheet) body(visit func(table.Row) error) error {
	return s.Each(func(r table.Row) error {
		if r.Number <= s.header.Number || s.repeatsHeader(r) {
			return nil
		}
		return visit(r)
	})
}

// column finds a publisher's column; see publisher.
func (s *sheet) column(names string) int {
	for name := range strings.SplitSeq(names, "|") {
		prefix, open := strings.CutSuffix(name, "*")
		if i := slices.IndexFunc(s.keys, func(k string) bool { return k != "" && k == name || open && strings.HasPrefix(k, prefix) }); i >= 0 {
			return i
		}
	}
	return none
}

// columns returns the columns whose keys match.
func (s *sheet) columns(match func(key string) bool) []int {
	var found []int
	for i, k := range s.keys {
		if match(k) {
			found = append(found, i)
		}
	}
	return found
}

func (s *sheet) first(heading *regexp.Regexp) int {
	return slices.IndexFunc(s.keys, heading.MatchString)
}

// named finds the column that a setting names: as typed, or else in any case
// and punctuation.
func (s *sheet) named(settingKey, name string) (int, error) {
	var exact []int
	for i, heading := range s.header.Cells {
		if strings.EqualFold(heading, name) {
			exact = append(exact, i)
		}
	}
	if wanted := key(name); exact == nil && wanted != "" {
		exact = s.columns(func(k string) bool { return k == wanted })
	}
	switch len(exact) {
	case 0:
		return none, setting.Bad(settingKey, "%s has no column %q; %s", s, name, setting.Suggest(name, s.headings()))
	case 1:
		return exact[0], nil
	}
	return none, setting.Bad(settingKey, "%s has more than one column %q; give them different headings", s, name)
}

// headings are those that a setting could name.
func (s *sheet) headings() []string {
	var names []string
	for i, heading := range s.header.Cells {
		if _, day := slices.BinarySearch(s.dayColumns, i); heading != "" && !day {
			names = append(names, strings.Join(strings.Fields(heading), " "))
		}
	}
	return names
}

// label names a column in messages: by its heading, or else its letter.
func (s *sheet) label(column int) string {
	if heading := s.header.Cell(column); heading != "" {
		return quote(heading)
	}
	letter, _ := excelize.ColumnNumberToName(column + 1) // empty past Excel's last column
	return letter
}

func (s *sheet) labels(columns []int) string {
	var names []string
	for _, c := range columns {
		names = append(names, s.label(c))
	}
	return list(names)
}

// at names a cell in messages.
func (s *sheet) at(row, column int) string { return s.At(row) + ", column " + s.label(column) }

// mostly reports whether most of a column's first values pass a test, and it has some.
func (s *sheet) mostly(column int, test func(cell string) bool) bool {
	const enough = 25
	passed, filled := 0, 0
	for _, r := range s.sample {
		if cell := r.Cell(column); !table.Missing(cell) && filled < enough && !isNote(r) {
			filled++
			if test(cell) {
				passed++
			}
		}
	}
	return passed*2 > filled
}

func (s *sheet) numeric(column int) bool { return s.mostly(column, table.IsNumber) }

func (s *sheet) textual(column int) bool {
	return s.mostly(column, func(cell string) bool { return !table.IsNumber(cell) && !table.IsDate(cell) })
}

var (
	noteStart = regexp.MustCompile(`(?i)^(?:[*#†‡©¹²³]|//|[(\[]\w[)\]]|(?:(?:foot)?notes?|notas?|n\.?b\.?|sources?|fuentes?|fonte|quelle|bron|hinweis) ?\d* ?(?:[:.]|$)|` +
		`(?:(?:last )?updated|generated|exported|(?:data )?as of)\b)`)
	// errorCell is what a spreadsheet shows in place of a value: #REF!, ####.
	errorCell = whole(`#(?:N/A|[A-Z/0]+[!?]|##+)`)
)

func firstFilled(r table.Row) int {
	return slices.IndexFunc(r.Cells, func(c string) bool { return c != "" })
}

// isNote reports whether a row reads as a footnote or a comment.
func isNote(r table.Row) bool {
	first := r.Cells[firstFilled(r)]
	return noteStart.MatchString(first) && !errorCell.MatchString(first) || r.Filled() == 1 && strings.Contains(first, " ") && !table.IsDate(first)
}

// checkWidth refuses a line of text whose cells may have slipped out of their
// columns. needed is the last column that must be there.
func (s *sheet) checkWidth(r table.Row, needed int) error {
	width := len(s.header.Cells)
	switch {
	case s.Separator == 0 || len(r.Cells) == width:
	case len(r.Cells) > width && strings.Join(r.Cells[width:], "") != "":
		return fmt.Errorf("%s: the row has %d cells and the header %d; put quotation marks around any cell that holds a %q", s.At(r.Number), len(r.Cells), width, s.Separator)
	case len(r.Cells) < width && r.Open && len(s.sample[0].Cells) >= width:
		return fmt.Errorf("%s: the file ends in the middle of a row, so it was cut short; download or save it again", s.At(r.Number))
	case len(r.Cells) <= needed:
		return fmt.Errorf("%s: the row has %s and the header %d; complete it or remove it", s.At(r.Number), plural(len(r.Cells), "cell"), width)
	}
	return nil
}
