package web

import (
	"slices"
	"testing"

	"epigram/internal/job"
	"epigram/internal/render/chart"
	"epigram/internal/simulate"
	"epigram/report"
)

// The PDF is drawn from the report in memory, and the page from its files.
func TestChartsAreThoseOfThePDF(t *testing.T) {
	s, err := prepare(t, "reports: {daily: {layout: {max_regions: 1}, events: [{date: 2025-04-08, label: Lockdown}], parts: [{total: true}]}}")
	must(t, err)
	s.write("main.csv", string(simulate.CSV()))
	res, err := s.runner.Run(t.Context(), "daily", job.RunOptions{})
	must(t, err)
	e, err := s.newest("daily")
	must(t, err)
	read, err := s.library.report(e.Edition)
	must(t, err)

	same := func(what string, page drawings, pdf chart.Figures) {
		want, err := draw(pdf)
		must(t, err)
		if len(want) < 5 || len(page.figures) != len(want) {
			t.Fatalf("%s has %d charts, and %d in the PDF", what, len(page.figures), len(want))
		}
		for i, f := range page.figures {
			if f != want[i] {
				t.Errorf("%s: the chart %s is not the PDF's", what, f.Kind)
			}
		}
	}
	charts, part := chart.New(res.Report), &res.Report.Parts[0]
	page, err := s.library.trends(e.Edition, read, 0)
	must(t, err)
	same("the part", page, charts.PartFigures(part)[1:])

	made, reread := slices.Collect(part.All), slices.Collect(read.Parts[0].All)
	for _, i := range []int{0, slices.IndexFunc(made, func(r *report.Region) bool { return r.Late }), len(made) - 1} {
		page, err := s.library.region(e.Edition, read, 0, reread[i])
		must(t, err)
		same(made[i].Name, page, charts.RegionFigures(part, made[i]))
	}
}
