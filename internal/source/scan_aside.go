package source

import (
	"fmt"
	"slices"
	"strings"

	"epigram/internal/table"
)

// isAside reports whether a row with no date is a note, a subheading or a row
// of column totals, and holds no count that would be lost.
func (s *scanner) isAside(r table.Row) bool {
	date, first := r.Cell(s.date), firstFilled(r)
	counted := slices.ContainsFunc(s.counts, func(c countColumn) bool { return table.IsNumber(r.Cell(c.index)) })
	switch {
	case s.shape == daysAcross:
		return !counted && (r.Filled() == 1 || isNote(r)) || isNote(r) && r.Filled() <= len(s.counts)/2
	case r.Open && r.Filled() == 1 && date != "" && strings.Trim(date, "0123456789/-.") == "":
		return false // the start of a row that was cut
	case isNote(r), totalLabel.MatchString(fold(date)), date == "" && (totalLabel.MatchString(fold(r.Cell(s.region))) || totalLabel.MatchString(fold(r.Cells[first]))):
		return true
	case s.shape == lineList:
		const sentence = 3
		blank := table.Missing(date) && table.Missing(r.Cell(s.region)) && !slices.ContainsFunc(r.Cells, table.IsNumber) && table.Missing(r.Cell(s.caseID))
		return blank || first != s.region && len(words(r.Cells[first])) >= sentence && r.Filled() <= 2
	}
	return !counted && (date == "" || date[0] < '0' || date[0] > '9')
}

// mayBeUndated reports whether a row says that its date is not known. An empty
// date in a team's table may rather mean "as above", or be a row of totals.
func (s *scanner) mayBeUndated(r table.Row) bool {
	date := r.Cell(s.date)
	return table.Missing(date) && (s.shape == lineList || s.shape == long && (date != "" || s.publisher.omitsZeros))
}

// checkSecondHeader refuses a header further down that has other columns, as
// the rows under it would be read by the first.
func (s *scanner) checkSecondHeader(r table.Row) error {
	known, moved := 0, false
	for i, cell := range r.Cells {
		if k := key(cell); k != "" {
			if slices.Contains(s.keys, k) {
				known++
			}
			moved = moved || i >= len(s.keys) || s.keys[i] != k
		}
	}
	if moved && !totalLabel.MatchString(fold(r.Cell(s.date))) && (known > 1 || known == 1 && r.Filled() == s.header.Filled() && !isNote(r)) {
		return fmt.Errorf("%s: a second table starts here, with other columns than row %d; put it in a file of its own", s.At(r.Number), s.header.Number)
	}
	return nil
}

// populationsOf reads a row of populations under a header of regions.
func (s *scanner) populationsOf(r table.Row) error {
	s.populations.scaleBy(r.Cell(s.date))
	parts, err := s.partsOf(r)
	for i := 0; i < len(parts) && err == nil; i++ {
		parts[i].population, err = s.populations.population(r, s.counts[i].index)
	}
	return err
}
