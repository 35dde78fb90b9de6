package source

import (
	"errors"
	"fmt"
	"strings"

	"epigram/internal/series"
	"epigram/internal/setting"
	"epigram/internal/table"
)

// numbers reads the numbers in some columns of a sheet.
type numbers struct {
	sheet   *sheet
	data    *Data
	columns []int
	// people says that the numbers are populations, which have no decimals.
	people bool
	// scale is 1,000 for populations in thousands, and 0 for those in full.
	scale float64
	// mark is set by the user, or settled when the first number needs it.
	mark table.Mark
	set  bool
	// fallback is the user's mark for the counts, which another file of the
	// source takes only if its own numbers settle nothing.
	fallback table.Mark
}

func newNumbers(s *sheet, data *Data, columns []int, decimalMark string) *numbers {
	mark := map[string]table.Mark{"point": table.Point, "comma": table.Comma}[decimalMark]
	return &numbers{sheet: s, data: data, columns: columns, mark: mark, set: mark != 0}
}

// referenceNumbers reads populations, or with shares any numbers, beside the counts.
func referenceNumbers(s *sheet, data *Data, columns []int, decimalMark string, shares bool) *numbers {
	n := newNumbers(s, data, columns, decimalMark)
	n.fallback, n.mark, n.set, n.people = n.mark, 0, false, !shares
	return n
}

// read returns the undefined Value for a cell that is empty or says so.
func (n *numbers) read(r table.Row, column int) (series.Value, error) {
	cell := r.Cell(column)
	if table.Missing(cell) {
		return series.Value{}, nil
	}
	x, err := table.ParseNumber(cell, n.mark)
	if errors.Is(err, table.ErrMark) {
		if err := n.settleMark(r, column); err != nil {
			return series.Value{}, err
		}
		x, err = table.ParseNumber(cell, n.mark)
	}
	if err == nil {
		return series.Of(x), nil
	}
	at := n.sheet.at(r.Number, column)
	switch {
	case cell == table.UnsavedFormula:
		err = fmt.Errorf("%s: the formula has no saved result; open the workbook in a spreadsheet program and save it", at)
	case table.IsNumber(cell) && n.set:
		err = setting.Bad("decimal_mark", "%s: %s is not a number with %q as the decimal mark; correct the setting or the cell", at, quote(cell), n.mark)
	case table.IsNumber(cell):
		err = fmt.Errorf("%s: %s does not use its point or comma as the other numbers do; write them all in one way", at, quote(cell))
	case cell[0] == '<':
		err = fmt.Errorf("%s: %s is a suppressed count, not a number; replace it with a number, or empty the cell", at, quote(cell))
	default:
		err = fmt.Errorf("%s: %s is not a number; correct it, or empty the cell", at, quote(cell))
	}
	return series.Value{}, err
}

// settleMark decides what the mark in 1.234 is from all the numbers. One such
// as 0.5 or 1.234.567 proves it. Failing that, it is for thousands where it
// stands in every number from 1,000 up and in none below.
func (n *numbers) settleMark(r table.Row, column int) error {
	cell := r.Cell(column)
	used := table.Point
	if strings.Contains(cell, ",") {
		used = table.Comma
	}
	var small, large, mixed bool
	err := n.sheet.body(func(r table.Row) error {
		for _, c := range n.columns {
			text := r.Cell(c)
			x, err := table.ParseNumber(text, 0)
			if errors.Is(err, table.ErrMark) {
				x, _ = table.ParseNumber(text, used.Other())
				y, _ := table.ParseNumber(text, used)
				mixed = mixed || max(x, -x) < max(y, -y)
			} else if n.mark = table.DecimalMark(text); n.mark != 0 {
				return table.ErrStop
			} else if err == nil {
				small, large = small || x < 1000, large || x >= 1000 && c == column
			}
		}
		return nil
	})
	// Where commas part the cells, a comma within a number is no decimal mark.
	english := used == table.Comma && n.sheet.Separator == ','
	switch {
	case err != nil:
		return err
	case n.mark != 0:
	case !mixed && (english || n.people || small && !large):
		n.mark = used.Other()
	case n.fallback != 0:
		n.mark = n.fallback
	default:
		whole, _ := table.ParseNumber(cell, used.Other())
		return setting.Bad("decimal_mark", "%s: %s is ambiguous: its mark may be for thousands or for decimals, and no other number settles it; set %s if it is %.0f, or else %s",
			n.sheet.at(r.Number, column), quote(cell), markName(used.Other()), whole, markName(used))
	}
	x, _ := table.ParseNumber(cell, n.mark)
	n.data.say("In %s, %s is read as %s.", n.sheet, quote(cell), series.Of(x))
	return nil
}

func markName(m table.Mark) string {
	if m == table.Comma {
		return "comma"
	}
	return "point"
}
