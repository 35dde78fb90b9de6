package source

import (
	"errors"
	"fmt"
	"strings"
	"time"

	"epigram/internal/series"
	"epigram/internal/setting"
	"epigram/internal/table"
)

// dates reads the dates of one table.
type dates struct {
	*layout
	data *Data
	// order is settled when the first date needs it; because says by what.
	order   table.Order
	because string
	known   map[string]series.Day
	// weeks says that an ISO week was read.
	weeks bool
}

func newDates(l *layout, data *Data) *dates {
	return &dates{layout: l, data: data, order: table.Order(l.options.DateOrder), because: "date_order says", known: map[string]series.Day{}}
}

// text returns a row's date, put together if it is spread over columns.
func (d *dates) text(r table.Row) string {
	cell := r.Cell(d.date)
	switch {
	case d.year == none || table.Missing(cell):
		return cell
	case d.month == none:
		return r.Cell(d.year) + "-W" + strings.TrimLeft(cell, "Ww")
	}
	return r.Cell(d.year) + "-" + r.Cell(d.month) + "-" + cell
}

// day returns 0 for text that is no date, and an error only if the order of
// day and month cannot be settled.
func (d *dates) day(text string) (series.Day, error) {
	// An ISO date's time of day would make each cell new, and slow to read.
	const date, hour = len("2006-01-02"), len("2006-01-02T15")
	if len(text) > hour && text[hour] == ':' && text[4] == '-' && (text[date] == 'T' || text[date] == ' ') {
		text = text[:date]
	}
	if day, ok := d.known[text]; ok {
		return day, nil
	}
	day := table.ParseWeekFrom(d.weekStart(), text, d.bareWeeks())
	if day != 0 {
		d.weeks = true
		d.sayWeeks()
	} else {
		var err error
		if day, err = table.ParseDate(text, d.order); errors.Is(err, table.ErrOrder) {
			if err := d.settleOrder(text); err != nil {
				return 0, err
			}
			return d.day(text)
		}
		if day != 0 && d.date != none && weekHeading.MatchString(d.keys[d.date]) && weekStartHeading.MatchString(d.keys[d.date]) {
			day += 6
			d.data.say("Each date in %s is the first day of its week.", d.label(d.date))
		}
	}
	const mostKnown = 1 << 16 // times of day make every cell new
	if len(d.known) < mostKnown {
		d.known[text] = day
	}
	return day, nil
}

func (d *dates) sayWeeks() {
	switch {
	case d.weekStart() == time.Sunday:
		d.data.say("Weeks are MMWR weeks, which end on Saturday.")
	case d.publisher.own() && d.options.WeekStart == "":
		d.data.say("Weeks are ISO weeks, which end on Sunday; if yours end on Saturday, set week_start to sunday.")
	default:
		d.data.say("Weeks are ISO weeks, which end on Sunday.")
	}
}

// eachText visits every cell that should be a date.
func (d *dates) eachText(visit func(row int, text string) error) error {
	for _, c := range d.dayColumns {
		if err := visit(d.header.Number, d.header.Cells[c]); err != nil {
			return nil //nolint:nilerr // visit only ever asks to stop
		}
	}
	if d.date == none {
		return nil
	}
	return d.body(func(r table.Row) error {
		if err := visit(r.Number, r.Cell(d.date)); err != nil {
			return err
		}
		return visit(r.Number, r.Cell(d.deathDate))
	})
}

// span is the days from first to last; the zero span holds none.
type span struct{ first, last series.Day }

func (s *span) add(day series.Day) {
	if s.first == 0 || day < s.first {
		s.first = day
	}
	s.last = max(s.last, day)
}

func (s span) days() int { return int(s.last-s.first) + 1 }

