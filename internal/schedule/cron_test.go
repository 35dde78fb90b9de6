package schedule

import (
	"slices"
	"strings"
	"testing"
	"time"
	_ "time/tzdata"

	"epigram/internal/series"
)

func zone(t *testing.T, name string) *time.Location {
	t.Helper()
	z, err := time.LoadLocation(name)
	if err != nil {
		t.Fatal(err)
	}
	return z
}

func parse(t *testing.T, expression, zoneName string) *Cron {
	t.Helper()
	c, err := Parse(expression, zone(t, zoneName))
	if err != nil {
		t.Fatal(err)
	}
	return c
}

const stamp = "2006-01-02 15:04-07"

func at(t *testing.T, text string) time.Time {
	t.Helper()
	parsed, err := time.Parse(stamp, text)
	if err != nil {
		t.Fatal(err)
	}
	return parsed
}

// The changes are those of the IANA database: Madrid 02:00 to 03:00 on 29 March
// 2020 and 03:00 to 02:00 on 25 October; New York 02:00 to 01:00 on 1 November
// 2020; São Paulo 00:00 to 01:00 on 4 November 2018.
func TestNextAcrossClockChanges(t *testing.T) {
	for _, c := range []struct{ expression, zone, times string }{
		{"30 13 * * *", "Europe/Madrid", "2020-03-28 13:30+01, 2020-03-29 13:30+02"},
		{"30 2 * * *", "Europe/Madrid", "2020-03-28 02:30+01, 2020-03-29 03:00+02, 2020-03-30 02:30+02"},
		{"0,30 2,3 * * *", "Europe/Madrid", "2020-03-29 01:00+01, 2020-03-29 03:00+02, 2020-03-29 03:30+02"},
		{"30 2 * * *", "Europe/Madrid", "2020-10-24 02:30+02, 2020-10-25 02:30+02, 2020-10-26 02:30+01"},
		{"0,30 2 * * *", "Europe/Madrid", "2020-10-25 01:00+02, 2020-10-25 02:00+02, 2020-10-25 02:30+02, 2020-10-26 02:00+01"},
		{"30 2 * * *", "Europe/Madrid", "2020-10-25 02:10+01, 2020-10-26 02:30+01"},
		{"30 1 * * *", "America/New_York", "2020-10-31 01:30-04, 2020-11-01 01:30-04, 2020-11-02 01:30-05"},
		{"@daily", "America/Sao_Paulo", "2018-11-03 00:00-03, 2018-11-04 01:00-02, 2018-11-05 00:00-02"},
		{"0 9 * * MON-FRI", "UTC", "2020-05-22 09:00+00, 2020-05-25 09:00+00"},
		// Past the zone's table, where Go works the changes out by rule.
		{"0 12 * * *", "Europe/Madrid", "2040-12-30 12:00+01, 2040-12-31 12:00+01, 2041-01-01 12:00+01, 2041-01-02 12:00+01"},
	} {
		want := strings.Split(c.times, ", ")
		cron, got := parse(t, c.expression, c.zone), want[:1:1]
		for len(got) < len(want) {
			got = append(got, cron.Next(at(t, got[len(got)-1])).Format(stamp))
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s in %s:\n got %v\nwant %v", c.expression, c.zone, got, want)
		}
	}
}

func TestBadSettings(t *testing.T) {
	for expression, want := range map[string]string{
		"13:30": "not a cron", "0 30 13 * * *": "no seconds", "61 * * * *": "not a cron",
		"0 0 30 2 *": "never comes", "TZ=UTC": "timezone", "@every 1h": "no time of day",
	} {
		if err := Validate(expression); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", expression, err, want)
		}
	}
	for key, o := range map[string]Options{
		"poll_every": {PollEvery: time.Second}, "overdue_after": {OverdueAfter: -1}, "lag_days": {LagDays: new(-1)}, "run_timeout": {RunTimeout: -1},
	} {
		if err := o.Validate(); err == nil || !strings.HasPrefix(err.Error(), key) {
			t.Errorf("%s: got %v", key, err)
		}
	}
}

func TestExpect(t *testing.T) {
	friday := series.Date(2020, 5, 22)
	for name, c := range map[string]struct {
		expression   string
		lags         []int // of Friday's data, and of the dates before
		step         int
		options      Options
		due, overdue string
	}{
		"same day":          {"30 13 * * *", []int{0}, 1, Options{}, "2020-05-23 13:30+02", "2020-05-23 17:30+02"},
		"two days behind":   {"30 13 * * *", []int{2, 2}, 1, Options{}, "2020-05-25 13:30+02", "2020-05-25 17:30+02"},
		"late once":         {"30 13 * * *", []int{1, 0, 0}, 1, Options{}, "2020-05-23 13:30+02", "2020-05-23 17:30+02"},
		"early once":        {"30 13 * * *", []int{0, 1, 1}, 1, Options{}, "2020-05-24 13:30+02", "2020-05-24 17:30+02"},
		"told the lag":      {"30 13 * * *", []int{3}, 1, Options{LagDays: new(0), OverdueAfter: time.Hour}, "2020-05-23 13:30+02", "2020-05-23 14:30+02"},
		"weekly":            {"30 13 * * *", []int{4}, 7, Options{}, "2020-06-02 13:30+02", "2020-06-02 17:30+02"},
		"working days":      {"30 13 * * 1-5", []int{0}, 1, Options{}, "2020-05-25 13:30+02", "2020-05-25 17:30+02"},
		"twice a day":       {"0 9,17 * * *", []int{0}, 1, Options{}, "2020-05-23 09:00+02", "2020-05-23 21:00+02"},
		"started by others": {"", []int{0}, 1, Options{}, "2020-05-23 23:59+02", "2020-05-24 03:59+02"},
	} {
		var cron *Cron
		if c.expression != "" {
			cron = parse(t, c.expression, "Europe/Madrid")
		}
		var recent []Arrival
		for i, lag := range c.lags {
			date := friday - series.Day(i*c.step)
			recent = append(recent, Arrival{date, (date + series.Day(lag)).Time().Add(12 * time.Hour)})
		}
		e := Expect(recent, c.step, cron, zone(t, "Europe/Madrid"), c.options)
		if e.Date != friday+series.Day(c.step) || e.Due.Format(stamp) != c.due || e.Overdue.Format(stamp) != c.overdue {
			t.Errorf("%s: got %+v, want %s and %s", name, e, c.due, c.overdue)
		}
	}
}

func TestExpectLearnsThatDailyCountsComeWeekly(t *testing.T) {
	friday := series.Date(2020, 5, 22)
	for next, ages := range map[series.Day][]series.Day{friday + 7: {0, 7, 14}, friday + 1: {0, 7, 8}} {
		var recent []Arrival
		for _, age := range ages {
			recent = append(recent, Arrival{friday - age, (friday - age).Time()})
		}
		if e := Expect(recent, 1, nil, time.UTC, Options{}); e.Date != next {
			t.Errorf("after dates %v days old it expects %s, want %s", ages, e.Date, next)
		}
	}
}
