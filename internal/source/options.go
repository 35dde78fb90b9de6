package source

import (
	"fmt"
	"strings"

	"epigram/internal/series"
	"epigram/internal/setting"
	"epigram/internal/table"
)

// Options say how to read a source. What is left out is detected.
type Options struct {
	// Format names a publisher, or a shape of the team's own table.
	Format string `json:"format,omitempty"`
	Sheet  string `json:"sheet,omitempty"`
	// Counts is "daily", "cumulative" or "weekly".
	Counts string `json:"counts,omitempty"`
	// DateOrder is "dmy", "mdy" or "ymd".
	DateOrder string `json:"date_order,omitempty"`
	// WeekStart is "monday", for ISO weeks, or "sunday", for MMWR weeks.
	WeekStart string `json:"week_start,omitempty"`
	// DecimalMark is "point" or "comma"; the other mark groups thousands.
	DecimalMark string `json:"decimal_mark,omitempty"`
	// Encoding is the code page of text that is not Unicode.
	Encoding string  `json:"encoding,omitempty"`
	Columns  Columns `json:"columns,omitzero"`
	// Countries says whether the regions are countries.
	Countries *bool `json:"countries,omitempty"`
	// Where keeps the rows that have these values in these columns.
	Where map[string]string `json:"where,omitempty"`
	// SumOver names columns whose values are added up, as age and sex are unasked.
	SumOver []string `json:"sum_over,omitempty"`
	// Duplicates is "add" or "last": what to do with a second count for one
	// region and day, which is otherwise an error.
	Duplicates string `json:"duplicates,omitempty"`
	// IncompleteDays at the file's end are still coming in; nil takes the publisher's.
	IncompleteDays *int         `json:"incomplete_days,omitempty"`
	Corrections    []Correction `json:"corrections,omitempty"`
	Caveats        []Caveat     `json:"caveats,omitempty"`
}

// Columns names the columns of a table.
type Columns struct {
	Date       string `json:"date,omitempty"`
	Region     string `json:"region,omitempty"`
	Cases      string `json:"cases,omitempty"`
	Deaths     string `json:"deaths,omitempty"`
	Recovered  string `json:"recovered,omitempty"`
	Population string `json:"population,omitempty"`
}

// Correction replaces a region's counts of one day.
type Correction struct {
	Region string     `json:"region"`
	Date   series.Day `json:"date"`
	Cases  *float64   `json:"cases,omitempty"`
	Deaths *float64   `json:"deaths,omitempty"`
	Reason string     `json:"reason"`
}

// Caveat is printed beside a region's estimates.
type Caveat struct {
	Region string `json:"region"`
	Text   string `json:"text"`
}

// The values of Options.Counts, Options.WeekStart and Options.Duplicates.
const (
	daily      = "daily"
	cumulative = "cumulative"
	weekly     = "weekly"

	sunday = "sunday"

	addDuplicates = "add"
	lastDuplicate = "last"
)

// lowered returns o with its fixed words in lower case.
func (o Options) lowered() Options {
	for _, word := range []*string{&o.Format, &o.Counts, &o.DateOrder, &o.WeekStart, &o.DecimalMark, &o.Duplicates} {
		*word = strings.ToLower(*word)
	}
	return o
}

// Validate checks what can be checked without the files.
func (o Options) Validate() error {
	o = o.lowered()
	for _, err := range []error{
		setting.OneOf("format", o.Format, formats()...),
		setting.OneOf("counts", o.Counts, "", daily, cumulative, weekly),
		setting.OneOf("date_order", table.Order(o.DateOrder), "", table.DMY, table.MDY, table.YMD),
		setting.OneOf("week_start", o.WeekStart, "", "monday", sunday),
		setting.OneOf("decimal_mark", o.DecimalMark, "", "point", "comma"),
		setting.OneOf("duplicates", o.Duplicates, "", addDuplicates, lastDuplicate),
	} {
		if err != nil {
			return err
		}
	}
	if o.Encoding != "" && !table.KnownEncoding(o.Encoding) {
		return setting.Bad("encoding", "%q is not a known encoding; use one such as windows-1250, windows-1251 or iso-8859-7", o.Encoding)
	}
	const mostIncomplete = 365
	if n := o.IncompleteDays; n != nil && (*n < 0 || *n > mostIncomplete) {
		return setting.Bad("incomplete_days", "%d is not allowed; use 0 to %d", *n, mostIncomplete)
	}
	for i, c := range o.Corrections {
		if err := c.validate(); err != nil {
			return setting.Under(fmt.Sprintf("corrections[%d]", i), err)
		}
	}
	for i, c := range o.Caveats {
		if c.Region == "" || c.Text == "" {
			return setting.Bad(fmt.Sprintf("caveats[%d]", i), "give both region and text")
		}
	}
	return nil
}

func (c Correction) validate() error {
	bad := func(count *float64) bool { return count != nil && (*count < 0 || !series.Of(*count).Defined()) }
	switch {
	case c.Region == "":
		return setting.Bad("region", "name the region to correct")
	case c.Date == 0:
		return setting.Bad("date", "give the day to correct, as YYYY-MM-DD")
	case c.Cases == nil && c.Deaths == nil:
		return setting.Bad("cases", "give the day's new cases, deaths or both")
	case bad(c.Cases):
		return setting.Bad("cases", "use a count of 0 or more")
	case bad(c.Deaths):
		return setting.Bad("deaths", "use a count of 0 or more")
	case strings.TrimSpace(c.Reason) == "":
		return setting.Bad("reason", "say why the count is replaced; the report prints it")
	}
	return nil
}
