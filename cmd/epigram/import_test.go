package main

import (
	"testing"
	"time"
)

func TestSpellingsOfKnownAt(t *testing.T) {
	zone := time.FixedZone("", 2*60*60)
	want := time.Date(2020, time.May, 22, 13, 30, 0, 0, zone)
	for _, text := range []string{
		"2020-05-22T13:30", "2020-05-22 13:30:00", "2020-05-22T11:30Z", "2020-05-22t11:30:00.000z", "2020-05-22 11:30 UTC",
		"2020-05-22T12:30:00+01:00", "2020-05-22T12:30:00+0100", "2020-05-22 12:30:00 +0100", "2020-05-22 12:30:00+01",
	} {
		if got, err := parseKnownAt(text, zone); err != nil || !got.Equal(want) {
			t.Errorf("%s gives %v, %v", text, got, err)
		}
	}
	// A zone's initials, like 05/06, mean different things in different places.
	for _, text := range []string{"05/06/2020", "2020-05-22 13:30 CST", "2020-05-22 13:30 GMT+2", "2020-05-22 1:30 PM", ""} {
		if got, err := parseKnownAt(text, zone); err == nil {
			t.Errorf("%s gives %v", text, got)
		}
	}
}
