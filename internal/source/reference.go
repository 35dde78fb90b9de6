package source

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"epigram/internal/table"
)

// readReference reads a file of populations or ages with read, from the first
// sheet that it can; one that is named as wanted is tried first.
func (r *reader) readReference(f *File, wanted *regexp.Regexp, read func(*sheet) ([]*entry, error)) (*register, error) {
	tables, err := table.Open(f.Name, f.Data, r.options.Encoding)
	if err != nil {
		return nil, err
	}
	return registerOf(tables, wanted, read)
}

func registerOf(tables []*table.Table, wanted *regexp.Regexp, read func(*sheet) ([]*entry, error)) (*register, error) {
	if i := slices.IndexFunc(tables, func(t *table.Table) bool { return wanted.MatchString(key(t.Sheet)) }); i > 0 {
		tables[0], tables[i] = tables[i], tables[0]
	}
	var problem error
	for _, t := range tables {
		s, err := openSheet(t, referenceScore)
		var entries []*entry
		if err == nil {
			entries, err = read(s)
		}
		if err == nil && len(entries) == 0 {
			err = fmt.Errorf("%s: there is a header and no rows of figures below it", t.At(s.header.Number))
		}
		if err == nil {
			return newRegister(entries), nil
		}
		problem = cmp.Or(problem, err)
	}
	return nil, problem
}

// referenceScore says how much a row looks like the header of such a file.
func referenceScore(row, next table.Row) int {
	if row.Filled() < 2 && next.Filled() > 1 {
		return -1
	}
	score, numbers := 0, 0
	for _, cell := range row.Cells {
		_, band := parseBand(cell)
		switch k := key(cell); {
		case table.IsNumber(cell):
			numbers++
		case band, isKnownHeading(k), nameHeading.MatchString(k):
			score += 2
		}
	}
	switch {
	case numbers > 0 && !isPlaceHeading(key(row.Cell(0))):
		return 0
	case slices.ContainsFunc(next.Cells, table.IsNumber) && slices.ContainsFunc(row.Cells, func(c string) bool { return !table.Missing(c) }):
		score += 3
	}
	return score
}

// placeColumns are the columns that name a place in such a file.
type placeColumns struct {
	name, code, parent int
	// lookup marks JHU's table of all countries, states and counties.
	lookup bool
}

var periodHeading = whole(`periodo?|time|timeperiod|date|fecha`)

func (s *sheet) placeColumns() (placeColumns, error) {
	p := placeColumns{name: none, code: none, parent: none}
	if s.column("combinedkey") != none && s.column("admin2") != none {
		return placeColumns{name: s.column("admin2"), code: s.column("fips"), parent: s.column("provincestate"), lookup: true}, nil
	}
	if codes := s.columns(isCodeHeading); len(codes) > 0 {
		p.code = codes[0]
	}
	names := s.columns(func(k string) bool { return isPlaceHeading(k) || nameHeading.MatchString(k) })
	if len(names) == 0 {
		for i, k := range s.keys {
			if !isKnownHeading(k) && s.textual(i) {
				names = append(names, i)
				break
			}
		}
	}
	size := func(c int) int {
		seen := map[string]bool{}
		for _, r := range s.sample {
			seen[r.Cell(c)] = true
		}
		return len(seen)
	}
	slices.SortStableFunc(names, func(a, b int) int { return size(b) - size(a) })
	if p.name = p.code; len(names) > 0 {
		p.name = names[0]
	}
	if len(names) > 1 && size(names[1]) > 1 && !countryHeading.MatchString(s.keys[p.name]) {
		p.parent = names[1]
	}
	if p.name == none {
		return p, fmt.Errorf(`%s: there is no column of regions (it has %s); head one "region"`, s.At(s.header.Number), list(s.headings()))
	}
	return p, nil
}

func (p placeColumns) entry(s *sheet, r table.Row) *entry {
	e := &entry{name: tidy(r.Cell(p.name)), code: strings.Clone(r.Cell(p.code)), parent: tidy(r.Cell(p.parent))}
	if p.lookup && e.name == "" {
		country := tidy(r.Cell(s.column("countryregion")))
		if e.name, e.parent = e.parent, country; e.name == "" {
			e.name, e.parent, e.code, e.country = country, "", strings.Clone(r.Cell(s.column("iso2"))), true
		}
	}
	e.name = cmp.Or(e.name, e.code)
	return e
}

// figure is one row of a long file of populations.
type figure struct {
	row               int
	age, sex          string
	allAges, allSexes bool
	period            string
	people            float64
}

// eachFigures reads a file with a row per place, or per place, age, sex and
// year. It visits each place with its rows for the newest year and, where the
// file has a total of the sexes, for that total.
func (r *reader) eachFigures(s *sheet, value int, shares bool, visit func(*entry, []figure) error) ([]*entry, error) {
	p, err := s.placeColumns()
	if err != nil {
		return nil, err
	}
	age, sex, period := s.first(ageHeading), s.first(sexHeading), max(s.first(yearHeading), s.first(periodHeading))
	n := referenceNumbers(s, r.data, []int{value}, r.options.DecimalMark, shares)
	if !shares {
		n.scaleBy(s.header.Cell(value), s.title)
	}
	var entries []*entry
	figures, byID := map[*entry][]figure{}, map[string]*entry{}
	err = s.body(func(row table.Row) error {
		if isNote(row) || row.Filled() == 1 {
			return nil
		}
		if err := s.checkWidth(row, p.name); err != nil {
			return err
		}
		people, err := n.population(row, value)
		e := p.entry(s, row)
		if err != nil || e.name == "" || table.Missing(row.Cell(value)) {
			return err
		}
		id := e.id()
		if byID[id] == nil {
			byID[id], entries = e, append(entries, e)
		}
		f := figure{row: row.Number, age: row.Cell(age), sex: fold(row.Cell(sex)), period: row.Cell(period), people: people}
		f.allAges, f.allSexes = isTotal(f.age, "age"), isTotal(f.sex, "sex")
		figures[byID[id]] = append(figures[byID[id]], f)
		return nil
	})
	for _, e := range entries {
		if err != nil {
			break
		}
		var rows []figure
		if rows, err = r.latest(s, figures[e]); err == nil {
			err = visit(e, rows)
		}
		if errors.Is(err, errRepeated) {
			err = fmt.Errorf("%s: %s has %w; keep one", s.At(rows[0].row), quote(e.name), err)
		}
	}
	return entries, err
}

var errRepeated = errors.New("a second, different figure")

// latest keeps the rows of the newest period, each once. With errRepeated it
// returns the row at fault.
func (r *reader) latest(s *sheet, all []figure) ([]figure, error) {
	when := func(f figure) string {
		if day, err := table.ParseDate(f.period, table.DMY); err == nil {
			return day.String()
		}
		return f.period
	}
	newest := slices.MaxFunc(all, func(a, b figure) int { return cmp.Compare(when(a), when(b)) }).period
	bothSexes := slices.ContainsFunc(all, func(f figure) bool { return f.period == newest && f.allSexes })
	var kept []figure
	for _, f := range all {
		if f.period != newest {
			r.data.say("%s has several years; each region's newest is used.", s)
			continue
		}
		i := slices.IndexFunc(kept, func(k figure) bool { return k.age == f.age && k.sex == f.sex })
		if i >= 0 && kept[i].people != f.people {
			return []figure{f}, errRepeated
		}
		if i < 0 && f.allSexes == bothSexes {
			kept = append(kept, f)
		}
	}
	return kept, nil
}
