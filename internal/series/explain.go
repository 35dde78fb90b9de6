package series

import (
	"fmt"
	"slices"
	"strings"
)

const (
	// detailDays reach back as far as the figures of a dashboard do.
	detailDays = 70
	// More than fewNotes repairs of a kind are told in one sentence.
	fewNotes = 2
)

func (r *Repaired) note(kind NoteKind, from, to Day, format string, args ...any) {
	r.Notes = append(r.Notes, Note{Kind: kind, From: from, To: to, Text: fmt.Sprintf(format, args...)})
}

func (r *Repaired) day(i int) Day { return r.Region.Start + Day(i) }

// name gives the year only where it could be mistaken.
func (r *Repaired) name(d Day) string {
	if r.Date-d > 180 {
		return d.Format("2 Jan 2006")
	}
	return d.Short()
}

func plural(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return Of(float64(n)).Format(0) + " " + many
}

// noteEnd says why the figures stand before the report's date, and decides
// whether the region is silent. end is the last day that is not incomplete.
func (r *Repaired) noteEnd(cases *measure, end Day, rules Rules) {
	if end < r.Date {
		r.noteIncomplete()
	}
	if r.Through == 0 || r.Through == end {
		return
	}
	days, last := int(end-r.Through), r.name(r.Through)
	report := "report"
	if sum(cases.raw[len(r.Cases):]) > 0 {
		report = "full report"
	}
	switch {
	case r.Region.Weekly && days < week || !cases.due(len(r.Cases)):
		r.note(NoteGap, r.Through+1, end, "The next report is not yet due; the indexes stand as of %s.", last)
	case days >= rules.SilentDays:
		r.Silent = true
		r.note(NoteSilent, r.Through+1, end, "No longer reporting: no %s in the %s since %s, so there is no risk level or alert.",
			report, plural(days, "day", "days"), last)
	default:
		r.note(NoteLate, r.Through+1, end, "No %s for %s; the indexes stand as of %s.", report, plural(days, "day", "days"), last)
	}
}

func (r *Repaired) noteIncomplete() {
	from := r.Region.IncompleteFrom
	r.note(NoteIncomplete, from, r.Date, "Counts from %s on are still coming in, and are left out of the indexes.", r.name(from))
}

func (r *Repaired) noteDeathsStop() {
	if r.DeathsStop > r.Region.Start {
		r.note(NoteGap, r.DeathsStop, r.Through, "Deaths are reported only through %s.", r.name(r.DeathsStop-1))
	}
}

// noteRepairs tells the recent repairs, and counts the older ones.
func (r *Repaired) noteRepairs(cases, deaths *measure, rules Rules) {
	for _, c := range r.Region.Corrections {
		r.noteCorrection(c, rules.counted())
	}
	if !rules.Repair {
		return
	}
	used := len(r.Cases)
	recent := used - detailDays
	gaps, oldGaps := within(cases.gaps, recent, used, func(g gap) int { return g.batch })
	negatives, oldNegatives := within(cases.negatives, recent, used, func(n negative) int { return n.at })
	r.noteGaps(cases, gaps, rules.counted())
	r.noteFilled(cases, recent, rules.counted())
	r.noteHole(cases, max(recent, 1), rules.counted())
	r.noteNegatives(negatives, rules.counted())
	r.noteSpikes(max(recent, 0), rules.counted())

	deathGaps, _ := within(deaths.gaps, recent, used, func(g gap) int { return g.batch })
	if len(gaps) == 0 {
		r.noteGaps(deaths, deathGaps, "deaths")
	}
	deathNegatives, _ := within(deaths.negatives, recent, used, func(n negative) int { return n.at })
	r.noteNegatives(deathNegatives, "deaths")
	r.noteDeathsStop()

	var old []string
	kind := NoteNegative
	if oldGaps > 0 && !r.Region.Weekly {
		old, kind = append(old, plural(oldGaps, "gap", "gaps")), NoteGap
	}
	if oldNegatives > 0 {
		old = append(old, plural(oldNegatives, "negative count", "negative counts"))
	}
	if len(old) > 0 {
		r.note(kind, r.Region.Start, r.day(recent-1), "Before %s the repair mended %s.", r.name(r.day(recent)), strings.Join(old, " and "))
	}
}

// within returns the sorted items dated from first to before end, and the number of earlier ones.
func within[T any](items []T, first, end int, at func(T) int) (inside []T, earlier int) {
	search := func(day int) int {
		i, _ := slices.BinarySearchFunc(items, day, func(item T, day int) int { return at(item) - day })
		return i
	}
	return items[search(first):search(end)], search(first)
}

func (r *Repaired) noteCorrection(c Correction, counted string) {
	var counts []string
	if c.Cases.Defined() {
		counts = append(counts, counted+" to "+c.Cases.Format(0))
	}
	if c.Deaths.Defined() && r.Deaths != nil {
		counts = append(counts, "deaths to "+c.Deaths.Format(0))
	}
	if len(counts) == 0 {
		return
	}
	text := "A correction sets " + strings.Join(counts, " and ") + " on " + r.name(c.Day)
	if reason := strings.TrimRight(c.Reason, ". "); reason != "" {
		text += ": " + reason
	}
	r.note(NoteCorrection, c.Day, c.Day, "%s.", text)
}

