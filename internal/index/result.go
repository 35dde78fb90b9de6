package index

import "epigram/internal/series"

// Result is all that the method says of one region.
type Result struct {
	Summary
	Details
	// Daily is left out of JSON for its size; series.csv holds it.
	Daily Daily `json:"-"`
}

// Risk is a level of EPG. It is empty where it cannot be told, and in a region
// that no longer reports.
type Risk string

// The risk levels, from best to worst.
const (
	RiskUnknown      Risk = ""
	RiskLow          Risk = "low"
	RiskModerate     Risk = "moderate"
	RiskModerateHigh Risk = "moderate-high"
	RiskHigh         Risk = "high"
)

// Rank orders the levels: 0 for unknown, then 1 for low to 4 for high.
func (r Risk) Rank() int { return rank(r, RiskLow, RiskModerate, RiskModerateHigh, RiskHigh) }

// Alert is a level of early warning. It is empty where it cannot be told.
type Alert string

// The alert levels, from best to worst.
const (
	AlertUnknown Alert = ""
	AlertNone    Alert = "none"
	AlertWarning Alert = "warning"
	AlertUrgent  Alert = "urgent"
	AlertMaximum Alert = "maximum"
)

// Rank orders the levels: 0 for unknown and none, then 1 for warning to 3 for maximum.
func (a Alert) Rank() int { return rank(a, AlertWarning, AlertUrgent, AlertMaximum) }

func rank[T comparable](level T, levels ...T) int {
	for i, l := range levels {
		if l == level {
			return i + 1
		}
	}
	return 0
}

// Summary holds a region's indexes on its last day with data. docs/method.md
// defines each under its JSON name. Rates are fractions.
type Summary struct {
	Cases        series.Value `json:"cases"`
	Deaths       series.Value `json:"deaths"`
	AttackRate   series.Value `json:"attack_rate"`
	Mortality    series.Value `json:"mortality"`
	Active       series.Value `json:"active"`
	A14          series.Value `json:"a14"`
	Rho          series.Value `json:"rho"`
	Rho7         series.Value `json:"rho7"` // the one that Method.Rho chooses
	Rho7Smoothed series.Value `json:"rho7_smoothed"`
	EPG          series.Value `json:"epg"`
	Risk         Risk         `json:"risk"`
	Degree       series.Value `json:"degree"`
	// Incidence is the mean daily count of the last 7 days per 100,000, which sets Degree.
	Incidence series.Value `json:"daily_incidence"`
	// FewCases says that ρ7 is noise: it is shown greyed.
	FewCases bool `json:"few_cases"`

	DetectionDelay    series.Value `json:"detection_delay"`
	DetectionDelayMin series.Value `json:"detection_delay_min"`
	DetectionDelayMax series.Value `json:"detection_delay_max"`
	DR                series.Value `json:"dr"`
	DRMin             series.Value `json:"dr_min"`
	DRMax             series.Value `json:"dr_max"`
	DR7d              series.Value `json:"dr_7d"`
	DRRecent          series.Value `json:"dr_recent"`
	CasesEst          series.Value `json:"cases_est"`
	CasesEstMin       series.Value `json:"cases_est_min"`
	CasesEstMax       series.Value `json:"cases_est_max"`
	ActiveEst         series.Value `json:"active_est"`
	ActiveEstMin      series.Value `json:"active_est_min"`
	ActiveEstMax      series.Value `json:"active_est_max"`
	A14Est            series.Value `json:"a14_est"`
	A14EstMin         series.Value `json:"a14_est_min"`
	A14EstMax         series.Value `json:"a14_est_max"`
	EPGEst            series.Value `json:"epg_est"`
	EPGEstMin         series.Value `json:"epg_est_min"`
	EPGEstMax         series.Value `json:"epg_est_max"`
	RecoveredEst      series.Value `json:"recovered_est"`
	RecoveredEstMin   series.Value `json:"recovered_est_min"`
	RecoveredEstMax   series.Value `json:"recovered_est_max"`
	AttackRateEst     series.Value `json:"attack_rate_est"`
	RecoveredRateEst  series.Value `json:"recovered_rate_est"`
	// WeakEstimate says that the estimates rest on few deaths: they are shown greyed.
	WeakEstimate bool `json:"weak_estimate"`
	// RecentRateUsed says that DRRecent stands behind ActiveEst, A14Est and EPGEst.
	RecentRateUsed      bool         `json:"recent_rate_used"`
	RelativeCFR         series.Value `json:"relative_cfr"`
	RelativeCFRReported series.Value `json:"relative_cfr_reported"`

	Reduction            series.Value `json:"reduction"`
	Growth               series.Value `json:"growth"`
	Variation            series.Value `json:"variation"`
	RRG                  series.Value `json:"rrg"`
	ReductionVelocity    series.Value `json:"reduction_velocity"`
	GrowthVelocity       series.Value `json:"growth_velocity"`
	VariationVelocity    series.Value `json:"variation_velocity"`
	RRGVelocity          series.Value `json:"rrg_velocity"`
	DaysWithoutReduction series.Value `json:"days_without_reduction"`
	Alert                Alert        `json:"alert"`
	// The next four run from the day early warning began. MeanReduction is
	// positive where counts fell.
	MeanReduction        series.Value `json:"mean_reduction"`
	ReductionShare       series.Value `json:"reduction_share"`
	MeanCasesPerMillion  series.Value `json:"mean_cases_per_million"`
	MeanDeathsPerMillion series.Value `json:"mean_deaths_per_million"`
	// Controlled says that WHO's mark of control is met.
	Controlled bool `json:"controlled"`

	DeathRate          series.Value `json:"death_rate"`
	RecoveryRate       series.Value `json:"recovery_rate"`
	TransmissionRate   series.Value `json:"transmission_rate"`
	FatalityCumulative series.Value `json:"fatality_cumulative"`
	FatalityInstant    series.Value `json:"fatality_instant"`
	NewInfectionRatio  series.Value `json:"new_infection_ratio"`

	// WeekendEffect is how far Saturday and Sunday lie under the mean day.
	WeekendEffect series.Value `json:"weekend_effect"`
	// WeeklyCycle is the share, 0 to 1, of the variation about the trend that
	// repeats every 7 days.
	WeeklyCycle series.Value `json:"weekly_cycle"`
}

