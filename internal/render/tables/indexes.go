package tables

import (
	"fmt"
	"slices"

	"epigram/internal/render/column"
	"epigram/internal/series"
	"epigram/report"
)

func whole(x float64) string { return series.Of(x).Format(0) }

func (m *Maker) summary() *Table {
	method := m.report.Method
	t := &Table{Kind: Summary, Title: "Summary", Lead: "Regions are ranked by risk, the highest first."}
	t.Lead += fmt.Sprintf(" ρ7 is the speed of spread: above 1, %s are rising.", method.Counted)
	if m.part.Has(report.SectionRates) {
		t.Lead += fmt.Sprintf(" %s is the last %d days' %s per 100,000 people. EPG, their product, sets the risk.", method.IncidenceName(), method.ActiveDays, method.Counted)
	}
	m.fill(t, func(*report.Region) bool { return true }, m.figures(column.Summary(method))...)
	if m.greyed(t) {
		weak := fmt.Sprintf("ρ7 from under %s recent %s", whole(method.MinActive), method.Counted)
		if m.part.Has(report.SectionEstimates) {
			weak += fmt.Sprintf(", an estimate from under %s deaths,", whole(method.WeakDeaths))
		}
		t.Notes = append(t.Notes, "Grey figures are not to be relied on: "+weak+" or a region that no longer reports.")
	}
	if t.hasCell(func(c Cell) bool { return c.Text == series.Missing }) {
		t.Notes = append(t.Notes, "A dash is a figure that cannot be computed.")
	}
	return t
}

func (m *Maker) greyed(t *Table) bool {
	return t.hasCell(func(c Cell) bool { return c.Fill == m.colors.Unknown })
}

func (m *Maker) diagnosticRate() *Table {
	method := m.report.Method
	t := &Table{Kind: DiagnosticRate, Title: "Diagnostic rate", Lead: fmt.Sprintf(
		"The share of infections that are diagnosed, inferred from deaths with an assumed infection fatality ratio (%s). "+
			"It assumes that deaths are counted alike everywhere.", m.IFR())}
	if !m.part.Has(report.SectionEstimates) {
		t.Title, t.Lead = "Relative fatality", "The fatality ratio that each region's age structure would give, and the reported one, both over the reference country's."
	}
	fields := slices.Concat(m.bounded("detection_delay", "bounds"), m.bounded("dr", "bounds"), m.figures(m.columns.Pick("dr_7d", "dr_recent")))
	for i := range fields {
		if fields[i].Label == m.columns.Get("dr").Label {
			fields[i].Unit += "\n" + m.IFR()
		}
	}
	m.fill(t, func(r *report.Region) bool { return r.DR.Defined() || r.RelativeCFR.Defined() },
		slices.Concat(m.figures(m.columns.Pick("deaths")), fields, m.figures(m.columns.Pick("relative_cfr", "relative_cfr_reported")))...)
	if !m.part.Has(report.SectionEstimates) {
		return t
	}
	note := fmt.Sprintf("A region with under %s deaths gets no estimate; with under %s, a weak one, shown grey.", whole(method.MinDeaths), whole(method.WeakDeaths))
	if method.DiagnosticRate > 0 {
		note = fmt.Sprintf("Where deaths give no rate, a fixed one of %s is assumed. Weak estimates are grey.", m.columns.Get("dr").Format(series.Of(method.DiagnosticRate)))
	}
	if slices.ContainsFunc(t.Rows, func(r Row) bool { return r.Region.DetectionDelayMin.Defined() && !r.Region.DetectionDelay.Defined() }) {
		note += " A dash beside bounds is a delay that the data do not determine."
	}
	t.Notes = append(t.Notes, note)
	const mostCaveats = 12
	caveats := Remarks(t.regions, series.NoteCaveat)
	for _, c := range caveats[:min(len(caveats), mostCaveats)] {
		t.Notes = append(t.Notes, c.Subject()+": "+c.Text)
	}
	if len(caveats) > mostCaveats {
		t.Notes = append(t.Notes, "The data notes have further caveats.")
	}
	return t
}

func (m *Maker) infections() *Table {
	t := &Table{Kind: Infections, Title: "Estimated infections", Lead: "Reported figures divided by the diagnostic rate."}
	m.fill(t, func(r *report.Region) bool { return r.CasesEst.Defined() }, slices.Concat(
		m.bounded("cases_est", "bounds"), m.figures(m.columns.Pick("attack_rate_est", "recovered_est")),
		m.bounded("active_est", "bounds"), m.bounded("epg_est", "bounds"))...)
	recent := false
	for i, row := range t.Rows {
		if row.Region.RecentRateUsed {
			t.Rows[i].Name, recent = row.Name+"\u00A0†", true
		}
	}
	if recent {
		t.Notes = append(t.Notes, fmt.Sprintf("† Recent infections and EPG rest on the rate of the last %d days, which is far from the all-time one.", m.report.Method.RecentDays))
	}
	if m.greyed(t) {
		t.Notes = append(t.Notes, "Grey estimates are weak.")
	}
	return t
}

func (m *Maker) earlyWarning() *Table {
	method := m.report.Method
	t := &Table{Kind: EarlyWarning, Title: "Early warning", Lead: fmt.Sprintf(
		"The three “From” columns give the change in the 7-day mean of new %s: a minus is a fall. While the first averages above 0 over a week, "+
			"there is no reduction: %d such days raise a warning and %d an urgent alert; %d days of faster growth, the maximum.",
		method.Counted, method.WarningDays, method.UrgentDays, method.MaximumDays)}
	m.fill(t, func(r *report.Region) bool { return r.Alert != "" || r.Reduction.Defined() }, m.figures(m.columns.Pick(
		"alert", "days_without_reduction", "reduction", "growth", "variation", "growth_velocity", "mean_reduction", "reduction_share", "controlled"))...)
	t.Notes = append(t.Notes, fmt.Sprintf("Growth velocity is above 0 while growth speeds up. The two columns on falls count those from the week's high, since "+
		"the region passed %s %s. Under control: down by half in three weeks since the peak, and still falling.", whole(method.WarningStart), method.Counted))
	return t
}

func (m *Maker) outcomes() *Table {
	t := &Table{Kind: Outcomes, Title: "Outcome rates", Lead: "Daily deaths, recoveries and new " + m.report.Method.Counted +
		" against the cases still open, as 7-day means. Fatality is the share of closed cases that ended in death."}
	return m.fill(t, func(r *report.Region) bool { return r.FatalityCumulative.Defined() || r.TransmissionRate.Defined() }, m.figures(m.columns.Pick(
		"death_rate", "recovery_rate", "transmission_rate", "fatality_cumulative", "fatality_instant", "new_infection_ratio"))...)
}
