package series

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

const (
	// lateShare is the most of a total's recent count that may be carried
	// forward for late members, or be spread without the total counting as spread.
	lateShare = 0.25
	// lackingShare is the most of a total's cases that may come from members
	// which lack a population or a measure, before the total lacks it too.
	lackingShare = 0.1
)

// Sum returns the total of regions that were repaired for one date.
//
// Its published counts are the plain sums. Its indexes stand as of the last day
// that members with three quarters of the recent count have reached; the others
// are carried forward to it at their last week's mean, so lateness shows no drop.
func Sum(name string, regions []Repaired, rules Rules) Repaired {
	total := Repaired{Region: Region{Name: name, Aggregate: true, Weekly: len(regions) > 0}}
	for i := range regions {
		r := &regions[i]
		if i == 0 || r.Region.Start < total.Region.Start {
			total.Region.Start = r.Region.Start
		}
		total.Date = max(total.Date, r.Date)
	}
	total.Through = sumThrough(regions)
	var carried []*Repaired
	for i := range regions {
		r := &regions[i]
		total.Region.add(&r.Region)
		total.add(r)
		if r.Through != 0 && r.Through < total.Through && !r.Silent {
			carried = append(carried, r)
		}
	}
	total.Spread = total.sumSpread(regions)
	total.DeathsStop = total.sumStop(regions, total.Deaths, func(r *Repaired) ([]float64, Day) { return r.Deaths, r.DeathsStop })
	total.RecoveredStop = total.sumStop(regions, total.Recovered, func(r *Repaired) ([]float64, Day) { return r.Recovered, r.RecoveredStop })
	total.Region.Ages = sumAges(regions)
	if rules.Repair {
		total.noteMembers(regions, carried, rules)
		total.noteDeathsStop()
	}
	total.checkPopulation(regions, rules)
	return total
}

// sumThrough weighs the members that still report by their last week's count.
func sumThrough(regions []Repaired) Day {
	type member struct {
		through Day
		weight  float64
	}
	var members []member
	var latest Day
	all := 0.0
	for i := range regions {
		r := &regions[i]
		latest = max(latest, r.Through)
		if r.Through != 0 && !r.Silent {
			weight := mean(before(r.Cases, len(r.Cases), week))
			members = append(members, member{r.Through, weight})
			all += weight
		}
	}
	slices.SortFunc(members, func(a, b member) int { return cmp.Compare(a.through, b.through) })
	late := 0.0
	for _, m := range members {
		if late += m.weight; late > lateShare*all {
			return m.through
		}
	}
	return latest
}

// add adds a member's published counts.
func (r *Region) add(member *Region) {
	offset := int(member.Start - r.Start)
	r.Cases = addValues(r.Cases, member.Cases, offset)
	r.Deaths = addValues(r.Deaths, member.Deaths, offset)
	r.Recovered = addValues(r.Recovered, member.Recovered, offset)
	r.Population += member.Population
	r.Opening.Cases += member.Opening.Cases
	r.Opening.Deaths += member.Opening.Deaths
	r.Opening.Recovered += member.Opening.Recovered
	r.Weekly = r.Weekly && member.Weekly
	if from := member.IncompleteFrom; from != 0 && (r.IncompleteFrom == 0 || from < r.IncompleteFrom) {
		r.IncompleteFrom = from
	}
}

func addValues(total, counts []Value, offset int) []Value {
	if counts == nil {
		return total
	}
	if n := offset + len(counts); total == nil || len(total) < n {
		total = append(make([]Value, 0, n), total...)[:n]
	}
	for i, v := range counts {
		if v.Defined() {
			total[offset+i] = Of(total[offset+i].Or(0) + v.Float())
		}
	}
	return total
}

// add adds a member's repaired counts.
func (r *Repaired) add(member *Repaired) {
	days := max(0, int(r.Through-r.Region.Start)+1)
	offset := int(member.Region.Start - r.Region.Start)
	add := func(total, counts []float64) []float64 {
		if counts == nil {
			return total
		}
		if total == nil {
			total = make([]float64, days)
		}
		carry := 0.0
		if !member.Silent {
			carry = mean(before(counts, len(counts), week))
		}
		for i := 0; offset+i < days; i++ {
			if i < len(counts) {
				total[offset+i] += counts[i]
			} else {
				total[offset+i] += carry
			}
		}
		return total
	}
	r.Cases, r.Deaths, r.Recovered = add(r.Cases, member.Cases), add(r.Deaths, member.Deaths), add(r.Recovered, member.Recovered)
	for _, a := range member.Adjustments {
		if a.Day <= r.Through {
			r.Adjustments = append(r.Adjustments, a)
		}
	}
}

// sumSpread marks the days on which much of the total was spread from batches.
func (r *Repaired) sumSpread(regions []Repaired) []bool {
	spread := make([]float64, len(r.Cases))
	for i := range regions {
		m := &regions[i]
		offset := int(m.Region.Start - r.Region.Start)
		for t, marked := range m.Spread {
			if marked && offset+t < len(spread) {
				spread[offset+t] += m.Cases[t]
			}
		}
	}
	marks := make([]bool, len(spread))
	for t, x := range spread {
		marks[t] = x > lateShare*r.Cases[t]
	}
	if !slices.Contains(marks, true) {
		return nil
	}
	return marks
}

// size is the number of cases by which a member weighs in a total.
func (r *Repaired) size() float64 { return max(0, r.Region.Opening.Cases+sum(r.Cases)) }

// sumStop returns the day from which too many members lack a measure, or 0.
func (r *Repaired) sumStop(regions []Repaired, total []float64, of func(*Repaired) ([]float64, Day)) Day {
	if total == nil {
		return 0
	}
	type member struct {
		stop Day
		size float64
	}
	var stopped []member
	for i := range regions {
		if counts, stop := of(&regions[i]); counts == nil || stop != 0 {
			stopped = append(stopped, member{max(stop, r.Region.Start), regions[i].size()})
		}
	}
	slices.SortFunc(stopped, func(a, b member) int { return cmp.Compare(a.stop, b.stop) })
	lacking, most := 0.0, lackingShare*r.size()
	for _, m := range stopped {
		if lacking += m.size; lacking > most && m.stop <= r.Through {
			return m.stop
		}
	}
	return 0
}

// sumAges returns the members' joint age structure, if all have the same bands.
func sumAges(regions []Repaired) []AgeBand {
	var total []AgeBand
	for i := range regions {
		r := &regions[i].Region
		if r.Population == 0 {
			continue
		}
		if total == nil {
			for _, b := range r.Ages {
				total = append(total, AgeBand{From: b.From})
			}
		}
		shares := 0.0
		for _, b := range r.Ages {
			shares += b.Share
		}
		if shares <= 0 || !slices.EqualFunc(total, r.Ages, func(a, b AgeBand) bool { return a.From == b.From }) {
			return nil
		}
		for j, b := range r.Ages {
			total[j].Share += r.Population * b.Share / shares
		}
	}
	return total
}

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
