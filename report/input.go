package report

import (
	"errors"
	"fmt"
	"io/fs"
	"math"
	"slices"

	"epigram/internal/setting"
)

// Input is what a report is built from. Only Parts is required.
type Input struct {
	Cover
	// Date is the report's date; 0 takes the newest day of the first part.
	// Nothing dated after it is read.
	Date Day
	// Method and Layout take their defaults when left zero. To change a
	// setting, start from DefaultMethod or DefaultLayout.
	Method Method
	Layout Layout
	Parts  []PartInput
	Events []Event
	// Sources are listed in the report as they are.
	Sources []Source
	// Templates holds the wording, as report/*.tmpl; nil takes the built-in one.
	Templates fs.FS
}

// PartInput is a set of regions to compare with each other.
type PartInput struct {
	Title string
	// Source is the name of one of the Input's Sources.
	Source string
	// Stale is a sentence on why the data are old. With it, Series may be empty.
	Stale  string
	Series []Series
	// Total adds the sum of the regions.
	Total bool
	// Notes are added to those of the regions with these names.
	Notes map[string][]Note
}

// Validate returns an error that names the first bad setting.
func (l Layout) Validate() error {
	switch {
	case l.MaxRegions < 0:
		return setting.Bad("max_regions", "must be 0 or more")
	case l.MaxRows < 1:
		return setting.Bad("max_rows", "must be 1 or more")
	case l.DashboardDays < 1 || l.DashboardDays > 366:
		return setting.Bad("dashboard_days", "must be from 1 to 366")
	}
	return setting.OneOf("palette", l.Palette, "standard", "colorblind")
}

// complete fills in the defaults and checks the input, so that no later step has to.
func (in *Input) complete() error {
	if in.Method == (Method{}) {
		in.Method = DefaultMethod()
	}
	if in.Layout == (Layout{}) {
		in.Layout = DefaultLayout()
	}
	if in.Method.Counted == "" {
		in.Method.Counted = "cases"
	}
	if err := in.Method.Validate(); err != nil {
		return setting.Under("method", err)
	}
	if err := in.Layout.Validate(); err != nil {
		return setting.Under("layout", err)
	}
	if len(in.Parts) == 0 {
		return errors.New("the report has no parts")
	}
	in.Parts = slices.Clone(in.Parts)
	for i := range in.Parts {
		p := &in.Parts[i]
		if p.Title == "" {
			p.Title = "All regions"
		}
		if slices.ContainsFunc(in.Parts[:i], func(q PartInput) bool { return q.Title == p.Title }) {
			return fmt.Errorf("two parts are titled %q; give each its own title", p.Title)
		}
		if err := p.check(); err != nil {
			return fmt.Errorf("part %q: %w", p.Title, err)
		}
	}
	return in.completeDate()
}

func (in *Input) completeDate() error {
	first, last := Day(math.MaxInt32), Day(0)
	for i := range in.Parts[0].Series {
		s := &in.Parts[0].Series[i]
		first, last = min(first, s.Start), max(last, s.Last())
	}
	if in.Date == 0 {
		in.Date = last
	}
	switch {
	case last == 0:
		return fmt.Errorf("part %q has no counts", in.Parts[0].Title)
	case in.Date < first:
		return fmt.Errorf("%s is before the data, which run from %s to %s", in.Date, first, last)
	}
	return nil
}

func (p *PartInput) check() error {
	if len(p.Series) == 0 && p.Stale == "" {
		return errors.New("it has no regions")
	}
	seen := make(map[string]bool, len(p.Series))
	for i := range p.Series {
		switch s := &p.Series[i]; {
		case s.Name == "":
			return fmt.Errorf("region %d has no name", i+1)
		case seen[s.Name]:
			return fmt.Errorf("two regions are named %q", s.Name)
		case s.Start <= 0:
			return fmt.Errorf("%s has no start day", s.Name)
		case !(s.Population >= 0) || math.IsInf(s.Population, 0):
			return fmt.Errorf("%s has the population %v; use 0 where it is not known", s.Name, s.Population)
		default:
			seen[s.Name] = true
		}
	}
	return nil
}
