package report

import (
	"cmp"
	"slices"
	"strings"

	"epigram/internal/forecast"
	"epigram/internal/index"
	"epigram/internal/parallel"
	"epigram/internal/series"
)

// Build computes the report. It changes nothing in its input, and the same
// input always gives the same report.
func Build(in Input) (*Report, error) {
	if err := in.complete(); err != nil {
		return nil, err
	}
	r := &Report{
		FormatVersion: FormatVersion, Cover: in.Cover, Date: in.Date,
		Method: in.Method, Layout: in.Layout, Sources: in.Sources,
		Simulated: slices.ContainsFunc(in.Sources, func(s Source) bool { return s.Simulated }),
	}
	r.Name = cmp.Or(r.Name, "report")
	r.Title = cmp.Or(r.Title, cmp.Or(series.Capital(r.Method.Disease), "Epidemic")+" report")
	for i := range in.Parts {
		r.Parts = append(r.Parts, buildPart(&in, &in.Parts[i]))
	}
	if err := r.word(&in); err != nil {
		return nil, err
	}
	return r, nil
}

func buildPart(in *Input, p *PartInput) Part {
	repaired := repairAll(in, p)
	regions := make([]Region, len(repaired))
	parallel.Each(len(repaired), func(i int) { regions[i] = buildRegion(in, repaired[i]) })

	outlook := forecast.Predict(repaired, in.Method)
	part := Part{Title: p.Title, Source: p.Source, Stale: p.Stale, Record: outlook.Record, Regions: []Region{}}
	for i, r := range regions {
		r.Forecast, r.Gompertz = outlook.Forecasts[i], outlook.Fits[i]
		r.Notes = append(r.Notes, p.Notes[r.Name]...)
		if r.Aggregate {
			part.Totals = append(part.Totals, r)
		} else {
			part.Regions = append(part.Regions, r)
		}
	}
	if len(part.Regions) == 0 {
		// Only aggregates were asked for, so they are what is compared.
		part.Regions, part.Totals = append(part.Regions, part.Totals...), nil
	}
	slices.SortFunc(part.Regions, func(a, b Region) int { return byRisk(&a, &b) })
	part.Omissions = omissions(&part, in.Method)
	return part
}

// repairAll returns the part's regions, then its aggregates, then its sum.
func repairAll(in *Input, p *PartInput) []*series.Repaired {
	rules := in.Method.Rules()
	all := make([]series.Repaired, len(p.Series))
	parallel.Each(len(all), func(i int) { all[i] = series.Repair(p.Series[i], in.Date, rules) })

	var members, aggregates []series.Repaired
	sumName := "Total"
	for _, r := range all {
		if r.Region.Aggregate {
			aggregates = append(aggregates, r)
		} else {
			members = append(members, r)
		}
		if r.Region.Name == "Total" {
			sumName = "Sum of the regions"
		}
	}
	if p.Total && len(members) > 1 {
		sum := series.Sum(sumName, members, rules)
		sum.Region.Aggregate = true
		aggregates = append(aggregates, sum)
	}
	all = append(members, aggregates...)
	pointers := make([]*series.Repaired, len(all))
	for i := range all {
		pointers[i] = &all[i]
	}
	return pointers
}

func buildRegion(in *Input, s *series.Repaired) Region {
	result, notes := index.Compute(s, in.Method)
	r := Region{
		Name: s.Region.Name, Code: s.Region.Code, Country: s.Region.Country, Aggregate: s.Region.Aggregate,
		DataThrough: s.Through, Silent: s.Silent, Weekly: s.Region.Weekly,
		Late:        slices.ContainsFunc(s.Notes, func(n Note) bool { return n.Kind == series.NoteLate }),
		Result:      result,
		RiskWeekAgo: index.At(result.Daily.Risk, result.Daily.Start, s.Through-7),
		Notes:       append(append([]Note{}, s.Notes...), notes...),
	}
	if s.Region.Population > 0 {
		r.Population = series.Of(s.Region.Population)
	}
	for _, e := range in.Events {
		if e.Date <= in.Date && (len(e.Regions) == 0 || slices.ContainsFunc(e.Regions, r.isCalled)) {
			r.Events = append(r.Events, Event{Date: e.Date, Label: e.Label})
		}
	}
	return r
}

func (r *Region) isCalled(name string) bool {
	return strings.EqualFold(name, r.Name) || r.Code != "" && strings.EqualFold(name, r.Code)
}

// byRisk puts the highest risk first. Within a level, regions with few cases
// come last, since their EPG is mostly noise; silent regions end the list.
func byRisk(a, b *Region) int {
	last := func(x, y bool) int {
		switch {
		case x == y:
			return 0
		case x:
			return 1
		}
		return -1
	}
	return cmp.Or(
		last(a.Silent, b.Silent),
		cmp.Compare(b.Risk.Rank(), a.Risk.Rank()),
		last(a.FewCases, b.FewCases),
		cmp.Compare(b.EPG.Or(b.A14.Or(-1)), a.EPG.Or(a.A14.Or(-1))),
		cmp.Compare(b.Active.Or(-1), a.Active.Or(-1)),
		cmp.Compare(b.Cases.Or(-1), a.Cases.Or(-1)),
		cmp.Compare(a.Name, b.Name),
	)
}
