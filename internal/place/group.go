package place

import (
	_ "embed" // the table
	"slices"
	"strings"
	"sync"
)

// A line holds a group's names, split by "|", and its members' codes.
//
//go:embed groups.tsv
var groupsTSV string

type group struct {
	names, keys, codes []string
}

var groups = sync.OnceValue(func() []group {
	var all []group
	for line := range strings.Lines(groupsTSV) {
		names, codes, _ := strings.Cut(line, "\t")
		g := group{names: strings.Split(names, "|"), codes: strings.Fields(codes)}
		for _, name := range g.names {
			g.keys = append(g.keys, looseKey(name))
		}
		all = append(all, g)
	}
	return all
})

// Group returns the alpha-2 codes of a group's members, sorted. The EU is that
// of today, with 27 members, whatever the date of the data. Continents and
// their parts follow the UN's M49, except that Cyprus is in Southern Europe.
func Group(name string) (codes []string, ok bool) {
	key := looseKey(name)
	for _, g := range groups() {
		if slices.Contains(g.keys, key) {
			return slices.Clone(g.codes), true
		}
	}
	return nil, false
}

// Groups returns the main name of every group, sorted.
func Groups() []string {
	var names []string
	for _, g := range groups() {
		names = append(names, g.names[0])
	}
	return names
}
