package series

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// noteMembers tells of the members that are late or silent. A total is silent
// itself once silent members have most of its cases, or most of its people and
// more than a few of its cases while they reported.
func (r *Repaired) noteMembers(regions []Repaired, carried []*Repaired, rules Rules) {
	var silent []*Repaired
	var people, cases float64
	late, end := false, r.Date
	for i := range regions {
		m := &regions[i]
		if m.Silent {
			silent, people, cases = append(silent, m), people+m.Region.Population, cases+m.size()
		}
		late = late || m.Through <= r.Through && slices.ContainsFunc(m.Notes, func(n Note) bool { return n.Kind == NoteLate })
	}
	if from := r.Region.IncompleteFrom; from != 0 {
		end = from - 1
		r.noteIncomplete()
	}
	if len(silent) > 0 {
		r.Silent = cases > r.size()/2 || people > r.Region.Population/2 && r.shareWhileReporting(silent) > lackingShare
	}
	switch {
	case r.Silent:
		r.note(NoteSilent, 0, 0, "Most of the total no longer reports (%s), so there is no risk level or alert.", names(silent))
	case len(silent) > 0:
		r.note(NoteWeak, 0, 0, "Nothing comes any more from %s, so recent %s and rates may be too low.", names(silent), rules.counted())
	}
	if r.Through != 0 && r.Through < end && !r.Silent {
		kind := NoteGap
		if late {
			kind = NoteLate
		}
		r.note(kind, r.Through+1, end, "Too few regions have reported since; the indexes stand as of %s.", r.name(r.Through))
	}
	if len(carried) > 0 {
		from := slices.MinFunc(carried, func(a, b *Repaired) int { return cmp.Compare(a.Through, b.Through) }).Through + 1
		r.note(NoteGap, from, r.Through, "The last unreported days of %s are filled in with the mean of the week before.", names(carried))
	}
}

// shareWhileReporting adds up each member's share of the total on its last day,
// so that one which stopped early does not pass for a small one.
func (r *Repaired) shareWhileReporting(members []*Repaired) float64 {
	share := 0.0
	for _, m := range members {
		days := min(len(r.Cases), int(m.Through-r.Region.Start)+1)
		share += m.size() / max(1, r.Region.Opening.Cases+sum(r.Cases[:days]))
	}
	return share
}

// checkPopulation drops the total's population where it would overstate the rates.
func (r *Repaired) checkPopulation(regions []Repaired, rules Rules) {
	var lacking []*Repaired
	cases := 0.0
	for i := range regions {
		if m := &regions[i]; m.Region.Population == 0 && m.size() > 0 {
			lacking, cases = append(lacking, m), cases+m.size()
		}
	}
	switch {
	case len(lacking) == 0 || r.Region.Population == 0:
	case cases > lackingShare*r.size():
		r.Region.Population = 0
		r.note(NoteUndefined, 0, 0, "Over a tenth of the %s come from places with no population (%s).", rules.counted(), names(lacking))
	default:
		r.note(NoteCaveat, 0, 0, "The rates include the %s, but no population, of %s.", rules.counted(), names(lacking))
	}
}

// names lists the largest few regions, and counts the rest.
func names(regions []*Repaired) string {
	const most = 3
	type member struct {
		name string
		size float64
	}
	members := make([]member, len(regions))
	for i, r := range regions {
		members[i] = member{r.Region.Name, r.size()}
	}
	slices.SortFunc(members, func(a, b member) int { return cmp.Or(cmp.Compare(b.size, a.size), cmp.Compare(a.name, b.name)) })
	var words []string
	for _, m := range members[:min(most, len(members))] {
		words = append(words, m.name)
	}
	if len(members) > most {
		words = append(words, fmt.Sprintf("%d more", len(members)-most))
	}
	if len(words) == 1 {
		return words[0]
	}
	comma := ", "
	if slices.ContainsFunc(words, func(name string) bool { return strings.Contains(name, ",") }) {
		comma = "; "
	}
	return strings.Join(words[:len(words)-1], comma) + " and " + words[len(words)-1]
}
