package source

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"epigram/internal/series"
	"epigram/internal/setting"
)

// maybeCumulative is what "total" in a heading says: it may also mean all ages.
const maybeCumulative = "total"

// headingKind returns what a heading says of its counts, or "".
func headingKind(key string) string {
	switch {
	case runningHeading.MatchString(key):
		return cumulative
	case dailyHeading.MatchString(key):
		return daily
	case totalHeading.MatchString(key) && key != "total":
		return maybeCumulative
	}
	return ""
}

// movement sums up how the numbers of a measure go from one report to the next.
type movement struct {
	rises, falls   int
	risen, fallen  float64
	negative       bool
	slowed, curved bool
	// steady says that some series never changes and is not 0.
	steady bool
	// uneven says that some series sped up again after it had slowed, and settled
	// that one levelled off for a week or more.
	uneven, settled bool
	// repeated says that some series has two numbers that are not 0.
	repeated bool
	// longest is the most reports in one series.
	longest int
}

func (g *grid) movement(m measure) movement {
	var mv movement
	for t := range g.tracks(m) {
		before, firstStep, lastStep := 0.0, 0.0, -1.0
		steepest, flat, slowed := 0.0, 0, false
		n, end, moves := 0, t.lastNonZero(), mv.rises+mv.falls
		for day, x := range t.all() {
			if day > end {
				break // zeros typed in ahead say nothing
			}
			step := x - before
			mv.repeated = mv.repeated || x != 0 && day < end
			mv.negative = mv.negative || x < 0
			if n > 0 && step > 0 {
				mv.rises, mv.risen = mv.rises+1, mv.risen+step
			} else if n > 0 && step < 0 {
				mv.falls, mv.fallen = mv.falls+1, mv.fallen-step
			}
			switch {
			case n == 0 || step < 0:
			case lastStep < 0:
				firstStep, lastStep = step, step
			default: // by more than rounding does
				mv.uneven = mv.uneven || slowed && step > lastStep+1
				slowed = slowed || step < lastStep-1
				if steepest = max(steepest, step); step*10 < steepest {
					flat++
				}
				mv.curved = mv.curved || step > firstStep+2
				lastStep = step
			}
			before, n = x, n+1
		}
		mv.slowed, mv.settled = mv.slowed || slowed, mv.settled || flat >= 7
		mv.steady = mv.steady || n > 1 && before != 0 && moves == mv.rises+mv.falls
		mv.longest = max(mv.longest, n)
	}
	return mv
}

func (t *track) lastNonZero() series.Day {
	day := t.last
	for day > t.first && t.at(day).Or(0) == 0 {
		day--
	}
	return day
}

// kind returns what the numbers clearly are, or "". Totals hardly ever fall, and
// then by little. A smooth curve that has not levelled off could be either, and new
// counts by week can rise for a whole season.
func (mv movement) kind(isWeekly bool) string {
	const fewestRises, season = 5, 20
	moves := mv.rises + mv.falls
	switch {
	case mv.negative, mv.falls > 0 && (mv.falls*5 >= moves && mv.fallen*10 > mv.risen || mv.falls*8 >= moves && mv.fallen*2 >= mv.risen):
		return daily
	case mv.curved && !mv.uneven && !mv.settled, mv.steady && !mv.slowed, mv.rises < fewestRises, isWeekly && mv.longest < season:
	case mv.falls*10 <= moves && mv.fallen*10 <= mv.risen, mv.falls*20 <= moves && mv.fallen < mv.risen:
		return cumulative
	}
	return ""
}

// decideKind says whether a measure's numbers are new counts or running totals:
// by the setting, the publisher, the heading or the numbers, in that order. The
// other measures follow the cases where nothing else tells.
func (r *reader) decideKind(m measure, ofCases string, isWeekly bool) (string, error) {
	l, heading := r.sourceOf(m)
	said, set := headingKind(key(heading)), r.options.Counts
	if said == "" && l.shape != long {
		said = l.titleKind()
	}
	if fixed := l.kinds[m]; fixed != "" {
		if m == cases && set != "" && set != weekly && set != fixed {
			return "", setting.Bad("counts", "the counts that are read from %s are %s; leave this out, or set format to long or wide to read it as your own table", l, fixed)
		}
		return fixed, nil
	}
	if m != cases && (said == daily || said == cumulative) {
		set = "" // new cases often stand beside total deaths
	}
	mv := r.grid.movement(m)
	seen := mv.kind(isWeekly)
	if ofCases == cumulative && seen == daily && mv.falls < 5 {
		seen = "" // among few deaths, one correction is a large share
	}
	switch {
	case set == cumulative:
		if seen == daily {
			r.data.warn("The %s often fall, as daily counts do, but are read as cumulative since counts says so.", m)
		}
		return cumulative, nil
	case set == daily, said == daily, set == weekly && said == "":
		if seen == cumulative {
			r.data.warn("The %s hardly ever fall, as cumulative counts do, but are read as new counts since the heading or the counts setting says so.", m)
		}
		return daily, nil
	case said == cumulative && seen == daily, said == maybeCumulative && seen == daily && mv.falls < 3:
	case seen == daily:
		return daily, nil
	case said != "":
		return cumulative, nil
	case seen == cumulative:
		r.guessed = true
		return cumulative, nil
	case ofCases != "":
		return ofCases, nil
	case mv.rises+mv.falls == 0, !mv.repeated && r.grid.endsAtZero(m):
		return daily, nil
	}
	return "", setting.Bad("counts", "the %s in %s may be daily or cumulative: they rise %s and fall %s; set daily, cumulative or weekly", m, l, plural(mv.rises, "time"), plural(mv.falls, "time"))
}

