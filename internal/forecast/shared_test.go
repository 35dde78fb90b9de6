package forecast

import (
	"bytes"
	"encoding/csv"
	"math"
	"slices"
	"strconv"
	"testing"

	"gonum.org/v1/gonum/floats"

	"epigram/internal/series"
	"epigram/internal/sharedtest"
	"epigram/internal/source"
)

func readShared(t *testing.T, counts, population string) *source.Data {
	t.Helper()
	files := source.Files{Counts: []source.File{{Name: counts, Data: sharedtest.Read(t, counts)}}}
	if population != "" {
		files.Population = &source.File{Name: population, Data: sharedtest.Read(t, population)}
	}
	data, err := source.Read(files, source.Options{Counts: "daily"})
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// The prior is learnt from data older than any that the forecast is scored on.
// A third of the places appear again as if they had come to report in batches.
func TestPriorIsWhatECDCTeaches(t *testing.T) {
	data := readShared(t, "data/ecdc/2020-12-14.xlsx", "")
	regions := slices.Clone(data.Regions)
	for i := 0; i < len(data.Regions); i += 3 {
		habit := habits[max(0, i/3%4-1)]
		regions = append(regions, batched(data.Regions[i], func(t int) bool { return t < 150 || habit(t+i/3) }))
	}
	var examples []example
	for date := data.Last - 4; date <= data.Last; date++ { // each draws other days
		histories := historiesOn(date, repairedOn(date, regions...), method)
		m := model{panel: newPanel(histories, date)}
		examples = append(examples, m.examples(histories)...)
	}
	for ahead, want := range prior {
		got := rule{spread: spreadTerms{-1.5}}
		for range 10 {
			got = got.updated(examples, ahead)
		}
		// A change in how gaps are repaired moves single coefficients a little.
		const tolerance = 0.15
		if floats.Distance(slices.Concat(got.centre[:], got.spread[:], got.shape[:]),
			slices.Concat(want.centre[:], want.spread[:], want.shape[:]), math.Inf(1)) > tolerance {
			t.Errorf("prior[%d] should be %.2f", ahead, got)
		}
	}
}

// The limits are the scores of the European COVID-19 Forecast Hub's ensemble on
// the same targets. The model was chosen on the first, third, fifth … week, so
// the other half is the fairer test.
func TestBeatsTheHubEnsembleOnBothHalves(t *testing.T) {
	rows, err := csv.NewReader(bytes.NewReader(sharedtest.Read(t, "forecast/peers.csv"))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	type sums struct{ targets, made, held, wis, logWIS, ensemble, logEnsemble, base, logBase float64 }
	var halves [2][weeksAhead]sums
	var date series.Day
	var forecasts map[string]Forecast
	half := 1
	for _, row := range rows[1:] {
		number := func(column string) float64 {
			x, err := strconv.ParseFloat(row[slices.Index(rows[0], column)], 64)
			if err != nil {
				t.Fatal(err)
			}
			return x
		}
		if row[0] != date.String() {
			data := readShared(t, "forecast/known/"+row[0]+".csv.gz", "forecast/population.csv")
			date, half, forecasts = data.Last, 1-half, map[string]Forecast{}
			histories := historiesOn(date, repairedOn(date, data.Regions...), method)
			learnt := learn(histories, date)
			for _, h := range histories {
				forecasts[h.Region.Code] = learnt.forecast(h, method)
			}
		}
		s := &halves[half][int(number("weeks_ahead"))-1]
		s.targets++
		s.ensemble += number("ensemble_wis")
		s.logEnsemble += number("ensemble_log_wis")
		s.base += number("baseline_wis")
		s.logBase += number("baseline_log_wis")
		// A target that is left out scores as the baseline did.
		score := trial{wis: number("baseline_wis"), logWIS: number("baseline_log_wis")}
		for _, target := range forecasts[row[1]].Targets {
			if target.Date.String() == row[3] {
				score = judge(&target.Quantiles, &Quantiles{}, number("observed"))
				s.made++
			}
		}
		s.wis += score.wis
		s.logWIS += score.logWIS
		if score.in95 {
			s.held++
		}
	}
	for half, weeks := range halves {
		for ahead, s := range weeks {
			held := s.held / s.made
			t.Logf("half %d, week %d: WIS %.3f (ensemble %.3f), log WIS %.3f (%.3f), 95%% held %.3f", half+1, ahead+1,
				s.wis/s.base, s.ensemble/s.base, s.logWIS/s.logBase, s.logEnsemble/s.logBase, held)
			if s.wis > s.ensemble || s.logWIS > s.logEnsemble || held < 0.91 || held > 0.98 || s.made < 0.98*s.targets {
				t.Errorf("half %d, week %d: %+v", half+1, ahead+1, s)
			}
		}
	}
}
