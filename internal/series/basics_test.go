package series

import (
	"encoding/json"
	"math"
	"testing"
	"time"

	"pgregory.net/rapid"
)

// Package time is the reference for the calendar.
func TestDayAgreesWithPackageTime(t *testing.T) {
	day := Date(1899, time.December, 25)
	for at := time.Date(1899, time.December, 25, 0, 0, 0, 0, time.UTC); at.Year() < 2101; at = at.AddDate(0, 0, 1) {
		parsed, err := ParseDay(at.Format(time.DateOnly))
		if err != nil || parsed != day || !day.Time().Equal(at) || day.Weekday() != at.Weekday() {
			t.Fatalf("%v: day %v (%v), parsed as %v, %v", at, day, day.Weekday(), parsed, err)
		}
		day++
	}
}

func TestDayOfKeepsTheTimeZone(t *testing.T) {
	at := time.Date(2020, time.May, 22, 0, 30, 0, 0, time.FixedZone("east", 2*60*60))
	if got := DayOf(at).String(); got != "2020-05-22" {
		t.Errorf("got %s", got)
	}
}

func TestDayText(t *testing.T) {
	day := Date(2020, time.November, 3)
	if day.Long() != "3 November 2020" || day.Short() != "3 Nov" || Day(0).Long() != "" {
		t.Errorf("got %q, %q and %q", day.Long(), day.Short(), Day(0).Long())
	}
	text, _ := json.Marshal([]Day{day, 0})
	back := []Day{1, 1}
	if err := json.Unmarshal(text, &back); err != nil || string(text) != `["2020-11-03",""]` || back[0] != day || back[1] != 0 {
		t.Errorf("%s came back as %v, %v", text, back, err)
	}
	for _, bad := range []string{"", "2020-02-30", "22/05/2020", "2020-5-2", "0000-12-31", "2020-05-22T00:00:00Z"} {
		if day, err := ParseDay(bad); err == nil {
			t.Errorf("%q was read as %v", bad, day)
		}
	}
}

func TestUndefinedValue(t *testing.T) {
	for _, v := range []Value{{}, Of(math.NaN()), Of(math.Inf(1)), Of(math.Inf(-1)), Of(Value{}.Float() + 1)} {
		text, _ := json.Marshal(v)
		if v.Defined() || v.Or(7) != 7 || v.String() != "" || v.Format(1) != Missing || string(text) != "null" {
			t.Errorf("%#v passes for a number", v)
		}
	}
	if zero := Of(math.Copysign(0, -1)); !zero.Defined() || zero.String() != "0" {
		t.Errorf("negative zero gives %q", zero)
	}
	if Values(nil) != nil {
		t.Error("no series became an empty one")
	}
}

func TestValueSurvivesJSON(t *testing.T) {
	for seed := range 500 {
		x := rapid.Float64().Example(seed)
		var back Value
		text, _ := json.Marshal(Of(x))
		if err := json.Unmarshal(text, &back); err != nil || back.Float() != x {
			t.Fatalf("%v came back as %v, %v", x, back, err)
		}
	}
	v := Of(1)
	if err := json.Unmarshal([]byte("null"), &v); err != nil || v.Defined() {
		t.Errorf("null gives %v, %v", v, err)
	}
	if json.Unmarshal([]byte(`"7"`), &v) == nil {
		t.Error("text was read as a number")
	}
}

func TestFormat(t *testing.T) {
	for _, c := range []struct {
		x        float64
		decimals int
		want     string
	}{
		{1577287, 0, "1,577,287"}, {999.96, 1, "1,000.0"}, {100, 0, "100"}, {0.5, 2, "0.50"},
		{-2500, 0, "−2,500"}, {-525, 0, "−525"}, {-0.004, 2, "0.00"},
	} {
		if got := Of(c.x).Format(c.decimals); got != c.want {
			t.Errorf("%v gives %q, want %q", c.x, got, c.want)
		}
	}
}
