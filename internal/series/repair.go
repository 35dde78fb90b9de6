package series

import (
	"cmp"
	"slices"
)

// Rules say how to read irregular reporting.
type Rules struct {
	// Repair off reads the data as the papers did: an absent day is zero,
	// negatives stay, and every region stands at the report's date.
	Repair bool
	// SilentDays without a report make a region "no longer reporting".
	SilentDays int
	// Counted names what is counted in the notes; empty means "cases".
	Counted string
}

func (r Rules) counted() string { return cmp.Or(r.Counted, "cases") }

const week = 7

// Repair returns the region as the indexes read it on date. Nothing after date
// is read, and r is not changed. The user's corrections apply even with repair off.
func Repair(r Region, date Day, rules Rules) Repaired {
	r = r.cut(date)
	if r.Weekly && rules.Repair {
		r = r.withFirstWeek()
	}
	out := Repaired{Region: r, Date: date}
	end := date
	if rules.Repair && r.IncompleteFrom != 0 {
		end = r.IncompleteFrom - 1
	}
	days := max(0, int(end-r.Start)+1)
	if r.Start == 0 {
		days = 0
	}
	cases, deaths, recovered := newMeasure(r.Cases, days), newMeasure(r.Deaths, days), newMeasure(r.Recovered, days)
	for _, c := range r.Corrections {
		cases.correct(int(c.Day-r.Start), c.Cases)
		deaths.correct(int(c.Day-r.Start), c.Deaths)
	}
	recoveredEnd := recoveriesEnd(recovered, cases, r.Opening.Recovered)

	used := days
	if rules.Repair {
		cases.netMistakes()
		cases.fillHoles()
		used = cases.mend(r.Weekly)
		if stop := deaths.mendBeside(cases, used, r.Weekly); r.Deaths != nil && stop < used {
			out.DeathsStop = r.Start + Day(stop)
		}
		recoveredEnd = min(recoveredEnd, recovered.mendBeside(cases, used, r.Weekly))
	}
	if r.Recovered != nil && recoveredEnd < used {
		out.RecoveredStop = r.Start + Day(recoveredEnd)
	}
	if used > 0 {
		out.Through = r.Start + Day(used-1)
	}
	out.Cases, out.Deaths, out.Recovered = cases.first(used), deaths.first(used), recovered.first(used)
	out.Spread = cases.spreadDays(used)
	for _, i := range cases.filled {
		out.Filled = append(out.Filled, out.day(i))
	}
	out.adjust(cases, func(x float64) Totals { return Totals{Cases: x} })
	out.adjust(deaths, func(x float64) Totals { return Totals{Deaths: x} })
	out.adjust(recovered, func(x float64) Totals { return Totals{Recovered: x} })

	if rules.Repair {
		out.noteEnd(cases, end, rules)
	}
	out.noteRepairs(cases, deaths, rules)
	return out
}

// cut returns r without anything dated after date.
func (r Region) cut(date Day) Region {
	days := max(0, int(date-r.Start)+1)
	for _, counts := range []*[]Value{&r.Cases, &r.Deaths, &r.Recovered} {
		n := min(days, len(*counts))
		*counts = (*counts)[:n:n]
	}
	if date < r.Start-1 {
		r.Opening = Totals{}
	}
	if r.IncompleteFrom > date {
		r.IncompleteFrom = 0
	}
	var known []Correction
	for _, c := range r.Corrections {
		if r.Start <= c.Day && c.Day <= date {
			known = append(known, c)
		}
	}
	r.Corrections = known
	return r
}

// withFirstWeek moves Start back, if need be, so that the first weekly count has
// its 7 days to be spread over.
func (r Region) withFirstWeek() Region {
	first := slices.IndexFunc(r.Cases, Value.Defined)
	if first < 0 || first >= week-1 {
		return r
	}
	lead := make([]Value, week-1-first)
	r.Start -= Day(len(lead))
	for _, counts := range []*[]Value{&r.Cases, &r.Deaths, &r.Recovered} {
		if *counts != nil {
			*counts = slices.Concat(lead, *counts)
		}
	}
	return r
}

func (r *Repaired) adjust(m *measure, totals func(float64) Totals) {
	for _, c := range m.changes {
		if day := r.Region.Start + Day(c.at); day <= r.Through {
			r.Adjustments = append(r.Adjustments, Adjustment{day, totals(c.by)})
		}
	}
}
