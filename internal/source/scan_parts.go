package source

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"epigram/internal/series"
	"epigram/internal/setting"
	"epigram/internal/table"
)

const (
	// unassigned is the region of counts that name none. It keeps totals whole.
	unassigned = "Unassigned"
	// wholeArea is the one region of a table that names none.
	wholeArea = "Whole area"
)

// identity appends the cells that tell a row's part from the others.
func (s *scanner) identity(id []byte, r table.Row) []byte {
	for _, c := range [...]int{s.region, s.code, s.parent} {
		id = append(append(id, r.Cell(c)...), 0)
	}
	for _, c := range s.strata {
		id = append(append(id, r.Cell(c)...), 0)
	}
	return id
}

// partsOf returns the part that a row counts for, or with regions across, one
// for each column of counts.
func (s *scanner) partsOf(r table.Row) ([]*part, error) {
	s.id = s.identity(s.id[:0], r)
	if parts, ok := s.parts[string(s.id)]; ok {
		return parts, nil
	}
	name, code, parent := s.names(r)
	names := []string{name}
	if s.shape == regionsAcross {
		names = nil
		for _, c := range s.counts {
			names = append(names, tidy(c.region))
		}
	}
	var parts []*part
	for _, name := range names {
		a, err := s.grid.area(name, code, parent)
		if err != nil {
			return nil, err
		}
		parts = append(parts, s.partOf(a, r))
	}
	s.parts[string(s.id)] = parts
	return parts, nil
}

func (s *scanner) names(r table.Row) (name, code, parent string) {
	name, code, parent = tidy(r.Cell(s.region)), strings.Clone(r.Cell(s.code)), tidy(r.Cell(s.parent))
	if code != "NA" && table.Missing(code) {
		code = ""
	}
	if s.code != none && s.keys[s.code] == "fips" {
		if code = codeKey(code); len(code) == 4 { // a county's has five digits
			code = "0" + code
		}
	}
	switch p := s.publisher; {
	case s.region == none:
		name = cmp.Or(s.area, wholeArea)
	case name == "" && parent != "" && p.format == "jhu":
		name, parent = parent, ""
	case name == "" && code != "":
		name = code
	case name == "":
		name = unassigned
	case p.names != nil && s.usualRegion():
		name = p.names(name)
	case p.qualified && parent != "":
		// The combined key is the truer name: New York City, not New York.
		label, _, _ := strings.Cut(r.Cell(s.column("combinedkey")), ",")
		name = cmp.Or(tidy(label), name) + ", " + parent
	}
	return name, code, parent
}

func (s *scanner) partOf(a *area, r table.Row) *part {
	p := &part{}
	for i, c := range s.strata {
		label := strings.Clone(r.Cell(c))
		p.labels = append(p.labels, strings.ToLower(label))
		switch k := s.keys[c]; {
		case isTotal(label, k):
			p.totals |= 1 << i
		case ageHeading.MatchString(k):
			p.age = label
		case isPlaceHeading(k):
			p.place = label
		}
	}
	id := strings.Join(p.labels, "\x00")
	if a.byLabels[id] == nil {
		a.byLabels[id], a.parts = p, append(a.parts, p)
	}
	return a.byLabels[id]
}

// isTotal reports whether a label under a heading stands for all the others.
func isTotal(label, headingKey string) bool {
	const nearlyAll = 99
	if b, ok := parseBand(label); ok && ageHeading.MatchString(headingKey) {
		return b.from == 0 && b.to >= nearlyAll
	}
	folded := fold(label)
	return totalLabel.MatchString(folded) || folded == "t" && sexHeading.MatchString(headingKey)
}

