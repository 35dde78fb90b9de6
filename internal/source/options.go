package source

import "epigram/internal/series"

// Options say how to read a source. What is left out is detected.
type Options struct {
	// Format names a publisher, or a shape of the team's own table.
	Format string `json:"format,omitempty"`
	Sheet  string `json:"sheet,omitempty"`
	// Counts is "daily", "cumulative" or "weekly".
	Counts string `json:"counts,omitempty"`
	// DateOrder is "dmy" or "mdy".
	DateOrder string  `json:"date_order,omitempty"`
	Columns   Columns `json:"columns,omitzero"`
	// Where keeps the rows that have these values in these columns.
	Where map[string]string `json:"where,omitempty"`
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
