package web

import (
	"html/template"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"

	"epigram/internal/job"
	"epigram/internal/render/chart"
	"epigram/internal/render/export"
	"epigram/internal/render/tables"
	"epigram/report"
)

// library reads written reports back and draws them, so that the page shows the
// very figures that were sent. What it returns is shared: read only.
//
// Its keys hold the checksum of the figures, so no entry is ever out of date.
type library struct {
	runner  *job.Runner
	reports *cache[subject, *report.Report]
	// encoded holds report.json.
	encoded *cache[subject, []byte]
	// stories are reports less their parts, small enough to keep one for each report.
	stories  *cache[subject, *report.Report]
	parts    *cache[subject, partSheet]
	drawings *cache[subject, drawings]
}

// subject is an edition, one of its parts, or a region of that.
type subject struct {
	plan, result string
	part         int
	region       string
}

func subjectOf(e job.Edition, part int, region string) subject {
	return subject{e.Plan, e.Result, part, region}
}

func newLibrary(runner *job.Runner) *library {
	return &library{
		runner:   runner,
		reports:  newCache[subject, *report.Report](4),
		encoded:  newCache[subject, []byte](2),
		stories:  newCache[subject, *report.Report](128),
		parts:    newCache[subject, partSheet](8),
		drawings: newCache[subject, drawings](32),
	}
}

func (l *library) report(e job.Edition) (*report.Report, error) {
	return l.reports.get(subjectOf(e, 0, ""), func() (*report.Report, error) { return l.runner.Report(e) })
}

func (l *library) story(e job.Edition) (*report.Report, error) {
	return l.stories.get(subjectOf(e, 0, ""), func() (*report.Report, error) {
		r, err := l.report(e)
		if err != nil {
			return nil, err
		}
		story := *r
		story.Parts = nil
		return &story, nil
	})
}

// partSheet is what can be shown of a part without its daily series.
type partSheet struct {
	tables tables.Tables
	// ranks count the part's regions from 1, by name.
	ranks map[string]int
	// overview is the risk diagram, if the part has one.
	overview []figure
}

func (l *library) part(e job.Edition, r *report.Report, part int) (partSheet, error) {
	return l.parts.get(subjectOf(e, part, ""), func() (sheet partSheet, err error) {
		p := &r.Parts[part]
		sheet = partSheet{tables: tables.New(r, p, math.MaxInt).All(), ranks: map[string]int{}}
		for i := range p.Regions {
			sheet.ranks[p.Regions[i].Name] = i + 1
		}
		if f, ok := chart.New(r).PartFigures(p).Get(chart.Overview); ok {
			square := f
			square.Height = func(width vg.Length) vg.Length { return max(f.Height(width), min(width, 300)) }
			sheet.overview, err = draw(chart.Figures{square})
		}
		return sheet, err
	})
}

// drawings are what needs series.csv.
type drawings struct {
	figures []figure
	// dashboard has a region's last days, or nothing.
	dashboard tables.Tables
}

// trends draws the figures that compare a part's regions, but for the overview.
func (l *library) trends(e job.Edition, r *report.Report, part int) (drawings, error) {
	return l.drawings.get(subjectOf(e, part, ""), func() (d drawings, err error) {
		p := r.Parts[part]
		p.Regions, p.Totals = slices.Clone(p.Regions), nil
		// The curves are of a few leading regions, with many cases or else with few.
		const enough = 12
		wanted, taken := map[string]bool{}, map[bool]int{}
		for i := range p.Regions {
			if region := &p.Regions[i]; !region.Silent && taken[region.FewCases] < enough {
				wanted[region.Name] = true
				taken[region.FewCases]++
			}
		}
		if err := readDays(e, r, &p, func(name string) bool { return wanted[name] }); err != nil {
			return d, err
		}
		p.Totals = r.Parts[part].Totals
		d.figures, err = draw(slices.DeleteFunc(chart.New(r).PartFigures(&p), func(f chart.Figure) bool { return f.Kind == chart.Overview }))
		return d, err
	})
}

func (l *library) region(e job.Edition, r *report.Report, part int, region *report.Region) (drawings, error) {
	return l.drawings.get(subjectOf(e, part, "region "+region.Name), func() (d drawings, err error) {
		alone := r.Parts[part]
		alone.Regions, alone.Totals = []report.Region{*region}, nil
		if err := readDays(e, r, &alone, func(string) bool { return true }); err != nil {
			return d, err
		}
		d.dashboard = tables.New(r, &alone, 1).Dashboards(1)
		d.figures, err = draw(chart.New(r).RegionFigures(&r.Parts[part], &alone.Regions[0]))
		return d, err
	})
}

// readDays fills in the daily series of the wanted regions of p, which must be the caller's own copy.
func readDays(e job.Edition, r *report.Report, p *report.Part, want func(region string) bool) error {
	f, _, err := openFile(e, "series.csv")
	if err != nil {
		return err
	}
	defer f.Close()
	only := &report.Report{Method: r.Method, Parts: []report.Part{*p}}
	return export.ReadSeries(f, only, func(_, region string) bool { return want(region) })
}

// figure is a chart drawn twice, since one shrunk to a phone's width could not be read.
type figure struct {
	Kind           chart.Kind
	Title, Caption string
	Wide, Narrow   template.HTML
}

func draw(figures chart.Figures) ([]figure, error) {
	const wide, narrow vg.Length = 370, 240
	drawn := make([]figure, len(figures))
	for i, f := range figures {
		drawn[i] = figure{Kind: f.Kind, Title: f.Title, Caption: f.Caption}
		for width, into := range map[vg.Length]*template.HTML{wide: &drawn[i].Wide, narrow: &drawn[i].Narrow} {
			var svg strings.Builder
			if err := chart.SVG(&svg, f, width, f.Height(width)); err != nil {
				return nil, err
			}
			*into = template.HTML(svg.String()) // chart.SVG escapes all text
		}
	}
	return drawn, nil
}
