package source

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"epigram/internal/setting"
	"epigram/internal/table"
)

func isCountHeading(key string) bool {
	_, ok := measureOf(key)
	return ok || key != "total" && valueHeading.MatchString(key)
}

// isCount takes a suppressed count for one too, so that its column is not passed over.
func isCount(cell string) bool { return table.IsNumber(strings.TrimLeft(cell, "<≤ ")) }

// numberColumns returns the columns of numbers that have no other purpose.
func (l *layout) numberColumns() []int {
	var found []int
	for i, k := range l.keys {
		serials := dateLikeHeading.MatchString(k) && l.mostly(i, isDay)
		if !l.taken(i) && !isKnownHeading(k) && (k != "" || i > 0) && !serials && l.mostly(i, isCount) {
			found = append(found, i)
		}
	}
	return found
}

func (l *layout) count(column int, m measure) {
	l.counts = append(l.counts, countColumn{index: column, measure: m, running: none, spare: none})
}

// findCounts finds the columns of counts, and with them the table's shape.
func (l *layout) findCounts() error {
	unnamed, _ := l.namedMeasure()
	switch {
	case l.shape == daysAcross:
		for _, c := range l.dayColumns {
			l.count(c, unnamed)
		}
		l.kinds[unnamed] = l.publisher.kind
		return nil
	case l.options.Format == formatLineList:
		return l.asLineList()
	case l.options.Format == formatWide, l.joined && l.region == none && len(l.numberColumns()) > 1:
		return l.asRegionsAcross(unnamed)
	}
	if err := l.namedCounts(unnamed); err != nil {
		return err
	}
	if len(l.counts) > 0 && (l.counts[0].measure == cases || !l.publisher.own() || l.onlyOtherMeasures()) {
		return nil
	}
	numbers := slices.DeleteFunc(l.numberColumns(), func(c int) bool { return derivedHeading.MatchString(l.keys[c]) })
	values := slices.DeleteFunc(l.columns(valueHeading.MatchString), func(c int) bool { return l.taken(c) || !l.numeric(c) || idHeading.MatchString(l.keys[c]) })
	// Headings such as "tests", "ICU" and "suspected" are no regions, unless they stand among many.
	others := len(numbers) <= 5 && slices.ContainsFunc(numbers, func(c int) bool {
		return admitHeading.MatchString(l.keys[c]) || notCountHeading.MatchString(l.keys[c]) || notCaseLabel.MatchString(l.keys[c])
	})
	switch {
	case !l.publisher.own():
	case len(l.counts) == 0 && l.region == none && len(numbers) > len(values) && !others && l.options.Format == "":
		return l.asRegionsAcross(unnamed)
	case len(values) == 1 && (len(l.counts) == 0 || unnamed == cases):
		l.count(values[0], unnamed)
		return nil
	case len(l.counts) == 0 && len(numbers) == 1 && !notCountHeading.MatchString(l.keys[numbers[0]]) && !l.ofPeople() && !l.sampleRepeats(l.strata):
		l.count(numbers[0], unnamed)
		return nil
	case len(numbers) == 0 && l.options.Format == "" && l.population == none && (l.ofPeople() || l.sampleRepeats(nil)):
		return l.asLineList()
	}
	return setting.Bad("columns.cases", "%s has no column of cases that epigram knows (it has %s); name it, or set format to line-list if each row is one case", l, list(l.headings()))
}

// onlyOtherMeasures tells a table of deaths alone from one whose cases have an
// unknown heading, and from a line list that marks who died.
func (l *layout) onlyOtherMeasures() bool {
	return len(l.numberColumns()) == 0 && l.numeric(l.counts[0].index) && l.first(idHeading) == none
}

// namedCounts finds the counts that a setting, the publisher or a heading names.
func (l *layout) namedCounts(unnamed measure) error {
	p, names := l.publisher, [measures]string{l.options.Columns.Cases, l.options.Columns.Deaths, l.options.Columns.Recovered}
	for m := range measures {
		column, err := l.pick(m.String(), names[m], p.counts[m])
		running := l.column(p.running[m])
		if err == nil && column == none && p.own() {
			column, running, err = l.headingFor(m)
		}
		if err != nil {
			return err
		}
		// A column that a setting gives to the cases is not the deaths too.
		if column == none || names[m] == "" && slices.ContainsFunc(l.counts, func(c countColumn) bool { return c.index == column }) {
			continue
		}
		c := countColumn{index: column, measure: m, running: running, spare: none}
		if column == l.column(p.counts[m]) {
			l.kinds[m], c.spare = p.kind, l.column(p.spare)
			if m != cases {
				c.spare = none
			} else if p.format == "datadista" {
				c.measure = unnamed
			}
		}
		l.counts = append(l.counts, c)
	}
	return nil
}

