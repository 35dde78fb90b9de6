// Package config reads the configuration strictly: an unknown key or a bad value
// is an error that gives the line and the likely fix.
package config

import (
	"maps"
	"slices"
	"time"

	"epigram/internal/deliver"
	"epigram/internal/fetch"
	"epigram/internal/schedule"
	"epigram/internal/series"
	"epigram/internal/setting"
	"epigram/internal/source"
	"epigram/report"
)

// Config is a configuration file, with its defaults filled in and its paths resolved.
type Config struct {
	Timezone string       `json:"timezone"`
	Output   setting.Path `json:"output"`
	State    setting.Path `json:"state"`
	// Templates is a folder of files that replace the built-in templates.
	Templates setting.Path        `json:"templates"`
	Sources   map[string]*Source  `json:"sources"`
	Mail      *deliver.MailServer `json:"mail"`
	Reports   map[string]*Report  `json:"reports"`
	Web       Web                 `json:"web"`

	// Location is Timezone, or the machine's zone.
	Location *time.Location `json:"-"`

	file  string
	lines map[string]int
}

// Location is a URL, or a path, which is resolved as a setting.Path is.
type Location string

// Source says where counts come from and how to read them.
type Source struct {
	Files      []Location `json:"files"`
	Population Location   `json:"population"`
	Ages       Location   `json:"ages"`
	// Simulate takes the built-in simulation in place of Files.
	Simulate bool `json:"simulate"`
	// Credit replaces the line that names the publisher.
	Credit string         `json:"credit"`
	Read   source.Options `json:",inline"`
	Fetch  fetch.Options  `json:",inline"`
}

// Report describes one report and its delivery.
type Report struct {
	Title string       `json:"title"`
	Team  string       `json:"team"`
	Logo  setting.Path `json:"logo"`
	// Commentary is a folder of the analyst's texts, named YYYY-MM-DD.txt.
	Commentary setting.Path     `json:"commentary"`
	Schedule   string           `json:"schedule"`
	Timing     schedule.Options `json:",inline"`
	Method     report.Method    `json:"method"`
	Layout     report.Layout    `json:"layout"`
	Parts      []Part           `json:"parts"`
	Events     []Event          `json:"events"`
	// PNG adds the png folder to the files of a run.
	PNG     bool             `json:"png"`
	Deliver []deliver.Target `json:"deliver"`
}

// NewReport returns a Report with the defaults.
func NewReport() *Report {
	return &Report{Method: report.DefaultMethod(), Layout: report.DefaultLayout()}
}

// Part is a choice of regions from one source.
type Part struct {
	Title  string `json:"title"`
	Source string `json:"source"`
	// Regions and Exclude hold names, codes and groups. No Regions means all.
	Regions []string `json:"regions,omitempty"`
	Exclude []string `json:"exclude,omitempty"`
	Total   bool     `json:"total,omitempty"`
}

// Event is marked on the charts of its Regions, or of all.
type Event struct {
	Date    series.Day `json:"date"`
	Label   string     `json:"label"`
	Regions []string   `json:"regions,omitempty"`
}

// ReportNames returns the names of the reports, sorted.
func (c *Config) ReportNames() []string { return slices.Sorted(maps.Keys(c.Reports)) }

// SourceNames returns the names of the sources, sorted.
func (c *Config) SourceNames() []string { return slices.Sorted(maps.Keys(c.Sources)) }

// SourceNames returns the sources that the report reads, that of its first part first.
func (r *Report) SourceNames() []string {
	var names []string
	for _, p := range r.Parts {
		if !slices.Contains(names, p.Source) {
			names = append(names, p.Source)
		}
	}
	return names
}
