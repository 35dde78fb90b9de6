package forecast

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"epigram/internal/index"
	"epigram/internal/series"
)

const (
	week = 7
	// recordWeeks is how many past weeks' forecasts an Outlook scores.
	recordWeeks = 4
)

// Outlook is what can be said of the next days of one part of a report.
type Outlook struct {
	// Forecasts and Fits are in the order of the regions.
	Forecasts []Forecast
	Fits      []Gompertz
	// Record says how the forecasts of recent weeks fared: a Score for each
	// day they were made from, oldest first, and number of weeks ahead, then
	// those of all the days together, whose Made is 0.
	Record []Score
}

// Predict forecasts regions that share a report's date.
func Predict(regions []*series.Repaired, m index.Method) Outlook {
	o := Outlook{Forecasts: make([]Forecast, len(regions)), Fits: make([]Gompertz, len(regions))}
	for i, r := range regions {
		o.Fits[i] = fitGompertz(r, cmp.Or(m.Counted, "cases"))
		if o.Forecasts[i].Reason = unusable(r); o.Forecasts[i].Reason == "" {
			o.Forecasts[i] = extend(r.Cases, r, m)
		}
	}
	var all []trial
	for back := recordWeeks; back > 0 && len(regions) > 0; back-- {
		var trials []trial
		made := regions[0].Date - series.Day(back*week)
		for i, r := range regions {
			n := int(made-r.Region.Start) + 1
			for ahead := 1; ahead <= 2 && n >= 2*week && n+ahead*week <= len(r.Cases); ahead++ {
				var weeks []float64
				for end := n%week + week; end <= n; end += week {
					weeks = append(weeks, lastWeek(r.Cases[:end]))
				}
				base := baseline(weeks, ahead)
				t := judge(&extend(r.Cases[:n], r, m).Targets[ahead*week-1].Quantiles, &base, lastWeek(r.Cases[:n+ahead*week]))
				t.region, t.weeksAhead, t.made = i, ahead, made
				trials = append(trials, t)
			}
		}
		o.Record = append(o.Record, tally(trials, made)...)
		all = append(all, trials...)
	}
	o.Record = append(o.Record, tally(all, 0)...)
	return o
}

// unusable says why nothing can be forecast for a region, or is empty.
func unusable(r *series.Repaired) string {
	switch {
	case len(r.Cases) == 0:
		return "There are no counts."
	case r.Silent:
		return "The region is no longer reporting."
	}
	return ""
}

func lastWeek(counts []float64) float64 {
	sum := 0.0
	for _, n := range counts[max(0, len(counts)-week):] {
		sum += max(n, 0)
	}
	return sum
}

// extend carries on the last week's growth, damped.
func extend(counts []float64, r *series.Repaired, m index.Method) Forecast {
	now, before := lastWeek(counts), lastWeek(counts[:max(0, len(counts)-week)])
	growth := min(1, max(-1, math.Log((now+5)/(before+5))))
	var f Forecast
	for h := 1; h <= Horizon; h++ {
		weeks := float64(h) / week
		t := Target{Date: r.Date + series.Day(h)}
		for i, p := range Levels {
			spread := math.Sqrt(0.06*weeks*weeks + min(weeks, 1)/(now+1))
			t.Quantiles[i] = math.Round(now * math.Exp(0.6*weeks*growth+spread*distuv.UnitNormal.Quantile(p)))
		}
		f.Targets = append(f.Targets, t)
	}
	if r.Region.Population > 0 {
		a14, high := f.Targets[week-1].Quantiles, 0.0
		for i, next := range a14 {
			a14[i] = (next + now) / r.Region.Population * 1e5
			if a14[i]*math.Pow((next+1)/(now+1), float64(m.Tau)/week) >= m.Thresholds.High {
				high = max(high, 1-Levels[i])
			}
		}
		band := a14.Band()
		f.A14, f.HighRisk = &band, series.Of(high)
	}
	return f
}
