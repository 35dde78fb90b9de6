package source

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"epigram/internal/table"
)

// openCounts finds the header of a table of counts.
func openCounts(t *table.Table, o Options) (*sheet, error) {
	var named []string
	for _, name := range []string{o.Columns.Date, o.Columns.Region, o.Columns.Cases, o.Columns.Deaths} {
		if name != "" {
			named = append(named, key(name))
		}
	}
	bareWeeks := o.Counts == weekly
	s, err := openSheet(t, func(row, next table.Row) int { return headerScore(row, next, named, bareWeeks) })
	if err != nil {
		return nil, err
	}
	if len(s.sample) == 0 && s.header.Filled() > 1 {
		return nil, fmt.Errorf("%s: there is a header and no rows below it; download or export the file again", s.At(s.header.Number))
	}
	if len(s.sample) == 0 || len(s.keys) < 2 && !isKnownHeading(s.keys[0]) {
		return nil, fmt.Errorf("%s: this is not a table (it has %s); give columns with commas, semicolons or tabs between them", s.At(s.header.Number), quote(strings.Join(s.header.Cells, " ")))
	}
	s.dayColumns = dayColumns(s.header, s.sample[0], bareWeeks)
	if len(s.dayColumns) == 0 && slices.ContainsFunc(s.header.Cells, table.IsDate) {
		return nil, fmt.Errorf("%s: the table has no header; add a first row that names the columns, such as date, region, cases", s.At(s.header.Number))
	}
	if len(s.dayColumns) == 0 && !s.joinHeader(s.above, s.header) && len(s.sample) > 1 && s.joinHeader(s.header, s.sample[0]) {
		s.sample = s.sample[1:]
	}
	return s, nil
}

// joinHeader makes one header of two rows, where the upper tells the repeated
// headings of the lower apart: North over "cases, deaths", or the reverse.
func (s *sheet) joinHeader(upper, lower table.Row) bool {
	if upper.Filled() < 2 || !repeatsHeading(lower.Cells) || slices.ContainsFunc(slices.Concat(upper.Cells, lower.Cells), func(c string) bool { return table.IsDate(c) || table.IsNumber(c) }) {
		return false
	}
	var headings, keys []string
	over := ""
	for i := range max(len(upper.Cells), len(lower.Cells)) {
		over = cmp.Or(upper.Cell(i), over) // a merged cell has its text on the left
		heading := over + " " + lower.Cell(i)
		switch _, counts := measureOf(key(over)); {
		case lower.Cell(i) == "":
			heading = upper.Cell(i)
		case over == lower.Cell(i), isCalendarHeading(key(lower.Cell(i))), isPlaceHeading(key(lower.Cell(i))):
			heading = lower.Cell(i)
		case counts:
			heading = lower.Cell(i) + " " + over
		}
		headings, keys = append(headings, strings.TrimSpace(heading)), append(keys, key(heading))
	}
	// Without a measure in each, the headings would be taken for regions.
	namesMeasure := func(c string) bool { _, ok := measureOf(key(c)); return ok }
	if repeatsHeading(headings) || !slices.ContainsFunc(slices.Concat(upper.Cells, lower.Cells), namesMeasure) {
		return false
	}
	s.header, s.keys, s.title, s.joined = table.Row{Number: lower.Number, Cells: headings}, keys, strings.TrimSuffix(s.title, strings.Join(upper.Cells, " ")+" "), true
	return true
}

func repeatsHeading(headings []string) bool {
	filled := slices.DeleteFunc(slices.Sorted(slices.Values(headings)), func(h string) bool { return !strings.ContainsFunc(h, unicode.IsLetter) || table.Missing(h) })
	return len(filled) > len(slices.Compact(filled))
}

// headerScore says how much a row looks like the header: by headings that are
// known, or are days, or failing that by standing right above the first day.
func headerScore(row, next table.Row, named []string, bareWeeks bool) int {
	if days := dayColumns(row, next, bareWeeks); len(days) > 0 {
		return 2 * (len(days) + 1)
	}
	if slices.ContainsFunc(row.Cells, table.IsDate) {
		return 0
	}
	score, numbers := 0, slices.ContainsFunc(row.Cells, table.IsNumber)
	for _, cell := range row.Cells {
		if cell == "" || table.IsNumber(cell) {
			continue
		}
		// Regions may be numbered, but "Population" beside numbers is a row's label.
		if k := key(cell); slices.Contains(named, k) || isCalendarHeading(k) || !numbers && isKnownHeading(k) {
			score += 2
		}
	}
	if row.Filled() > 1 && slices.ContainsFunc(next.Cells, table.IsDate) {
		score++
	}
	return score
}

// dayColumns returns the columns of a row that are days with no day below them,
// if there are at least two.
func dayColumns(row, next table.Row, bareWeeks bool) []int {
	var days []int
	for i, cell := range row.Cells {
		switch below := next.Cell(i); {
		case table.IsDate(cell) && table.IsDate(below), dateHeading.MatchString(strings.ToLower(cell)) && isDay(below):
			return nil
		case table.IsDate(cell), bareWeeks && table.ParseWeek(cell, true) != 0, inSerialRun(row, i):
			days = append(days, i)
		}
	}
	// A case's row can hold two dates; a header has little else after its first.
	if len(days) < 2 || len(next.Cells) == 0 && len(days) < 3 || len(days)*2 <= days[len(days)-1]-days[0] || table.IsDate(next.Cell(0)) {
		return nil
	}
	return days
}

// isDay is table.IsDate, and takes a number that could be a recent day too.
func isDay(cell string) bool {
	if table.IsDate(cell) {
		return true
	}
	day, err := table.ParseDate(cell, "")
	return err == nil && day.Time().Year() >= 1990 && day.Time().Year() < 2060
}

// inSerialRun reports whether a cell is an Excel serial among headings that
// are a day or a week apart, or are dates.
func inSerialRun(row table.Row, column int) bool {
	serial, err := strconv.ParseFloat(row.Cell(column), 64)
	if err != nil || serial < 30000 || !isDay(row.Cell(column)) {
		return false
	}
	for _, c := range []int{column - 1, column + 1} {
		other, err := strconv.ParseFloat(row.Cell(c), 64)
		if step := max(serial-other, other-serial); err == nil && step >= 1 && step <= 7 || err != nil && table.IsDate(row.Cell(c)) && c > 0 {
			return !slices.ContainsFunc(row.Cells, func(cell string) bool { return table.IsNumber(cell) && !isDay(cell) })
		}
	}
	return false
}
