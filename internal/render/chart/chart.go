// Package chart draws the report's figures with gonum/plot on any vg.Canvas, so
// that the PDF, the web page and the pictures show the same ones.
//
// A figure asks little of its canvas: opaque colours, lines, cubic curves,
// non-zero fills and level text. All of the package is safe for concurrent use.
package chart

import (
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"epigram/internal/render/column"
	"epigram/internal/render/palette"
	"epigram/report"
)

// Kind names a figure. It is safe in a file name or a URL.
type Kind string

// The figures of a part.
const (
	Overview          Kind = "overview"
	Degrees           Kind = "degrees"
	LeadingRho        Kind = "leading-rho7"
	LeadingIncidence  Kind = "leading-a14"
	LeadingEPG        Kind = "leading-epg"
	EstimatedEPG      Kind = "estimated-epg"
	ReductionByCases  Kind = "reduction-by-cases"
	ReductionByDeaths Kind = "reduction-by-deaths"
	ShareByCases      Kind = "reduction-share-by-cases"
	ShareByDeaths     Kind = "reduction-share-by-deaths"
)

// The figures of a region.
const (
	Cases                Kind = "cases"
	Deaths               Kind = "deaths"
	RiskDiagram          Kind = "risk"
	EstimatedRiskDiagram Kind = "estimated-risk"
	Rho                  Kind = "rho"
	ReductionGrowth      Kind = "reduction-growth"
	DiagnosticRate       Kind = "diagnostic-rate"
	Correlation          Kind = "correlation"
	Cumulative           Kind = "cumulative"
	Fatality             Kind = "fatality"
	OutcomeRates         Kind = "outcome-rates"
	InfectionRatio       Kind = "new-infection-ratio"
	Weekdays             Kind = "weekdays"
	History              Kind = "history"
)

// Figure is a chart that adapts to the size it is given.
type Figure struct {
	Kind Kind
	// Title and Caption, which says how to read it, are for the caller to set.
	Title, Caption string
	// Draw paints the figure inside the canvas's rectangle, on white.
	Draw func(draw.Canvas)
	// Height gives the height that suits a width best.
	Height func(width vg.Length) vg.Length
}

// Figures is a list in reading order.
type Figures []Figure

// Get returns the figure of a kind, or false if it had nothing to show.
func (fs Figures) Get(kind Kind) (Figure, bool) {
	i := slices.IndexFunc(fs, func(f Figure) bool { return f.Kind == kind })
	if i < 0 {
		return Figure{}, false
	}
	return fs[i], true
}

// Charts makes the figures of one report.
type Charts struct {
	date    report.Day
	method  report.Method
	columns column.List
	colors  colors
}

// New returns the charts of a report.
func New(r *report.Report) *Charts {
	return &Charts{date: r.Date, method: r.Method, columns: column.All(r.Method), colors: colorsOf(palette.Named(r.Layout.Palette))}
}

// PartFigures returns the figures that compare a part's regions, less those
// that have nothing to show. The work is done when they are drawn.
func (c *Charts) PartFigures(p *report.Part) Figures {
	leaders := leadersOf(p)
	return drawable(
		c.overview(p),
		c.degrees(p),
		c.leading(LeadingRho, leaders),
		c.leading(LeadingIncidence, leaders),
		c.leading(LeadingEPG, leaders),
		c.estimatedEPG(p),
		c.comparison(ReductionByCases, p, "mean_reduction", "mean_cases_per_million"),
		c.comparison(ReductionByDeaths, p, "mean_reduction", "mean_deaths_per_million"),
		c.comparison(ShareByCases, p, "reduction_share", "mean_cases_per_million"),
		c.comparison(ShareByDeaths, p, "reduction_share", "mean_deaths_per_million"),
	)
}

// RegionFigures returns the figures of one of a part's regions or totals, less
// those that have nothing to show. The work is done when they are drawn.
func (c *Charts) RegionFigures(p *report.Part, r *report.Region) Figures {
	estimates := p.Has(report.SectionEstimates)
	return drawable(
		c.cases(r),
		only(p.Has(report.SectionDeaths), c.deaths(r)),
		c.riskDiagram(r),
		only(estimates, c.estimatedRiskDiagram(r)),
		c.rho(r),
		c.reductionGrowth(r),
		only(estimates, c.diagnosticRate(r)),
		only(estimates, c.correlation(r)),
		only(estimates, c.cumulative(r)),
		c.fatality(r),
		c.outcomeRates(r),
		c.infectionRatio(r),
		c.weekdays(r),
		c.history(r),
	)
}

// drawable drops the zero Figures, which stand for nothing to show.
func drawable(all ...Figure) Figures {
	return slices.DeleteFunc(all, func(f Figure) bool { return f.Draw == nil })
}

func only(wanted bool, f Figure) Figure {
	if !wanted {
		return Figure{}
	}
	return f
}

// figure makes a Figure of the usual proportions.
func (c *Charts) figure(kind Kind, title, caption string, paint func(*sheet)) Figure {
	return Figure{
		Kind: kind, Title: title, Caption: caption,
		Height: func(width vg.Length) vg.Length { return min(0.66*width, 0.3*width+35*vg.Millimeter) },
		Draw: func(canvas draw.Canvas) {
			s := newSheet(canvas, &c.colors)
			paint(s)
			s.finish()
		},
	}
}
