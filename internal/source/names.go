package source

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"epigram/internal/series"
	"epigram/internal/setting"
)

// warnOfTypos points out a name that is seldom used and close to a common one,
// since its counts would be missing from the right region.
func (r *reader) warnOfTypos(regions []*region) {
	const mostRegions, seldom, often = 1000, 2, 10
	if len(regions) > mostRegions {
		return
	}
	var rare, common []string
	for _, region := range regions {
		days := 0
		for _, v := range region.Cases {
			if v.Or(0) != 0 {
				days++
			}
		}
		switch {
		case region.Country || len(region.Name) < 4 || strings.ContainsAny(region.Name, "0123456789"):
		case days > 0 && days <= seldom:
			rare = append(rare, region.Name)
		case days >= often:
			common = append(common, region.Name)
		}
	}
	var pairs []string
	for _, name := range rare {
		for _, near := range setting.Nearest(name, common) {
			if max(len(near)-len(name), len(name)-len(near)) <= 2 {
				pairs = append(pairs, fmt.Sprintf("%q for %q", name, near))
				break
			}
		}
	}
	if len(pairs) > 0 {
		r.data.warn("These names are read as regions of their own, but may be mistyped: %s.", list(pairs))
	}
}

// nameUnassigned gives one name to the counts that have no region. NA stays
// among other codes, where it is Navarra or Naples.
func (r *reader) nameUnassigned(regions []*region) {
	amongCodes := len(regions) > 1 && !slices.ContainsFunc(regions, func(region *region) bool { return len(region.area.name) > 3 && !region.Aggregate })
	for _, region := range regions {
		if region.Country || !unknownLabel.MatchString(fold(region.Name)) || amongCodes || region.Name == "Nan" { // a province of Thailand
			continue
		}
		region.Name, region.Code = unassigned, ""
		r.data.warn("The %s with no region (%s) stand under %q, so that totals include them.", cmp.Or(r.data.Counted, "cases"), number(region.total()), unassigned)
	}
}

// publish gives the regions unique names and hands them over.
func (r *reader) publish(regions []*region) {
	d, l := r.data, r.sources[cases]
	namesakes, used := map[string]int{}, map[string]bool{}
	for _, region := range regions {
		namesakes[fold(region.Name)]++
	}
	incomplete := l.publisher.incompleteDays
	if r.options.IncompleteDays != nil {
		incomplete = *r.options.IncompleteDays
	} else if _, by, _ := strings.Cut(key(r.heading), "by"); l.publisher.own() && eventDateHeading.MatchString(by+" "+key(l.header.Cell(l.date))) {
		d.warn("Counts dated by onset, test or diagnosis are usually incomplete for the last days, which looks like a fall; set incomplete_days.")
	}
	var aggregates []string
	for _, region := range regions {
		if namesakes[fold(region.Name)] > 1 && region.area.parent != "" {
			region.Name += ", " + region.area.parent
		} else if namesakes[fold(region.Name)] > 1 && region.Code != "" {
			region.Name += " (" + region.Code + ")"
		}
		for name, n := region.Name, 2; used[region.Name]; n++ {
			region.Name = fmt.Sprintf("%s (%d)", name, n)
		}
		used[region.Name] = true
		if incomplete > 0 {
			region.IncompleteFrom = d.Last - series.Day(incomplete) + 1
		}
		if region.Aggregate {
			aggregates = append(aggregates, region.Name)
		}
		if region.area.parent != "" {
			d.within[region.Name] = region.area.parent
		}
		d.Regions = append(d.Regions, region.Region)
	}
	d.say("Found %s, from %s to %s.", plural(len(regions)-len(aggregates), "region"), d.First, d.Last)
	if len(aggregates) > 0 {
		d.say("Totals, which are not ranked or summed with the regions: %s.", list(aggregates))
	}
	if incomplete > 0 {
		d.say("The counts of the last %s are still coming in (incomplete_days).", plural(incomplete, "day"))
	}
}
