package column

import (
	"slices"

	"epigram/internal/series"
	"epigram/report"
)

// List is a row of columns.
type List []Column

// Get returns the column with a key. Keys are written in the program, so an
// unknown one is a bug and panics.
func (l List) Get(key string) Column {
	i := slices.IndexFunc(l, func(c Column) bool { return c.Key == key })
	if i < 0 {
		panic("no column " + key)
	}
	return l[i]
}

// Pick returns the columns with these keys, in that order.
func (l List) Pick(keys ...string) List {
	picked := make(List, len(keys))
	for i, key := range keys {
		picked[i] = l.Get(key)
	}
	return picked
}

// For leaves out the columns for which no region of the part has a figure.
func (l List) For(p *report.Part) List {
	return slices.DeleteFunc(slices.Clone(l), func(c Column) bool {
		if !p.Has(c.Section) {
			return true
		}
		for r := range p.All {
			if c.Minor && c.Text(r) == c.Format(series.Of(0)) {
				continue
			}
			if c.Word != nil && c.Word(r) != "" || c.Value != nil && c.Value(r).Defined() {
				return false
			}
		}
		return true
	})
}

// Summary returns the columns of the published summary table, and the risk level.
func Summary(m report.Method) List {
	return All(m).Pick("cases", "attack_rate", "deaths", "mortality", "active", "a14",
		"active_est", "a14_est", "rho7", "epg", "epg_est", "degree", "risk")
}

// Dashboard returns the three series of a dashboard, all on fixed scales.
func Dashboard(m report.Method) List {
	l := All(m).Pick("rho7", "a14", "epg")
	l[1].Scale, l[1].Decimals = l[2].Scale, l[2].Decimals
	return l
}

// DashboardDays returns the days of a part's dashboards, oldest first, up to the
// newest with data. Of a weekly source they are the weeks' last days.
func DashboardDays(p *report.Part, most int) (dates []report.Day, weekly bool) {
	var first, last report.Day
	for r := range p.All {
		if r.DataThrough == 0 {
			continue
		}
		if last == 0 {
			first, weekly = r.Daily.Start, true
		}
		first, last, weekly = min(first, r.Daily.Start), max(last, r.DataThrough), weekly && r.Weekly
	}
	step := report.Day(1)
	if weekly {
		step = 7
	}
	for day := last; last != 0 && day >= first && len(dates) < most; day -= step {
		dates = append(dates, day)
	}
	slices.Reverse(dates)
	return dates, weekly
}
