package table

import (
	"errors"
	"fmt"
	"testing"
	"time"

	"epigram/internal/series"
)

func TestEverySpellingOfADay(t *testing.T) {
	// 43894 is 4 March 2020 in Excel, and 1583280000 its midnight in Unix time.
	want := series.Date(2020, time.March, 4)
	for order, cells := range map[Order][]string{
		"": {
			"2020-03-04", "2020/3/4", "2020.03.04", "2020. 03. 04.", "20200304", "2020-03-04T18:00:00", "2020-03-04T23:30:00.000Z",
			"2020-03-04 00:00:00+01:00", "2020-03-04 9:05 PM", "2020/03/04 00:00:00+00", "4 March 2020", "March 4, 2020", "Mar 4th, 2020", "04-Mar-20",
			"04MAR2020", "2020-Mar-04", "Wednesday, 4 March 2020", "Wed, 04 Mar 2020 10:00:00 GMT", "Wed Mar 04 00:00:00 CET 2020", "4 de marzo de 2020", "4. März 2020", "4 mars 2020",
			"2020年3月4日", "43894", "43894.75", "43894.0", "1583280000", "1583280000000", "'2020-03-04",
		},
		DMY: {"04/03/2020", "4/3/20", "4.3.2020", "04-03-2020 12:00"},
		MDY: {"03/04/2020", "3/4/20", "X3.4.20", "3/4/2020 12:00:00 AM"},
		YMD: {"20-03-04"},
	} {
		for _, cell := range cells {
			if got, err := ParseDate(cell, order); got != want || err != nil {
				t.Errorf("ParseDate(%q, %q) = %v, %v", cell, order, got, err)
			}
		}
	}
}

func TestWhatIsNoDay(t *testing.T) {
	for _, cell := range []string{"", "Total", "2020", "12", "2020-03", "March 2020", "4 March", "2020-02-30", "2021-02-29", "13/13/2020", "0202-03-04", "20201301", "2020-03-04x1", "2020-03-041", "4 jui 2020", "Zone 1-2-2020"} {
		if got, err := ParseDate(cell, ""); !errors.Is(err, ErrNotDate) {
			t.Errorf("ParseDate(%q) = %v, %v", cell, got, err)
		}
	}
	if _, err := ParseDate("03/04/2020", ""); !errors.Is(err, ErrOrder) {
		t.Errorf("03/04/2020 with no order gives %v", err)
	}
}

// Package time is the reference for ISO weeks.
func TestEveryWeekEndsOnItsSunday(t *testing.T) {
	for sunday := series.Date(2014, time.January, 5); sunday < series.Date(2033, time.January, 1); sunday += 7 {
		year, week := sunday.Time().ISOWeek()
		for _, layout := range []string{"%d-W%02d", "%dW%d", "%d-%02d", "%d%02d", "Week %[2]d, %[1]d", "KW%02[2]d/%[1]d"} {
			if cell := fmt.Sprintf(layout, year, week); ParseWeek(cell, true) != sunday {
				t.Fatalf("%s gives %v, want %v", cell, ParseWeek(cell, true), sunday)
			}
		}
	}
	for _, cell := range []string{"2021-W53", "2020-W00", "2020-11", "W11"} {
		if got := ParseWeek(cell, false); got != 0 {
			t.Errorf("%s gives %v", cell, got)
		}
	}
}

func FuzzDate(f *testing.F) {
	for _, seed := range []string{"2020-03-04T18:00:00Z", "4/3/20", "Wed, 4th March 2020", "43894.5", "2020-W53", "1583280000000"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, cell string) {
		IsDate(cell)
		if day := ParseWeek(cell, true); day != 0 && day.Weekday() != time.Sunday {
			t.Fatalf("the week %q ends on %v", cell, day)
		}
		for _, order := range []Order{"", DMY, MDY, YMD} {
			day, err := ParseDate(cell, order)
			if (day == 0) == (err == nil) {
				t.Fatalf("%q gives %v and %v", cell, day, err)
			}
			if again, _ := ParseDate(day.String(), order); again != day {
				t.Fatalf("%q gives %v, which reads as %v", cell, day, again)
			}
		}
	})
}
