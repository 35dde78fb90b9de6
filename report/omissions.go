package report

import (
	"fmt"

	"epigram/internal/series"
)

// omissions lists the sections for which no region of the part has a figure.
func omissions(p *Part, m Method) []Omission {
	var list []Omission
	need := func(s Section, has func(*Region) bool, reason string) bool {
		for r := range p.All {
			if has(r) {
				return true
			}
		}
		list = append(list, Omission{s, reason})
		return false
	}
	need(SectionRates, func(r *Region) bool { return r.Population.Defined() },
		fmt.Sprintf("%s, EPG and risk levels are left out: no region has a population.", m.IncidenceName()))
	why := "the source has no deaths"
	if need(SectionDeaths, func(r *Region) bool { return r.Deaths.Defined() }, "Deaths are left out: the source has none.") {
		why = fmt.Sprintf("they need %s deaths in a region", series.Of(m.MinDeaths).Format(0))
	}
	need(SectionEstimates, func(r *Region) bool { return r.DR.Defined() },
		"Estimates of real incidence are left out: "+why+".")
	need(SectionAges, func(r *Region) bool { return r.RelativeCFR.Defined() },
		"The age-adjusted fatality ratio is left out: the source has no age structure.")
	need(SectionWarning, func(r *Region) bool { return r.DaysWithoutReduction.Defined() },
		fmt.Sprintf("Early warning is left out: it needs over %s %s and two weeks of data.", series.Of(m.WarningStart).Format(0), m.Counted))
	need(SectionOutcomes, func(r *Region) bool { return r.FatalityCumulative.Defined() || r.RecoveryRate.Defined() },
		"Outcome rates are left out: the source has no current count of recoveries.")
	need(SectionWeekdays, func(r *Region) bool { return r.WeekendEffect.Defined() },
		"The weekend effect is left out: it needs some weeks of daily counts.")
	need(SectionForecast, func(r *Region) bool { return len(r.Forecast.Targets) > 0 },
		"Forecasts are left out: no region has enough recent data.")
	return list
}
