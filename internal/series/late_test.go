package series

import (
	"slices"
	"testing"
)

func TestUnreportedDaysAtTheEnd(t *testing.T) {
	steady, weekends := days(28, 100), weeks(5, 100, 100, 100, 100, 0, 0, 300)
	weekly, trickling := weeks(5, 0, 0, 0, 0, 0, 0, 700), weeks(5, 40, 40, 40, 40, 40, 40, 460)
	for name, c := range map[string]struct {
		reported, unreported []float64
		want                 NoteKind
	}{
		"absent":                       {steady, days(2, none), NoteLate},
		"absent in a small region":     {days(28, 1), days(2, none), NoteLate},
		"zero":                         {steady, days(2, 0), NoteLate},
		"a partial day":                {steady, []float64{3}, NoteLate},
		"13 days":                      {steady, days(13, 0), NoteLate},
		"14 days":                      {steady, days(14, 0), NoteSilent},
		"a year":                       {steady, days(365, 0), NoteSilent},
		"silent but for a stray case":  {steady, slices.Concat(days(15, 0), days(1, 1), days(4, 0)), NoteSilent},
		"silent after 6 a day":         {days(28, 6), days(20, 0), NoteSilent},
		"silent after 3 a day":         {days(28, 3), days(20, 0), NoteSilent},
		"silent after rare batches":    {slices.Concat(days(9, 0), []float64{80}, days(16, 0), []float64{95}, days(20, 0), []float64{90}), days(56, 0), NoteSilent},
		"only the trickle goes on":     {weeks(5, 1, 1, 1, 1, 1, 1, 694), days(20, 1), NoteSilent},
		"a weekend, as every week":     {slices.Concat(weekends, days(4, 100)), days(2, 0), NoteGap},
		"a weekend and its Monday":     {slices.Concat(weekends, days(4, 100)), days(3, 0), NoteLate},
		"between weekly batches":       {weekly, days(6, 0), NoteGap},
		"between small weekly batches": {weeks(5, 0, 0, 0, 0, 0, 0, 7), days(4, 0), NoteGap},
		"a weekly batch overdue":       {weekly, days(7, 0), NoteLate},
		"a small weekly batch overdue": {weeks(5, 0, 0, 0, 0, 0, 0, 21), days(8, 0), NoteLate},
		"between irregular batches":    {slices.Concat(days(14, 12), []float64{0, 0, 0, 30, 7, 7}), days(2, 0), NoteLate},
		"a trickle between batches":    {trickling, days(5, 40), NoteGap},
	} {
		t.Run(name, func(t *testing.T) {
			r := repair(region(c.reported, c.unreported))
			if want := r.Date - Day(len(c.unreported)); r.Through != want {
				t.Fatalf("through %v, want %v", r.Through, want)
			}
			if r.Notes[0].Kind != c.want || r.Silent != (c.want == NoteSilent) {
				t.Errorf("silent is %v, with %v", r.Silent, r.Notes[0])
			}
		})
	}
}

func TestWeeklySourceIsLateOnlyWhenOverdue(t *testing.T) {
	r := region(weeks(4, none, none, none, none, none, none, 3))
	r.Weekly = true
	for after := range Day(20) {
		got := Repair(r, r.Last()+after, rules)
		if got.Through != r.Last() || hasNote(got, NoteLate) != (after >= 7 && after < 14) || got.Silent != (after >= 14) {
			t.Errorf("%d days after: through %v, notes %v", after, got.Through, got.Notes)
		}
	}
}

func TestIncompleteDaysAreCut(t *testing.T) {
	r := region(days(20, 100), []float64{80, 50, 20})
	r.IncompleteFrom = monday + 20
	got := repair(r)
	wantCounts(t, got.Cases, days(20, 100))
	wantNotes(t, got, "incomplete: Counts from 21 Mar on are still coming in, and are left out of the indexes.")
	wantNotes(t, Repair(r, monday+19, rules))
}

func TestMeasuresThatStop(t *testing.T) {
	for name, c := range map[string]struct {
		recovered []float64
		want      Day
	}{
		"kept up":         {days(70, 5), 0},
		"set to zero":     {slices.Concat(days(68, 5), []float64{-340, 0}), monday + 68},
		"no more updates": {slices.Concat(days(30, 1), days(40, 0)), monday + 30},
		"never any":       {days(70, 0), monday},
	} {
		for _, rules := range []Rules{rules, {}} {
			r := region(days(70, 8))
			r.Recovered = Values(c.recovered)
			if got := Repair(r, monday+69, rules).RecoveredStop; got != c.want {
				t.Errorf("%s, repair %v: recoveries stop on %q, want %q", name, rules.Repair, got, c.want)
			}
		}
	}
	r := region(days(30, 100))
	r.Deaths = Values(days(27, 1))
	wantNotes(t, repair(r), "gap: Deaths are reported only through 27 Mar.")
}
