package source

import (
	"slices"
	"strings"

	"epigram/internal/place"
	"epigram/internal/setting"
)

// identify finds the aggregates and the countries among the regions.
func (r *reader) identify(regions []*region) error {
	l := r.sources[cases]
	countries := r.areCountries(regions)
	var strangers []string
	claimed := map[string]*region{}
	for _, region := range regions {
		if region.Aggregate = isAggregateName(region.Name, countries); region.Aggregate {
			if countries {
				region.Code = ""
			}
			continue
		}
		if !countries {
			continue
		}
		country, ok := l.countryOf(region)
		if other := claimed[country.Code]; ok && other != nil {
			if l.publisher.own() {
				return setting.Bad("countries", "%s has both %q and %q, which are one country; use one spelling, or set this to false", l, other.area.name, region.Name)
			}
			ok = false
		}
		if !ok {
			strangers = append(strangers, region.Name)
			continue
		}
		claimed[country.Code] = region
		region.Country, region.Code, region.Name = true, country.Code, countryName(region.Name, country)
	}
	if countries && l.publisher.own() {
		r.data.say("The regions are countries; if they are not, set countries to false.")
	}
	if len(strangers) > 0 {
		r.data.say("Not known as countries, and so in no group: %s.", list(strangers))
	}
	if l.publisher.own() {
		r.markHiddenAggregate(regions, countries)
		r.warnOfTypos(regions)
	}
	if !slices.ContainsFunc(regions, func(region *region) bool { return !region.Aggregate }) {
		for _, region := range regions {
			region.Aggregate = false // a total with nothing beside it is the region
		}
	}
	r.nameUnassigned(regions)
	return nil
}

// areCountries decides for the table as a whole, since Georgia is also a state
// and MD also Madrid.
func (r *reader) areCountries(regions []*region) bool {
	l := r.sources[cases]
	switch {
	case r.options.Countries != nil:
		return *r.options.Countries
	case !l.publisher.own():
		return l.publisher.countries && l.usualRegion()
	case l.region != none && localHeading.MatchString(l.keys[l.region]):
		return false
	}
	var all, known int
	var codes []string
	for _, region := range regions {
		if isAggregateName(region.Name, true) || region.Name != "NA" && unknownLabel.MatchString(fold(region.Name)) {
			continue
		}
		all++
		if _, ok := l.countryOf(region); ok {
			known++
		}
		if len(region.Name) <= 3 {
			codes = append(codes, strings.ToUpper(region.Name))
		}
	}
	switch {
	case l.region != none && (countryHeading.MatchString(l.keys[l.region]) || isoHeading.MatchString(l.keys[l.region])):
		return known > 0
	case len(codes) == all:
		return known > 0 && known*20 >= all*19 && !areLocalCodes(codes)
	}
	return known*4 >= all*3
}

// areLocalCodes reports whether all codes are those of the regions of one
// country whose codes look like countries'.
func areLocalCodes(codes []string) bool {
	const (
		usStates     = "AL AK AZ AR CA CO CT DE DC FL GA HI ID IL IN IA KS KY LA ME MD MA MI MN MS MO MT NE NV NH NJ NM NY NC ND OH OK OR PA RI SC SD TN TX UT VT VA WA WV WI WY"
		brazilStates = "AC AL AP AM BA CE DF ES GO MA MT MS MG PA PB PR PE PI RJ RN RS RO RR SC SP SE TO"
		swissCantons = "AG AI AR BE BL BS FR GE GL GR JU LU NE NW OW SG SH SO SZ TG TI UR VD VS ZG ZH"
		spain        = "AN AR AS CB CE CL CM CN CT EX GA IB MC MD ML NC PV RI VC"
	)
	// DE and FR alone are far likelier Germany and France than Delaware and Fribourg.
	if !slices.ContainsFunc(codes, func(code string) bool { return !strings.Contains("BE DE ES FR GR LU MT RO SE CA", code) }) {
		return false
	}
	return slices.ContainsFunc([]string{usStates, brazilStates, swissCantons, spain}, func(set string) bool {
		return !slices.ContainsFunc(codes, func(code string) bool { return !strings.Contains(set, code) })
	})
}

// countryOf goes by the publisher's code, and in a team's table by the name first.
func (l *layout) countryOf(region *region) (place.Country, bool) {
	byCode, coded := place.ByCode(region.Code)
	if !l.publisher.own() && coded {
		return byCode, true
	}
	if country, ok := place.Find(region.Name); ok {
		return country, true
	}
	return byCode, coded && l.code != none && isoHeading.MatchString(l.keys[l.code])
}

// countryName keeps the published name, unless it is a code, is damaged, or is
// turned round or drawn out for a list.
func countryName(published string, country place.Country) string {
	const longest = 45
	_, code := place.ByCode(published)
	if code || len(published) > longest || strings.ContainsRune(published, '\ufffd') || strings.HasPrefix(published, "Korea, ") {
		return country.Name
	}
	return published
}
