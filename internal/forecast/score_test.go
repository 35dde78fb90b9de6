package forecast

import (
	"reflect"
	"testing"

	"epigram/internal/series"
)

// Bracher et al. 2021, equation 1: half the median's error and α/2 of each
// central interval's score, over the number of intervals plus a half.
func TestWISEqualsItsIntervalForm(t *testing.T) {
	var q Quantiles
	for i := range q {
		q[i] = float64(10 + i*i)
	}
	for _, seen := range []float64{0, 50, 131, 400, 900} {
		want := max(seen-q[middle], q[middle]-seen) / 2
		for i := range middle {
			alpha, low, high := 2*Levels[i], q[i], q[len(q)-1-i]
			want += alpha / 2 * (high - low + 2/alpha*(max(0, low-seen)+max(0, seen-high)))
		}
		want /= float64(middle) + 0.5
		if got := wis(&q, seen, unscaled); !near(got, want, 1e-12) {
			t.Errorf("at %v got %v, want %v", seen, got, want)
		}
	}
}

func TestBaseline(t *testing.T) {
	// Changes of 10 and 30, both ways, are −30, −10, 10, 30; their quartiles are ±15.
	q := baseline([]float64{60, 70, 100}, 1)
	if got := q.Band(); got.Median != 100 || got.Low50 != 85 || got.High50 != 115 {
		t.Errorf("got %+v, want 85, 100, 115", got)
	}
}

// The record must score exactly what a report of that day would have said.
func TestRecordIsOutOfSample(t *testing.T) {
	regions := epidemics(8, 6, 140, 200)
	for i, habit := range habits {
		regions[i] = batched(regions[i], habit)
	}
	now := repaired(regions...)
	record := Predict(now, method).Record
	if len(record) != 9 { // 4 weeks for 1 week ahead, 3 for 2, and both overall
		t.Fatalf("the record has %d scores, want 9", len(record))
	}
	for _, got := range record[:7] {
		var trials []trial
		for i, f := range Predict(repairedOn(got.Made, regions...), method).Forecasts {
			total := func(end int) (sum float64) {
				for _, n := range regions[i].Cases[end-week+1 : end+1] {
					sum += n.Float()
				}
				return sum
			}
			var weeks []float64
			for end := week - 1; end <= int(got.Made-monday); end += week {
				weeks = append(weeks, total(end))
			}
			target := f.Targets[got.WeeksAhead*week-1]
			one := judge(&target.Quantiles, new(baseline(weeks, got.WeeksAhead)), total(int(target.Date-monday)))
			one.weeksAhead = got.WeeksAhead
			trials = append(trials, one)
		}
		if want := tally(trials, got.Made); !reflect.DeepEqual([]Score{got}, want) {
			t.Errorf("got %+v, want %+v", got, want)
		}
	}
	if one, two := record[7], record[8]; one.Made != 0 || one.Count != 4*6 || two.Count != 3*6 {
		t.Errorf("overall: got %+v and %+v, want 24 and 18 forecasts", one, two)
	}
}

func TestBacktestLeavesOutWhatCannotBeJudged(t *testing.T) {
	late, none := steady(58, 100), steady(60, 0)
	late.Name, none.Name = "Late", "None"
	scores := Backtest(repairedOn(monday+59, steady(60, 100), late, none), method, 1000).ByRegion()
	// Weeks end on days 10, 17 … 52; the late region's last one is not complete.
	for name, want := range map[string]int{"Made": 7, "Late": 6} {
		if got := scores[name][0].Count; got != want {
			t.Errorf("%s has %d forecasts a week ahead, want %d", name, got, want)
		}
	}
	if scores["None"] != nil {
		t.Errorf("a region with no cases was scored: %+v", scores["None"])
	}
	if got := Backtest([]*series.Repaired{}, method, 4).Overall(); got != nil {
		t.Errorf("no regions gave %+v", got)
	}
}
