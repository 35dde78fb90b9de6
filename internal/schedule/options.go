package schedule

import (
	"cmp"
	"time"

	"epigram/internal/setting"
)

// Options say how a report waits for its data. What is left out takes its default.
type Options struct {
	// PollEvery is the pause between attempts while the data have not appeared,
	// or a run or a delivery has failed.
	PollEvery time.Duration `json:"poll_every,omitempty"`
	// OverdueAfter is how long after the scheduled time the operators are told
	// that the data have not appeared.
	OverdueAfter time.Duration `json:"overdue_after,omitempty"`
	// LagDays is how many days after its date a day's count is published; nil
	// takes what the recent runs have seen.
	LagDays *int `json:"lag_days,omitempty"`
	// RunTimeout bounds one run, from fetching to the last delivery.
	RunTimeout time.Duration `json:"run_timeout,omitempty"`
}

// WithDefaults fills in what was left out.
func (o Options) WithDefaults() Options {
	o.PollEvery = cmp.Or(o.PollEvery, 15*time.Minute)
	o.OverdueAfter = cmp.Or(o.OverdueAfter, 4*time.Hour)
	o.RunTimeout = cmp.Or(o.RunTimeout, time.Hour)
	return o
}

// Validate checks the settings.
func (o Options) Validate() error {
	switch o = o.WithDefaults(); {
	case o.PollEvery < time.Minute:
		return setting.Bad("poll_every", "must be 1m or more")
	case o.OverdueAfter < 0:
		return setting.Bad("overdue_after", "must be above zero, such as 4h")
	case o.LagDays != nil && *o.LagDays < 0:
		return setting.Bad("lag_days", "must be 0 or more")
	case o.RunTimeout < 0:
		return setting.Bad("run_timeout", "must be above zero, such as 1h")
	}
	return nil
}
