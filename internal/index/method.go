// Package index computes the empirical indexes. It does no I/O.
package index

import "strconv"

// Method holds the method's settings. Start from DefaultMethod.
type Method struct {
	// Disease and Counted name things in every label: "COVID-19" and the
	// plural "cases". Left empty, they come from the source.
	Disease string `json:"disease"`
	Counted string `json:"counted"`

	// Repair mends irregular reporting and applies the safeguards for later waves.
	Repair bool `json:"repair"`
	// SilentDays without a report make a region "no longer reporting".
	SilentDays int `json:"silent_days"`

	// ActiveDays is the window of active cases and A14.
	ActiveDays int `json:"active_days"`
	// Tau is the lag of ρ, in days.
	Tau int `json:"tau"`
	// Rho chooses the ρ7 that is used.
	Rho RhoKind `json:"rho"`
	// MinActive is the number of active cases under which ρ7 is noise.
	MinActive float64 `json:"min_active"`
	// Thresholds are the EPG values at which the risk levels begin.
	Thresholds Thresholds `json:"thresholds"`
	// DegreeScale multiplies the bounds of the degrees, for a rarer or commoner disease.
	DegreeScale float64 `json:"degree_scale"`

	// IFR is the assumed infection fatality ratio.
	IFR float64 `json:"ifr"`
	// OnsetToDeath is in days.
	OnsetToDeath int `json:"onset_to_death"`
	// MinLag and MaxLag bound the days from diagnosis to death.
	MinLag int `json:"min_lag"`
	MaxLag int `json:"max_lag"`
	// RecoveredAfter is the age in days at which a case counts as recovered.
	RecoveredAfter int `json:"recovered_after"`
	// EstimatedHigh is the estimated EPG that is painted red.
	EstimatedHigh float64 `json:"estimated_high"`
	// There is no estimate under MinDeaths, and a weak one under WeakDeaths.
	MinDeaths  float64 `json:"min_deaths"`
	WeakDeaths float64 `json:"weak_deaths"`
	// DiagnosticRate, above 0, is the rate where deaths give none.
	DiagnosticRate float64 `json:"diagnostic_rate"`
	// The rate of the last RecentDays replaces the all-time one where they
	// differ by more than RecentFactor.
	RecentDays   int     `json:"recent_days"`
	RecentFactor float64 `json:"recent_factor"`

	// WarningStart is the cumulative count past which early warning begins.
	WarningStart float64 `json:"warning_start"`
	// WarningDays and UrgentDays without reduction raise those alerts, and
	// MaximumDays of acceleration the highest.
	WarningDays int `json:"warning_days"`
	UrgentDays  int `json:"urgent_days"`
	MaximumDays int `json:"maximum_days"`
}

// RhoKind is a way to compute ρ7.
type RhoKind string

// The papers' mean of seven daily ratios, or one ratio of 7-day means.
const (
	RhoMean     RhoKind = "mean"
	RhoSmoothed RhoKind = "smoothed"
)

// Thresholds are the EPG values at which the risk levels begin.
type Thresholds struct {
	Moderate     float64 `json:"moderate"`
	ModerateHigh float64 `json:"moderate_high"`
	High         float64 `json:"high"`
}

// DefaultMethod returns the papers' values, with repair on.
func DefaultMethod() Method {
	return Method{
		Repair: true, SilentDays: 14,
		ActiveDays: 14, Tau: 5, Rho: RhoMean, MinActive: 30,
		Thresholds: Thresholds{Moderate: 30, ModerateHigh: 70, High: 100}, DegreeScale: 1,
		IFR: 0.01, OnsetToDeath: 18, MinLag: 4, MaxLag: 14, RecoveredAfter: 14,
		EstimatedHigh: 1000, MinDeaths: 100, WeakDeaths: 500, RecentDays: 28, RecentFactor: 2,
		WarningStart: 100, WarningDays: 7, UrgentDays: 14, MaximumDays: 3,
	}
}

// IncidenceName is "A14", or "A7" where the window is 7 days.
func (m Method) IncidenceName() string { return "A" + strconv.Itoa(m.ActiveDays) }
