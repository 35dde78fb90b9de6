package index_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"epigram/internal/index"
	"epigram/internal/series"
)

const (
	quietDays  = 120
	quietCount = 5.0
	runs       = 200
)

// outbreaks simulates Gompertz outbreaks of the given final size that start from
// 10 cases after a quiet spell, with Poisson noise, as Català et al. 2021 (PLoS
// ONE 16:e0243701) do without it.
func outbreaks(size, slowing float64) []series.Region {
	total := func(day float64) float64 { return size * math.Exp(-math.Log(size/10)*math.Exp(-slowing*max(day, 0))) }
	random, regions := seeded(), make([]series.Region, runs)
	for i := range regions {
		regions[i] = region(curve(quietDays+40, func(day float64) float64 {
			return poisson(random, quietCount+total(day-quietDays)-total(day-quietDays-1))
		}))
	}
	return regions
}

// response returns the median number of days from the outbreak's start to the
// first report that shows a signal. Each report has only its own day's data.
func response(regions []series.Region, signal func(outcome) bool) int {
	var waits []int
	for _, r := range regions {
		wait := 1
		for quietDays+wait < len(r.Cases) && !signal(computeOn(r, monday+series.Day(quietDays+wait), index.DefaultMethod())) {
			wait++
		}
		waits = append(waits, wait)
	}
	slices.Sort(waits)
	return waits[len(waits)/2]
}

func TestResponseToGompertzOutbreaks(t *testing.T) {
	var rows []string
	for _, size := range []float64{2000, 5000, 20000} {
		regions := outbreaks(size, 0.1)
		moderate := response(regions, func(o outcome) bool { return o.Risk.Rank() >= index.RiskModerate.Rank() })
		high := response(regions, func(o outcome) bool { return o.Risk == index.RiskHigh })
		alert := response(regions, func(o outcome) bool { return o.Alert.Rank() > 0 })
		// The paper detects its outbreaks within 5 to 10 days.
		if moderate > 10 || alert > 10 {
			t.Errorf("size %v: EPG responds in %d days and the alert in %d", size, moderate, alert)
		}
		rows = append(rows, fmt.Sprintf("| %s | %d | %d | %d |", series.Of(size).Format(0), moderate, high, alert))
	}
	wantInDocs(t, rows...)
}

func TestAlertsFromNoiseAlone(t *testing.T) {
	random, alerts, all := seeded(), 0.0, 0.0
	for range runs {
		for _, alert := range compute(region(curve(400, func(float64) float64 { return poisson(random, 100) }))).Daily.Alert[28:] {
			if all++; alert.Rank() > 0 {
				alerts++
			}
		}
	}
	wantInDocs(t, fmt.Sprintf("an alert stands on %.1f%% of days", 100*alerts/all))
}
