package index

import (
	"cmp"
	"math"

	"epigram/internal/series"
	"epigram/internal/setting"
)

// Validate returns a setting.Error for the first setting that cannot be used.
func (m Method) Validate() error {
	t := m.Thresholds
	return cmp.Or(
		checkDays("silent_days", m.SilentDays, 1),
		checkDays("active_days", m.ActiveDays, 1),
		checkDays("tau", m.Tau, 1),
		setting.OneOf("rho", m.Rho, RhoMean, RhoSmoothed),
		checkCount("min_active", m.MinActive),
		checkAbove("thresholds.moderate", t.Moderate, 0, ""),
		checkAbove("thresholds.moderate_high", t.ModerateHigh, t.Moderate, "thresholds.moderate"),
		checkAbove("thresholds.high", t.High, t.ModerateHigh, "thresholds.moderate_high"),
		checkAbove("degree_scale", m.DegreeScale, 0, ""),
		checkFraction("ifr", m.IFR),
		checkAbove("ifr", m.IFR, 0, ""),
		checkDays("onset_to_death", m.OnsetToDeath, 1),
		checkDays("min_lag", m.MinLag, 0),
		m.checkMaxLag(),
		checkDays("recovered_after", m.RecoveredAfter, 0),
		checkAbove("estimated_high", m.EstimatedHigh, 0, ""),
		checkCount("min_deaths", m.MinDeaths),
		checkCount("weak_deaths", m.WeakDeaths),
		checkFraction("diagnostic_rate", m.DiagnosticRate),
		checkDays("recent_days", m.RecentDays, 1),
		checkAbove("recent_factor", m.RecentFactor, 1, ""),
		checkCount("warning_start", m.WarningStart),
		checkDays("warning_days", m.WarningDays, 1),
		checkDays("urgent_days", m.UrgentDays, 1),
		m.checkUrgentDays(),
		checkDays("maximum_days", m.MaximumDays, 1),
	)
}

func (m Method) checkMaxLag() error {
	if m.MaxLag < m.MinLag || m.MaxLag > m.OnsetToDeath {
		return setting.Bad("max_lag", "%d is not allowed; use a number of days from min_lag (%d) to onset_to_death (%d)", m.MaxLag, m.MinLag, m.OnsetToDeath)
	}
	return nil
}

func (m Method) checkUrgentDays() error {
	if m.UrgentDays < m.WarningDays {
		return setting.Bad("urgent_days", "%d is under warning_days (%d); raise it, or lower that", m.UrgentDays, m.WarningDays)
	}
	return nil
}

func checkDays(key string, days, least int) error {
	const most = 365
	if days < least || days > most {
		return setting.Bad(key, "%d is not allowed; use a number of days from %d to %d", days, least, most)
	}
	return nil
}

func checkCount(key string, x float64) error {
	if x >= 0 && !math.IsInf(x, 0) {
		return nil
	}
	return setting.Bad(key, "%v is not allowed; use a count of 0 or more", x)
}

func checkFraction(key string, x float64) error {
	if x >= 0 && x <= 1 {
		return nil
	}
	return setting.Bad(key, "%v is not a fraction from 0 to 1; write 1%% as 0.01", x)
}

// checkAbove names the other setting that floor comes from, if there is one.
func checkAbove(key string, x, floor float64, other string) error {
	switch {
	case x > floor && !math.IsInf(x, 0):
		return nil
	case other != "":
		return setting.Bad(key, "%v must be above %s (%v); raise it, or lower that", x, other, floor)
	default:
		return setting.Bad(key, "%v is not allowed; use a number above %v", x, floor)
	}
}

// Rules returns the settings that series.Repair needs.
func (m Method) Rules() series.Rules {
	return series.Rules{Repair: m.Repair, SilentDays: m.SilentDays, Counted: m.Counted}
}
