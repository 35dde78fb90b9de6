package source

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"epigram/internal/place"
	"epigram/internal/series"
)

// worldLabel matches the folded names of aggregates among countries.
var worldLabel = regexp.MustCompile(`\bincome\b|\bexcl\b|^(?:eu ?eea|eu ?\d\d|european union)\b`)

// isAggregateName reports whether a name says that it is a total of regions.
func isAggregateName(name string, amongCountries bool) bool {
	folded := fold(name)
	if totalLabel.MatchString(folded) {
		return true
	}
	_, group := place.Group(name)
	_, country := place.ByName(name)
	return amongCountries && !country && (group || worldLabel.MatchString(folded))
}

// markHiddenAggregate finds a total that goes by its own name, such as "Spain"
// among Spain's regions: the largest series, if it is the sum of the others.
func (r *reader) markHiddenAggregate(regions []*region, countries bool) {
	regions = slices.DeleteFunc(slices.Clone(regions), func(region *region) bool { return region.Aggregate })
	var all [][]series.Value
	for _, region := range regions {
		all = append(all, region.Cases)
	}
	const fewest = 3
	if len(all) < fewest {
		return
	}
	i, off, values := largestAgainstRest(all)
	_, country := place.ByName(regions[i].Name)
	// Made-up data add up by chance, so a nameless total must do so for long.
	if country && !countries && off <= 0.1 && values > 0 || off <= 0.001 && (len(all) > fewest && values >= 7 || values >= 20) {
		regions[i].Aggregate = true
		r.data.warn("%s is the sum of the other regions, so it is treated as their total and not ranked with them.", regions[i].Name)
	}
}

// largestAgainstRest returns the largest of some series, how far it is from the
// sum of the others as a share of its size, and how many different counts it has.
func largestAgainstRest(all [][]series.Value) (largest int, off float64, values int) {
	sum := make([]float64, len(all[0]))
	size := 0.0
	for i, counts := range all {
		total := 0.0
		for day, v := range counts {
			sum[day] += v.Or(0)
			total += v.Or(0)
		}
		if total > size {
			largest, size = i, total
		}
	}
	seen := map[float64]bool{}
	for day, v := range all[largest] {
		off += math.Abs(sum[day] - 2*v.Or(0))
		if v.Or(0) != 0 {
			seen[v.Float()] = true
		}
	}
	return largest, off / max(size, 1), len(seen)
}

// markHiddenTotal finds, among the parts of a region, a total with an empty or
// unusual label.
func markHiddenTotal(parts []*part, m measure) {
	const fewest, most = 3, 200
	if len(parts) < fewest || len(parts) > most || len(parts[0].labels) != 1 || slices.ContainsFunc(parts, func(p *part) bool { return p.totals != 0 }) {
		return
	}
	var days span
	for _, p := range parts {
		if t := p.tracks[m]; t.first != 0 {
			days.add(t.first)
			days.add(t.last)
		}
	}
	var all [][]series.Value
	for _, p := range parts {
		p.tracks[m].resize(days)
		all = append(all, p.tracks[m].values)
	}
	i, off, values := largestAgainstRest(all)
	if _, band := parseBand(parts[i].age); off == 0 && !band && (values >= 7 || values > 0 && parts[i].labels[0] == "") {
		parts[i].totals = 1
	}
}

// checkAgeBands refuses bands that overlap, such as 60+ beside 60-69.
func checkAgeBands(a *area, parts []*part, m measure) error {
	type banded struct {
		band
		*part
	}
	groups := map[string][]banded{}
	for _, p := range parts {
		b, ok := parseBand(p.age)
		if !ok {
			continue
		}
		others := strings.Join(slices.DeleteFunc(slices.Clone(p.labels), func(label string) bool { return label == strings.ToLower(p.age) }), "\x00")
		for _, q := range groups[others] {
			// Bands such as 0-10 and 10-20 share an end and no people.
			if t, u := p.tracks[m], q.tracks[m]; b.from < q.to && q.from < b.to && t.first <= u.last && u.first <= t.last {
				return fmt.Errorf("the age bands %q and %q of %s overlap, so they cannot be added up; keep one band with where, or remove the rows of one", q.age, p.age, a.name)
			}
		}
		groups[others] = append(groups[others], banded{b, p})
	}
	return nil
}