func (r *Repaired) noteGaps(m *measure, gaps []gap, counted string) {
	if len(gaps) == 0 {
		return
	}
	if r.Region.Weekly {
		r.note(NoteGap, r.day(gaps[0].first), r.Through, "Counts are weekly; each is spread evenly over the days it covers.")
		return
	}
	weekly := len(gaps)
	for weekly > 0 && gaps[weekly-1].days() == week && (weekly == len(gaps) || gaps[weekly-1].batch+1 == gaps[weekly].first) {
		weekly--
	}
	if len(gaps)-weekly <= fewNotes || gaps[len(gaps)-1].batch < len(r.Cases)-week {
		weekly = len(gaps)
	}
	if weekly > fewNotes {
		days := 0
		for _, g := range gaps[:weekly] {
			days += g.days() - 1
		}
		from := r.day(gaps[0].first)
		r.note(NoteGap, from, r.day(gaps[weekly-1].batch), "Since %s, %d batches of %s were spread over the %d unreported days before them.",
			r.name(from), weekly, counted, days)
	} else {
		for _, g := range gaps[:weekly] {
			r.note(NoteGap, r.day(g.first), r.day(g.batch), "The batch of %s on %s (%s) was spread over %d days.",
				counted, r.name(r.day(g.batch)), Of(m.raw[g.batch]).Format(0), g.days())
		}
	}
	if weekly < len(gaps) {
		from := r.day(m.weeklySince(gaps[weekly]))
		r.note(NoteGap, from, r.day(gaps[len(gaps)-1].batch), "Reports %s once a week since %s; each batch is spread over its week.", counted, r.name(from))
	}
}

// noteFilled tells of the missed reports that were estimated. Old ones are told
// too: their counts are in the series, and nobody published them.
func (r *Repaired) noteFilled(m *measure, recent int, counted string) {
	filled, old := within(m.filled, recent, len(r.Cases), func(i int) int { return i })
	for _, days := range [][]int{filled, m.filled[:old]} {
		if len(days) == 0 {
			continue
		}
		total := 0.0
		for _, i := range days {
			total += m.raw[i]
		}
		from, to := r.day(days[0]), r.day(days[len(days)-1])
		which := "The report of " + r.name(from) + " was"
		if from < to {
			which = fmt.Sprintf("%d reports from %s to %s were", len(days), r.name(from), r.name(to))
		}
		r.note(NoteGap, from, to, "%s missed and no batch followed; the indexes use an estimate of %s %s.", which, Of(total).Format(0), counted)
	}
}

// noteHole tells of the last silence that ended after day from and was neither
// spread nor filled, and sets Resumed.
func (r *Repaired) noteHole(m *measure, from int, counted string) {
	for end := len(r.Cases) - 1; end >= from; end-- {
		if r.Cases[end] == 0 {
			continue
		}
		first := end
		for first > 0 && r.Cases[first-1] == 0 {
			first--
		}
		if end-first > shortGap && first > 0 && m.zerosUnreported(first, end, r.Region.Weekly) {
			r.Resumed = r.day(end)
			r.note(NoteGap, r.day(first), r.day(end-1), "No %s were reported from %s to %s, so figures that read those days may be too low.",
				counted, r.name(r.day(first)), r.name(r.day(end-1)))
			return
		}
	}
}

// weeklySince returns the first day of the unbroken chain of weekly gaps that leads to g.
func (m *measure) weeklySince(g gap) int {
	i := slices.Index(m.gaps, g)
	for i > 0 && m.gaps[i-1] == (gap{m.gaps[i].first - week, m.gaps[i].first - 1}) {
		i--
	}
	return m.gaps[i].first
}

func (r *Repaired) noteNegatives(negatives []negative, counted string) {
	if len(negatives) > fewNotes {
		from := r.day(negatives[0].at)
		largest := negatives[0]
		for _, n := range negatives {
			if n.count < largest.count {
				largest = n
			}
		}
		r.note(NoteNegative, from, r.day(negatives[len(negatives)-1].at), "Since %s, %d negative counts of %s were replaced; the largest was %s on %s.",
			r.name(from), len(negatives), counted, Of(largest.count).Format(0), r.name(r.day(largest.at)))
		return
	}
	for _, n := range negatives {
		day, done := r.day(n.at), "was replaced by the mean of the days before"
		switch {
		case n.mistake:
			done = "cancels a spike; both were replaced by the mean of the days before"
		case n.inGap:
			done = "was read as a day with no report"
		}
		r.note(NoteNegative, day, day, "The negative count of %s on %s (%s) %s.", counted, r.name(day), Of(n.count).Format(0), done)
	}
}

// goesOnRising tells the start of an outbreak from a backlog.
func (r *Repaired) goesOnRising(i int) bool { return i+1 < len(r.Cases) && r.Cases[i+1] > r.Cases[i] }

func (r *Repaired) noteSpikes(from int, counted string) {
	var spikes []int
	for i := from; i < len(r.Cases); i++ {
		// The later days of a spread batch equal the first, so it counts once.
		if isSpike(r.Cases, i) && r.day(i) != r.Resumed && !r.goesOnRising(i) {
			spikes = append(spikes, i)
		}
	}
	for _, i := range spikes[max(0, len(spikes)-fewNotes):] {
		day, count := r.day(i), Of(r.Cases[i]).Format(0)
		if r.Spread != nil && r.Spread[i] {
			r.note(NoteSpike, day, day, "The jump to %s %s a day from %s is kept; it may be a backlog.", count, counted, r.name(day))
		} else {
			r.note(NoteSpike, day, day, "The spike of %s %s on %s is kept; it may be a backlog.", count, counted, r.name(day))
		}
	}
}
