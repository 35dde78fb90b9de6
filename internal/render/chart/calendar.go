package chart

import (
	"time"

	"gonum.org/v1/plot"

	"epigram/report"
)

// period is a run of days, both ends included.
type period struct{ from, to report.Day }

func (p period) days() int { return int(p.to-p.from) + 1 }

// calendar ticks a period by days, Mondays, months or years. The first tick and
// each new year's carry the year.
func calendar(p period) ruler {
	return func(n int) axis {
		a := axis{min: float64(p.from) - 0.5, max: float64(p.to) + 0.5, scale: plot.LinearScale{}}
		days, layout := calendarTicks(p, max(n, 2))
		newYear := func(i int) bool { return i < len(days) && days[i].Time().Year() != days[i-1].Time().Year() }
		for i, day := range days {
			text := day.Format(layout)
			// Two years side by side would not fit.
			if layout != "2006" && (i == 0 && !newYear(1) || i > 0 && newYear(i)) {
				text = day.Format(layout + " 2006")
			}
			a.ticks = append(a.ticks, plot.Tick{Value: float64(day), Label: text})
		}
		return a
	}
}

func calendarTicks(p period, n int) (days []report.Day, layout string) {
	for _, step := range []report.Day{1, 2, 7, 14, 28} {
		// Months read better than four weeks, once there are three of them.
		if p.days() > n*int(step) || step == 28 && p.days() > 92 {
			continue
		}
		last := p.to
		if step >= 7 && p.days() >= 7 {
			last -= report.Day(last.Weekday()+7-time.Monday) % 7
		}
		for day := last - (last-p.from)/step*step; day <= last; day += step {
			days = append(days, day)
		}
		return days, "2 Jan"
	}
	months := 1
	for _, months = range []int{1, 2, 3, 6, 12, 24, 60, 120, 600} {
		// A month's name is short, so a quarter more of them fit.
		if float64(p.days()) <= 1.25*30.5*float64(n*months) {
			break
		}
	}
	year, month, _ := p.from.Time().Date()
	for m := (12*year + int(month) - 1) / months * months; ; m += months {
		day := report.Date(m/12, time.Month(m%12+1), 1)
		if day > p.to {
			break
		}
		if day >= p.from {
			days = append(days, day)
		}
	}
	if months >= 12 {
		return days, "2006"
	}
	return days, "Jan"
}
