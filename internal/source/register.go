package source

import (
	"slices"
	"strings"

	"epigram/internal/place"
	"epigram/internal/series"
)

// entry is one place in a file of populations or ages.
type entry struct {
	name, code, parent string
	// country is set where the file says that the place is one, so that a state
	// of the same name cannot take its figures.
	country    bool
	population float64
	ages       []series.AgeBand
	matched    bool
}

// id is equal for the rows of one place.
func (e *entry) id() string { return fold(e.name) + "\x00" + e.code + "\x00" + e.parent }

// register finds the entries of regions whose names are spelt differently.
type register struct {
	entries []*entry
	index   map[clue][]*entry
}

// clue is one way to know a place. The surer ones come first.
type clue struct {
	kind int
	text string
}

const (
	byNameInParent = iota
	byName
	byCountry
	byWords
	byCode
	byShortName
	clueKinds
)

func newRegister(entries []*entry) *register {
	reg := &register{entries: entries, index: map[clue][]*entry{}}
	for _, e := range entries {
		clues := []clue{{byName, key(e.name)}, {byWords, place.Key(e.name)}, {byCode, codeKey(e.code)}, {byShortName, key(shortName(e.name))}}
		if e.parent != "" {
			clues = append(clues, clue{byNameInParent, key(e.name + e.parent)})
		} else if country, ok := e.asCountry(); ok {
			clues = append(clues, clue{byCountry, country.Code})
		}
		for _, c := range clues {
			if c.text != "" {
				reg.index[c] = append(reg.index[c], e)
			}
		}
	}
	return reg
}

func (e *entry) asCountry() (place.Country, bool) {
	if country, ok := place.Find(e.name); ok {
		return country, true
	}
	return place.ByCode(e.code)
}

// shortName is "Madrid" for "Madrid, Comunidad de" and for "13 Madrid".
func shortName(name string) string {
	if number, rest, ok := strings.Cut(name, " "); ok && strings.Trim(number, "0123456789") == "" {
		name = rest
	}
	if i := strings.IndexAny(name, ",(/"); i > 0 {
		name = name[:i]
	}
	return name
}

// texts returns what to look for in the index under one kind of clue.
func (r *region) texts(kind int) []string {
	switch kind {
	case byNameInParent:
		if r.area.parent == "" {
			return nil
		}
		return []string{key(r.Name + r.area.parent), key(r.Name)}
	case byName:
		return []string{key(r.Name), key(r.area.name)}
	case byCountry:
		if r.Country {
			return []string{r.Code}
		}
	case byWords:
		texts := []string{place.Key(r.Name)}
		for _, name := range spanishNames(r.Name) {
			texts = append(texts, place.Key(name))
		}
		return texts
	case byCode:
		return []string{codeKey(r.Code), codeKey(r.area.name)}
	case byShortName:
		if !r.Country {
			return []string{key(r.Name)}
		}
	}
	return nil
}

// match pairs regions with entries. It makes all the surer matches first, gives
// an entry to one region only, and takes none where two would do.
func (reg *register) match(regions []*region) map[*region]*entry {
	found := map[*region]*entry{}
	for kind := range clueKinds {
		for _, r := range regions {
			if found[r] != nil {
				continue
			}
			texts := r.texts(kind)
			var candidates []*entry
			for _, text := range texts {
				candidates = append(candidates, reg.index[clue{kind, text}]...)
				if kind == byName && r.Code != "" { // a file may have codes for names
					candidates = append(candidates, reg.index[clue{byName, key(r.Code)}]...)
				}
			}
			if e := r.choose(candidates); e != nil {
				found[r], e.matched = e, true
			}
		}
	}
	return found
}

func (r *region) choose(candidates []*entry) *entry {
	var fit []*entry
	for _, e := range candidates {
		elsewhere := e.parent != "" && (r.Country || r.area.parent != "" && key(e.parent) != key(r.area.parent))
		if !e.matched && !elsewhere && (!e.country || r.Country || r.Aggregate) && !slices.Contains(fit, e) {
			fit = append(fit, e)
		}
	}
	if len(fit) > 1 && r.Code != "" {
		fit = slices.DeleteFunc(fit, func(e *entry) bool { return codeKey(e.code) != codeKey(r.Code) })
	}
	if len(fit) != 1 {
		return nil
	}
	return fit[0]
}

// unmatched lists the entries that no region took, totals aside.
func (reg *register) unmatched() []string {
	var names []string
	for _, e := range reg.entries {
		if !e.matched && !totalLabel.MatchString(fold(e.name)) {
			names = append(names, e.name)
		}
	}
	return names
}
