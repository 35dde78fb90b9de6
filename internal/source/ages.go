package source

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"epigram/internal/series"
	"epigram/internal/table"
)

// band is the ages from one to another, both included.
type band struct{ from, to int }

const oldest = 200

var (
	bandWords  = regexp.MustCompile(`^(?:aged?|y|entre|de)[ _]*|[ _]*(?:years?(?: old)?|yrs?|y|años|anni|ans|jahre)\b`)
	closedBand = whole(`(\d{1,3})[ _]*(?:-|–|—|_| |to|a|i|bis|à)[ _]*(\d{1,3})`)
	openBand   = whole(`(?:>=?|≥|over|_?ge) ?(\d{1,3})|(\d{1,3})[ _]*(?:\+|plus|(?:and|or) (?:over|older|more|above)|y más|e più|et plus)`)
	lowBand    = whole(`(?:<|under|_?lt) ?(\d{1,3})`)
)

// parseBand reads 0-9, 10 to 19, <5, 80+ and "80 and over".
func parseBand(label string) (band, bool) {
	if !strings.ContainsAny(label, "0123456789") || table.IsNumber(label) {
		return band{}, false
	}
	label = bandWords.ReplaceAllString(strings.ToLower(label), "")
	age := func(digits string) int { n, _ := strconv.Atoi(digits); return n } // the patterns let only digits through
	if m := closedBand.FindStringSubmatch(label); m != nil {
		return band{age(m[1]), age(m[2])}, age(m[1]) <= age(m[2])
	}
	if m := openBand.FindStringSubmatch(label); m != nil {
		return band{age(m[1] + m[2]), oldest}, true
	}
	if m := lowBand.FindStringSubmatch(label); m != nil {
		return band{0, age(m[1]) - 1}, true
	}
	return band{}, false
}

// addAges gives the regions their age structure.
func (r *reader) addAges(regions []*region, f *File) error {
	if f == nil {
		return nil
	}
	reg, err := r.readReference(f, ageHeading, r.ages)
	if err != nil {
		return err
	}
	found := reg.match(regions)
	if len(found) == 0 {
		r.data.warn("No name in %s matches a region: %s.", f.Name, list(reg.unmatched()))
		return nil
	}
	var gapped []string
	for _, region := range regions {
		if e := found[region]; e != nil {
			if region.Ages = e.ages; e.ages == nil {
				gapped = append(gapped, region.Name)
			}
		}
	}
	r.data.say("Age structures: %s from %s.", number(len(found)-len(gapped)), f.Name)
	if len(gapped) > 0 {
		r.data.warn("The age bands in %s do not cover every age once, and are not used, for %s.", f.Name, list(gapped))
	}
	if spare := reg.unmatched(); len(spare) > 0 && len(found) < len(regions) {
		r.data.warn("Names in %s that match no region: %s.", f.Name, list(spare))
	}
	return nil
}

// ages reads a sheet with a column per band, or a row per region and band.
func (r *reader) ages(s *sheet) ([]*entry, error) {
	var columns []int
	for i, heading := range s.header.Cells {
		if _, ok := parseBand(heading); ok {
			columns = append(columns, i)
		}
	}
	if len(columns) > 1 {
		return r.agesAcross(s, columns)
	}
	value, err := s.valueColumn()
	if err != nil || value == none || s.first(ageHeading) == none {
		return nil, fmt.Errorf("%s: there are no age bands (it has %s); give a column for each, such as 0-9 and 80+, or the columns region, age and population", s.At(s.header.Number), list(s.headings()))
	}
	return r.eachFigures(s, value, !populationHeading.MatchString(s.keys[value]), func(e *entry, rows []figure) error {
		shares := map[band]float64{}
		for _, f := range rows {
			b, ok := parseBand(f.age)
			if year, err := strconv.Atoi(f.age); err == nil && year >= 0 && year < oldest {
				b, ok = band{year, year}, true
			}
			if ok {
				shares[b] += f.people
			} else if !f.allAges && !unknownLabel.MatchString(fold(f.age)) {
				return fmt.Errorf("%s: %s is not an age band; write it as 10-19 or 80+", s.at(f.row, s.first(ageHeading)), quote(f.age))
			}
		}
		e.ages = ageStructure(shares)
		return nil
	})
}

func (r *reader) agesAcross(s *sheet, columns []int) ([]*entry, error) {
	p, err := s.placeColumns()
	if err != nil {
		return nil, err
	}
	n := referenceNumbers(s, r.data, columns, r.options.DecimalMark, true)
	var entries []*entry
	seen := map[string]bool{}
	err = s.body(func(row table.Row) error {
		if isNote(row) || row.Filled() == 1 {
			return nil
		}
		if err := s.checkWidth(row, p.name); err != nil {
			return err
		}
		e, shares := p.entry(s, row), map[band]float64{}
		for _, c := range columns {
			share, err := n.population(row, c)
			if err != nil {
				return err
			}
			if b, _ := parseBand(s.header.Cells[c]); !table.Missing(row.Cell(c)) {
				shares[b] += share
			}
		}
		if e.name == "" && len(shares) == 0 {
			return nil
		}
		if e.name == "" {
			return fmt.Errorf("%s: the region is missing; fill it in, or remove the row", s.at(row.Number, p.name))
		}
		if seen[e.id()] {
			return fmt.Errorf("%s: %s has a second row; keep one", s.At(row.Number), quote(e.name))
		}
		seen[e.id()], entries = true, append(entries, e)
		e.ages = ageStructure(shares)
		return nil
	})
	return entries, err
}

// ageStructure returns nil unless the bands cover every age once.
func ageStructure(shares map[band]float64) []series.AgeBand {
	const old = 90
	var ages []series.AgeBand
	next, sum := 0, 0.0
	for _, b := range slices.SortedFunc(maps.Keys(shares), func(a, b band) int { return a.from - b.from }) {
		if b.from != next && b.from != next-1 { // 0-10 and 10-20 share an end
			return nil
		}
		ages = append(ages, series.AgeBand{From: b.from, Share: shares[b]})
		next, sum = b.to+1, sum+shares[b]
	}
	if next < old || sum == 0 {
		return nil
	}
	return ages
}
