package source

import (
	"maps"
	"slices"
	"strings"

	"epigram/internal/setting"
	"epigram/internal/table"
)

// filter is one entry of Options.Where.
type filter struct {
	key    string
	column int
	value  string
	// verdicts remembers which cells match, as folding each would be slow.
	verdicts map[string]bool
}

func (f *filter) keeps(cell string) bool {
	verdict, known := f.verdicts[cell]
	if !known {
		// Signs stay, since <5 and 5+ are different ages.
		verdict = strings.EqualFold(cell, f.value) || !strings.ContainsAny(cell+f.value, "<>+≤≥") && fold(cell) == fold(f.value)
		f.verdicts[cell] = verdict
	}
	return verdict
}

func (l *layout) findFilters() error {
	for _, name := range slices.Sorted(maps.Keys(l.options.Where)) {
		column, err := l.named("where."+name, name)
		if err != nil {
			return err
		}
		l.filters = append(l.filters, filter{"where." + name, column, strings.TrimSpace(l.options.Where[name]), map[string]bool{}})
	}
	return nil
}

func (l *layout) filtered(column int) bool {
	return slices.ContainsFunc(l.filters, func(f filter) bool { return f.column == column })
}

// keeps tries the filters in order, so that each one's verdicts are of the rows
// that the ones before it kept.
func (l *layout) keeps(r table.Row) bool {
	for i := range l.filters {
		if !l.filters[i].keeps(r.Cell(l.filters[i].column)) {
			return false
		}
	}
	return true
}

// checkFilters, after a pass over the rows, blames the filter that kept none.
func (l *layout) checkFilters() error {
	for i, f := range l.filters {
		if slices.Contains(slices.Collect(maps.Values(f.verdicts)), true) {
			continue
		}
		among := ""
		if i > 0 {
			among = " that passes the other filters"
		}
		return setting.Bad(f.key, "no row of %s%s has %q in column %s; %s", l, among, f.value, l.label(f.column), setting.Suggest(f.value, slices.Sorted(maps.Keys(f.verdicts))))
	}
	return nil
}

// distinct returns the values of some columns in the rows that are kept, one
// for each spelling but for letter case, in the order in which they come.
func (l *layout) distinct(columns []int) (map[int][]string, error) {
	type cell struct {
		column int
		text   string
	}
	values, seen := map[int][]string{}, map[cell]bool{}
	err := l.body(func(r table.Row) error {
		news := func(c int) bool { return !seen[cell{c, strings.ToLower(r.Cell(c))}] }
		if !l.keeps(r) || !slices.ContainsFunc(columns, news) || l.outsideData(r) {
			return nil
		}
		for _, c := range columns {
			if news(c) {
				seen[cell{c, strings.ToLower(r.Cell(c))}] = true
				values[c] = append(values[c], r.Cell(c))
			}
		}
		return nil
	})
	if err == nil {
		err = l.checkFilters()
	}
	return values, err
}

// outsideData reports whether a row is a note or a total, before the columns of counts are known.
func (l *layout) outsideData(r table.Row) bool {
	date := r.Cell(l.date)
	return r.Filled() == 1 || !isDay(date) && (isNote(r) || l.date != none && !strings.ContainsAny(date, "0123456789") && (date == "" || !table.Missing(date)))
}

// findChoices refuses to add up different things, such as two pathogens, and
// finds the column that says whether a row is of cases or of deaths.
func (l *layout) findChoices() error {
	columns := slices.DeleteFunc(l.columns(func(k string) bool {
		return choiceHeading.MatchString(k) || indicatorHeading.MatchString(k) || l.shape == lineList && statusHeading.MatchString(k)
	}), func(c int) bool {
		return c == l.region || slices.ContainsFunc(l.options.SumOver, func(name string) bool { return key(name) == l.keys[c] })
	})
	if len(columns) == 0 {
		return nil
	}
	values, err := l.distinct(columns)
	if err != nil {
		return err
	}
	var open []int
	for _, c := range columns {
		k, found := l.keys[c], values[c]
		indicated := measuresOf(found)
		switch {
		case len(found) == 1:
			l.chosen[k] = found[0]
		case l.shape == lineList:
			if choiceHeading.MatchString(k) && k != "unit" || slices.ContainsFunc(found, func(v string) bool { return notCaseLabel.MatchString(fold(v)) }) {
				open = append(open, c)
			}
		case indicatorHeading.MatchString(k) && indicated != nil && (l.shape != long || len(l.counts) == 1):
			l.indicator, l.indicated = c, indicated
			l.kinds = [measures]string{l.publisher.kind, l.publisher.kind, l.publisher.kind}
		case choiceHeading.MatchString(k):
			open = append(open, c)
		}
	}
	if len(open) == 0 {
		return nil
	}
	problem := "keep one"
	for _, c := range open[1:] {
		problem += ", and with where." + l.header.Cells[c] + " one of " + list(slices.Sorted(slices.Values(values[c])))
	}
	c := open[0]
	return setting.Bad("where."+l.header.Cells[c], "column %s of %s holds %s, which do not add up; %s (or list the column in sum_over to add them)",
		l.label(c), l, list(slices.Sorted(slices.Values(values[c]))), problem)
}

// measuresOf returns the measure that each indicator names, by its lower case,
// or nil unless each names a different one.
func measuresOf(indicators []string) map[string]measure {
	named := map[string]measure{}
	var seen [measures]bool
	for _, indicator := range indicators {
		m, ok := measureOf(key(indicator))
		if !ok || seen[m] {
			return nil
		}
		named[strings.ToLower(indicator)], seen[m] = m, true
	}
	return named
}
