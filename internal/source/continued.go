package source

import (
	"regexp"
	"slices"
	"strings"

	"epigram/internal/table"
)

// copyName matches the folded names of sheets that are versions or sums of
// another, or of a period or a common disease, and so are no region.
var copyName = regexp.MustCompile(`^(?:sheet|hoja|feuil|tabelle|foglio|planilha|folha|blad|arkusz|data|daily|weekly) ?\d*$|\b(?:old|copy|copia|copie|kopie|backup|previous|draft|raw|clean|template|summary|v\d+|week|` +
	`covid|flu|influenza|rsv|dengue|malaria|cholera|measles|mpox|chikungunya|zika)\b|\d{4}`)

// extent is the dates and the regions of a table, as they are written.
type extent struct{ dates, regions map[string]bool }

func (l *layout) extent() (extent, error) {
	e := extent{map[string]bool{}, map[string]bool{}}
	for _, c := range l.dayColumns {
		e.dates[l.header.Cells[c]] = true
	}
	d := newDates(l, nil)
	err := l.body(func(r table.Row) error {
		if !l.outsideData(r) {
			if date := d.text(r); !table.Missing(date) {
				e.dates[date] = true
			}
			e.regions[r.Cell(l.region)] = true
		}
		return nil
	})
	return e, err
}

func meet(a, b map[string]bool) bool {
	for text := range a {
		if b[text] && !totalLabel.MatchString(fold(text)) {
			return true
		}
	}
	return false
}

// continues reports whether a sheet has the columns of one that is read, and
// other days or regions. Sheets of the same days with no regions in them are
// each of the region that they are named for, which it notes in their layouts.
func (l *layout) continues(chosen []*layout) (bool, error) {
	alike := slices.DeleteFunc(slices.Clone(chosen), func(other *layout) bool {
		return other.shape != l.shape || other.mainMeasure() != l.mainMeasure() || !slices.EqualFunc(other.headings(), l.headings(), strings.EqualFold)
	})
	if len(alike) == 0 {
		return false, nil
	}
	own, err := l.extent()
	if err != nil {
		return false, err
	}
	apart := alike[0].area == ""
	for _, other := range alike {
		if !apart {
			break
		}
		theirs, err := other.extent()
		if err != nil {
			return false, err
		}
		apart = !meet(own.dates, theirs.dates) || !meet(own.regions, theirs.regions)
	}
	alike = append(alike, l)
	namesNoRegion := func(s *layout) bool {
		_, counts := measureIn(s.Sheet)
		return counts || copyName.MatchString(fold(s.Sheet)) || table.IsDate(s.Sheet) || strings.HasSuffix(s.Sheet, ")")
	}
	// Mayo alone is a county.
	months := !slices.ContainsFunc(alike, func(s *layout) bool { return !table.IsDate("1 " + s.Sheet + " 2000") })
	if apart || months || l.region != none || l.shape == regionsAcross || slices.ContainsFunc(alike, namesNoRegion) {
		return apart, nil
	}
	for _, s := range alike {
		s.area = tidy(s.Sheet)
	}
	return true, nil
}
