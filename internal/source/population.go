package source

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"epigram/internal/place"
	"epigram/internal/series"
	"epigram/internal/table"
)

// addPopulations takes each from the file, or else from the data's own column,
// or else, for a country, from the built-in table.
func (r *reader) addPopulations(regions []*region, f *File) error {
	reg, from, err := r.populationRegister(f)
	if err != nil {
		return err
	}
	found := reg.match(regions)
	var fromFile, fromData, builtIn int
	var without, exceeded []string
	for _, region := range regions {
		e := found[region]
		if e == nil {
			e = &entry{population: reg.sumOfPlaces(region.area)}
		} else if !region.Country && !region.Aggregate && key(region.Name) == key(e.code) {
			region.Name, region.Code = e.name, region.Name // the counts have only the code
		}
		country, _ := place.ByCode(region.Code)
		switch own := region.area.population(); {
		case e.population > 0:
			region.Population = e.population
			fromFile++
		case own > 0:
			region.Population = own
			fromData++
		case region.Country && country.Population > 0:
			region.Population = country.Population
			builtIn++
		case !region.Aggregate && region.Name != unassigned:
			without = append(without, region.Name)
		}
		if region.Population > 0 && region.total() > region.Population {
			exceeded = append(exceeded, region.Name)
		}
	}
	var sources []string
	if fromFile > 0 {
		sources = append(sources, fmt.Sprintf("%s from %s", number(fromFile), from))
	}
	if fromData > 0 {
		sources = append(sources, number(fromData)+" from the data's own column")
	}
	if builtIn > 0 {
		sources = append(sources, number(builtIn)+" from the built-in table, by "+place.Credit)
	}
	if len(sources) > 0 {
		r.data.say("Populations: %s.", strings.Join(sources, "; "))
	}
	if len(without) > 0 {
		r.data.warn("No population, and so no rates or risk level, for %s: %s.", plural(len(without), "region"), list(without))
	}
	if len(exceeded) > 0 {
		r.data.warn("There are more cases than people in %s; check that the populations are not in thousands, and the counts not cumulative.", list(exceeded))
	}
	// A table of the whole world has many names to spare, and none of them is news.
	if spare := reg.unmatched(); len(spare) > 0 && fromFile < len(regions) && len(spare) <= 100 {
		r.data.warn("Names in %s that match no region: %s.", from, list(spare))
	}
	return nil
}

// populationRegister reads the file, or else a sheet of populations that came
// with the counts. from names it.
func (r *reader) populationRegister(f *File) (reg *register, from string, err error) {
	if f != nil {
		reg, err = r.readReference(f, populationHeading, r.populations)
		return reg, f.Name, err
	}
	if r.people != nil {
		if reg, err = registerOf([]*table.Table{r.people}, populationHeading, r.populations); err == nil {
			return reg, r.people.String(), nil
		}
		r.data.warn("The populations were not read: %v.", err)
	}
	return newRegister(nil), "", nil
}

// population returns what the data's own column gives: one figure if all parts
// repeat it, or else their sum.
func (a *area) population() float64 {
	sums := map[uint]float64{}
	var figures []float64
	var widest uint
	places := false
	for _, p := range a.parts {
		if p.population > 0 {
			sums[p.totals] += p.population
			widest, places = max(widest, p.totals), places || p.place != ""
			figures = append(figures, p.population)
		}
	}
	if len(figures) > 0 && slices.Min(figures) == slices.Max(figures) && !places {
		return figures[0]
	}
	return sums[widest]
}

// sumOfPlaces adds up the populations of the smaller places that make up an
// area. It is 0 unless the file has them all.
func (reg *register) sumOfPlaces(a *area) float64 {
	sum, seen := 0.0, map[string]bool{}
	for _, p := range a.parts {
		if unknownLabel.MatchString(fold(p.place)) || seen[key(p.place)] {
			continue
		}
		seen[key(p.place)] = true
		found := reg.index[clue{byName, key(p.place)}]
		if len(found) != 1 || found[0].parent != "" {
			return 0
		}
		found[0].matched = true
		sum += found[0].population
	}
	return sum
}

// population reads a number of people, or a share of them; 0 is not known.
func (n *numbers) population(r table.Row, column int) (float64, error) {
	if cell, percent := strings.CutSuffix(r.Cell(column), "%"); percent && !n.people {
		r.Cells[column] = strings.TrimSpace(cell)
	}
	v, err := n.read(r, column)
	if n.scale > 0 && v.Or(0) > 0 {
		const world = 1e10
		people := math.Round(v.Float() * n.scale)
		if people > world {
			return 0, fmt.Errorf("%s: %s times %s, as the heading or title has it, is more people than there are; correct one of them", n.sheet.at(r.Number, column), v, number(n.scale))
		}
		return people, nil
	}
	if x := v.Or(0); x < 0 || n.people && x < 1000 && x != math.Trunc(x) {
		return 0, fmt.Errorf("%s: %s is not a number of people; write it in full, or put \"in thousands\" or \"in millions\" in the heading", n.sheet.at(r.Number, column), series.Of(x))
	}
	return v.Or(0), err
}

