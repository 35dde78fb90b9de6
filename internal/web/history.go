package web

import (
	"net/http"
	"slices"

	"epigram/internal/job"
	"epigram/internal/series"
	"epigram/internal/store"
	"epigram/report"
)

type homePage struct {
	frame
	Cards []card
}

// card is a report on the home page.
type card struct {
	URL    string
	Status *job.Status
	// Report has no parts, and is nil if there is none yet or Trouble says why not.
	Report    *report.Report
	Trouble   string
	Messages  []message
	Downloads downloads
}

// home lists the reports, or shows the only one.
func (s *Server) home(w http.ResponseWriter, r *http.Request) error {
	names := s.cfg.ReportNames()
	if len(names) == 1 {
		r.SetPathValue("name", names[0])
		return s.latest(w, r)
	}
	page := homePage{frame: s.frame("Reports", "", "")}
	for _, name := range names {
		status, err := s.runner.Status(name)
		if err != nil {
			return err
		}
		c := card{URL: reportAddress(name).String(), Status: status}
		e, err := s.newest(name)
		if e != nil {
			c.Report, err = s.library.story(e.Edition)
		}
		if err != nil {
			c.Trouble = err.Error()
		} else if e != nil {
			c.Messages, c.Downloads = messagesOf(c.Report), downloadsOf(*e)
		}
		page.Cards = append(page.Cards, c)
	}
	return s.look.show(w, r, http.StatusOK, "home", page)
}

type datesPage struct {
	frame
	// Suggested fills the form's date.
	Suggested string
	Editions  []pastEdition
	Pager     pager
	Tasks     []task
}

type pastEdition struct {
	edition
	URL       string
	Replaced  bool
	Downloads downloads
}

func (s *Server) dates(w http.ResponseWriter, r *http.Request) error {
	const datesPerPage = 31
	name, err := s.reportName(r)
	if err != nil {
		return err
	}
	dates, err := s.runner.Dates(name, -1)
	if err != nil {
		return err
	}
	page := datesPage{frame: s.frame("Past reports", name, "dates"), Tasks: s.queue.open(name)}
	if day, err := parseDate(r.URL.Query().Get("date")); err == nil {
		page.Suggested = day.String()
	} else if len(dates) > 0 {
		page.Suggested = dates[0].Date.String()
	}
	dates, page.Pager = paginate(dates, datesPerPage, r, reportAddress(name).under("dates"))
	for _, last := range dates {
		all, err := s.runner.Editions(name, last.Date)
		if err != nil {
			return err
		}
		for i, each := range slices.Backward(all) {
			e := edition{each, i < len(all)-1}
			page.Editions = append(page.Editions, pastEdition{e, e.address("").String(), e.pinned, downloadsOf(e)})
		}
	}
	return s.look.show(w, r, http.StatusOK, "dates", page)
}

type runsPage struct {
	frame
	Status *job.Status
	// Delivers says that the report has destinations.
	Delivers   bool
	Runs       []store.Run
	Deliveries []store.Delivery
	// Pager counts the dates of Deliveries.
	Pager pager
	Tasks []task
}

func (s *Server) runs(w http.ResponseWriter, r *http.Request) error {
	const runsShown, datesPerPage = 30, 7
	name, err := s.reportName(r)
	if err != nil {
		return err
	}
	page := runsPage{frame: s.frame("Runs and deliveries", name, "runs"), Delivers: len(s.cfg.Reports[name].Deliver) > 0, Tasks: s.queue.open(name)}
	if page.Status, err = s.runner.Status(name); err != nil {
		return err
	}
	if page.Runs, err = s.runner.Runs(name, runsShown); err != nil {
		return err
	}
	dates, err := s.runner.Dates(name, -1)
	if err != nil {
		return err
	}
	dates, page.Pager = paginate(dates, datesPerPage, r, reportAddress(name).under("runs"))
	shown := map[series.Day]bool{}
	for _, e := range dates {
		entries, err := s.runner.Deliveries(name, e.Date)
		if err != nil {
			return err
		}
		page.Deliveries, shown[e.Date] = append(page.Deliveries, entries...), true
	}
	// A failure of long ago must not hide on a later page.
	for _, d := range slices.Backward(page.Status.Missing) {
		if !shown[d.Date] && page.Pager.Previous == "" {
			page.Deliveries = append(page.Deliveries, d)
		}
	}
	return s.look.show(w, r, http.StatusOK, "runs", page)
}
