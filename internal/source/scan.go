package source

import (
	"cmp"
	"fmt"
	"strings"

	"epigram/internal/series"
	"epigram/internal/table"
)

// scanner reads the rows of one table into the grid.
type scanner struct {
	*layout
	grid                 *grid
	data                 *Data
	dates                *dates
	numbers, populations *numbers

	// days holds the day of each column of counts, in a table with days across.
	days []series.Day
	// needed is the last column that a row must have.
	needed int
	// parts holds, by the cells that name them, a row's part or one for each
	// column of counts; id is the buffer for those cells.
	parts map[string][]*part
	id    []byte

	// first is the table's first day, and holds its measures.
	first   series.Day
	holds   [measures]bool
	notes   int
	undated [measures]float64
	// fractions and coded say that such a count has been warned of.
	fractions, coded bool
	// caseID is a line list's column of case numbers, and listed the ones seen.
	caseID      int
	listed      map[string]bool
	listedAgain int
}

func scan(l *layout, g *grid, data *Data) (*scanner, error) {
	s := &scanner{layout: l, grid: g, data: data, dates: newDates(l, data), parts: map[string][]*part{}}
	s.needed, s.caseID, s.listed = max(l.date, l.region), l.first(caseIDHeading), map[string]bool{}
	var columns []int
	for _, c := range l.counts {
		columns = append(columns, c.index)
		if l.shape == long && c.measure == cases || l.shape != long && len(l.sample[0].Cells) > c.index {
			s.needed = max(s.needed, c.index)
		}
	}
	if l.population != none {
		columns = append(columns, l.population)
	}
	s.numbers = newNumbers(l.sheet, data, columns, l.options.DecimalMark)
	s.populations = referenceNumbers(l.sheet, data, []int{l.population}, l.options.DecimalMark, false)
	s.populations.scaleBy(l.header.Cell(l.population))
	for _, c := range l.dayColumns {
		day, err := s.dates.day(l.header.Cells[c])
		if err == nil && day == 0 {
			err = s.dates.fault(l.header.Number, c, l.header.Cells[c])
		}
		if err != nil {
			return nil, err
		}
		s.days = append(s.days, day)
	}
	if err := l.body(s.row); err != nil {
		return nil, err
	}
	if err := cmp.Or(l.checkFilters(), s.dates.checkSwapped()); err != nil {
		return nil, err
	}
	if s.holds == [measures]bool{} {
		return nil, fmt.Errorf("%s: no row below the header has both a date and a count; download or export the file again", l)
	}
	s.report()
	return s, s.merge()
}

func (s *scanner) report() {
	if s.notes > 0 {
		s.data.say("Skipped %s of notes or totals in %s.", plural(s.notes, "row"), s.layout)
	}
	if s.shape == lineList && s.deathDate == none {
		if c := s.columns(func(k string) bool { return measureHeadings[deaths].MatchString(k) || outcomeHeading.MatchString(k) }); len(c) > 0 {
			s.data.warn("Deaths are not read from %s in %s, which does not date them; add a column \"date of death\", or name one with columns.deaths.", s.labels(c), s.layout)
		}
	}
	if s.listedAgain > 0 {
		s.data.warn("In %s, column %s repeats an earlier value on %s; each is counted as a case.", s.layout, s.label(s.caseID), plural(s.listedAgain, "row"))
	}
	for m, n := range s.undated {
		if n != 0 {
			s.data.warn("The %s with no date in %s (%s) are in the totals and in no day's count.", measure(m), s.layout, number(n))
		}
	}
}

func (s *scanner) row(r table.Row) error {
	var day series.Day
	if s.shape != daysAcross {
		var err error
		if day, err = s.dates.day(s.dates.text(r)); err != nil {
			return err
		}
	}
	if day == 0 && s.shape == regionsAcross && populationHeading.MatchString(key(r.Cell(s.date))) {
		return s.populationsOf(r)
	}
	if day == 0 && s.isAside(r) {
		s.notes++
		return s.checkSecondHeader(r)
	}
	if err := s.checkWidth(r, s.needed); err != nil {
		return err
	}
	if !s.keeps(r) {
		return nil
	}
	if day == 0 && s.shape != daysAcross && !s.mayBeUndated(r) {
		return s.dates.fault(r.Number, s.date, s.dates.text(r))
	}
	parts, err := s.partsOf(r)
	if err != nil {
		return fmt.Errorf("%s: %w", s.At(r.Number), err)
	}
	if s.shape == lineList {
		err = s.oneCase(r, parts[0], day)
	} else {
		err = s.countsOf(r, parts, day)
	}
	if err != nil || s.population == none {
		return err
	}
	return s.populationOf(r, parts[0], day)
}

