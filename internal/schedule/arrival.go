package schedule

import (
	"slices"
	"time"

	"epigram/internal/series"
)

// Arrival is when the data for a report's date were first seen.
type Arrival struct {
	Date series.Day
	At   time.Time
}

// Expectation says when the data for the next date should be there.
type Expectation struct {
	Date series.Day
	// Due is the first scheduled time at which they should be there. From
	// Overdue on, the operators should know that they are not.
	Due, Overdue time.Time
}

// Expect works out when the next data are due from the recent arrivals, of
// which there is at least one, the newest first. step is the least number of
// days between dates. cron is nil for a report that something else starts; its data
// are due by the end of the day.
func Expect(recent []Arrival, step int, cron *Cron, zone *time.Location, o Options) Expectation {
	e := Expectation{Date: recent[0].Date + max(series.Day(step), shortestGap(recent))}
	day := e.Date + series.Day(lag(recent, zone, o))
	endOf := func(d series.Day) time.Time { return firstShowing((d + 1).Time(), zone).Add(-time.Second) }
	e.Due = endOf(day)
	last := e.Due
	if cron != nil {
		// With several times a day, the data may rightly come before the last.
		e.Due = cron.Next(endOf(day - 1))
		end := endOf(series.DayOf(e.Due.In(zone)))
		for at := e.Due; !at.IsZero() && !at.After(end); at = cron.Next(at) {
			last = at
		}
	}
	e.Overdue = last.Add(o.WithDefaults().OverdueAfter)
	return e
}

// shortestGap finds out a publisher who brings daily counts once a week. One
// gap alone may be downtime, and tells nothing.
func shortestGap(recent []Arrival) series.Day {
	if len(recent) < 3 {
		return 0
	}
	gap := recent[0].Date - recent[1].Date
	for i := 2; i < len(recent); i++ {
		gap = min(gap, recent[i-1].Date-recent[i].Date)
	}
	return gap
}

// lag is the number of days by which the publisher trails the clock. The median
// is not moved by a late day or a catch-up.
func lag(recent []Arrival, zone *time.Location, o Options) int {
	if o.LagDays != nil {
		return *o.LagDays
	}
	lags := make([]int, len(recent))
	for i, a := range recent {
		lags[i] = int(series.DayOf(a.At.In(zone)) - a.Date)
	}
	slices.Sort(lags)
	return lags[(len(lags)-1)/2]
}
