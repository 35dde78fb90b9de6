package source

import (
	"fmt"
	"path"
	"slices"
	"strings"
	"time"

	"epigram/internal/setting"
	"epigram/internal/table"
)

// shape is how a table is laid out.
type shape int

const (
	long shape = iota
	daysAcross
	regionsAcross
	lineList
)

// countColumn is a column of counts.
type countColumn struct {
	index   int
	measure measure
	// region is set where the heading names one.
	region string
	// running and spare are as in publisher.
	running, spare int
}

// layout says what each column of a sheet is for.
type layout struct {
	*sheet
	options   Options
	publisher *publisher
	shape     shape

	// With year and month, date holds the day of the month; with year alone, the week.
	date, year, month int
	// parent is the larger place that tells regions of one name apart.
	region, code, parent, population int
	counts                           []countColumn
	// indicator names, in each row, the measure that the row counts.
	indicator int
	indicated map[string]measure
	// deathDate is a line list's column of days of death.
	deathDate int
	// strata are the columns that are added up over.
	strata  []int
	filters []filter
	// area names the one region of a sheet that is named for it.
	area string
	// skipped are columns of numbers, among regions, that are taken for none.
	skipped []int

	// kinds holds daily or cumulative where the publisher's description says so.
	kinds [measures]string
	// chosen holds the one value left in each column such as "pathogen", by its key.
	chosen map[string]string
}

// newLayout works out the columns of a sheet from the settings, then from the
// publisher, then from the headings and the cells.
func newLayout(s *sheet, o Options) (*layout, error) {
	l := &layout{
		sheet: s, options: o, publisher: recognise(s, o.Format), chosen: map[string]string{},
		date: none, year: none, month: none, region: none, code: none, parent: none, population: none, indicator: none, deathDate: none,
	}
	if l.publisher.own() && !slices.Contains([]string{"", formatLong, formatWide, formatLineList}, o.Format) {
		return nil, setting.Bad("format", "%s lacks the columns of the %s format (it has %s); leave format out, and name the columns if they are not detected", s, o.Format, list(s.headings()))
	}
	if len(s.dayColumns) > 0 {
		l.shape = daysAcross
	}
	for _, step := range []func() error{l.findFilters, l.findDate, l.findPopulation, l.findStrata, l.findIndicator, l.findRegion, l.findCounts, l.findChoices} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	return l, nil
}

// taken reports whether a column has been given a purpose.
func (l *layout) taken(column int) bool {
	_, day := slices.BinarySearch(l.dayColumns, column)
	return day || slices.Contains([]int{l.date, l.year, l.month, l.region, l.code, l.parent, l.population}, column) ||
		slices.Contains(l.strata, column) || l.filtered(column)
}

// pick returns the column that a setting names, or else the publisher's, which
// is none for the team's own table.
func (l *layout) pick(settingKey, name, published string) (int, error) {
	if name != "" {
		return l.named("columns."+settingKey, name)
	}
	return l.column(published), nil
}

func (l *layout) findDate() (err error) {
	if l.shape == daysAcross {
		return l.checkDayColumns()
	}
	if l.date, err = l.pick("date", l.options.Columns.Date, l.publisher.date); err != nil {
		return err
	}
	if l.date == none {
		l.date = l.likeliestDate()
	}
	if l.date == none {
		return setting.Bad("columns.date", "%s has no column of dates that epigram knows (it has %s); name it, and write each date with its year", l.At(l.header.Number), list(l.headings()))
	}
	if l.mostly(l.date, func(cell string) bool { return len(cell) <= 3 }) {
		l.year = l.first(yearHeading)
		if !weekHeading.MatchString(l.keys[l.date]) {
			if l.month = l.first(monthHeading); l.month == none {
				l.year = none
			}
		}
	}
	return nil
}

// likeliestDate prefers a column that both holds dates and is named for them.
func (l *layout) likeliestDate() int {
	best, bestRank := none, 0
	for i, k := range l.keys {
		named, week := dateHeading.MatchString(k), weekHeading.MatchString(k)
		like := named || week || dateLikeHeading.MatchString(k)
		holds := l.mostly(i, func(cell string) bool {
			return table.IsDate(cell) || (like || i == 0 && !isKnownHeading(k)) && isDay(cell) ||
				(like || l.options.Counts == weekly) && table.ParseWeek(cell, true) != 0
		})
		rank := 0
		switch {
		case holds && named:
			rank = 9
		case holds && otherDateHeading.MatchString(k):
			rank = 3
		case holds && week && !weekStartHeading.MatchString(k):
			rank = 7
		case holds && reportDateHeading.MatchString(k) && !week:
			rank = 8
		case holds && onsetHeading.MatchString(k): // often unknown, and the slowest to fill in
			rank = 5
		case holds && like:
			rank = 6
		case holds:
			rank = 4
		case named:
			rank = 2
		case week:
			rank = 1
		}
		if rank > bestRank {
			best, bestRank = i, rank
		}
	}
	return best
}

// checkDayColumns refuses a mistyped day in the header, whose counts would be lost.
func (l *layout) checkDayColumns() error {
	first, last := l.dayColumns[0], l.dayColumns[len(l.dayColumns)-1]
	for i, heading := range l.header.Cells {
		if _, day := slices.BinarySearch(l.dayColumns, i); day || totalLabel.MatchString(fold(heading)) {
			continue
		}
		dateLike := heading != "" && strings.Trim(heading, "0123456789/-. ") == ""
		if dateLike || i > first && i < last && l.numeric(i) {
			return fmt.Errorf("%s: the heading is not a date, though it stands among dates; correct it", l.at(l.header.Number, i))
		}
	}
	return nil
}

func (l *layout) findPopulation() (err error) {
	l.population, err = l.pick("population", l.options.Columns.Population, l.publisher.population)
	if l.population == none {
		l.population = l.first(populationHeading)
	}
	return err
}

func (l *layout) findStrata() error {
	l.strata = l.columns(isStratumHeading)
	for i, name := range l.options.SumOver {
		column, err := l.named(fmt.Sprintf("sum_over[%d]", i), name)
		if err != nil {
			return err
		}
		if !slices.Contains(l.strata, column) {
			l.strata = append(l.strata, column)
		}
	}
	return nil
}

// namedMeasure is what a table counts where no heading says so: what its sheet,
// its file or its title is called.
func (l *layout) namedMeasure() (measure, bool) {
	base, _, _ := strings.Cut(path.Base(strings.ReplaceAll(l.File, `\`, "/")), "?")
	for _, text := range []string{l.Sheet, base, l.title} {
		if m, ok := measureIn(text); ok {
			return m, true
		}
	}
	if l.publisher.format == "jhu" && l.population != none {
		return deaths, true // only JHU's file of deaths has populations
	}
	return cases, false
}

// bareWeeks reports whether 2020-07 is a week here.
func (l *layout) bareWeeks() bool {
	return l.options.Counts == weekly || l.date != none && weekHeading.MatchString(l.keys[l.date])
}

// weekStart is the day on which numbered weeks begin.
func (l *layout) weekStart() time.Weekday {
	mmwr := l.date != none && strings.Contains(l.keys[l.date], "mmwr")
	if l.options.WeekStart == sunday || l.options.WeekStart == "" && mmwr {
		return time.Sunday
	}
	return time.Monday
}
