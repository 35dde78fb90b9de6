// Package report turns daily counts into a day's epidemic report, as plain
// values. It reads no files and draws nothing.
package report

import (
	"encoding/json"
	"time"

	"epigram/internal/forecast"
	"epigram/internal/index"
)

// FormatVersion is the version of the report's JSON form.
const FormatVersion = 1

// Report is everything that the PDF, the workbook, the mail and the page show.
type Report struct {
	FormatVersion int `json:"format_version"`
	Cover
	Date Day `json:"date"`
	// Simulated says that some of the data are made up. Every page must say so.
	Simulated bool   `json:"simulated"`
	Method    Method `json:"method"`
	Layout    Layout `json:"layout"`
	// Headline is the day's story in one sentence.
	Headline string    `json:"headline"`
	Messages []Message `json:"messages"`
	Parts    []Part    `json:"parts"`
	// Explanations tell the reader the method, with this report's settings.
	Explanations []Explanation `json:"explanations"`
	Sources      []Source      `json:"sources"`
}

// Cover is what the report says of itself.
type Cover struct {
	// Name is the stem of the report's file names.
	Name  string `json:"name"`
	Title string `json:"title"`
	Team  string `json:"team,omitempty"`
	// Logo is a PNG or JPEG image.
	Logo []byte `json:"-"`
	// Commentary is the analyst's own plain text; an empty line ends a paragraph.
	Commentary string `json:"commentary,omitempty"`
	// Remarks stand under the title, such as when regenerated data were retrieved.
	Remarks []string `json:"remarks,omitempty"`
}

// Layout bounds what a large part shows, and chooses the colours.
type Layout struct {
	// Palette is "standard" or "colorblind".
	Palette string `json:"palette"`
	// MaxRegions get dashboards, a page and a picture each.
	MaxRegions int `json:"max_regions"`
	// MaxRows is the length of the PDF's tables.
	MaxRows int `json:"max_rows"`
	// DashboardDays is the number of rows in a dashboard.
	DashboardDays int `json:"dashboard_days"`
}

// DefaultLayout returns a layout that keeps the PDF small enough to mail.
func DefaultLayout() Layout {
	return Layout{Palette: "standard", MaxRegions: 60, MaxRows: 250, DashboardDays: 50}
}

// Message is a key message: one or two plain sentences.
type Message struct {
	// Topic is a word or two to print in front: "High risk", "Late data".
	Topic string `json:"topic"`
	Tone  Tone   `json:"tone"`
	// Part is the title of the part concerned, in a report that has several.
	Part string `json:"part,omitempty"`
	Text string `json:"text"`
}

// Tone is the kind of news that a Message brings.
type Tone string

// The tones.
const (
	ToneBad     Tone = "bad"
	ToneCaution Tone = "caution"
	ToneGood    Tone = "good"
	ToneNeutral Tone = "neutral"
)

// Explanation is a paragraph on the method.
type Explanation struct {
	Title string `json:"title"`
	Text  string `json:"text"`
}

// Source says where data came from.
type Source struct {
	Name string `json:"name"`
	// Credit names the publisher and its terms.
	Credit    string `json:"credit,omitempty"`
	Simulated bool   `json:"simulated,omitempty"`
	Files     []File `json:"files"`
	// Reading says, in sentences, how the files were read.
	Reading []string `json:"reading,omitempty"`
	// Warnings are sentences on what was left out or did not match.
	Warnings []string `json:"warnings,omitempty"`
	// Stale is a sentence on why an older copy had to be used.
	Stale string `json:"stale,omitempty"`
	// Settings are the source's settings, free of secrets.
	Settings json.RawMessage `json:"settings,omitempty"`
}

// File is one input.
type File struct {
	// Location is a file's name, or a URL without its credentials.
	Location  string    `json:"location"`
	SHA256    string    `json:"sha256"`
	Retrieved time.Time `json:"retrieved,omitzero"`
}

// Part is a set of regions that are compared with each other.
type Part struct {
	Title string `json:"title"`
	// Source is the name of one of the report's Sources.
	Source string `json:"source,omitempty"`
	// Stale is a sentence on why this part's data are old or missing.
	Stale string `json:"stale,omitempty"`
	// Regions are ranked, the highest risk first. Only a stale part has none.
	Regions []Region `json:"regions"`
	// Totals are the part's sum and the aggregates that were asked for.
	Totals []Region `json:"totals,omitempty"`
	// Omissions are the sections that have no data.
	Omissions []Omission `json:"omissions,omitempty"`
	// Record scores the forecasts that the recent weeks' data would have given:
	// each week, oldest first, then all weeks together.
	Record []Score `json:"forecast_record,omitempty"`
}

// Section is a part of the report that needs data which a source may lack.
type Section string

// The sections.
const (
	SectionRates     Section = "rates" // all that needs a population
	SectionDeaths    Section = "deaths"
	SectionEstimates Section = "estimates"
	SectionAges      Section = "ages"
	SectionWarning   Section = "warning"
	SectionOutcomes  Section = "outcomes"
	SectionWeekdays  Section = "weekdays"
	SectionForecast  Section = "forecast"
)

// Omission is a section that is left out, with a sentence on why.
type Omission struct {
	Section Section `json:"section"`
	Reason  string  `json:"reason"`
}

// Has reports whether the part has data for a section.
func (p *Part) Has(s Section) bool {
	for _, o := range p.Omissions {
		if o.Section == s {
			return false
		}
	}
	return true
}

// Leading returns the n regions at highest risk, or all if there are fewer.
func (p *Part) Leading(n int) []Region { return p.Regions[:min(n, len(p.Regions))] }

// All yields the ranked regions, then the totals.
func (p *Part) All(yield func(*Region) bool) {
	for _, list := range [][]Region{p.Regions, p.Totals} {
		for i := range list {
			if !yield(&list[i]) {
				return
			}
		}
	}
}

// Region is one region's results.
type Region struct {
	// Name is unique within its part.
	Name       string `json:"region"`
	Code       string `json:"code"`
	Population Value  `json:"population"`
	// Country says that Code is a country's.
	Country bool `json:"country,omitempty"`
	// Aggregate marks a total.
	Aggregate bool `json:"aggregate,omitempty"`
	// DataThrough is the day as of which the indexes stand.
	DataThrough Day `json:"data_through"`
	// Late says that a report was due after DataThrough; Silent, that the
	// region is no longer reporting, so it must not be painted green.
	Late   bool `json:"late,omitempty"`
	Silent bool `json:"silent,omitempty"`
	// Weekly says that the source counts by week.
	Weekly bool `json:"weekly,omitempty"`
	index.Result
	// RiskWeekAgo is the level 7 days before DataThrough.
	RiskWeekAgo index.Risk `json:"risk_week_ago"`
	forecast.Gompertz
	Forecast forecast.Forecast `json:"forecast"`
	Events   []Event           `json:"events,omitempty"`
	Notes    []Note            `json:"notes"`
}

// Event is something that the user wants marked on the charts, such as a lockdown.
type Event struct {
	Date  Day    `json:"date"`
	Label string `json:"label"`
	// Regions are the names or codes of the regions concerned; none means all.
	Regions []string `json:"regions,omitempty"`
}
