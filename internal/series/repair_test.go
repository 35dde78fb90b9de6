package series

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
)

func TestWhatIsLeftAlone(t *testing.T) {
	collapse := days(40, 5000)
	for i := 14; i < len(collapse); i++ {
		collapse[i] = math.Round(collapse[i-1] * 0.6)
	}
	for name, counts := range map[string][]float64{
		"a deep weekend dip":             weeks(6, 150, 120, 110, 110, 100, 40, 25),
		"one deep dip and a high day":    slices.Concat(days(20, 100), []float64{15, 185, 100}),
		"a few cases now and then":       weeks(3, 0, 0, 1, 0, 3, 0, 0, 0, 0, 2, 1),
		"an outbreak after a quiet time": slices.Concat(weeks(6, 1, 0, 2, 0, 0), []float64{700, 650, 800}),
		"the first cases":                slices.Concat(days(20, 0), days(5, 300)),
		"a fall of 40% a day, to zero":   collapse,
		"a lasting drop to a new level":  slices.Concat(days(28, 1000), days(10, 60)),
		"the days after a backlog":       slices.Concat(days(20, 50), []float64{9000}, days(3, 50)),
		"a small outbreak that ended":    slices.Concat(days(30, 2), days(40, 0)),
		"a lone cluster":                 slices.Concat(days(30, 0), []float64{20, 45, 9}, days(40, 0)),
		"nothing at all":                 days(30, 0),
		"a single day":                   {12},
	} {
		t.Run(name, func(t *testing.T) {
			r := repair(region(counts))
			wantCounts(t, r.Cases, counts)
			if r.Through != r.Date || r.Silent || r.Spread != nil {
				t.Errorf("through %v, silent %v, spread %v", r.Through, r.Silent, r.Spread)
			}
		})
	}
}

func TestGapsAreSpread(t *testing.T) {
	for name, c := range map[string]struct{ published, want []float64 }{
		"zeros":                      {[]float64{0, 0, 300}, days(3, 100)},
		"absent days":                {[]float64{none, none, 300}, days(3, 100)},
		"partial days":               {[]float64{4, 0, 296}, days(3, 100)},
		"a dip soon after a gap":     {[]float64{0, 200, 100, 15, 185}, days(5, 100)},
		"weeks over a trickle":       {weeks(4, 1, 1, 1, 1, 1, 1, 694), days(28, 100)},
		"weeks over daily provinces": {weeks(4, 40, 40, 40, 40, 40, 40, 460), days(28, 100)},
		"a month":                    {append(days(29, 0), 3000), days(30, 100)},
		"three months with no batch": {append(days(89, 0), 100), append(days(89, 0), 100)},
	} {
		t.Run(name, func(t *testing.T) {
			wantCounts(t, repair(region(days(14, 100), c.published)).Cases, days(14, 100), c.want)
		})
	}
}

func TestSmallCountsAreSpreadByHabit(t *testing.T) {
	wantCounts(t, repair(region(weeks(6, 0, 0, 0, 0, 0, 0, 7))).Cases, days(42, 1))
	wantCounts(t, repair(region(weeks(6, 4, 4, 4, 4, 0, 0, 12))).Cases, days(42, 4))
}

func TestAFallingWeeklyBatchIsNoTrickle(t *testing.T) {
	wantCounts(t, repair(region(weeks(5, 0, 0, 0, 0, 0, 0, 700), days(6, 0), days(1, 140))).Cases, days(35, 100), days(7, 20))
}

func TestWeeklySource(t *testing.T) {
	skip := days(6, none)
	r := region([]float64{7}, skip, []float64{0}, skip, []float64{14}, skip, days(1, none), skip, []float64{42})
	r.Weekly = true
	got := repair(r)
	wantCounts(t, got.Cases, days(7, 1), days(7, 0), days(7, 2), days(14, 3))
	if got.Region.Start != monday-6 || got.Through != got.Date {
		t.Errorf("from %v through %v", got.Region.Start, got.Through)
	}
}

func TestNegatives(t *testing.T) {
	for name, c := range map[string]struct{ published, want []float64 }{
		"alone":                        {[]float64{-2500, 200}, []float64{100, 200}},
		"on the last day":              {[]float64{-2500}, days(1, 100)},
		"after a weekend":              {[]float64{0, 0, -2500, 100}, days(4, 100)},
		"within a gap":                 {[]float64{0, -3, 0, 0, 0, 0, 700}, days(7, 100)},
		"in place of a week's batch":   {slices.Concat(days(6, 0), []float64{-50}, days(6, 0), []float64{700}), days(14, 100)},
		"taking back a spike":          {[]float64{90100, 100, -89900, 100}, days(4, 100)},
		"put right on the day after":   {[]float64{-65000, 65200, 100}, days(3, 100)},
		"taking back a spike, exactly": {[]float64{90000, -90000, 100}, days(3, 100)},
	} {
		t.Run(name, func(t *testing.T) {
			r := repair(region(days(14, 100), c.published))
			wantCounts(t, r.Cases, days(14, 100), c.want)
			totals, _, _ := r.Cumulative()
			wantCounts(t, totals[len(totals)-1:], []float64{1400 + sum(c.published)})
		})
	}
}

