package source

import (
	"slices"

	"epigram/internal/setting"
)

// findRegion finds the column of regions. Where there is none, the regions are
// the headings, or the table is of one area.
func (l *layout) findRegion() (err error) {
	if l.region, err = l.pick("region", l.options.Columns.Region, l.publisher.region); err != nil {
		return err
	}
	if !l.publisher.own() {
		l.publishedLevels()
		return nil
	}
	if l.options.Format == formatWide && l.shape != daysAcross {
		return nil
	}
	places := slices.DeleteFunc(l.columns(isPlaceHeading), func(c int) bool {
		// With regions across, one may be called City.
		return c == l.date || slices.Contains(l.strata, c) || l.numeric(c) && !l.hasCounts() && len(l.numberColumns()) > 1
	})
	if l.region != none && !slices.Contains(places, l.region) {
		places = append(places, l.region)
	}
	switch {
	case len(places) > 1:
		err = l.chooseLevel(places)
	case len(places) == 1:
		l.region = places[0]
	default:
		err = l.unnamedRegion()
	}
	l.strata = slices.DeleteFunc(l.strata, func(c int) bool { return c == l.region })
	if codes := l.columns(isCodeHeading); len(codes) == 1 && l.region != none && !l.hasLevels() {
		l.code = codes[0]
	}
	return err
}

// hasLevels reports whether the table has places above or below its regions,
// to which a column of codes might belong.
func (l *layout) hasLevels() bool {
	return l.parent != none || slices.ContainsFunc(l.strata, func(c int) bool { return isPlaceHeading(l.keys[c]) })
}

// usualRegion reports whether the regions are the publisher's usual ones, which
// its codes and names are for.
func (l *layout) usualRegion() bool { return l.region == l.column(l.publisher.region) }

func (l *layout) publishedLevels() {
	if l.usualRegion() {
		l.code = l.column(l.publisher.code)
	}
	above := true
	for _, level := range l.publisher.levels {
		switch c := l.column(level); {
		case c == none:
		case c == l.region:
			above = false
		case above:
			l.parent = c
		default:
			l.strata = append(l.strata, c)
		}
	}
	l.strata = slices.DeleteFunc(l.strata, func(c int) bool { return c == l.region })
}

// chooseLevel takes, of several columns of places, the one called "region", or
// else the finest that is always filled. Finer ones are added up.
func (l *layout) chooseLevel(places []int) error {
	values, err := l.distinct(places)
	if err != nil {
		return err
	}
	size := func(c int) int { return len(values[c]) }
	if l.region == none {
		full := slices.DeleteFunc(slices.Clone(places), func(c int) bool { return slices.Contains(values[c], "") })
		if len(full) == 0 {
			full = places
		}
		l.region = slices.MaxFunc(full, func(a, b int) int { return size(a) - size(b) })
		// Beside a column of countries, a "region" with fewer values is a continent.
		if c := l.column("region"); slices.Contains(places, c) && size(c) > 1 && !countryHeading.MatchString(l.keys[l.region]) {
			l.region = c
		}
	}
	for _, c := range places {
		switch {
		case c == l.region:
		case size(c) > size(l.region) || slices.Contains(values[c], ""):
			l.strata = append(l.strata, c)
		case size(c) > 1 && (l.parent == none || size(c) > size(l.parent)):
			l.parent = c
		}
	}
	return nil
}

// hasCounts reports whether the counts have columns that are not named for regions.
func (l *layout) hasCounts() bool {
	return l.shape == daysAcross || l.options.Columns.Cases != "" || len(l.columns(isCountHeading)) > 0
}

// unnamedRegion looks for regions under a heading that does not name a kind of place.
func (l *layout) unnamedRegion() error {
	var texts []int
	for i, k := range l.keys {
		if !l.taken(i) && !isKnownHeading(k) && !indicatorHeading.MatchString(k) && !statusHeading.MatchString(k) && !outcomeHeading.MatchString(k) && l.textual(i) && !l.mostly(i, yesOrNo.MatchString) {
			texts = append(texts, i)
		}
	}
	counted, codes := l.hasCounts(), l.columns(isCodeHeading)
	switch name := l.first(nameHeading); {
	case name != none && counted: // in a line list it is a person's
		l.region = name
	case len(texts) == 1 && texts[0] != name && (counted || len(l.numberColumns()) <= 1):
		l.region = texts[0]
	case len(codes) > 0 && (counted || l.keys[codes[0]] != "code"):
		l.region = codes[0]
	case len(texts) > 1 && (counted || len(l.numberColumns()) <= 1):
		return setting.Bad("columns.region", "in %s the regions may be in %s; name the column", l, l.labels(texts))
	}
	return nil
}
