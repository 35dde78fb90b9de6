// Package schedule runs reports at the times of their cron expressions, and
// keeps trying while their data are late.
package schedule

import (
	"errors"
	"strings"
	"time"

	"github.com/go-co-op/gocron/v2"

	"epigram/internal/setting"
)

// Cron is a cron expression read on the wall clock of a time zone. A time that
// the clock shows twice counts the first time; one that it skips counts at the
// moment of the jump. gocron's own policy runs "0,30 2 * * *" four times on the
// day the clocks go back.
type Cron struct {
	expression string
	wall       gocron.Cron // evaluated in UTC, where no hour is skipped or repeated
	zone       *time.Location
}

// Validate checks a report's schedule. No schedule is valid.
func Validate(expression string) error {
	if expression == "" {
		return nil
	}
	_, err := Parse(expression, time.UTC)
	return err
}

// Parse reads five cron fields, or a word such as @daily.
func Parse(expression string, zone *time.Location) (*Cron, error) {
	const fix = `write minute, hour, day, month and weekday (0 or SUN to 6 or SAT), such as "30 13 * * *" for 13:30 daily`
	expression = strings.TrimSpace(expression)
	switch {
	case strings.Contains(expression, "TZ="):
		return nil, setting.Bad("schedule", "give the time zone in the setting timezone, not here")
	case strings.HasPrefix(expression, "@every"):
		return nil, setting.Bad("schedule", "@every names no time of day; %s", fix)
	case len(strings.Fields(expression)) > 5:
		return nil, setting.Bad("schedule", "%q has more than five fields, but a schedule has no seconds and no year; %s", expression, fix)
	}
	wall := gocron.NewDefaultCron(false)
	switch err := wall.IsValid(expression, time.UTC, time.Now()); {
	case errors.Is(err, gocron.ErrCronJobInvalid):
		return nil, setting.Bad("schedule", "%q names a day that never comes; check its day and month", expression)
	case err != nil:
		return nil, setting.Bad("schedule", "%q is not a cron expression; %s", expression, fix)
	}
	return &Cron{expression, wall, zone}, nil
}

// Next returns the first scheduled time after t.
func (c *Cron) Next(t time.Time) time.Time {
	for wall := c.wall.Next(wallClock(t.In(c.zone))); !wall.IsZero(); wall = c.wall.Next(wall) {
		if at := firstShowing(wall, c.zone); at.After(t) {
			return at
		}
	}
	return time.Time{}
}

// IsValid makes Cron a gocron.Cron. Parse has done the checking.
func (*Cron) IsValid(string, *time.Location, time.Time) error { return nil }

// wallClock returns what t's clock shows, as a time in UTC.
func wallClock(t time.Time) time.Time {
	_, offset := t.Zone()
	return t.UTC().Add(time.Duration(offset) * time.Second)
}

// firstShowing returns the first moment at which zone's clock shows wall or later.
func firstShowing(wall time.Time, zone *time.Location) time.Time {
	for from := wall.Add(-24 * time.Hour).In(zone); ; {
		at := from.Add(max(wall.Sub(wallClock(from)), 0))
		_, change := from.ZoneBounds()
		if !change.After(from) || at.Before(change) {
			return at
		}
		from = change
	}
}
