package web

import (
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strconv"

	"epigram/internal/job"
	"epigram/internal/series"
	"epigram/report"
)

// link is an entry of a menu.
type link struct {
	Text, URL string
	Current   bool
}

// address is a URL of this server, from which others can be derived.
type address struct {
	path  string
	query url.Values
}

func reportAddress(name string) address { return address{path: "/reports/" + name} }

func (a address) under(segment string) address {
	if segment != "" {
		a.path += "/" + segment
	}
	return a
}

// with sets a parameter, or removes it if value is empty.
func (a address) with(key, value string) address {
	query := url.Values{}
	maps.Copy(query, a.query)
	if query.Del(key); value != "" {
		query.Set(key, value)
	}
	return address{a.path, query}
}

// withNumber sets a parameter that counts from 1, which is its default.
func (a address) withNumber(key string, n int) address {
	if n == 1 {
		return a.with(key, "")
	}
	return a.with(key, strconv.Itoa(n))
}

func (a address) String() string {
	return (&url.URL{Path: a.path, RawQuery: a.query.Encode()}).String()
}

// edition is a result as a request names it.
type edition struct {
	job.Edition
	// pinned says that links name it by its number, not as its date's last.
	pinned bool
}

func (e edition) address(segment string) address {
	a := reportAddress(e.Report).under(e.Date.String()).under(segment)
	if e.pinned {
		return a.with("edition", strconv.Itoa(e.Number))
	}
	return a
}

// regionURL has the name in the query, where any text is safe. part counts from 0.
func (e edition) regionURL(part int, name string) string {
	return e.address("region").withNumber("part", part+1).with("name", name).String()
}

// reportName returns the configured report that a request names.
func (s *Server) reportName(r *http.Request) (string, error) {
	name := r.PathValue("name")
	if s.cfg.Reports[name] == nil {
		return "", notFound("There is no report named %q.", name)
	}
	return name, nil
}

// newest returns the last edition of a report's newest date, or nil.
func (s *Server) newest(name string) (*edition, error) {
	dates, err := s.runner.Dates(name, 1)
	if len(dates) == 0 || err != nil {
		return nil, err
	}
	return &edition{Edition: dates[0]}, nil
}

// edition returns the result that a request names by its date, or as "latest".
func (s *Server) edition(r *http.Request) (edition, error) {
	name, err := s.reportName(r)
	if err != nil {
		return edition{}, err
	}
	date, err := s.date(name, r.PathValue("date"))
	if err != nil {
		return edition{}, err
	}
	all, err := s.runner.Editions(name, date)
	if err != nil {
		return edition{}, err
	}
	if len(all) == 0 {
		return edition{}, notFound("There is no report for %s. You can make one by regenerating that date.", date.Long())
	}
	number := r.URL.Query().Get("edition")
	if number == "" {
		return edition{Edition: all[len(all)-1]}, nil
	}
	if i := slices.IndexFunc(all, func(e job.Edition) bool { return strconv.Itoa(e.Number) == number }); i >= 0 {
		return edition{all[i], true}, nil
	}
	return edition{}, notFound("The report of %s has no edition %q.", date.Long(), number)
}

func (s *Server) date(name, text string) (series.Day, error) {
	if text != "latest" {
		return parseDate(text)
	}
	e, err := s.newest(name)
	if err != nil {
		return 0, err
	}
	if e == nil {
		return 0, notFound("No report has been made yet.")
	}
	return e.Date, nil
}

func parseDate(text string) (series.Day, error) {
	day, err := series.ParseDay(text)
	if err != nil || day == 0 {
		return 0, badRequest("%q is not a date; give one as YYYY-MM-DD.", text)
	}
	return day, nil
}

// partOf returns the index of the part that a request names.
func partOf(r *http.Request, rep *report.Report) (int, error) {
	text := r.URL.Query().Get("part")
	if text == "" {
		text = "1"
	}
	n, err := strconv.Atoi(text)
	if err != nil || n < 1 || n > len(rep.Parts) {
		return 0, notFound("This report has no part %q.", text)
	}
	return n - 1, nil
}

// pager leads through a long list.
type pager struct {
	// First and Last count the items shown from 1, of Total.
	First, Last, Total int
	// Previous and Next are URLs, or empty at the ends.
	Previous, Next string
}

// paginate returns the items of the page that a request names, or of the nearest that exists.
func paginate[T any](items []T, size int, r *http.Request, here address) ([]T, pager) {
	pages := max((len(items)+size-1)/size, 1)
	page, _ := strconv.Atoi(r.URL.Query().Get("page"))
	page = min(max(page, 1), pages)
	p := pager{First: (page-1)*size + 1, Last: min(page*size, len(items)), Total: len(items)}
	if page > 1 {
		p.Previous = here.withNumber("page", page-1).String()
	}
	if page < pages {
		p.Next = here.withNumber("page", page+1).String()
	}
	return items[p.First-1 : p.Last], p
}