// scaleWords find "(thousands)", "en miles" and "x 1,000", and not "per 1,000" or "square miles".
var scaleWords = regexp.MustCompile(`(?i)(?:\b(?:in|en|em|w|x|pop|population)[ _]?|[(\[×] ?|[,:-] |_)(?:(thousand|tausend|milliers|miles|milhares|migliaia|tys\b|1[ .,']?000s?\b|['’]?000s?\b)|mill?i?on|milh|mio\b)`)

// scaleBy takes the unit of populations from the first text that gives one.
func (n *numbers) scaleBy(texts ...string) {
	for _, text := range texts {
		if m := scaleWords.FindStringSubmatch(text); m != nil {
			unit := "thousands"
			if n.scale, n.people = 1e3, false; m[1] == "" {
				n.scale, unit = 1e6, "millions"
			}
			n.data.say("The populations in %s are in %s.", n.sheet, unit)
			return
		}
	}
}

// populations reads a sheet with a row per region, or with the regions across.
func (r *reader) populations(s *sheet) ([]*entry, error) {
	if len(s.keys) >= 2 && table.IsNumber(s.header.Cells[len(s.keys)-1]) && !isKnownHeading(s.keys[0]) {
		s = s.headless()
	}
	value, err := s.valueColumn()
	if err != nil {
		return nil, err
	}
	if value == none {
		return r.populationsAcross(s)
	}
	return r.eachFigures(s, value, false, func(e *entry, rows []figure) error {
		allAges := slices.ContainsFunc(rows, func(f figure) bool { return f.allAges })
		for _, f := range rows {
			if f.allAges == allAges {
				e.population += f.people
			}
		}
		return nil
	})
}

// headless takes the first row for data: names, then populations.
func (s *sheet) headless() *sheet {
	header := table.Row{Number: s.header.Number - 1, Cells: make([]string, len(s.keys))}
	last := len(s.keys) - 1
	header.Cells[0], header.Cells[last-1], header.Cells[last] = "code", "region", "population"
	return &sheet{Table: s.Table, header: header, keys: header.Cells, sample: append([]table.Row{s.header}, s.sample...)}
}

// valueColumn finds the populations in a long table. It returns none for a
// table that has them across one row.
func (s *sheet) valueColumn() (int, error) {
	var figures []int
	for i, k := range s.keys {
		if !isKnownHeading(k) && !periodHeading.MatchString(k) && k != "" && s.numeric(i) {
			figures = append(figures, i)
		}
	}
	named := slices.DeleteFunc(s.columns(populationHeading.MatchString), s.textual)
	rows := s.figureRows()
	newest := func(a, b int) int { return strings.Compare(s.keys[a], s.keys[b]) }
	years := len(figures) > 0 && !slices.ContainsFunc(figures, func(c int) bool { return !yearKey.MatchString(s.keys[c]) })
	switch total := slices.IndexFunc(figures, func(c int) bool { return s.keys[c] == "total" }); {
	case len(named) > 0:
		return slices.MaxFunc(named, newest), nil
	case len(rows) == 0:
		return none, fmt.Errorf("%s: there is a header and no rows of figures below it", s.At(s.header.Number))
	case len(rows) == 1 && !years && (len(figures) > 1 || len(s.keys) == 1):
		return none, nil
	case yearHeading.MatchString(s.keys[0]) && len(figures) > 1 && !slices.ContainsFunc(s.keys, isPlaceHeading) && !s.textual(1):
		return none, nil
	case years:
		return slices.MaxFunc(figures, newest), nil
	case len(figures) == 1:
		return figures[0], nil
	case total >= 0 && slices.ContainsFunc(s.keys, isPlaceHeading):
		return figures[total], nil
	}
	return none, fmt.Errorf(`%s: there is no column of populations that epigram knows (it has %s); head one "population"`, s.At(s.header.Number), list(s.headings()))
}

func (s *sheet) figureRows() []table.Row {
	return slices.DeleteFunc(slices.Clone(s.sample), func(r table.Row) bool { return isNote(r) || !slices.ContainsFunc(r.Cells, table.IsNumber) })
}

var yearKey = whole(`(?:19|20)\d\d`)

func (r *reader) populationsAcross(s *sheet) ([]*entry, error) {
	// Several rows are several years.
	row := slices.MaxFunc(s.figureRows(), func(a, b table.Row) int { return strings.Compare(a.Cell(0), b.Cell(0)) })
	if err := s.checkWidth(row, 0); err != nil {
		return nil, err
	}
	var columns []int
	for i, heading := range s.header.Cells {
		if label := i == 0 && !table.IsNumber(row.Cell(i)); heading != "" && !label && !isCalendarHeading(s.keys[i]) && !noteHeading.MatchString(s.keys[i]) {
			columns = append(columns, i)
		}
	}
	n := referenceNumbers(s, r.data, columns, r.options.DecimalMark, false)
	n.scaleBy(row.Cell(0), s.title)
	var entries []*entry
	for _, c := range columns {
		people, err := n.population(row, c)
		if err != nil {
			return nil, err
		}
		entries = append(entries, &entry{name: tidy(s.header.Cells[c]), population: people})
	}
	return entries, nil
}
