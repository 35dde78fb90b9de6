package chart

import (
	"slices"

	"epigram/internal/index"
	"epigram/internal/series"
	"epigram/report"
)

// days is a daily series with its first day.
type days struct {
	start  report.Day
	values []series.Value
}

func daysOf(r *report.Region, values []series.Value) days { return days{r.Daily.Start, values} }

func (d days) at(day report.Day) series.Value { return index.At(d.values, d.start, day) }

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
const (
	recentDays = 120
	shortDays  = 160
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
	if p.days() > shortDays {
		p.from = p.to - recentDays + 1
	}
	return p
}

// since starts a period on a series' first day with a value, but keeps two weeks.
func (p period) since(d days) period {
	return period{max(p.from, min(d.first(), p.to-13)), p.to}
}
