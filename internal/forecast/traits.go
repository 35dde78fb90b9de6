package forecast

import (
	"math"
	"slices"
)

// lookback is the number of days from which a region's traits are read.
const lookback = 8 * week

// traits describe a region on one day, from that day's past alone. Growths are
// changes per week in the logarithm of the count.
type traits struct {
	// total is the count of the last 7 days. Logarithms are taken of a weekly
	// count plus offset, which keeps small counts from looking explosive.
	total, offset float64
	// growth is that of the last week over the one before, and earlier the same a week ago.
	growth, earlier float64
	// fresh is the growth of the last 4 days over the same weekdays, less growth.
	fresh float64
	// slope and level are how far a robust line through the last 14 days, freed
	// of the weekly cycle, lies above growth and above total.
	slope, level float64
	// dip is what the last week's days lack beside their median growth, as on a holiday.
	dip float64
	// spike is what was cut off the last week's lone high days.
	spike float64
	// excess is how far total lies above the mean week of the lookback.
	excess float64
	// gaps is the share of the last 7 days with no report of their own.
	gaps float64
	// The mean unevenness of growth: from week to week, within a week, and
	// from day to day over the last weeks and over the last days.
	swing, rough, jitter, lateJitter float64
	// perHead is the last week's count as a percentage of the population, less
	// half of what has been usual. It tells how fast a wave runs out of people.
	perHead float64
	// weekdays holds the logarithm of each day's usual multiple of the mean day, from tomorrow.
	weekdays [week]float64
}

// window holds the lookback's counts, oldest first, and their logarithms.
type window struct {
	counts, logs, weekLogs [lookback]float64
	// first is the first real day. Those before it repeat the first week.
	first int
}

const today = lookback - 1

func (h *history) traits(t int) traits {
	var w window
	w.first = max(0, today-t)
	for i := range w.counts {
		day := t - today + i
		if day < 0 {
			day = (day + lookback) % week
		}
		if day <= t {
			w.counts[i] = h.counts[day]
		} else {
			w.counts[i] = h.sum(t, week) / float64(t+1)
		}
	}
	spike := w.trimSpikes()
	all := w.sum(today, lookback)
	meanWeek := all * week / lookback
	// The offset shrinks where there has long been next to nothing.
	x := traits{total: w.sum(today, week), offset: min(3, 0.3+meanWeek+float64(w.first)/(2*week))}
	for i, n := range w.counts {
		w.logs[i] = math.Log(n + x.offset/week)
		if i >= week-1 {
			w.weekLogs[i] = math.Log(w.sum(i, week) + x.offset)
		}
	}

	x.spike = math.Log1p(spike / (x.total + x.offset))
	x.growth, x.earlier = w.growth(today), w.growth(today-week)
	x.fresh = freshGrowth(w.sum(today, freshDays), w.sum(today-week, freshDays), x.offset) - x.growth
	x.excess = w.weekLogs[today] - math.Log(meanWeek+x.offset)
	x.weekdays = w.weekdays()
	level, slope := w.line(&x.weekdays)
	x.level, x.slope = level-w.weekLogs[today], slope-x.growth
	x.dip = math.Log1p(w.shortfall(x.offset) / (x.total + x.offset))
	for day := max(0, t-week+1); day <= t; day++ {
		if !h.reported(day) {
			x.gaps += 1.0 / week
		}
	}
	w.unevenness(&x)
	if people := h.Region.Population; people > 0 {
		const weeks = 26
		x.perHead = 100 * max(0, x.total-h.sum(t, weeks*week)/weeks/2) / people
	}
	return x
}

// trimSpikes cuts down each day that towers over the weeks on both sides of it.
// That is more often a backlog than a trend. It returns what the last week lost.
func (w *window) trimSpikes() (lost float64) {
	const factor, margin = 2, 10
	for i := today; i >= week; i-- {
		if w.counts[i] <= factor*max(w.counts[i-1], w.counts[i-week]) {
			continue
		}
		around := slices.Max(w.counts[max(0, i-2*week):i])
		for _, n := range w.counts[i+1 : min(lookback, i+1+week)] {
			around = max(around, n)
		}
		if most := factor*around + margin; w.counts[i] > most {
			if i > today-week {
				lost += w.counts[i] - most
			}
			w.counts[i] = most
		}
	}
	return lost
}

