package series

import "testing"

func member(name string, population float64, rules Rules, parts ...[]float64) Repaired {
	r := region(parts...)
	r.Name, r.Population = name, population
	return Repair(r, monday+39, rules)
}

func TestSumCarriesASmallLateMemberForward(t *testing.T) {
	total := Sum("All", []Repaired{member("Big", 9e6, rules, days(40, 900)), member("Small", 1e6, rules, days(35, 100))}, rules)
	wantCounts(t, total.Cases, days(40, 1000))
	wantNotes(t, total, "gap: The last unreported days of Small are filled in with the mean of the week before.")
	if r := total.Region; r.Cases[34] != Of(1000) || r.Cases[39] != Of(900) || r.Population != 1e7 || !r.Aggregate {
		t.Errorf("the published sum is %+v", r)
	}
}

func TestSumWaitsForALargeLateMember(t *testing.T) {
	total := Sum("All", []Repaired{member("Big", 9e6, rules, days(38, 900)), member("Small", 1e6, rules, days(40, 100))}, rules)
	wantCounts(t, total.Cases, days(38, 1000))
	wantNotes(t, total, "late: Too few regions have reported since; the indexes stand as of 7 Apr.")
}

func TestSumWithSilentMembers(t *testing.T) {
	total := Sum("All", []Repaired{member("Big", 9e6, rules, days(40, 900)), member("Small", 1e6, rules, days(10, 100))}, rules)
	wantCounts(t, total.Cases, days(10, 1000), days(30, 900))
	wantNotes(t, total, "weak: Nothing comes any more from Small, so recent cases and rates may be too low.")

	total = Sum("All", []Repaired{member("Big", 9e6, rules, days(10, 900)), member("Small", 1e6, rules, days(40, 100))}, rules)
	if !total.Silent || !hasNote(total, NoteSilent) {
		t.Errorf("with most people in a silent member: %v", total.Notes)
	}
}

func TestSumOutlivesASilentMemberWithHardlyAnyCases(t *testing.T) {
	total := Sum("All", []Repaired{member("Big", 9e6, rules, days(10, 1)), member("Small", 1e6, rules, days(40, 100))}, rules)
	if total.Silent {
		t.Errorf("10 of 4,010 cases silence the total: %v", total.Notes)
	}
	total = Sum("All", []Repaired{member("Big", 9e6, rules, days(3, 100)), member("Small", 1e6, rules, days(40, 100))}, rules)
	if !total.Silent {
		t.Errorf("half of the cases came from a silent member while it reported: %v", total.Notes)
	}
	total = Sum("All", []Repaired{member("Big", 9e6, rules, days(40, 1)), member("Small", 1e6, rules, days(10, 100))}, rules)
	if !total.Silent {
		t.Errorf("1,000 of 1,040 cases came from a silent member: %v", total.Notes)
	}
}

func TestSumWithoutSomePopulation(t *testing.T) {
	land := member("Land", 1e6, rules, days(40, 100))
	total := Sum("All", []Repaired{land, member("Ship", 0, rules, days(40, 1))}, rules)
	wantNotes(t, total, "caveat: The rates include the cases, but no population, of Ship.")
	if total.Region.Population != 1e6 {
		t.Errorf("population %v", total.Region.Population)
	}
	if total = Sum("All", []Repaired{land, member("Unknown", 0, rules, days(40, 50))}, rules); total.Region.Population != 0 {
		t.Errorf("a third of the cases have no population, yet it is %v", total.Region.Population)
	}
}

func TestSumWithRepairOffIsPlain(t *testing.T) {
	off := Rules{}
	total := Sum("All", []Repaired{member("Big", 9e6, off, days(38, 900)), member("Small", 1e6, off, days(39, 100), days(1, -5))}, off)
	wantCounts(t, total.Cases, days(38, 1000), []float64{100, -5})
	wantNotes(t, total)
}

func TestSumOfUnlikeMembers(t *testing.T) {
	early, later := region(days(20, 30)), region(days(15, 10))
	early.Deaths, early.Opening.Cases, early.Ages = Values(days(20, 1)), 50, []AgeBand{{0, 1}, {60, 1}}
	later.Start, later.Recovered, later.Ages = monday+5, Values(days(15, 5)), []AgeBand{{0, 90}, {60, 10}}
	total := Sum("All", []Repaired{repair(later), repair(early), Repair(Region{Start: monday}, monday+19, rules)}, rules)
	wantCounts(t, total.Cases, days(5, 30), days(15, 40))
	if totals, _, _ := total.Cumulative(); totals[19] != 800 {
		t.Errorf("the total is %v", totals[19])
	}
	if total.DeathsStop != monday || total.RecoveredStop != monday {
		t.Errorf("measures that a large member lacks stop on %q and %q", total.DeathsStop, total.RecoveredStop)
	}
	if ages := total.Region.Ages; len(ages) != 2 || ages[1] != (AgeBand{60, 6e5}) {
		t.Errorf("ages %v", ages)
	}
	if empty := Sum("All", nil, rules); empty.Through != 0 || empty.Silent {
		t.Errorf("the sum of nothing is %+v", empty)
	}
}
