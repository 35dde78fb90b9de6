package xlsx

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"epigram/internal/index"
	"epigram/internal/render/column"
	"epigram/internal/series"
	"epigram/report"
)

// Short names keep the lists of columns readable.
type (
	region = *report.Region
	value  = series.Value
)

func (b *book) diagnosticRate() {
	t := b.regionTable("Diagnostic rate", "Diagnostic rate: the share of infections that is diagnosed", b.report.Parts,
		func(p *report.Part, r region) bool {
			return p.Has(report.SectionEstimates) && r.DR.Defined() || p.Has(report.SectionAges) && r.RelativeCFR.Defined()
		})
	t.remark = b.assumption()
	for _, c := range b.columns.Pick("cases", "deaths") {
		c.Scale = column.Scale{} // they are only what the rate rests on
		t.figures(c)
	}
	t.figures(b.assumedIFR())
	t.pick("dr", "dr_min", "dr_max", "dr_7d", "dr_recent", "detection_delay", "detection_delay_min", "detection_delay_max",
		"relative_cfr", "relative_cfr_reported")
	t.addStatus()
	t.addCaveats()
	if slices.ContainsFunc(t.regions, func(r region) bool { return r.RelativeCFR.Defined() }) {
		t.footnotes = append(t.footnotes, "Relative fatality is deaths per case over that of the reference country: as the region's ages alone would make it, and as reported.")
	}
	t.write()
}

func (b *book) estimates() {
	t := b.section("Estimates", "Estimated infections, diagnosed or not", report.SectionEstimates, func(r region) bool { return r.DR.Defined() })
	t.remark = b.assumption()
	t.figures(b.assumedIFR())
	for _, key := range []string{"epg_est", "a14_est", "active_est", "cases_est", "recovered_est"} {
		c := b.columns.Pick(key, key+"_min", key+"_max")
		if key == "active_est" || key == "cases_est" { // their bounds would have the same headings
			c[1].Unit, c[2].Unit = c[0].Unit+"\n"+c[1].Unit, c[0].Unit+"\n"+c[2].Unit
		}
		t.figures(c...)
	}
	t.pick("attack_rate_est", "recovered_rate_est")
	t.figures(column.Column{Label: "Diagnostic rate used", Word: func(r region) string {
		if r.RecentRateUsed {
			return "recent"
		}
		return ""
	}})
	if slices.ContainsFunc(t.regions, func(r region) bool { return r.RecentRateUsed }) {
		t.footnotes = append(t.footnotes, fmt.Sprintf("Recent: testing has changed, so the estimates of current infections use the diagnostic rate of the last %d days.",
			b.report.Method.RecentDays))
	}
	t.addStatus()
	t.addCaveats()
	t.write()
}

// assumedIFR is empty where the rate was set and not taken from deaths.
func (b *book) assumedIFR() column.Column {
	m := b.report.Method
	_, decimals, _ := strings.Cut(fmt.Sprintf("%.6f", 100*m.IFR), ".")
	return column.Column{Label: "Assumed IFR", Percent: true, Decimals: len(strings.TrimRight(decimals, "0")), Value: func(r region) (ifr value) {
		if r.DR.Defined() && r.DR != series.Of(m.DiagnosticRate) {
			ifr = series.Of(m.IFR)
		}
		return ifr
	}}
}

// addCaveats puts each region's caveats beside its estimates.
func (t *regionTable) addCaveats() {
	t.add(asideField("Caveats", func(i int) string {
		var texts []string
		for _, n := range t.regions[i].Notes {
			if n.Kind == series.NoteCaveat {
				texts = append(texts, n.Text)
			}
		}
		return strings.Join(texts, " ")
	}))
}

func (b *book) earlyWarning() {
	m := b.report.Method
	t := b.section("Early warning", "Early warning", report.SectionWarning, func(r region) bool { return r.Alert != index.AlertUnknown || r.RRG.Defined() })
	slices.SortStableFunc(t.regions[:t.rows], func(a, b region) int { return b.Alert.Rank() - a.Alert.Rank() })
	t.remark = fmt.Sprintf("Highest alert first: warning from %d days without reduction, urgent from %d, maximum after %d days of acceleration.",
		m.WarningDays, m.UrgentDays, m.MaximumDays)
	t.pick("alert", "days_without_reduction", "reduction", "growth", "variation", "rrg",
		"reduction_velocity", "growth_velocity", "variation_velocity", "rrg_velocity",
		"mean_reduction", "reduction_share", "mean_cases_per_million", "mean_deaths_per_million", "controlled")
	t.footnotes = append(t.footnotes, fmt.Sprintf("Reduction, growth and variation give the change in the 7-day mean: a minus is a fall. "+
		"A velocity is their own change in a day. A fall is one from the week's high; the means run from when the region passed %s %s.",
		series.Of(m.WarningStart).Format(0), m.Counted))
	t.addStatus()
	t.write()
}

func (b *book) outcomes() {
	columns := b.columns.Pick("transmission_rate", "recovery_rate", "death_rate", "new_infection_ratio", "fatality_cumulative", "fatality_instant")
	t := b.section("Outcome rates", "Outcome rates", report.SectionOutcomes, func(r region) bool {
		return slices.ContainsFunc(columns, func(c column.Column) bool { return c.Value(r).Defined() })
	})
	t.remark = "Open cases have neither recovered nor died. Fatality is the share of closed cases that died."
	t.figures(columns...)
	t.addStatus()
	t.write()
}

func (b *book) weekdays() {
	t := b.section("Weekdays", "Weekday profile", report.SectionWeekdays, func(r region) bool { return len(r.Weekdays) == 7 })
	t.remark = "Each weekday's reported " + b.report.Method.Counted + " as a share of the mean day's."
	for i := range 7 {
		t.figures(column.Column{Label: time.Weekday((i + 1) % 7).String(), Percent: true, Value: func(r region) value { return r.Weekdays[i] }})
	}
	t.pick("weekend_effect", "weekly_cycle")
	t.addStatus()
	t.write()
}

func (b *book) sensitivity() {
	t := b.regionTable("Sensitivity", "Sensitivity of ρ7 and EPG", b.report.Parts, func(_ *report.Part, r region) bool {
		return slices.ContainsFunc(r.Sensitivity, func(v index.Variant) bool { return v.Rho7.Defined() || v.EPG.Defined() })
	})
	if len(t.regions) == 0 {
		return
	}
	t.remark = fmt.Sprintf("ρ divides the sum of some days by the same sum a lag earlier. This report uses a lag of %d days.", b.report.Method.Tau)
	for _, figure := range []struct {
		key string
		of  func(index.Variant) value
	}{
		{"rho7", func(v index.Variant) value { return v.Rho7 }},
		{"epg", func(v index.Variant) value { return v.EPG }},
	} {
		c := b.columns.Get(figure.key)
		c.Unit = "this report"
		t.figures(c)
		for i, v := range t.regions[0].Sensitivity {
			c.Unit = fmt.Sprintf("lag %d\n%d-day sum", v.Tau, v.Window)
			c.Value = func(r region) value { return figure.of(r.Sensitivity[i]) }
			t.figures(c)
		}
	}
	t.addStatus()
	t.write()
}
