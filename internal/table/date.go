package table

import (
	"errors"
	"regexp"
	"strconv"
	"strings"
	"time"

	"epigram/internal/series"
)

// Order is the order of the numbers in a date such as 03/04/20.
type Order string

// The orders of day, month and year.
const (
	DMY Order = "dmy"
	MDY Order = "mdy"
	YMD Order = "ymd"
)

// Why a cell gives no day.
var (
	ErrNotDate = errors.New("not a date")
	// ErrOrder is for a date in numbers, with no year in front, where no Order is given.
	ErrOrder = errors.New("the day or the month may come first")
)

var (
	clock      = regexp.MustCompile(`(?:t|[ ,_:]+|\bat )\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:[ap]\.?m\.?)? ?(?:[a-z]{1,4})? ?(?:[+-]\d\d:?(?:\d\d)?)?( \d{4})?$`)
	dateTokens = regexp.MustCompile(`\d+|\pL+`)
	isoWeek    = regexp.MustCompile(`^(\d{4})[-_/. ]*(w|wk|week|kw|s|se)?[-_ ]?(\d\d?)$`)
	weekFirst  = regexp.MustCompile(`^(w|wk|week|kw|s|se|semana|semaine)?[-_. ]?(\d\d?)(?:[-_/., ]+| of )(\d{4})$`)
)

// ParseDate reads a day in any usual spelling: 2020-03-04, with or without a
// time, 20200304, 4/3/20, 4 March 2020, Mar 4th, 2020, 04MAR2020, an Excel serial
// or a Unix time. A time of day and its zone are ignored: the day is as written.
func ParseDate(cell string, order Order) (series.Day, error) {
	const longest = 60
	if len(cell) > longest {
		return 0, ErrNotDate
	}
	text := strings.ToLower(strings.Join(strings.Fields(strings.Trim(cell, "'*")), " "))
	if x, err := ParseNumber(text, 0); err == nil && !strings.Contains(text, " ") {
		return valid(numberDay(x))
	}
	var numbers []string
	var month time.Month
	for _, token := range dateTokens.FindAllString(clock.ReplaceAllString(text, "$1"), -1) {
		m := monthOf(token)
		switch {
		case token[0] <= '9':
			numbers = append(numbers, token)
		case m != 0 && (month == 0 || month == time.March): // "mar." is also Tuesday
			month = m
		case !isFiller(token):
			return 0, ErrNotDate
		}
	}
	switch {
	case month != 0 && len(numbers) == 2 && len(numbers[0]) == 4:
		return valid(day(numbers[0], strconv.Itoa(int(month)), numbers[1]))
	case month != 0 && len(numbers) == 2:
		return valid(day(numbers[1], strconv.Itoa(int(month)), numbers[0]))
	case len(numbers) != 3 || month != 0 && month != time.March:
		return 0, ErrNotDate
	}
	return numericDay(numbers[0], numbers[1], numbers[2], order)
}

func numericDay(a, b, c string, order Order) (series.Day, error) {
	switch {
	case len(a) == 4, order == YMD:
		return valid(day(a, b, c))
	case order == DMY:
		return valid(day(c, b, a))
	case order == MDY:
		return valid(day(c, a, b))
	case day(c, b, a) == 0 && day(c, a, b) == 0:
		return 0, ErrNotDate
	}
	return 0, ErrOrder
}

// IsDate reports whether a cell is a day in some order, or a marked ISO week.
// A bare number is not enough: it may be a count.
func IsDate(cell string) bool {
	if n, ok := digits(cell); ok {
		return len(cell) == 8 && numberDay(float64(n)) != 0
	}
	if !strings.ContainsAny(cell, "0123456789") || IsNumber(cell) {
		return false
	}
	_, err := ParseDate(cell, "")
	return !errors.Is(err, ErrNotDate) || ParseWeek(cell, false) != 0
}

// ParseWeek returns the Sunday that ends an ISO week such as 2020-W07 or
// "week 7, 2020", or 0. With bare, 2020-07 and 202007 are weeks too.
func ParseWeek(cell string, bare bool) series.Day { return ParseWeekFrom(time.Monday, cell, bare) }

// ParseWeekFrom is ParseWeek for weeks that start on any day. Those from Sunday
// are the MMWR weeks of the Americas.
func ParseWeekFrom(start time.Weekday, cell string, bare bool) series.Day {
	var year, marker, number string
	cell = strings.ToLower(cell)
	if m := isoWeek.FindStringSubmatch(cell); m != nil {
		year, marker, number = m[1], m[2], m[3]
	} else if m := weekFirst.FindStringSubmatch(cell); m != nil {
		marker, number, year = m[1], m[2], m[3]
	}
	fourth := day(year, "1", "4") // always in week 1
	if fourth == 0 || marker == "" && (!bare || len(cell) < 6) {
		return 0
	}
	week, _ := digits(number)
	last := fourth + series.Day(start+6-fourth.Weekday())%7 + 7*series.Day(week-1)
	// A week belongs to the year of its middle day.
	if (last - 3).Time().Year() != fourth.Time().Year() {
		return 0
	}
	return last
}

func valid(d series.Day) (series.Day, error) {
	if d == 0 {
		return 0, ErrNotDate
	}
	return d, nil
}

// day returns 0 for a day that the calendar lacks, or outside 1900 to 2099.
func day(year, month, dayOfMonth string) series.Day {
	y, _ := digits(year)
	m, _ := digits(month)
	d, _ := digits(dayOfMonth)
	if len(year) == 2 {
		if y += 2000; y >= 2070 {
			y -= 100
		}
	}
	if y < 1900 || y > 2099 || len(month) > 2 || len(dayOfMonth) > 2 {
		return 0
	}
	t := time.Date(int(y), time.Month(m), int(d), 0, 0, 0, 0, time.UTC)
	if int64(t.Month()) != m || int64(t.Day()) != d {
		return 0
	}
	return series.DayOf(t)
}

// numberDay reads YYYYMMDD, a Unix time in seconds or milliseconds, or an Excel serial.
func numberDay(x float64) series.Day {
	switch {
	case x >= 1e7 && x < 1e8:
		s := strconv.Itoa(int(x))
		return day(s[:4], s[4:6], s[6:])
	case x >= 1e9 && x < 4e9:
		return series.DayOf(time.Unix(int64(x), 0).UTC())
	case x >= 1e12 && x < 4e12:
		return series.DayOf(time.UnixMilli(int64(x)).UTC())
	}
	return serialDay(x)
}

// serialDay reads Excel's day numbers from 1970 to 2099, and gives 0 for others.
func serialDay(serial float64) series.Day {
	const first, last = 25569, 73050
	if !(serial >= first && serial < last+1) {
		return 0
	}
	// A computed midnight can fall a rounding error short.
	return series.Date(1970, time.January, 1) + series.Day(serial-first+1e-7)
}