// settleOrder decides between day first and month first from the whole column:
// by a date that can be read in one way only, or else by the one way that stays
// among the dates that are spelt in full, or else by the publisher's habit.
func (d *dates) settleOrder(example string) error {
	var sure, dayFirst, monthFirst span
	seen, differ := map[string]bool{}, false
	err := d.eachText(func(row int, text string) error {
		if seen[text] {
			return nil
		}
		seen[text] = true
		if day, err := table.ParseDate(text, ""); !errors.Is(err, table.ErrOrder) {
			if err == nil {
				sure.add(day)
			}
			return nil
		}
		dmy, _ := table.ParseDate(text, table.DMY)
		mdy, _ := table.ParseDate(text, table.MDY)
		if dmy == 0 || mdy == 0 {
			d.order, d.because = table.DMY, fmt.Sprintf("%s in row %d shows", quote(text), row)
			if dmy == 0 {
				d.order = table.MDY
			}
			return table.ErrStop
		}
		if dmy != mdy && !differ {
			differ, example = true, text
		}
		dayFirst.add(dmy)
		monthFirst.add(mdy)
		return nil
	})
	near := func(s span) bool { return sure.first != 0 && s.first >= sure.first-12 && s.last <= sure.last+12 }
	switch {
	case err != nil:
		return err
	case d.order != "":
	case !differ:
		d.order = table.DMY
		return nil
	case near(dayFirst) != near(monthFirst):
		d.order, d.because = table.DMY, "the other dates show"
		if near(monthFirst) {
			d.order = table.MDY
		}
	case d.publisher.order != "":
		d.order, d.because = d.publisher.order, "is this publisher's way"
	default:
		dmy, _ := table.ParseDate(example, table.DMY)
		mdy, _ := table.ParseDate(example, table.MDY)
		return setting.Bad("date_order", "in %s the date %s is ambiguous: it may be %s or %s, and no other date settles it; set dmy (day first) or mdy (month first)", d.layout, quote(example), dmy.Long(), mdy.Long())
	}
	if d.publisher.own() {
		d.data.say("Dates have the %s first, as %s.", firstPart(d.order), d.because)
	}
	return nil
}

// checkSwapped refuses what a spreadsheet leaves when it opens dates in the
// wrong order: days up to the 12th turned round, and the others left as text.
func (d *dates) checkSwapped() error {
	const months, fewest = 12, 3
	if d.order == "" {
		return nil
	}
	var asRead, turned span
	var converted, left int
	var example, meant series.Day
	for text, day := range d.known {
		if day == 0 {
			continue
		}
		_, err := table.ParseDate(text, "")
		t := day.Time()
		if isText := errors.Is(err, table.ErrOrder); isText != (t.Day() > months) {
			return nil
		}
		asRead.add(day)
		if t.Day() > months {
			turned.add(day)
			left++
			continue
		}
		other := series.Date(t.Year(), time.Month(t.Day()), int(t.Month()))
		turned.add(other)
		if converted++; other != day && day > example {
			example, meant = day, other
		}
	}
	if converted < fewest || left == 0 || example == 0 || turned.days() > asRead.days() {
		return nil
	}
	return fmt.Errorf("%s: a spreadsheet seems to have swapped day and month up to the 12th of each month (%s for %s) and left later dates as text; import the original again, or write all dates as YYYY-MM-DD", d.layout, example.Long(), meant.Long())
}

func firstPart(order table.Order) string {
	return map[table.Order]string{table.DMY: "day", table.MDY: "month", table.YMD: "year"}[order]
}

// fault explains why the text of a cell is no date.
func (d *dates) fault(row, column int, text string) error {
	at := d.at(row, column)
	_, err := table.ParseDate(text, "")
	switch {
	case text == "":
		return fmt.Errorf("%s: the date is missing; fill it in, or remove the row", at)
	case errors.Is(err, table.ErrOrder) && d.options.DateOrder != "":
		return setting.Bad("date_order", "%s: %s is not a date with the %s first; correct the setting or the cell", at, quote(text), firstPart(d.order))
	case errors.Is(err, table.ErrOrder):
		return fmt.Errorf("%s: %s is not a date with the %s first, which is the order that %s; write all dates in one order, best as YYYY-MM-DD", at, quote(text), firstPart(d.order), d.because)
	case table.ParseWeek(text, true) == 0 && table.ParseWeekFrom(time.Sunday, text, true) != 0:
		return setting.Bad("week_start", "%s: that year has no ISO week %s; set sunday if the weeks run from Sunday to Saturday", at, quote(text))
	case table.ParseWeek(text, true) != 0 && d.weekStart() == time.Monday:
		return fmt.Errorf("%s: %s is not a day; if it is an ISO week, set counts to weekly (months cannot be read)", at, quote(text))
	case d.bareWeeks():
		return fmt.Errorf("%s: %s is neither a date nor an ISO week; write it as YYYY-MM-DD or, with its year, as 2020-W07", at, quote(text))
	}
	return fmt.Errorf("%s: %s is not a date; write it as YYYY-MM-DD", at, quote(text))
}