func TestDeathsFollowTheGapsOfCases(t *testing.T) {
	r := region(days(14, 100), []float64{0, 0, 300, 100, 100})
	r.Deaths = Values(slices.Concat(days(14, 1), []float64{0, 0, 3, -4, 0}))
	r.Recovered = Values(slices.Concat(days(14, 50), []float64{60, 70, 20, 50, 50}))
	got := repair(r)
	wantCounts(t, got.Deaths, days(18, 1), days(1, 0))
	wantCounts(t, got.Recovered, days(14, 50), []float64{60, 70, 20, 50, 50})
}

func TestCorrections(t *testing.T) {
	r := region(days(14, 100), []float64{9000, 100})
	r.Corrections = []Correction{{Day: monday + 14, Cases: Of(120), Reason: "a backlog from May."}, {Day: monday + 16, Cases: Of(1)}}
	for _, rules := range []Rules{rules, {}} {
		got := Repair(r, monday+15, rules)
		wantCounts(t, got.Cases, days(14, 100), []float64{120, 100})
		wantNotes(t, got, "correction: A correction sets cases to 120 on 15 Mar: a backlog from May.")
		if totals, _, _ := got.Cumulative(); totals[15] != 10500 {
			t.Errorf("the total is %v, not as published", totals[15])
		}
	}
}

func TestRepairOffReadsAsThePapersDid(t *testing.T) {
	r := region(days(14, 100), []float64{none, 0, 300, -20})
	r.IncompleteFrom = monday + 16
	got := Repair(r, monday+19, Rules{})
	wantCounts(t, got.Cases, days(14, 100), []float64{0, 0, 300, -20, 0, 0})
	wantNotes(t, got)
}

func TestNothingToRead(t *testing.T) {
	for name, r := range map[string]Repaired{
		"before the start": Repair(region(days(9, 100)), monday-5, rules),
		"all absent":       repair(region(days(30, none))),
		"no series":        Repair(Region{}, monday, rules),
	} {
		if r.Through != 0 || len(r.Cases) != 0 || r.Silent || r.Deaths != nil {
			t.Errorf("%s: got %+v", name, r)
		}
	}
}

func TestNotesMergeRepeatedRepairs(t *testing.T) {
	r := region(days(7, 100), []float64{-5}, days(6, 100), weeks(10, 100, 100, 100, 100, 0, 0, 300), weeks(5, 0, 0, 0, 0, 0, 0, 700),
		[]float64{100, -30, 100, 5000})
	wantNotes(t, Repair(r, monday+Day(len(r.Cases)-1), Rules{Repair: true, SilentDays: 14, Counted: "admissions"}),
		"gap: Since 23 Apr, 5 batches of admissions were spread over the 10 unreported days before them.",
		"gap: Reports admissions once a week since 24 May; each batch is spread over its week.",
		"negative: The negative count of admissions on 29 Jun (−30) was replaced by the mean of the days before.",
		"spike: The spike of 5,000 admissions on 1 Jul is kept; it may be a backlog.",
		"gap: Before 23 Apr the repair mended 5 gaps and 1 negative count.")
}

func TestASilenceWithNoBatchIsNoted(t *testing.T) {
	wantNotes(t, repair(region(days(14, 60), days(70, 0), days(2, 60))),
		"gap: No cases were reported from 15 Mar to 23 May, so figures that read those days may be too low.")
}

func TestTheStartOfAnOutbreakIsNoBacklog(t *testing.T) {
	wantNotes(t, repair(region(days(30, 0), []float64{5, 40, 120, 300})))
}

// untidy returns counts with every kind of irregularity.
func untidy(random *rand.Rand, n int) []Value {
	counts, level, held := make([]Value, n), math.Pow(10, 4*random.Float64()-1), 0.0
	skip := random.Float64()
	for i := range counts {
		held += math.Round(2 * level * random.Float64())
		switch p := random.Float64(); {
		case p < skip/2:
		case p < skip:
			counts[i] = Of(0)
		case p > 0.97:
			counts[i] = Of(math.Round(40 * level * random.NormFloat64()))
		default:
			counts[i], held = Of(held), 0
		}
	}
	return counts
}

func TestRepairProperties(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 3000 {
		n := 1 + random.IntN(120)
		r := Region{Start: monday, Cases: untidy(random, n), Deaths: untidy(random, n), Recovered: untidy(random, n), Weekly: random.IntN(8) == 0}
		kept := slices.Clone(r.Cases)
		known := 1 + random.IntN(n)
		date := monday + Day(known-1)
		got := Repair(r, date, rules)
		if !slices.Equal(kept, r.Cases) {
			t.Fatalf("the published counts %v were changed", kept)
		}
		r.Cases, r.Deaths, r.Recovered = r.Cases[:known], r.Deaths[:known], r.Recovered[:known]
		if !reflect.DeepEqual(got, Repair(r, date, rules)) {
			t.Fatalf("%v: counts after day %d were read", kept, known)
		}
		if got.Through == 0 {
			continue
		}
		for _, counts := range [][]float64{got.Cases, got.Deaths, got.Recovered} {
			if len(counts) != int(got.Through-got.Region.Start)+1 || !(slices.Min(counts) >= 0) {
				t.Fatalf("%v through %v gives %v", r.Cases, got.Through, counts)
			}
		}
		published := 0.0
		for _, v := range got.Region.Cases[:len(got.Cases)] {
			published += v.Or(0)
		}
		if totals, _, _ := got.Cumulative(); totals[len(totals)-1] != published {
			t.Fatalf("%v: the total is %v, published %v", r.Cases, totals[len(totals)-1], published)
		}
	}
}
