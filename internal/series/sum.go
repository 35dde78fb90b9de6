package series

import (
	"cmp"
	"slices"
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
