package chart

import (
	"slices"

	"epigram/internal/index"
	"epigram/internal/series"
	"epigram/report"
)

const week = 7

// days is a daily series with its first day.
type days struct {
	start  report.Day
	values []series.Value
	// weekEnd, in a weekly source's series, is a day on which a week ends.
	weekEnd report.Day
}

func daysOf(r *report.Region, values []series.Value) days {
	d := days{start: r.Daily.Start, values: values}
	if r.Weekly {
		d.weekEnd = r.DataThrough
	}
	return d
}

// blank returns a series with no value yet on any day of a period.
func blank(p period) days { return days{start: p.from, values: make([]series.Value, p.days())} }

// at returns a day's value. A weekly series runs straight from one week's end to
// the next, since what lies between is only the shape of the spreading.
func (d days) at(day report.Day) series.Value {
	if d.weekEnd == 0 || d.daysLeft(day) == 0 {
		return index.At(d.values, d.start, day)
	}
	left := d.daysLeft(day)
	before, after := d.at(day+left-week).Float(), d.at(day+left).Float()
	return series.Of(after + (before-after)*float64(left)/week)
}

// daysLeft counts the days of a weekly series from day to the end of its week.
func (d days) daysLeft(day report.Day) report.Day { return ((d.weekEnd-day)%week + week) % week }

// times returns the series multiplied by a factor.
func (d days) times(factor float64) days {
	d.values = slices.Clone(d.values)
	for i, v := range d.values {
		d.values[i] = series.Of(factor * v.Float())
	}
	return d
}

// in returns the defined values of a period.
func (d days) in(p period) []float64 {
	values := make([]float64, 0, max(p.days(), 0))
	for day := p.from; day <= p.to; day++ {
		if v := d.at(day); v.Defined() {
			values = append(values, v.Float())
		}
	}
	return values
}

// newest returns a period's last day with a value, and that value, or zeros.
func (d days) newest(p period) (report.Day, float64) {
	for day := p.to; day >= p.from; day-- {
		if v := d.at(day); v.Defined() {
			return day, v.Float()
		}
	}
	return 0, 0
}

// has reports whether any day of a period has a value.
func (d days) has(p period) bool {
	day, _ := d.newest(p)
	return day != 0
}

// fills reports whether a series has enough days in a period to be worth a figure: a tenth.
func (d days) fills(p period) bool { return 10*len(d.in(p)) >= p.days() }

// first returns the first day with a value other than 0, or no day.
func (d days) first() report.Day {
	i := slices.IndexFunc(d.values, func(v series.Value) bool { return v.Or(0) != 0 })
	if i < 0 {
		return 0
	}
	return d.start + report.Day(i)
}

// The recent figures span recentDays, or all of an epidemic no longer than shortDays.
// Those of a weekly source span half a year, to hold a season.
const (
	recentDays  = 120
	shortDays   = 160
	recentWeeks = 26
)

// lifetime runs from a week before a region's first count to the report's date.
// It ends with the data where they have stopped, which would else be a sliver.
func (c *Charts) lifetime(r *report.Region) period {
	p := period{r.Daily.Start, c.date}
	if r.Silent && r.DataThrough != 0 {
		p.to = r.DataThrough
	}
	if first := daysOf(r, r.Daily.NewCases).first(); first != 0 {
		p.from = max(p.from, min(first-7, p.to-27))
	}
	p.from = min(p.from, p.to)
	return p
}

// recent leaves out the stray cases before an outbreak, whose ratios are only noise.
func (c *Charts) recent(r *report.Region) period {
	p := c.lifetime(r)
	if i := slices.IndexFunc(r.Daily.Active, func(v series.Value) bool { return v.Or(0) >= c.method.MinActive }); i >= 0 {
		p.from = max(p.from, min(r.Daily.Start+report.Day(i)-7, p.to-41))
	}
	if r.Weekly {
		p.from = max(p.from, p.to-week*recentWeeks+1)
	} else if p.days() > shortDays {
		p.from = p.to - recentDays + 1
	}
	return p
}

// since starts a period on a series' first day with a value, but keeps two weeks.
func (p period) since(d days) period {
	return period{max(p.from, min(d.first(), p.to-13)), p.to}
}

// unitOfTime is what each of a region's counts covers.
func unitOfTime(r *report.Region) string {
	if r.Weekly {
		return "week"
	}
	return "day"
}
