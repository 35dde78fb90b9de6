package web

import (
	"cmp"
	"net/http"
	"regexp"
	"slices"
	"strings"

	"epigram/internal/job"
	"epigram/internal/render/palette"
	"epigram/internal/render/tables"
	"epigram/report"
)

// frame is what the layout of every page needs.
type frame struct {
	Title, Version string
	// Palette is the class that chooses the colours.
	Palette   string
	Simulated bool
	// Name and URL are those of the report that the page belongs to, if any.
	Name, URL string
	Menu      []link
	// Several says that the home page lists other reports.
	Several bool
}

// frame starts a page of the named report, or of none. current is its entry in the menu.
func (s *Server) frame(title, name, current string) frame {
	f := frame{Title: title, Version: s.version, Palette: "standard", Several: len(s.cfg.Reports) > 1}
	configured := s.cfg.Reports[name]
	if configured == nil {
		return f
	}
	base := reportAddress(name)
	f.Name, f.URL, f.Palette = configured.Title, base.String(), configured.Layout.Palette
	f.Simulated = slices.ContainsFunc(configured.SourceNames(), func(source string) bool { return s.cfg.Sources[source].Simulate })
	for _, entry := range [][2]string{{"latest", "Latest report"}, {"dates", "Past reports"}, {"runs", "Runs and deliveries"}} {
		f.Menu = append(f.Menu, link{entry[1], base.under(entry[0]).String(), entry[0] == current})
	}
	f.Menu[0].URL = f.URL
	return f
}

// of makes the frame that of a written report, whose settings may not be today's.
func (f frame) of(r *report.Report) frame {
	f.Palette, f.Simulated = r.Layout.Palette, r.Simulated
	return f
}

type message struct {
	report.Message
	Class string
}

func messagesOf(r *report.Report) (messages []message) {
	colors := palette.Named(r.Layout.Palette)
	for _, m := range r.Messages {
		messages = append(messages, message{m, fillClass(colors, colors.Tone(m.Tone))})
	}
	return messages
}

type reportPage struct {
	frame
	Report  *report.Report
	Edition edition
	// Status is set on the newest report's page, and Newer, a URL, on all others.
	Status     *job.Status
	Newer      string
	Downloads  downloads
	Messages   []message
	Commentary []string

	Part *report.Part
	// Parts is empty where there is only one.
	Parts, Views []link
	Overview     []figure
	// The chosen view is a Table, or Charts, or a sentence on why there are none.
	Table    *tableView
	Charts   []figure
	NoCharts string
}

// latest shows the newest report or, if there is none, how to make the first.
func (s *Server) latest(w http.ResponseWriter, r *http.Request) error {
	name, err := s.reportName(r)
	if err != nil {
		return err
	}
	e, err := s.newest(name)
	if err != nil {
		return err
	}
	if e != nil {
		return s.showReport(w, r, *e)
	}
	status, err := s.runner.Status(name)
	if err != nil {
		return err
	}
	return s.look.show(w, r, http.StatusOK, "empty", emptyPage{s.frame(status.Title, name, "latest"), status})
}

type emptyPage struct {
	frame
	Status *job.Status
}

func (s *Server) report(w http.ResponseWriter, r *http.Request) error {
	e, err := s.edition(r)
	if err != nil {
		return err
	}
	return s.showReport(w, r, e)
}

var emptyLine = regexp.MustCompile(`\n\s*\n`)

func (s *Server) showReport(w http.ResponseWriter, r *http.Request, e edition) error {
	rep, err := s.library.report(e.Edition)
	if err != nil {
		return err
	}
	newest, err := s.newest(e.Report)
	if err != nil {
		return err
	}
	page := reportPage{Report: rep, Edition: e, Downloads: downloadsOf(e), Messages: messagesOf(rep)}
	current := "latest"
	if newest != nil && (newest.Date != e.Date || newest.Number != e.Number) {
		current, page.Newer = "", reportAddress(e.Report).String()
	} else if page.Status, err = s.runner.Status(e.Report); err != nil {
		return err
	}
	page.frame = s.frame(rep.Title+", "+e.Date.Long(), e.Report, current).of(rep)
	if text := strings.TrimSpace(rep.Commentary); text != "" {
		page.Commentary = emptyLine.Split(text, -1)
	}
	if err := s.addPart(&page, r); err != nil {
		return err
	}
	return s.look.show(w, r, http.StatusOK, "report", page)
}

// chartsView is the view of a part that is no table.
const chartsView = "charts"

// addPart adds the part, and the view of it, that a request names.
func (s *Server) addPart(page *reportPage, r *http.Request) error {
	e, rep := page.Edition, page.Report
	part, err := partOf(r, rep)
	if err != nil {
		return err
	}
	sheet, err := s.library.part(e.Edition, rep, part)
	if err != nil {
		return err
	}
	page.Part, page.Overview = &rep.Parts[part], sheet.overview
	for i := 0; i < len(rep.Parts) && len(rep.Parts) > 1; i++ {
		page.Parts = append(page.Parts, link{rep.Parts[i].Title, e.address("").withNumber("part", i+1).String(), i == part})
	}
	if len(sheet.tables) == 0 {
		return nil
	}
	here, asked := e.address("").withNumber("part", part+1), r.URL.Query().Get("view")
	view := cmp.Or(asked, string(sheet.tables[0].Kind))
	for _, t := range sheet.tables {
		page.Views = append(page.Views, link{t.Title, here.with("view", string(t.Kind)).String(), view == string(t.Kind)})
	}
	page.Views = slices.Insert(page.Views, 1, link{"Ranking and trends", here.with("view", chartsView).String(), view == chartsView})

	switch t, colors := sheet.tables.Get(tables.Kind(view)), palette.Named(rep.Layout.Palette); {
	case view == chartsView:
		drawn, err := s.library.trends(e.Edition, rep, part)
		if page.Charts = drawn.figures; err != nil {
			page.NoCharts = err.Error()
		}
	case t == nil:
		return notFound("This part has no table named %q.", view)
	case t.Rows[0].Region == nil:
		page.Table = plainTable(t, t.Rows, colors)
	default:
		page.Table = regionTable(t, colors, r, here.with("view", asked))
		for i := range page.Table.Lines {
			l := &page.Table.Lines[i]
			l.URL, l.Rank = e.regionURL(part, l.Region.Name), sheet.ranks[l.Region.Name]
			if last := len(t.Columns) - 1; t.Kind == tables.Summary && t.Columns[last].Words {
				l.Risk = l.Figures[last]
			}
		}
	}
	return nil
}