func (s *scanner) oneCase(r table.Row, p *part, day series.Day) error {
	if id := r.Cell(s.caseID); id != "" {
		if s.listed[id] {
			s.listedAgain++
		}
		s.listed[strings.Clone(id)] = true
	}
	if err := s.store(r, s.date, p, cases, day, 1); err != nil || table.Missing(r.Cell(s.deathDate)) {
		return err
	}
	died, err := s.dates.day(r.Cell(s.deathDate))
	if err != nil {
		return err
	}
	if died == 0 {
		return s.dates.fault(r.Number, s.deathDate, r.Cell(s.deathDate))
	}
	return s.store(r, s.deathDate, p, deaths, died, 1)
}

func (s *scanner) countsOf(r table.Row, parts []*part, day series.Day) error {
	for i, c := range s.counts {
		p, m := parts[min(i, len(parts)-1)], c.measure
		if s.shape == daysAcross {
			day = s.days[i]
		}
		if s.indicator != none {
			m = s.indicated[strings.ToLower(r.Cell(s.indicator))]
		}
		v, err := s.numbers.read(r, c.index)
		if err == nil && !v.Defined() && c.spare != none {
			v, err = s.numbers.read(r, c.spare)
		}
		if err == nil && v.Defined() {
			err = s.store(r, c.index, p, m, day, v.Float())
		}
		if err != nil {
			return err
		}
		if c.running != none && day != 0 {
			p.freshTrack(m).noteRunning(day, v.Or(0), r.Cell(c.running), s.numbers.mark)
		}
	}
	return nil
}

func (s *scanner) store(r table.Row, column int, p *part, m measure, day series.Day, x float64) error {
	t, g := p.freshTrack(m), s.grid
	if day == 0 {
		t.opening += x
		s.undated[m] += x
		return nil
	}
	if day < g.days.first || day > g.days.last {
		if err := s.widen(r, column, day); err != nil {
			return err
		}
	}
	if x != float64(int64(x)) && !s.fractions {
		s.fractions = true
		s.data.warn("Not all counts are whole numbers (%s has %s); check that they are counts, and not rates or averages.", s.at(r.Number, column), series.Of(x))
	}
	if (x == -99 || x == -999 || x == -9999) && s.publisher.own() && !s.coded {
		s.coded = true
		s.data.warn("%s has %s, which is read as a correction; if it stands for no data, empty such cells.", s.at(r.Number, column), series.Of(x))
	}
	if before := t.at(day); before.Defined() {
		switch {
		case s.shape == lineList, s.options.Duplicates == addDuplicates:
			x += before.Float()
		case s.options.Duplicates != lastDuplicate:
			return s.duplicate(r, column, day)
		}
	}
	s.holds[m], s.first = true, min(cmp.Or(s.first, day), day)
	if err := g.put(t, day, x); err != nil {
		return fmt.Errorf("%s: %w", s.At(r.Number), err)
	}
	return nil
}

// widen takes in a day that is the oldest or the newest so far.
func (s *scanner) widen(r table.Row, column int, day series.Day) error {
	g, at := s.grid, s.At(r.Number)
	if s.shape == daysAcross {
		at = s.at(s.header.Number, column)
	}
	if g.days.add(day); day == g.days.first {
		g.oldest = at
	}
	if day == g.days.last {
		g.newest = at
	}
	if g.days.days() > maxYears*366 {
		return fmt.Errorf("the dates run from %s (%s) to %s (%s), and the limit is %d years; correct the year that is mistyped", g.days.first, g.oldest, g.days.last, g.newest, maxYears)
	}
	return nil
}

// populationOf keeps the newest population of a part.
func (s *scanner) populationOf(r table.Row, p *part, day series.Day) error {
	if p.population > 0 && day < p.populationDay {
		return nil
	}
	people, err := s.populations.population(r, s.population)
	if people > 0 {
		p.population, p.populationDay = people, day
	}
	return err
}
