package source

import (
	"fmt"
	"slices"
	"strings"

	"epigram/internal/place"
	"epigram/internal/series"
	"epigram/internal/setting"
)

// Select returns the regions with the given names or codes, or in the given
// groups, each once. No names means all regions but the aggregates. A name that
// finds nothing is a *setting.Error with the key "regions".
func (d *Data) Select(names []string) ([]series.Region, error) {
	if len(names) == 0 {
		return slices.DeleteFunc(slices.Clone(d.Regions), func(r series.Region) bool { return r.Aggregate }), nil
	}
	var chosen []series.Region
	taken := map[int]bool{}
	finder := d.finder()
	for _, name := range names {
		found := finder.find(name)
		if len(found) == 0 {
			return nil, setting.Bad("regions", "%s", d.unknown(name, true))
		}
		for _, i := range found {
			if !taken[i] {
				taken[i], chosen = true, append(chosen, d.Regions[i])
			}
		}
	}
	return chosen, nil
}

// finder looks regions up, as indexes into Data.Regions.
type finder struct {
	*Data
	byName, byKey, byCode, byCountry, byParent map[string][]int
}

func (d *Data) finder() finder {
	f := finder{d, map[string][]int{}, map[string][]int{}, map[string][]int{}, map[string][]int{}, map[string][]int{}}
	for i, r := range d.Regions {
		add := func(index map[string][]int, key string) {
			if key != "" {
				index[key] = append(index[key], i)
			}
		}
		add(f.byName, key(r.Name))
		add(f.byKey, place.Key(r.Name))
		add(f.byCode, codeKey(r.Code))
		if r.Country {
			add(f.byCountry, r.Code)
		}
		if !r.Aggregate {
			add(f.byParent, key(d.within[r.Name]))
		}
	}
	return f
}

// one finds a single region, aggregates included.
func (f finder) one(name string) (int, bool) {
	name = strings.TrimSpace(name)
	candidates := [][]int{f.byName[key(name)], f.byCode[codeKey(name)]}
	if i := slices.IndexFunc(candidates[0], func(i int) bool { return strings.EqualFold(f.Regions[i].Name, name) }); i >= 0 {
		return candidates[0][i], true
	}
	if country, ok := place.Find(name); ok {
		candidates = append(candidates, f.byCountry[country.Code])
	}
	for _, alias := range append([]string{name}, spanishNames(name)...) {
		candidates = append(candidates, f.byKey[place.Key(alias)])
	}
	for _, found := range candidates {
		if len(found) == 1 {
			return found[0], true
		}
	}
	return 0, false
}

// find takes "Europe" for its countries, even where a publisher has a total of that name.
func (f finder) find(name string) []int {
	i, single := f.one(name)
	if single && !f.Regions[i].Aggregate {
		return []int{i}
	}
	members := slices.Clone(f.byParent[key(name)])
	codes, _ := place.Group(name)
	for _, code := range codes {
		members = append(members, f.byCountry[code]...)
	}
	if single && (len(members) == 0 || totalLabel.MatchString(fold(name))) {
		return []int{i}
	}
	slices.Sort(members)
	return members
}

func (d *Data) unknown(name string, orGroup bool) string {
	var known []string
	for _, r := range d.Regions {
		known = append(known, r.Name)
	}
	countries := slices.ContainsFunc(d.Regions, func(r series.Region) bool { return r.Country })
	if _, group := place.Group(name); group && orGroup {
		return fmt.Sprintf("the data have no country of the group %q; %s", name, setting.Suggest(name, known))
	}
	if country, ok := place.Find(name); ok && countries {
		return fmt.Sprintf("the data have no counts for %q (%s); leave it out", name, country.Name)
	}
	if countries && orGroup {
		known = append(known, place.Groups()...)
	}
	return fmt.Sprintf("the data have no region %q; %s", name, setting.Suggest(name, known))
}

// adjust attaches the user's corrections and caveats to their regions.
func (d *Data) adjust(o Options) error {
	if len(o.Corrections)+len(o.Caveats) == 0 {
		return nil
	}
	f := d.finder()
	value := func(x *float64) (v series.Value) {
		if x != nil {
			v = series.Of(*x)
		}
		return v
	}
	for n, c := range o.Corrections {
		at := fmt.Sprintf("corrections[%d].", n)
		i, ok := f.one(c.Region)
		if !ok {
			return setting.Bad(at+"region", "%s", d.unknown(c.Region, false))
		}
		r := &d.Regions[i]
		switch {
		case c.Deaths != nil && r.Deaths == nil:
			return setting.Bad(at+"deaths", "the data have no deaths for %s; leave this out", r.Name)
		case slices.ContainsFunc(r.Corrections, func(other series.Correction) bool { return other.Day == c.Date }):
			return setting.Bad(at+"date", "%s has two corrections for %s; keep one", r.Name, c.Date)
		case c.Date < d.First || c.Date > d.Last:
			// Not an error: an older version of the file must still build.
			d.warn("The correction for %s on %s is outside the data, and is not used.", r.Name, c.Date)
		case r.Weekly && r.Last() != 0 && (r.Last()-c.Date)%7 != 0:
			return setting.Bad(at+"date", "the counts are weekly, so give the week's last day, a %s", r.Last().Weekday())
		default:
			r.Corrections = append(r.Corrections, series.Correction{Day: c.Date, Cases: value(c.Cases), Deaths: value(c.Deaths), Reason: c.Reason})
		}
	}
	for n, c := range o.Caveats {
		i, ok := f.one(c.Region)
		if !ok {
			return setting.Bad(fmt.Sprintf("caveats[%d].region", n), "%s", d.unknown(c.Region, false))
		}
		d.Regions[i].Caveat = strings.TrimSpace(d.Regions[i].Caveat + " " + c.Text)
	}
	return nil
}