const freshDays = 4

func freshGrowth(now, weekAgo, offset float64) float64 {
	offset *= float64(freshDays) / week
	return math.Log((now + offset) / (weekAgo + offset))
}

func (w *window) sum(i, days int) float64 {
	total := 0.0
	for _, n := range w.counts[i+1-days : i+1] {
		total += n
	}
	return total
}

func (w *window) growth(i int) float64 { return w.weekLogs[i] - w.weekLogs[i-week] }

func (w *window) dayGrowth(i int) float64 { return w.logs[i] - w.logs[i-week] }

// weekdays sets each day against the week centred on it, and takes the median
// of five weeks, which a holiday does not move.
func (w *window) weekdays() (profile [week]float64) {
	const half = week / 2
	total := 0.0
	for d := range profile {
		var seen [5]float64
		i := today + 1 + d - week
		if i+half > today {
			i -= week
		}
		for j := range seen {
			seen[j] = w.logs[i-j*week] - w.weekLogs[i-j*week+half]
		}
		profile[d] = median(seen[:])
		total += math.Exp(profile[d])
	}
	mean := math.Log(total / week)
	for d := range profile {
		profile[d] -= mean
	}
	return profile
}

// line fits the last 14 days by least absolute deviations, the newest days
// counting most. It returns the line's log total of the last week, and its growth.
func (w *window) line(weekdays *[week]float64) (level, growth float64) {
	const (
		days   = 2 * week
		fade   = 0.84 // halves in 4 days
		rounds = 4
	)
	var slope float64
	for round := range rounds {
		var n, sx, sy, sxx, sxy float64
		recency := 1.0
		for age := range days {
			x, y := float64(week/2-age), w.logs[today-age]-weekdays[week-1-age%week]
			weight := recency
			if round > 0 {
				weight /= max(math.Abs(y-level-slope*x), 0.05)
			}
			n, sx, sy, sxx, sxy = n+weight, sx+weight*x, sy+weight*y, sxx+weight*x*x, sxy+weight*x*y
			recency *= fade
		}
		slope = (n*sxy - sx*sy) / (n*sxx - sx*sx)
		level = (sy - slope*sx) / n
	}
	return level + math.Log(week), slope * week
}

// shortfall sums what the last week's days lack, beyond a margin, of what the
// week's median growth would give.
func (w *window) shortfall(offset float64) float64 {
	const margin = 0.2
	var growths [week]float64
	for age := range growths {
		growths[age] = w.dayGrowth(today - age)
	}
	factor, lack := math.Exp(median(growths[:])-margin), 0.0
	for i := today - week + 1; i <= today; i++ {
		lack += max(0, factor*(w.counts[i-week]+offset/week)-w.counts[i]-offset/week)
	}
	return lack
}

func (w *window) unevenness(x *traits) {
	const fast, slow = 0.16, 0.05 // a day's weight: half-lives of 4 and 14 days
	// Each starts from a typical value, which a short history leaves in place.
	x.swing, x.rough, x.jitter, x.lateJitter = 0.3, 0.1, 0.3, 0.3
	for i := w.first + week + 1; i <= today; i++ {
		change := min(math.Abs(w.dayGrowth(i)-w.dayGrowth(i-1)), 1.5)
		x.jitter += slow * (change - x.jitter)
		x.lateJitter += fast * (change - x.lateJitter)
		if i >= w.first+3*week-1 {
			x.swing += fast * (min(math.Abs(w.growth(i)-w.growth(i-week)), 1.5) - x.swing)
			x.rough += slow * (min(math.Abs(w.growth(i-3)-(w.growth(i)+w.growth(i-6))/2), 1) - x.rough)
		}
	}
}

// median sorts xs.
func median(xs []float64) float64 {
	slices.Sort(xs)
	return quantile(xs, 0.5)
}
