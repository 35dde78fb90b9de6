package web

import (
	"bytes"
	"net/http"
	"time"

	"epigram/internal/job"
	"epigram/internal/render/export"
	"epigram/internal/series"
	"epigram/internal/store"
)

const healthPath = "/healthz"

// apiSummary is a report in GET /api/reports.
type apiSummary struct {
	Name  string `json:"name"`
	Title string `json:"title"`
	// Latest is the newest of Dates, and Files are the URLs of its files, by name.
	Latest           *series.Day       `json:"latest"`
	Dates            []series.Day      `json:"dates"`
	Files            map[string]string `json:"files"`
	LastRun          *apiRun           `json:"last_run"`
	LastSuccess      *apiRun           `json:"last_success"`
	NextRun          *time.Time        `json:"next_run"`
	Overdue          bool              `json:"overdue"`
	FailedDeliveries int               `json:"failed_deliveries"`
}

type apiRun struct {
	Started  time.Time     `json:"started"`
	Finished time.Time     `json:"finished,omitzero"`
	Outcome  store.Outcome `json:"outcome"`
	Date     series.Day    `json:"date,omitzero"`
	Message  string        `json:"message,omitempty"`
}

func apiRunOf(r *store.Run) *apiRun {
	if r == nil {
		return nil
	}
	return &apiRun{r.Started, r.Finished, r.Outcome, r.Date, r.Message}
}

// failedDeliveries leaves out those that have not been tried yet.
func failedDeliveries(status *job.Status) (n int) {
	for _, d := range status.Missing {
		if d.State != store.Pending {
			n++
		}
	}
	return n
}

func (s *Server) apiReports(w http.ResponseWriter, r *http.Request) error {
	var all []apiSummary
	for _, name := range s.cfg.ReportNames() {
		status, err := s.runner.Status(name)
		if err != nil {
			return err
		}
		dates, err := s.runner.Dates(name, -1)
		if err != nil {
			return err
		}
		summary := apiSummary{
			Name: name, Title: status.Title, Dates: []series.Day{}, Files: map[string]string{},
			LastRun: apiRunOf(status.LastRun), LastSuccess: apiRunOf(status.LastSuccess),
			Overdue: status.Overdue, FailedDeliveries: failedDeliveries(status),
		}
		if !status.Next.IsZero() {
			summary.NextRun = &status.Next
		}
		for _, e := range dates {
			summary.Dates = append(summary.Dates, e.Date)
		}
		if len(dates) > 0 {
			summary.Latest = &dates[0].Date
			for _, f := range dates[0].Files {
				summary.Files[f.Name] = edition{Edition: dates[0]}.address("files/" + f.Name).String()
			}
		}
		all = append(all, summary)
	}
	return sendJSON(w, r, http.StatusOK, all)
}

// apiReport sends report.json from the archive, so its folder need not exist.
func (s *Server) apiReport(w http.ResponseWriter, r *http.Request) error {
	e, err := s.edition(r)
	if err != nil {
		return err
	}
	body, err := s.library.encoded.get(subjectOf(e.Edition, 0, ""), func() ([]byte, error) {
		var body bytes.Buffer
		rep, err := s.library.report(e.Edition)
		if err == nil {
			err = export.JSON(&body, rep)
		}
		return body.Bytes(), err
	})
	if err == nil {
		send(w, r, http.StatusOK, "application/json", body)
	}
	return err
}

func (s *Server) apiRegenerate(w http.ResponseWriter, r *http.Request) error {
	id, err := s.enqueue(w, r, regenerateOrder)
	if err != nil {
		return err
	}
	w.Header().Set("Location", "/api/tasks/"+id)
	return s.sendTask(w, r, http.StatusAccepted, id)
}

func (s *Server) apiTask(w http.ResponseWriter, r *http.Request) error {
	return s.sendTask(w, r, http.StatusOK, r.PathValue("id"))
}

type apiTask struct {
	ID       string      `json:"id"`
	URL      string      `json:"url"`
	Report   string      `json:"report"`
	Date     series.Day  `json:"date,omitzero"`
	Data     job.Vintage `json:"data,omitempty"`
	State    taskState   `json:"state"`
	Step     string      `json:"step,omitempty"`
	Edition  int         `json:"edition,omitempty"`
	Result   string      `json:"result,omitempty"`
	Warnings []string    `json:"warnings,omitempty"`
	Error    string      `json:"error,omitempty"`
}

func (s *Server) sendTask(w http.ResponseWriter, r *http.Request, status int, id string) error {
	t, err := s.queue.get(id)
	if err != nil {
		return err
	}
	return sendJSON(w, r, status, apiTask{t.ID, "/api/tasks/" + t.ID, t.Report, t.Date, t.Data, t.State, t.Step, t.Edition, t.apiURL(), t.Warnings, t.Error})
}

// health needs no password, so it tells only whether the state can be read.
func (s *Server) health(w http.ResponseWriter, r *http.Request) error {
	status, text := http.StatusOK, "ok\n"
	if _, err := s.runner.Dates(s.cfg.ReportNames()[0], 1); err != nil {
		s.log.Error("the state cannot be read", "error", err)
		status, text = http.StatusServiceUnavailable, "the state cannot be read\n"
	}
	send(w, r, status, "text/plain; charset=utf-8", []byte(text))
	return nil
}
