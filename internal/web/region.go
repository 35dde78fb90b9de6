package web

import (
	"net/http"
	"slices"

	"epigram/internal/render/palette"
	"epigram/internal/render/tables"
	"epigram/report"
)

type regionPage struct {
	frame
	Report  *report.Report
	Edition edition
	Part    *report.Part
	Region  *report.Region
	// Back leads to the part's table, and Previous and Next to the neighbours in it.
	Back           string
	Previous, Next *link

	// Facts and Standing, which says how recent the data are, go under the name.
	Facts             []string
	Standing, Outlook string
	Tiles             []tile
	// NoCharts says why there are no Charts.
	Charts    []figure
	NoCharts  string
	Dashboard *tableView
}

type tile struct {
	cell
	Label, Unit string
}

func (s *Server) region(w http.ResponseWriter, r *http.Request) error {
	e, err := s.edition(r)
	if err != nil {
		return err
	}
	rep, err := s.library.report(e.Edition)
	if err != nil {
		return err
	}
	part, err := partOf(r, rep)
	if err != nil {
		return err
	}
	p, name := &rep.Parts[part], r.URL.Query().Get("name")
	all := slices.Collect(p.All)
	i := slices.IndexFunc(all, func(region *report.Region) bool { return region.Name == name })
	if i < 0 {
		return notFound("The report of %s has no region named %q.", e.Date.Long(), name)
	}
	neighbour := func(i int) *link {
		if i < 0 || i >= len(all) {
			return nil
		}
		return &link{Text: all[i].Name, URL: e.regionURL(part, all[i].Name)}
	}
	region, maker, colors := all[i], tables.New(rep, p, 0), palette.Named(rep.Layout.Palette)
	page := regionPage{
		frame:  s.frame(name+", "+e.Date.Long(), e.Report, "").of(rep),
		Report: rep, Edition: e, Part: p, Region: region, Outlook: maker.Outlook(region),
		Back: e.address("").withNumber("part", part+1).String(), Previous: neighbour(i - 1), Next: neighbour(i + 1),
	}
	page.Facts, page.Standing = maker.Standing(region)
	for _, t := range maker.Tiles(region) {
		page.Tiles = append(page.Tiles, tile{cell{t.Text, cellClass(colors, t.Cell)}, t.Label, t.Unit})
	}
	drawn, err := s.library.region(e.Edition, rep, part, region)
	if page.Charts = drawn.figures; err != nil {
		page.NoCharts = err.Error()
	}
	if t := drawn.dashboard.Get(tables.Dashboard); t != nil {
		newestFirst := slices.Clone(t.Rows)
		slices.Reverse(newestFirst)
		for i := range newestFirst {
			newestFirst[i].Ruled = i > 0 && t.Rows[len(t.Rows)-i].Ruled
		}
		page.Dashboard = plainTable(t, newestFirst, colors)
	}
	return s.look.show(w, r, http.StatusOK, "region", page)
}
