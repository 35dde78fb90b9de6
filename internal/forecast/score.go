package forecast

import (
	"math"
	"slices"

	"epigram/internal/series"
)

// wis is the weighted interval score of Bracher et al. 2021 (PLoS Comput Biol
// 17(2):e1008618), as twice the mean quantile loss, on the given scale.
func wis(q *Quantiles, seen float64, scale func(float64) float64) float64 {
	sum := 0.0
	for i, p := range Levels {
		miss := scale(seen) - scale(q[i])
		sum += max(p*miss, (p-1)*miss)
	}
	return 2 * sum / float64(len(Levels))
}

func unscaled(x float64) float64 { return x }

// baseline is the Forecast Hub's no-change forecast: the last 7-day total,
// with the spread of the past changes over as many weeks, taken both ways.
func baseline(weeks []float64, ahead int) Quantiles {
	var changes []float64
	for i := ahead; i < len(weeks); i++ {
		change := weeks[i] - weeks[i-ahead]
		changes = append(changes, change, -change)
	}
	slices.Sort(changes)
	var q Quantiles
	for i, p := range Levels {
		q[i] = max(0, weeks[len(weeks)-1]+quantile(changes, p))
	}
	return q
}

// quantile interpolates in sorted values, and is 0 where there are none.
func quantile(sorted []float64, p float64) float64 {
	if len(sorted) == 0 {
		return 0
	}
	at := p * float64(len(sorted)-1)
	i := int(at)
	return sorted[i] + (at-float64(i))*(sorted[min(i+1, len(sorted)-1)]-sorted[i])
}

// trial is one forecast set against what was then reported.
type trial struct {
	region             string
	weeksAhead         int
	made               series.Day
	wis, baseWIS       float64
	logWIS, baseLogWIS float64
	miss               series.Value // of the median, relative to the reported total
	in50, in95         bool
}

func judge(q, base *Quantiles, seen float64) trial {
	band := q.Band()
	return trial{
		wis: wis(q, seen, unscaled), baseWIS: wis(base, seen, unscaled),
		logWIS: wis(q, seen, math.Log1p), baseLogWIS: wis(base, seen, math.Log1p),
		miss: series.Of(math.Abs(band.Median-seen) / seen),
		in50: band.Low50 <= seen && seen <= band.High50,
		in95: band.Low95 <= seen && seen <= band.High95,
	}
}

// tally gives a Score for each number of weeks ahead that has trials.
func tally(trials []trial, made series.Day) []Score {
	var scores []Score
	for ahead := 1; ahead <= weeksAhead; ahead++ {
		var sum trial
		var count, in50, in95 float64
		var misses []float64
		for _, t := range trials {
			if t.weeksAhead != ahead {
				continue
			}
			count++
			sum.wis += t.wis
			sum.baseWIS += t.baseWIS
			sum.logWIS += t.logWIS
			sum.baseLogWIS += t.baseLogWIS
			if t.in50 {
				in50++
			}
			if t.in95 {
				in95++
			}
			if t.miss.Defined() {
				misses = append(misses, t.miss.Float())
			}
		}
		if count == 0 {
			continue
		}
		s := Score{
			Made: made, WeeksAhead: ahead, Count: int(count),
			WIS: series.Of(sum.wis / sum.baseWIS), LogWIS: series.Of(sum.logWIS / sum.baseLogWIS),
			Cover50: series.Of(in50 / count), Cover95: series.Of(in95 / count),
		}
		if len(misses) > 0 {
			slices.Sort(misses)
			s.Error = series.Of(quantile(misses, 0.5))
		}
		scores = append(scores, s)
	}
	return scores
}
