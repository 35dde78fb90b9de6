package report

import (
	"cmp"
	"slices"
	"strings"

	"epigram/internal/index"
	"epigram/internal/series"
)

// ρ7 within a tenth of 1 is called level, so that noise makes no news.
const rising, falling = 1.1, 0.9

// story is what the wording templates may say of some regions: those of one
// part, or of all. Each list is in order of importance.
type story struct {
	*Report
	// Part is the part told of, or nil for the whole report.
	Part *Part
	// Regions are all of them, Rated those with a risk level, and Ranked those
	// with enough cases to trust it.
	Regions, Rated, Ranked []*Region
	// AllHigh are at high risk: HighOnFew on few cases, and High on enough.
	AllHigh []*Region
	// Elsewhere are the High of the other parts, for the headline.
	Elsewhere                []*Region
	High, HighOnFew          []*Region
	Rising, Falling          []*Region
	Worse, Better            []*Region
	Maximum, Urgent, Warning []*Region
	// Crossing are likely to be at high risk in a week; Hidden are there only by the estimate.
	Crossing, Hidden []*Region
	Late, Silent     []*Region
	Revised          []*Region
	// Incomplete have last days that are still being counted.
	Incomplete []*Region
	// Week and WeekBefore sum each region's last 7 days with data, and the 7 before.
	Week, WeekBefore, WeekDeaths float64
	// HasWeekBefore says that the data cover both weeks.
	HasWeekBefore bool
}

func newStory(r *Report, p *Part, regions []*Region) *story {
	s := &story{Report: r, Part: p, Regions: regions, HasWeekBefore: true}
	pick := func(keep func(*Region) bool) []*Region {
		return slices.DeleteFunc(slices.Clone(regions), func(r *Region) bool { return !keep(r) })
	}
	trusted := func(keep func(*Region) bool) []*Region {
		return pick(func(r *Region) bool { return !r.Silent && !r.FewCases && keep(r) })
	}
	alert := func(a index.Alert) []*Region { return pick(func(r *Region) bool { return r.Alert == a }) }
	noted := func(kind series.NoteKind) []*Region {
		return pick(func(r *Region) bool {
			return slices.ContainsFunc(r.Notes, func(n Note) bool { return n.Kind == kind })
		})
	}
	moved := func(r *Region) int {
		if r.Risk == index.RiskUnknown || r.RiskWeekAgo == index.RiskUnknown {
			return 0
		}
		return r.Risk.Rank() - r.RiskWeekAgo.Rank()
	}

	s.Rated = pick(func(r *Region) bool { return r.Risk != index.RiskUnknown })
	s.Ranked = trusted(func(r *Region) bool { return r.Risk != index.RiskUnknown })
	s.High = trusted(func(r *Region) bool { return r.Risk == index.RiskHigh })
	s.HighOnFew = pick(func(r *Region) bool { return r.Risk == index.RiskHigh && r.FewCases })
	s.AllHigh = slices.Concat(s.High, s.HighOnFew)
	s.Rising = trusted(func(r *Region) bool { return r.Rho7.Float() > rising })
	s.Falling = trusted(func(r *Region) bool { return r.Rho7.Float() < falling })
	s.Worse = trusted(func(r *Region) bool { return moved(r) > 0 })
	s.Better = trusted(func(r *Region) bool { return moved(r) < 0 })
	s.Maximum, s.Urgent, s.Warning = alert(index.AlertMaximum), alert(index.AlertUrgent), alert(index.AlertWarning)
	s.Crossing = trusted(func(r *Region) bool { return r.Risk != index.RiskHigh && r.Forecast.HighRisk.Float() >= 0.5 })
	slices.SortStableFunc(s.Crossing, func(a, b *Region) int {
		return cmp.Compare(b.Forecast.HighRisk.Float(), a.Forecast.HighRisk.Float())
	})
	s.Hidden = trusted(func(x *Region) bool {
		return x.Risk != index.RiskHigh && !x.WeakEstimate && x.EPGEst.Float() >= r.Method.EstimatedHigh
	})
	s.Late = pick(func(r *Region) bool { return r.Late && !r.Silent })
	s.Silent = pick(func(r *Region) bool { return r.Silent })
	s.Revised, s.Incomplete = noted(series.NoteRevision), noted(series.NoteIncomplete)
	s.sumWeeks()
	return s
}

func (s *story) sumWeeks() {
	for _, r := range s.Regions {
		if r.Silent || r.DataThrough == 0 {
			continue
		}
		d := &r.Daily
		for back := range Day(7) {
			day := r.DataThrough - back
			s.Week += index.At(d.NewCases, d.Start, day).Or(0)
			s.WeekBefore += index.At(d.NewCases, d.Start, day-7).Or(0)
			s.WeekDeaths += index.At(d.NewDeaths, d.Start, day).Or(0)
		}
		s.HasWeekBefore = s.HasWeekBefore && r.DataThrough-13 >= d.Start
	}
}

// Places names the regions as a kind: "countries", or "region" for just one.
func (s *story) Places() string {
	countries := 0
	for _, r := range s.Regions {
		if r.Country {
			countries++
		}
	}
	// A ship or two among the countries does not change the word.
	if countries*10 >= len(s.Regions)*9 {
		return plural(len(s.Regions), "country", "countries")
	}
	return plural(len(s.Regions), "region", "regions")
}

// Change is Week over WeekBefore, less 1.
func (s *story) Change() Value {
	if !s.HasWeekBefore || s.WeekBefore < s.Method.MinActive {
		return Value{}
	}
	return series.Of(s.Week/s.WeekBefore - 1)
}

// CovidLevels reports that another disease or count is judged by the default
// thresholds, which may paint its worst week green.
func (s *story) CovidLevels() bool {
	m := s.Method
	other := m.Disease != "" && !strings.Contains(strings.ToLower(m.Disease), "cov") || m.Counted != "cases"
	return other && !s.Simulated && m.Thresholds == DefaultMethod().Thresholds
}

// Has reports whether any part has data for a section.
func (s *story) Has(section Section) bool {
	if s.Part != nil {
		return s.Part.Has(section)
	}
	return slices.ContainsFunc(s.Parts, func(p Part) bool { return p.Has(section) })
}

// distinct returns the regions of these parts by risk, each only once.
func distinct(parts []Part) []*Region {
	type identity struct{ source, name, code string }
	seen := map[identity]bool{}
	var regions []*Region
	for i := range parts {
		for j := range parts[i].Regions {
			r := &parts[i].Regions[j]
			if id := (identity{parts[i].Source, r.Name, r.Code}); !seen[id] {
				seen[id] = true
				regions = append(regions, r)
			}
		}
	}
	slices.SortStableFunc(regions, byRisk)
	return regions
}
