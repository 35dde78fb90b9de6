package source

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// describe says how the tables were read, with one sentence for those that
// were read alike.
func describe(layouts []*layout, d *Data) {
	var names []string
	for i, l := range layouts {
		if len(names) > 0 && l.Sheet != "" && l.File == layouts[i-1].File {
			names = append(names, quote(l.Sheet))
		} else {
			names = append(names, l.String())
		}
		if how := l.how(); i+1 == len(layouts) || how != layouts[i+1].how() {
			d.say("Read %s %s.", strings.Join(names, ", "), how)
			names = nil
		}
	}
}

func (l *layout) how() string {
	shapes := [...]string{"a row per region and date", "a column per date", "a column per region", "a row per case"}
	if l.region == none {
		shapes[long] = "a row per date"
	}
	var parts []string
	if l.date != none {
		parts = append(parts, "dates from "+l.labels(slices.DeleteFunc([]int{l.year, l.month, l.date}, func(c int) bool { return c == none })))
	}
	if l.region != none {
		parts = append(parts, "regions from "+l.label(l.region))
	}
	if l.area != "" {
		parts = append(parts, "the region from the sheet's name")
	}
	for _, c := range l.counts {
		switch {
		case l.indicator != none:
			parts = appendOnce(parts, "counts of what %s names", l.label(l.indicator))
		case l.shape == long:
			parts = append(parts, fmt.Sprintf("%s from %s", c.measure, l.label(c.index)))
		default:
			parts = appendOnce(parts, "counts of %s", c.measure)
		}
	}
	if l.deathDate != none {
		parts = append(parts, "deaths from "+l.label(l.deathDate))
	}
	if len(l.strata) > 0 {
		parts = append(parts, "added up over "+l.labels(l.strata))
	}
	if len(l.skipped) > 0 {
		parts = append(parts, "not as regions: "+l.labels(l.skipped))
	}
	if l.shape == long && l.publisher.own() {
		counted := func(column int) bool {
			return slices.ContainsFunc(l.counts, func(c countColumn) bool { return c.index == column })
		}
		if unread := slices.DeleteFunc(l.numberColumns(), counted); len(unread) > 0 {
			parts = append(parts, "not read: "+l.labels(unread))
		}
	}
	for _, f := range l.filters {
		parts = append(parts, fmt.Sprintf("only where %s is %q", l.label(f.column), f.value))
	}
	form := l.Form
	if l.Guessed {
		form += ", a guess; if names are garbled, set encoding"
	}
	return fmt.Sprintf("(%s) as %s: %s", form, cmp.Or(l.publisher.title, shapes[l.shape]), strings.Join(parts, "; "))
}
