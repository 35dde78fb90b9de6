package forecast

import (
	"fmt"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"

	"epigram/internal/index"
	"epigram/internal/series"
)

var (
	method = index.DefaultMethod()
	monday = series.Date(2024, 1, 1)
)

// made returns a region of a million people whose day t has count(t) cases.
func made(days int, count func(t int) float64) series.Region {
	r := series.Region{Name: "Made", Start: monday, Population: 1e6}
	for t := range days {
		r.Cases = append(r.Cases, series.Of(count(t)))
	}
	return r
}

func steady(days int, count float64) series.Region {
	return made(days, func(int) float64 { return count })
}

// batched holds each count back until the next day on which reports says so.
func batched(r series.Region, reports func(t int) bool) series.Region {
	counts, pending := r.Cases, 0.0
	r.Cases = nil
	for t, n := range counts {
		if pending += max(0, n.Or(0)); reports(t) {
			r.Cases, pending = append(r.Cases, series.Of(pending)), 0
		} else {
			r.Cases = append(r.Cases, series.Of(0))
		}
	}
	return r
}

// habits are ways to report: weekly, on working days, and twice a week.
var habits = []func(t int) bool{
	func(t int) bool { return t%week == 3 },
	func(t int) bool { return t%week < 5 },
	func(t int) bool { return t%week == 0 || t%week == 3 },
}

func poisson(random *rand.Rand, mean float64) float64 {
	return distuv.Poisson{Lambda: mean, Src: random}.Rand()
}

// epidemics returns regions whose growth wanders about, so that they have waves
// around the given daily count, with a weekly cycle and noise.
func epidemics(seed uint64, regions, days int, level float64) []series.Region {
	random := rand.New(rand.NewPCG(seed, 1))
	cycle := [week]float64{0.8, 1.2, 1.2, 1.1, 1.1, 0.9, 0.7}
	var all []series.Region
	for i := range regions {
		height, growth := random.NormFloat64(), 0.0
		r := made(days, func(t int) float64 {
			growth = 0.96*growth - 0.001*height + 0.01*random.NormFloat64()
			height += growth
			return poisson(random, level*cycle[t%week]*math.Exp(height+0.1*random.NormFloat64()))
		})
		r.Name, r.Population = fmt.Sprint("Region ", i), level*2e4
		all = append(all, r)
	}
	return all
}

func repairedOn(date series.Day, regions ...series.Region) []*series.Repaired {
	var all []*series.Repaired
	for _, r := range regions {
		all = append(all, new(series.Repair(r, date, method.Rules())))
	}
	return all
}

// repaired reads the regions on the first one's last day.
func repaired(regions ...series.Region) []*series.Repaired {
	return repairedOn(regions[0].Start+series.Day(len(regions[0].Cases)-1), regions...)
}

func forecastOf(r series.Region) Forecast { return Predict(repaired(r), method).Forecasts[0] }

func near(got, want, share float64) bool { return math.Abs(got-want) <= share*math.Abs(want) }
