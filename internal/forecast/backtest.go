package forecast

import (
	"slices"

	"epigram/internal/index"
	"epigram/internal/parallel"
	"epigram/internal/series"
)

// Trials are past forecasts, each set against what was then reported.
type Trials struct {
	byWeek [][]trial // oldest first; none is empty
}

// Backtest forecasts from each of the given number of weeks before the regions'
// date, as far as their data go. Each time it cuts the published counts at that
// day, and repairs and learns afresh, so nothing later can leak in. Totals are
// scored only where there is nothing else.
func Backtest(regions []*series.Repaired, m index.Method, weeks int) Trials {
	if len(regions) == 0 {
		return Trials{}
	}
	date := regions[0].Date
	now := withoutTotals(historiesOn(date, regions, m))
	longest := 0
	for _, h := range now {
		if len(h.counts) > 0 {
			longest = max(longest, h.day(date))
		}
	}
	byWeek := make([][]trial, max(0, min(weeks, longest/week)))
	parallel.Each(len(byWeek), func(i int) {
		byWeek[i] = tryFrom(date-series.Day((len(byWeek)-i)*week), now, m)
	})
	return Trials{slices.DeleteFunc(byWeek, func(trials []trial) bool { return len(trials) == 0 })}
}

func tryFrom(made series.Day, now []*history, m index.Method) []trial {
	then := make([]*history, len(now))
	for i, h := range now {
		then[i] = newHistory(h.Repaired, made, m)
	}
	learnt := learn(then, made)
	var trials []trial
	for i, h := range then {
		// Forecasts of a disease that has long been absent would flatter the scores.
		if h.refusal() != "" || len(h.counts) < week || h.sum(h.last(), 4*week) == 0 {
			continue
		}
		p, weeks := learnt.path(h), h.publishedWeeks()
		for ahead := 1; ahead <= weeksAhead; ahead++ {
			day := made + series.Day(ahead*week)
			seen := now[i].outcome(day)
			if !seen.Defined() {
				continue
			}
			t := judge(new(h.target(p, h.day(day))), new(baseline(weeks, ahead)), seen.Float())
			t.region, t.weeksAhead, t.made = h.Region.Name, ahead, made
			trials = append(trials, t)
		}
	}
	return trials
}

// publishedWeeks returns the reported totals of the weeks up to the last closed day.
func (h *history) publishedWeeks() []float64 {
	var weeks []float64
	for end := week - 1 + (h.closed+1)%week; end <= h.closed; end += week {
		weeks = append(weeks, h.publishedSum(end-week, end))
	}
	return weeks
}

// outcome returns the reported total of the 7 days up to day, if it is final.
func (h *history) outcome(day series.Day) series.Value {
	end := h.day(day)
	switch {
	case day > h.Date, h.Silent && end > h.last():
		return series.Value{}
	case end > h.closed && end-h.usualBacklog(end) > h.closed:
		return series.Value{} // a report is missing
	}
	return series.Of(h.publishedSum(end-week, min(end, h.closed)))
}

// Overall gives a Score for each number of weeks ahead.
func (t Trials) Overall() []Score { return tally(slices.Concat(t.byWeek...), 0) }

// ByWeek gives the Scores of each day that forecasts were made from, oldest first.
func (t Trials) ByWeek() []Score {
	var scores []Score
	for _, trials := range t.byWeek {
		scores = append(scores, tally(trials, trials[0].made)...)
	}
	return scores
}

// ByRegion gives the Scores of each region that has any, by name.
func (t Trials) ByRegion() map[string][]Score {
	groups := map[string][]trial{}
	for _, trials := range t.byWeek {
		for _, one := range trials {
			groups[one.region] = append(groups[one.region], one)
		}
	}
	scores := make(map[string][]Score, len(groups))
	for name, trials := range groups {
		scores[name] = tally(trials, 0)
	}
	return scores
}
