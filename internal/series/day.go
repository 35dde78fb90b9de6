// Package series holds days, regions and their daily counts, and repairs
// irregular reporting.
package series

import (
	"fmt"
	"time"
)

// Day is a calendar day with no time zone. Adding n moves it n days on.
// The zero Day means "no day".
type Day int32

const (
	unixEpoch     = 719163 // 1970-01-01, with 0001-01-01 as day 1
	secondsPerDay = 24 * 60 * 60
)

// Date returns the given day.
func Date(year int, month time.Month, day int) Day {
	return Day(time.Date(year, month, day, 0, 0, 0, 0, time.UTC).Unix()/secondsPerDay + unixEpoch)
}

// DayOf returns the day on which t falls in its own time zone.
func DayOf(t time.Time) Day { return Date(t.Date()) }

// ParseDay reads YYYY-MM-DD.
func ParseDay(s string) (Day, error) {
	t, err := time.Parse(time.DateOnly, s)
	if err != nil || t.Year() < 1 {
		return 0, fmt.Errorf("%q is not a day; write it as YYYY-MM-DD", s)
	}
	return DayOf(t), nil
}

// Time returns the day's midnight in UTC.
func (d Day) Time() time.Time { return time.Unix((int64(d)-unixEpoch)*secondsPerDay, 0).UTC() }

// Weekday returns the day of the week.
func (d Day) Weekday() time.Weekday { return time.Weekday(d % 7) }

// Format writes the day in a layout of package time; no day gives "".
func (d Day) Format(layout string) string {
	if d == 0 {
		return ""
	}
	return d.Time().Format(layout)
}

// String gives 2020-05-22.
func (d Day) String() string { return d.Format(time.DateOnly) }

// Long gives 22 May 2020.
func (d Day) Long() string { return d.Format("2 January 2006") }

// Short gives 3 Nov.
func (d Day) Short() string { return d.Format("2 Jan") }

// MarshalText writes YYYY-MM-DD.
func (d Day) MarshalText() ([]byte, error) { return []byte(d.String()), nil }

// UnmarshalText reads YYYY-MM-DD, or nothing for no day.
func (d *Day) UnmarshalText(text []byte) (err error) {
	*d = 0
	if len(text) > 0 {
		*d, err = ParseDay(string(text))
	}
	return err
}
