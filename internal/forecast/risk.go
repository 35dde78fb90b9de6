package forecast

import (
	"math"
	"slices"

	"epigram/internal/index"
	"epigram/internal/series"
)

// nextWeek returns the A14 that the report of a week later will show, and the
// chance that it shows high risk. Like that report, it stands as of the
// region's last report by then.
func (h *history) nextWeek(p *path, m index.Method) (*Band, series.Value) {
	people := h.Region.Population
	if people <= 0 {
		return nil, series.Value{}
	}
	day := h.day(h.Date) + week
	days := day - h.last()
	if !h.Region.Aggregate {
		days = h.covered(day, h.usualBacklog(day))
	}
	if from := h.Region.IncompleteFrom; from != 0 {
		days = min(days, h.day(from)-1+week-h.last())
	}
	coming := span{max(0, days-m.ActiveDays), days}
	known := h.sum(h.last(), max(0, m.ActiveDays-days))
	a14 := p.quantiles(coming)
	slices.Sort(a14[:])
	for i, count := range a14 {
		a14[i] = (known + math.Round(count)) / people * 1e5
	}

	// Each quantile has its own course, and so its own ρ7.
	course := h.extended(days, m.Tau+2*week)
	epg := func(level int) float64 {
		for d := range days {
			s := span{d, d + 1}
			course.Cases[len(course.Cases)-days+d] = p.weeks(s) * p.weekly(s.ahead(), level)
		}
		indexes, _ := index.Compute(course, m)
		return indexes.Rho7.Or(1) * a14[level]
	}
	return new(a14.Band()), series.Of(chanceOfReaching(m.Thresholds.High, epg))
}

// extended returns the last past days with room for more, whose gaps are those
// of the last week.
func (h *history) extended(more, past int) *series.Repaired {
	from := max(0, len(h.counts)-past)
	r := &series.Repaired{Date: h.Through + series.Day(more), Through: h.Through + series.Day(more)}
	r.Region.Start = h.Region.Start + series.Day(from)
	r.Cases = slices.Concat(h.counts[from:], make([]float64, more))
	if len(h.Spread) == len(h.counts) {
		r.Spread = slices.Clone(h.Spread[from:])
		for range more {
			r.Spread = append(r.Spread, r.Spread[max(0, len(r.Spread)-week)])
		}
	}
	return r
}

// chanceOfReaching interpolates between quantiles. Beyond the outermost it is 0 or 1.
func chanceOfReaching(threshold float64, quantile func(level int) float64) float64 {
	below, above := 0, len(Levels)-1
	high := quantile(above)
	if high < threshold {
		return 0
	}
	low := quantile(below)
	if low >= threshold {
		return 1
	}
	for above-below > 1 {
		level := (below + above) / 2
		if x := quantile(level); x < threshold {
			below, low = level, x
		} else {
			above, high = level, x
		}
	}
	return 1 - Levels[below] - (Levels[above]-Levels[below])*(threshold-low)/(high-low)
}