// headingFor picks the column of a measure: new counts before totals, unless
// the counts are said to be cumulative. running is the totals' column then.
func (l *layout) headingFor(m measure) (column, running int, err error) {
	var ranked [3][]int // new, plain, total
	for _, c := range l.columns(func(k string) bool { found, ok := measureOf(k); return ok && found == m }) {
		rank := 1
		switch headingKind(l.keys[c]) {
		case daily:
			rank = 0
		case cumulative, maybeCumulative:
			rank = 2
		}
		if !l.taken(c) {
			ranked[rank] = append(ranked[rank], c)
		}
	}
	if l.options.Counts == cumulative {
		slices.Reverse(ranked[:])
	}
	for rank, found := range ranked {
		switch {
		case len(found) > 1 && l.keys[found[0]] == l.keys[found[1]]:
			return none, none, fmt.Errorf(`%s: several columns are headed %s; make the header one row, with headings such as "North cases"`, l.At(l.header.Number), l.label(found[0]))
		case len(found) > 1:
			return none, none, setting.Bad("columns."+m.String(), "in %s the %s may be in %s; name one column", l, m, l.labels(found))
		case len(found) == 1 && rank < 2 && len(ranked[2]) == 1 && l.options.Counts != cumulative:
			return found[0], ranked[2][0], nil
		case len(found) == 1:
			return found[0], none, nil
		}
	}
	return none, none, nil
}

// ofPeople reports whether rows have what only a person has: a number, or an age in years.
func (l *layout) ofPeople() bool {
	age := l.first(ageHeading)
	return l.first(idHeading) != none || age != none && l.numeric(age)
}

// sampleRepeats reports whether rows agree in date, region and more columns, as in a line list.
func (l *layout) sampleRepeats(more []int) bool {
	seen := map[string]bool{}
	for _, r := range l.sample {
		if !l.keeps(r) {
			continue
		}
		var id strings.Builder
		for _, c := range append([]int{l.date, l.year, l.month, l.region, l.parent, l.first(choiceHeading)}, more...) {
			id.WriteString(r.Cell(c) + "\x00")
		}
		if seen[id.String()] {
			return true
		}
		seen[id.String()] = true
	}
	return false
}

func (l *layout) asLineList() (err error) {
	l.shape, l.counts, l.strata, l.code = lineList, nil, nil, none
	l.kinds = [measures]string{daily, daily}
	if l.deathDate, err = l.pick("deaths", l.options.Columns.Deaths, ""); l.deathDate == none {
		l.deathDate = l.first(deathDateHeading)
	}
	if l.deathDate == l.date {
		l.deathDate = none
	}
	return err
}

// asRegionsAcross takes each column of numbers for a region. In "North deaths"
// the heading names the measure too.
func (l *layout) asRegionsAcross(unnamed measure) error {
	l.shape, l.region, l.population = regionsAcross, none, none
	for i, heading := range l.header.Cells {
		text := l.mostly(i, func(cell string) bool {
			return !table.IsNumber(cell) && !strings.ContainsAny(cell, "0123456789") || table.IsDate(cell)
		})
		// ID and NO are Indonesia and Norway here.
		if l.taken(i) || text || isKnownHeading(l.keys[i]) && len(l.keys[i]) > 2 && !isPlaceHeading(l.keys[i]) || derivedHeading.MatchString(l.keys[i]) {
			if !l.taken(i) && !text && l.numeric(i) {
				l.skipped = append(l.skipped, i)
			}
			continue
		}
		if heading == "" {
			if i > l.date && l.numeric(i) {
				return setting.Bad("format", "%s has counts and no heading; name the region in the header", l.at(l.header.Number, i))
			}
			continue
		}
		l.count(i, unnamed)
		c := &l.counts[len(l.counts)-1]
		c.region = heading
		if words := strings.FieldsFunc(heading, func(r rune) bool { return r == ' ' || r == '_' }); len(words) > 1 {
			if m, ok := measureOf(key(words[len(words)-1])); ok {
				n := len(words) - 1
				for n > 1 && len(words[n-1]) > 2 && qualifier.MatchString(key(words[n-1])) {
					n--
				}
				c.measure, c.region = m, strings.Join(words[:n], " ")
			} else if isOtherCount(key(words[len(words)-1])) {
				l.counts, l.skipped = l.counts[:len(l.counts)-1], append(l.skipped, i)
			} else if first := key(words[0]); first == "cases" || first == "deaths" || first == "recovered" {
				c.measure, _ = measureOf(first)
				c.region = strings.Join(words[1:], " ")
			}
		}
	}
	if len(l.counts) == 0 {
		return setting.Bad("format", "%s has no column of counts for a region (it has %s); leave format out", l, list(l.headings()))
	}
	return nil
}

// isOtherCount reports whether a word names something beside cases, as in "North tests".
func isOtherCount(key string) bool {
	return notCountHeading.MatchString(key) && !slices.Contains([]string{"lat", "lon", "long"}, key) || admitHeading.MatchString(key)
}

// findIndicator finds a column that names the measure of each row under any
// heading, so that "Cases" and "Deaths" are not taken for regions.
func (l *layout) findIndicator() error {
	if !l.publisher.own() || l.shape != daysAcross && l.first(valueHeading) == none {
		return nil
	}
	for i, k := range l.keys {
		names := func(cell string) bool { _, ok := measureOf(key(cell)); return ok || isOtherCount(key(cell)) }
		if !l.taken(i) && !isKnownHeading(k) && !indicatorHeading.MatchString(k) && l.mostly(i, names) {
			l.keys[i], l.header.Cells[i] = "indicator", cmp.Or(l.header.Cells[i], "indicator")
		}
	}
	return nil
}