// Details are a region's results that are neither one figure nor a daily series.
type Details struct {
	// Lags is the curve from which the detection delay is read.
	Lags []Lag `json:"lags,omitempty"`
	// Sensitivity has the same variants, in the same order, for every region.
	Sensitivity []Variant `json:"sensitivity,omitempty"`
	// Weekdays is each weekday's count over the mean day's, from Monday.
	Weekdays []series.Value `json:"weekdays,omitempty"`
}

// Lag is the correlation of cumulative deaths with cumulative cases Days earlier.
type Lag struct {
	Days        int          `json:"days"`
	Correlation series.Value `json:"correlation"`
	// Passes says that it lies in the delay's interval, Used that the rate is taken at it.
	Passes bool `json:"passes"`
	Used   bool `json:"used"`
}

// Variant is ρ7 and EPG for another lag Tau and sums over Window days.
type Variant struct {
	Tau    int          `json:"tau"`
	Window int          `json:"window"`
	Rho7   series.Value `json:"rho7"`
	EPG    series.Value `json:"epg"`
}

// Daily holds the indexes of each day from Start to the report's date. A series
// is nil where the region has none; otherwise it has Len values, undefined after
// the region's last day with data.
type Daily struct {
	Start series.Day
	Len   int

	// NewCases and NewDeaths are the counts that the indexes use, after repair.
	NewCases, NewDeaths                 []series.Value
	NewCasesReported, NewDeathsReported []series.Value
	// MeanCases and MeanDeaths are trailing 7-day means.
	MeanCases, MeanDeaths []series.Value
	// Cases and Deaths are cumulative, as reported.
	Cases, Deaths []series.Value

	Active, A14, Rho, Rho7, Rho7Smoothed, EPG, Degree []series.Value
	Risk                                              []Risk

	DR, DRMin, DRMax, DR7d             []series.Value
	CasesEst, CasesEstMin, CasesEstMax []series.Value
	RecoveredEst, A14Est, EPGEst       []series.Value

	Reduction, Growth, Variation, RRG []series.Value
	// The means are trailing 7-day means, which the charts show.
	ReductionMean, GrowthMean, VariationMean, RRGMean                 []series.Value
	ReductionVelocity, GrowthVelocity, VariationVelocity, RRGVelocity []series.Value
	DaysWithoutReduction                                              []series.Value
	Alert                                                             []Alert

	DeathRate, RecoveryRate, TransmissionRate              []series.Value
	FatalityCumulative, FatalityInstant, NewInfectionRatio []series.Value
}

// At returns the entry for a day of a series that begins on start, or the zero
// value, which means undefined, for a day outside it.
func At[T any](values []T, start, day series.Day) T {
	if i := int(day - start); i >= 0 && i < len(values) {
		return values[i]
	}
	var undefined T
	return undefined
}