// duplicate explains a second count for one region and day, by what the two rows differ in.
func (s *scanner) duplicate(r table.Row, column int, day series.Day) error {
	const fix = `remove one, or set duplicates to "add" or "last"`
	second := r
	second.Cells = slices.Clone(r.Cells)
	dayOf := func(r table.Row) series.Day { day, _ := s.dates.day(s.dates.text(r)); return day } // both rows were read before
	var first table.Row
	err := s.body(func(r table.Row) error {
		if r.Number < second.Number && (!s.keeps(r) || !strings.EqualFold(string(s.identity(nil, r)), string(s.id)) ||
			dayOf(r) != dayOf(second) || r.Cell(s.indicator) != second.Cell(s.indicator)) {
			return nil
		}
		first = r
		return table.ErrStop
	})
	if err != nil {
		return err
	}
	what := day.String()
	if name := second.Cell(s.region); name != "" {
		what = quote(name) + " on " + what
	} else if s.region != none {
		return fmt.Errorf("%s: the region is missing, here and in another row for %s; fill it in on every row", s.at(second.Number, s.region), day)
	} else if s.shape != regionsAcross {
		what += " and no column names a region"
	}
	if first.Number == second.Number {
		return fmt.Errorf("%s: this is a duplicate count for %s, which another row or column has too; %s", s.at(second.Number, column), what, fix)
	}
	for c := range s.keys {
		if !s.taken(c) && !strings.EqualFold(first.Cell(c), second.Cell(c)) && s.textual(c) && !noteHeading.MatchString(s.keys[c]) {
			if s.region == none && s.options.Format == "" && s.shape == regionsAcross {
				return setting.Bad("columns.region", "%s: rows %d and %d are both for %s and differ in column %s (%s and %s); if it holds the regions, name it and columns.cases, or else list it in sum_over or keep one value with where",
					s.layout, first.Number, second.Number, what, s.label(c), quote(first.Cell(c)), quote(second.Cell(c)))
			}
			return setting.Bad("where."+s.header.Cells[c], "%s: rows %d and %d are both for %s and differ in column %s (%s and %s); keep one value, or list the column in sum_over to add them up",
				s.layout, first.Number, second.Number, what, s.label(c), quote(first.Cell(c)), quote(second.Cell(c)))
		}
	}
	return fmt.Errorf("%s: this is a duplicate of row %d, as both are for %s; %s", s.At(second.Number), first.Number, what, fix)
}

// merge joins this table's tracks to those of the tables before it. They may
// overlap where they agree.
func (s *scanner) merge() error {
	for _, a := range s.grid.areas {
		for _, p := range a.parts {
			for m, fresh := range p.fresh {
				if p.tracks[m] == nil {
					p.tracks[m] = fresh
				} else if fresh != nil {
					if err := s.join(a, measure(m), p.tracks[m], fresh); err != nil {
						return err
					}
				}
			}
			p.fresh = [measures]*track{}
		}
	}
	return nil
}

func (s *scanner) join(a *area, m measure, t, fresh *track) error {
	overlap := false
	for day, x := range fresh.all() {
		before := t.at(day)
		switch {
		case !before.Defined(), s.options.Duplicates == lastDuplicate:
		case s.options.Duplicates == addDuplicates:
			x += before.Float()
		case s.shape == lineList:
			return fmt.Errorf(`%s and an earlier file both list cases of %s on %s; set duplicates to "add" if they are different cases, or else to "last"`, s.layout, a.name, day)
		case before.Float() != x:
			return fmt.Errorf(`%s gives %s %s for %s on %s, and an earlier file gives %s; if it counts something else, put "deaths" or "recovered" in its name or add a column of regions, or else set duplicates to "last" or "add"`,
				s.layout, series.Of(x), m, a.name, day, before)
		}
		overlap = overlap || before.Defined() && s.options.Duplicates != addDuplicates
		if err := s.grid.put(t, day, x); err != nil {
			return fmt.Errorf("%s: %w", s.layout, err)
		}
	}
	if overlap {
		t.opening = 0 // two versions of one file have the same undated counts
	}
	t.opening += fresh.opening
	if fresh.runningSpan.first != 0 {
		if t.runningSpan.add(fresh.runningSpan.first); t.runningSpan.first == fresh.runningSpan.first {
			t.running[0] = fresh.running[0]
		}
		if t.runningSpan.add(fresh.runningSpan.last); t.runningSpan.last == fresh.runningSpan.last {
			t.running[1] = fresh.running[1]
		}
	}
	return nil
}