// endsAtZero reports whether every series ends with 0, as no total does.
func (g *grid) endsAtZero(m measure) bool {
	for t := range g.tracks(m) {
		if t.at(t.last).Or(0) != 0 {
			return false
		}
	}
	return true
}

// sayKinds says in one sentence which measures are new counts and which totals.
func (r *reader) sayKinds(kinds [measures]string, isWeekly bool) {
	var clauses []string
	for _, kind := range []string{daily, cumulative} {
		var names []string
		for m := range measures {
			if kinds[m] == kind {
				names = append(names, r.nameOf(m))
			}
		}
		switch {
		case names == nil:
		case kind == daily && isWeekly:
			clauses = append(clauses, list(names)+" are weekly counts")
		case kind == daily:
			clauses = append(clauses, list(names)+" are daily counts")
		case r.guessed:
			clauses = append(clauses, list(names)+" are cumulative, as they hardly ever fall; if they are not, set counts to daily")
		default:
			clauses = append(clauses, list(names)+" are cumulative")
		}
	}
	r.data.say("The %s.", strings.Join(clauses, "; the "))
}

func (r *reader) nameOf(m measure) string {
	if m == cases {
		return cmp.Or(r.data.Counted, m.String())
	}
	return m.String()
}

// titleKind returns cumulative if the sheet's name or the title above the header says so.
func (l *layout) titleKind() string {
	if slices.ContainsFunc(words(l.Sheet+" "+l.title), func(w string) bool { return len(w) > 5 && runningHeading.MatchString(w) }) {
		return maybeCumulative
	}
	return ""
}

// decideWeekly reports whether each count covers a week, and refuses counts
// that are further apart.
func (r *reader) decideWeekly(isoWeeks bool) (bool, error) {
	closest, inWeeks, closer, gaps := 0, true, 0, 0
	for t := range r.grid.tracks(cases) {
		var before series.Day
		for day := range t.all() {
			if gap := int(day - before); before != 0 {
				closest, inWeeks, gaps = min(cmp.Or(closest, gap), gap), inWeeks && gap%7 == 0, gaps+1
				if gap < 5 {
					closer++
				}
			}
			before = day
		}
	}
	l, _ := r.sourceOf(cases)
	sparse := l.shape == lineList || l.publisher.omitsZeros
	switch {
	case (isoWeeks || r.options.Counts == weekly) && closer*10 > gaps:
		return false, setting.Bad("counts", "the counts in %s are given as weekly, but some of its dates are %s apart; use weeks throughout, or set daily", l, plural(closest, "day"))
	case isoWeeks, r.options.Counts == weekly:
		return true, nil
	case closest >= 28 && gaps > 1 && !sparse:
		return false, fmt.Errorf("%s: the dates are a month or more apart, and epigram needs daily or weekly counts; if day, month and year are mixed up, set date_order", l)
	}
	return inWeeks && closest == 7 && !sparse && r.options.Counts != daily, nil
}

// omitsZeros reports whether a team's table has a row only where there is
// something to count: it holds no zero, and days are absent beside small counts.
func (g *grid) omitsZeros(m measure) bool {
	const small = 2
	gapped := false
	for t := range g.tracks(m) {
		for day, x := range t.all() {
			if x == 0 {
				return false
			}
			gapped = gapped || x > 0 && x <= small && day < t.last && !t.at(day+1).Defined()
		}
	}
	return gapped
}

// checkStrayDays finds a first or last day that lies far from all others, as a
// mistyped year does. At the end it would become the report's date.
func (r *reader) checkStrayDays() error {
	const odd, wrong = 45, 300
	g := r.grid
	second, lastButOne := g.days.last, g.days.first
	for m := range measures {
		for t := range g.tracks(m) {
			for day := range t.all() {
				if day > g.days.first {
					second = min(second, day)
				}
				if day < g.days.last {
					lastButOne = max(lastButOne, day)
				}
			}
		}
	}
	l, _ := r.sourceOf(cases)
	for _, end := range []struct {
		at  string
		day series.Day
		gap int
	}{{g.newest, g.days.last, int(g.days.last - lastButOne)}, {g.oldest, g.days.first, int(second - g.days.first)}} {
		switch {
		case end.gap > wrong && end.day == g.days.last && l.shape != lineList:
			return fmt.Errorf("%s: the date %s is %s after all others; correct it if it is mistyped, or else add rows for the days between", end.at, end.day, plural(end.gap, "day"))
		case end.gap > odd && (l.publisher.own() || end.gap > wrong):
			r.data.warn("The date %s (%s) is %s from all others; check that it is not mistyped.", end.day, end.at, plural(end.gap, "day"))
		}
	}
	return nil
}
