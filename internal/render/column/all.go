package column

import (
	"strconv"

	"epigram/internal/index"
	"epigram/internal/series"
	"epigram/report"
)

// Short names keep each column's entry readable.
type (
	region = *report.Region
	daily  = *index.Daily
	value  = series.Value
	days   = *[]series.Value
)

// All returns every column, in the order of the CSV files, with the labels and
// scales that the method's settings give them.
func All(m report.Method) List {
	var (
		window = strconv.Itoa(m.ActiveDays) + " days"
		low    = Scale{Kind: LowIsBest}
		high   = Scale{Kind: HighIsBest}
		rho    = Scale{Fixed, 0, 2}
	)
	// Only cases have an attack rate.
	attackRate := "Attack rate"
	if m.Counted != "cases" {
		attackRate = "Cumulative rate"
	}
	return List{
		{Key: "new_cases", Label: "New " + m.Counted,
			Series: func(d daily) days { return &d.NewCases }},
		{Key: "new_deaths", Label: "New deaths", Section: report.SectionDeaths,
			Series: func(d daily) days { return &d.NewDeaths }},
		{Key: "new_cases_reported", Label: "New " + m.Counted, Unit: "as reported",
			Series: func(d daily) days { return &d.NewCasesReported }},
		{Key: "new_deaths_reported", Label: "New deaths", Unit: "as reported", Section: report.SectionDeaths,
			Series: func(d daily) days { return &d.NewDeathsReported }},
		{Key: "new_cases_mean", Label: "New " + m.Counted, Unit: "7-day mean", Decimals: 1,
			Series: func(d daily) days { return &d.MeanCases }},
		{Key: "new_deaths_mean", Label: "New deaths", Unit: "7-day mean", Section: report.SectionDeaths, Decimals: 1,
			Series: func(d daily) days { return &d.MeanDeaths }},

		{Key: "cases", Label: series.Capital(m.Counted), Unit: "in all", Scale: low,
			Value: func(r region) value { return r.Cases }, Series: func(d daily) days { return &d.Cases }},
		{Key: "deaths", Label: "Deaths", Unit: "in all", Section: report.SectionDeaths, Scale: low,
			Value: func(r region) value { return r.Deaths }, Series: func(d daily) days { return &d.Deaths }},
		{Key: "attack_rate", Label: attackRate, Unit: "per 100,000", Section: report.SectionRates, Decimals: 1, Scale: low,
			Value: func(r region) value { return r.AttackRate }},
		{Key: "mortality", Label: "Mortality", Unit: "per 100,000", Section: report.SectionDeaths, Decimals: 1, Scale: low, Minor: true,
			Value: func(r region) value { return r.Mortality }},
		{Key: "active", Label: "Recent " + m.Counted, Unit: "last " + window, Scale: low,
			Value: func(r region) value { return r.Active }, Series: func(d daily) days { return &d.Active }},
		{Key: "a14", Label: m.IncidenceName(), Unit: "per 100,000", Section: report.SectionRates, Decimals: max(1, m.Thresholds.Decimals()), Scale: low,
			Value: func(r region) value { return r.A14 }, Series: func(d daily) days { return &d.A14 }},
		{Key: "rho", Label: "ρ", Decimals: 2, Scale: rho, Weak: few,
			Value: func(r region) value { return r.Rho }, Series: func(d daily) days { return &d.Rho }},
		{Key: "rho7", Label: "ρ7", Decimals: 2, Scale: rho, Weak: few,
			Value: func(r region) value { return r.Rho7 }, Series: func(d daily) days { return &d.Rho7 }},
		{Key: "rho7_smoothed", Label: "Smoothed ρ7", Decimals: 2, Scale: rho, Weak: few,
			Value: func(r region) value { return r.Rho7Smoothed }, Series: func(d daily) days { return &d.Rho7Smoothed }},
		{Key: "epg", Label: "EPG", Unit: "ρ7 × " + m.IncidenceName(), Section: report.SectionRates, Decimals: m.Thresholds.Decimals(), Scale: Scale{Fixed, 0, m.Thresholds.High},
			Value: func(r region) value { return r.EPG }, Series: func(d daily) days { return &d.EPG }},
		{Key: "risk", Label: "Risk", Section: report.SectionRates,
			Word: func(r region) string { return string(r.Risk) }},
		{Key: "degree", Label: "Degree", Unit: "0 to 9", Section: report.SectionRates, Scale: Scale{Fixed, 0, 9},
			Value: func(r region) value { return r.Degree }, Series: func(d daily) days { return &d.Degree }},
		{Key: "daily_incidence", Label: "Daily " + m.Counted, Unit: "per 100,000", Section: report.SectionRates, Decimals: max(2, m.Thresholds.Decimals()+1), Scale: low,
			Value: func(r region) value { return r.Incidence }},

		{Key: "detection_delay", Label: "Detection delay", Unit: "days", Section: report.SectionEstimates, Scale: low, Weak: weakEstimate,
			Value: func(r region) value { return r.DetectionDelay }},
		{Key: "detection_delay_min", Label: "Detection delay", Unit: "lower bound", Section: report.SectionEstimates, Weak: weakEstimate,
			Value: func(r region) value { return r.DetectionDelayMin }},
		{Key: "detection_delay_max", Label: "Detection delay", Unit: "upper bound", Section: report.SectionEstimates, Weak: weakEstimate,
			Value: func(r region) value { return r.DetectionDelayMax }},
		{Key: "dr", Label: "Diagnostic rate", Section: report.SectionEstimates, Decimals: 1, Percent: true, Scale: high, Weak: weakEstimate,
			Value: func(r region) value { return r.DR }, Series: func(d daily) days { return &d.DR }},
		{Key: "dr_min", Label: "Diagnostic rate", Unit: "lower bound", Section: report.SectionEstimates, Decimals: 1, Percent: true, Weak: weakEstimate,
			Value: func(r region) value { return r.DRMin }, Series: func(d daily) days { return &d.DRMin }},
		{Key: "dr_max", Label: "Diagnostic rate", Unit: "upper bound", Section: report.SectionEstimates, Decimals: 1, Percent: true, Weak: weakEstimate,
			Value: func(r region) value { return r.DRMax }, Series: func(d daily) days { return &d.DRMax }},
		{Key: "dr_7d", Label: "Diagnostic rate", Unit: "7-day delay", Section: report.SectionEstimates, Decimals: 1, Percent: true, Scale: high, Weak: weakEstimate,
			Value: func(r region) value { return r.DR7d }, Series: func(d daily) days { return &d.DR7d }},
		{Key: "dr_recent", Label: "Diagnostic rate", Unit: "recent", Section: report.SectionEstimates, Decimals: 1, Percent: true, Scale: high, Weak: weakEstimate,
			Value: func(r region) value { return r.DRRecent }},
		{Key: "cases_est", Label: "Estimated infections", Unit: "in all", Section: report.SectionEstimates, Scale: low, Weak: weakEstimate,
			Value: func(r region) value { return r.CasesEst }, Series: func(d daily) days { return &d.CasesEst }},
		{Key: "cases_est_min", Label: "Estimated infections", Unit: "lower bound", Section: report.SectionEstimates, Weak: weakEstimate,
			Value: func(r region) value { return r.CasesEstMin }, Series: func(d daily) days { return &d.CasesEstMin }},
		{Key: "cases_est_max", Label: "Estimated infections", Unit: "upper bound", Section: report.SectionEstimates, Weak: weakEstimate,
			Value: func(r region) value { return r.CasesEstMax }, Series: func(d daily) days { return &d.CasesEstMax }},
		{Key: "active_est", Label: "Estimated infections", Unit: "last " + window, Section: report.SectionEstimates, Scale: low, Weak: weakEstimate,
			Value: func(r region) value { return r.ActiveEst }},
		{Key: "active_est_min", Label: "Estimated infections", Unit: "lower bound", Section: report.SectionEstimates, Weak: weakEstimate,
			Value: func(r region) value { return r.ActiveEstMin }},
		{Key: "active_est_max", Label: "Estimated infections", Unit: "upper bound", Section: report.SectionEstimates, Weak: weakEstimate,
			Value: func(r region) value { return r.ActiveEstMax }},
		{Key: "a14_est", Label: "Estimated " + m.IncidenceName(), Unit: "per 100,000", Section: report.SectionEstimates, Decimals: 1, Scale: low, Weak: weakEstimate,
			Value: func(r region) value { return r.A14Est }, Series: func(d daily) days { return &d.A14Est }},
		{Key: "a14_est_min", Label: "Estimated " + m.IncidenceName(), Unit: "lower bound", Section: report.SectionEstimates, Decimals: 1, Weak: weakEstimate,
			Value: func(r region) value { return r.A14EstMin }},
		{Key: "a14_est_max", Label: "Estimated " + m.IncidenceName(), Unit: "upper bound", Section: report.SectionEstimates, Decimals: 1, Weak: weakEstimate,
			Value: func(r region) value { return r.A14EstMax }},
		{Key: "epg_est", Label: "Estimated EPG", Section: report.SectionEstimates, Decimals: m.Thresholds.Decimals(), Scale: Scale{Fixed, 0, m.EstimatedHigh}, Weak: weakEstimate,
			Value: func(r region) value { return r.EPGEst }, Series: func(d daily) days { return &d.EPGEst }},
		{Key: "epg_est_min", Label: "Estimated EPG", Unit: "lower bound", Section: report.SectionEstimates, Decimals: m.Thresholds.Decimals(), Weak: weakEstimate,
			Value: func(r region) value { return r.EPGEstMin }},
		{Key: "epg_est_max", Label: "Estimated EPG", Unit: "upper bound", Section: report.SectionEstimates, Decimals: m.Thresholds.Decimals(), Weak: weakEstimate,
			Value: func(r region) value { return r.EPGEstMax }},
		{Key: "recovered_est", Label: "Estimated recovered", Section: report.SectionEstimates, Weak: weakEstimate,
			Value: func(r region) value { return r.RecoveredEst }, Series: func(d daily) days { return &d.RecoveredEst }},
		{Key: "recovered_est_min", Label: "Estimated recovered", Unit: "lower bound", Section: report.SectionEstimates, Weak: weakEstimate,
			Value: func(r region) value { return r.RecoveredEstMin }},
		{Key: "recovered_est_max", Label: "Estimated recovered", Unit: "upper bound", Section: report.SectionEstimates, Weak: weakEstimate,
			Value: func(r region) value { return r.RecoveredEstMax }},
		{Key: "attack_rate_est", Label: "Estimated attack rate", Unit: "per 100,000", Section: report.SectionEstimates, Scale: low, Weak: weakEstimate,
			Value: func(r region) value { return r.AttackRateEst }},
		{Key: "recovered_rate_est", Label: "Estimated recovered", Unit: "per 100,000", Section: report.SectionEstimates, Weak: weakEstimate,
			Value: func(r region) value { return r.RecoveredRateEst }},
		{Key: "relative_cfr", Label: "Relative fatality", Unit: "expected from age", Section: report.SectionAges, Decimals: 2, Scale: low,
			Value: func(r region) value { return r.RelativeCFR }},
		{Key: "relative_cfr_reported", Label: "Relative fatality", Unit: "reported", Section: report.SectionAges, Decimals: 2, Scale: low,
			Value: func(r region) value { return r.RelativeCFRReported }},

		{Key: "reduction", Label: "From the week's high", Unit: "reduction", Section: report.SectionWarning, Percent: true, Scale: Scale{Fixed, -0.5, 0.5}, Weak: few,
			Value: func(r region) value { return r.Reduction }, Series: func(d daily) days { return &d.Reduction }},
		{Key: "growth", Label: "From the week's low", Unit: "growth", Section: report.SectionWarning, Percent: true, Scale: Scale{Fixed, 0, 1}, Weak: few,
			Value: func(r region) value { return r.Growth }, Series: func(d daily) days { return &d.Growth }},
		{Key: "variation", Label: "From a week ago", Unit: "variation", Section: report.SectionWarning, Percent: true, Scale: Scale{Fixed, -0.5, 0.5}, Weak: few,
			Value: func(r region) value { return r.Variation }, Series: func(d daily) days { return &d.Variation }},
		{Key: "rrg", Label: "Reduction or growth", Section: report.SectionWarning, Percent: true, Scale: Scale{Fixed, -0.5, 0.5}, Weak: few,
			Value: func(r region) value { return r.RRG }, Series: func(d daily) days { return &d.RRG }},
		{Key: "reduction_mean", Label: "Reduction", Unit: "7-day mean", Section: report.SectionWarning, Percent: true,
			Series: func(d daily) days { return &d.ReductionMean }},
		{Key: "growth_mean", Label: "Growth", Unit: "7-day mean", Section: report.SectionWarning, Percent: true,
			Series: func(d daily) days { return &d.GrowthMean }},
		{Key: "variation_mean", Label: "Variation", Unit: "7-day mean", Section: report.SectionWarning, Percent: true,
			Series: func(d daily) days { return &d.VariationMean }},
		{Key: "rrg_mean", Label: "Reduction or growth", Unit: "7-day mean", Section: report.SectionWarning, Percent: true,
			Series: func(d daily) days { return &d.RRGMean }},
		{Key: "reduction_velocity", Label: "Reduction velocity", Unit: "per day", Section: report.SectionWarning, Decimals: 3, Weak: few,
			Value: func(r region) value { return r.ReductionVelocity }, Series: func(d daily) days { return &d.ReductionVelocity }},
		{Key: "growth_velocity", Label: "Growth velocity", Unit: "per day", Section: report.SectionWarning, Decimals: 3, Weak: few,
			Value: func(r region) value { return r.GrowthVelocity }, Series: func(d daily) days { return &d.GrowthVelocity }},
		{Key: "variation_velocity", Label: "Variation velocity", Unit: "per day", Section: report.SectionWarning, Decimals: 3, Weak: few,
			Value: func(r region) value { return r.VariationVelocity }, Series: func(d daily) days { return &d.VariationVelocity }},
		{Key: "rrg_velocity", Label: "Reduction or growth velocity", Unit: "per day", Section: report.SectionWarning, Decimals: 3, Weak: few,
			Value: func(r region) value { return r.RRGVelocity }, Series: func(d daily) days { return &d.RRGVelocity }},
		{Key: "days_without_reduction", Label: "Days without reduction", Section: report.SectionWarning, Scale: Scale{Fixed, 0, float64(m.UrgentDays)}, Weak: few,
			Value: func(r region) value { return r.DaysWithoutReduction }, Series: func(d daily) days { return &d.DaysWithoutReduction }},
		{Key: "alert", Label: "Alert", Section: report.SectionWarning,
			Word: func(r region) string { return string(r.Alert) }},
		{Key: "mean_reduction", Label: "Mean fall", Unit: "so far", Section: report.SectionWarning, Percent: true, Scale: high,
			Value: func(r region) value { return r.MeanReduction }},
		{Key: "reduction_share", Label: "Days with a fall", Unit: "of over 10%", Section: report.SectionWarning, Percent: true, Scale: high,
			Value: func(r region) value { return r.ReductionShare }},
		{Key: "mean_cases_per_million", Label: "Mean daily " + m.Counted, Unit: "per million", Section: report.SectionWarning, Decimals: 1, Scale: low,
			Value: func(r region) value { return r.MeanCasesPerMillion }},
		{Key: "mean_deaths_per_million", Label: "Mean daily deaths", Unit: "per million", Section: report.SectionWarning, Decimals: 2, Scale: low,
			Value: func(r region) value { return r.MeanDeathsPerMillion }},
		{Key: "controlled", Label: "Under control", Unit: "WHO's mark", Section: report.SectionWarning,
			Word: func(r region) string { return yesOrNo(r.Controlled) }},

		{Key: "death_rate", Label: "Death rate", Unit: "of open cases a day", Section: report.SectionOutcomes, Decimals: 2, Percent: true, Scale: low,
			Value: func(r region) value { return r.DeathRate }, Series: func(d daily) days { return &d.DeathRate }},
		{Key: "recovery_rate", Label: "Recovery rate", Unit: "of open cases a day", Section: report.SectionOutcomes, Decimals: 1, Percent: true, Scale: high,
			Value: func(r region) value { return r.RecoveryRate }, Series: func(d daily) days { return &d.RecoveryRate }},
		{Key: "transmission_rate", Label: "Transmission rate", Unit: "of open cases a day", Section: report.SectionOutcomes, Decimals: 1, Percent: true, Scale: low,
			Value: func(r region) value { return r.TransmissionRate }, Series: func(d daily) days { return &d.TransmissionRate }},
		{Key: "fatality_cumulative", Label: "Fatality", Unit: "cumulative", Section: report.SectionOutcomes, Decimals: 1, Percent: true, Scale: low,
			Value: func(r region) value { return r.FatalityCumulative }, Series: func(d daily) days { return &d.FatalityCumulative }},
		{Key: "fatality_instant", Label: "Fatality", Unit: "instantaneous", Section: report.SectionOutcomes, Decimals: 1, Percent: true, Scale: low,
			Value: func(r region) value { return r.FatalityInstant }, Series: func(d daily) days { return &d.FatalityInstant }},
		{Key: "new_infection_ratio", Label: "New-infection ratio", Unit: "per closed case", Section: report.SectionOutcomes, Decimals: 2, Scale: rho,
			Value: func(r region) value { return r.NewInfectionRatio }, Series: func(d daily) days { return &d.NewInfectionRatio }},

		{Key: "weekend_effect", Label: "Weekend effect", Unit: "under the mean day", Section: report.SectionWeekdays, Percent: true,
			Value: func(r region) value { return r.WeekendEffect }},
		{Key: "weekly_cycle", Label: "7-day cycle", Unit: "share of variation", Section: report.SectionWeekdays, Percent: true,
			Value: func(r region) value { return r.WeeklyCycle }},

		{Key: "gompertz_a", Label: "Slowing per day", Unit: "Gompertz a", Section: report.SectionForecast, Decimals: 3,
			Value: func(r region) value { return r.A }},
		{Key: "gompertz_k", Label: "Final size of the wave", Section: report.SectionForecast,
			Value: func(r region) value { return r.K }},
		{Key: "gompertz_k_min", Label: "Final size of the wave", Unit: "lower bound", Section: report.SectionForecast,
			Value: func(r region) value { return r.KMin }},
		{Key: "gompertz_k_max", Label: "Final size of the wave", Unit: "upper bound", Section: report.SectionForecast,
			Value: func(r region) value { return r.KMax }},
	}
}

func few(r region) bool          { return r.FewCases }
func weakEstimate(r region) bool { return r.WeakEstimate }

func yesOrNo(b bool) string {
	if b {
		return "yes"
	}
	return "no"
}
