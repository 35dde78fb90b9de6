package web

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"slices"
	"strconv"

	"epigram/internal/job"
	"epigram/internal/setting"
	"epigram/internal/store"
)

// orderForm is a kind of request for work: the fields it may have, and how to read them.
type orderForm struct {
	fields []string
	read   func(url.Values) (order, error)
}

var (
	runOrder = orderForm{[]string{"send"}, func(v url.Values) (order, error) {
		return order{Action: actionRun, Send: v.Get("send") == "true"}, nil
	}}
	regenerateOrder = orderForm{[]string{"date", "data"}, func(v url.Values) (o order, err error) {
		o = order{Action: actionRegenerate, Data: cmp.Or(job.Vintage(v.Get("data")), job.AsKnown)}
		if err := setting.OneOf("data", o.Data, job.AsKnown, job.Latest); err != nil {
			return o, badRequest("%v", err)
		}
		o.Date, err = parseDate(v.Get("date"))
		return o, err
	}}
	resendOrder = orderForm{[]string{"date", "to", "again"}, func(v url.Values) (o order, err error) {
		o = order{Action: actionResend, To: v.Get("to"), Send: v.Get("again") == "true"}
		if v.Get("date") != "" || o.Send {
			o.Date, err = parseDate(v.Get("date"))
		}
		return o, err
	}}
)

// fieldsOf returns the fields of a request's query and of its body, which is a
// form or a JSON object. The body's own shape says which, since curl calls both a form.
func fieldsOf(r *http.Request) (url.Values, error) {
	body, err := io.ReadAll(r.Body)
	if _, large := errors.AsType[*http.MaxBytesError](err); large {
		return nil, &fault{http.StatusRequestEntityTooLarge, fmt.Sprintf("The request is larger than %d bytes.", maxBodyBytes)}
	}
	fields := url.Values{}
	if body = bytes.TrimSpace(body); err == nil && bytes.HasPrefix(body, []byte("{")) {
		var object map[string]string
		err = json.Unmarshal(body, &object)
		for key, value := range object {
			fields.Set(key, value)
		}
	} else if err == nil {
		fields, err = url.ParseQuery(string(body))
	}
	if err != nil {
		return nil, badRequest("The request must be a form, or a JSON object of strings: %v.", err)
	}
	for key, values := range r.URL.Query() {
		fields[key] = append(fields[key], values...)
	}
	return fields, nil
}

// enqueue adds the order in a request to the queue, and returns its task's ID.
func (s *Server) enqueue(w http.ResponseWriter, r *http.Request, form orderForm) (string, error) {
	name, err := s.reportName(r)
	if err != nil {
		return "", err
	}
	fields, err := fieldsOf(r)
	if err != nil {
		return "", err
	}
	for key, values := range fields {
		if !slices.Contains(form.fields, key) {
			return "", badRequest("%q is not a field; use %s.", key, setting.Or(form.fields))
		}
		if len(values) > 1 {
			return "", badRequest("%q is given twice.", key)
		}
	}
	o, err := form.read(fields)
	if err != nil {
		return "", err
	}
	o.Report = name
	id, err := s.queue.add(o)
	if err != nil {
		w.Header().Set("Retry-After", "10")
	}
	return id, err
}

// submit takes a form and leads to its task's page.
func (s *Server) submit(form orderForm) handler {
	return func(w http.ResponseWriter, r *http.Request) error {
		id, err := s.enqueue(w, r, form)
		if err == nil {
			http.Redirect(w, r, "/tasks/"+id, http.StatusSeeOther)
		}
		return err
	}
}

// perform hands an order to the runner that the scheduler uses.
func (s *Server) perform(ctx context.Context, o order, progress job.Progress) (outcome, error) {
	limit := s.cfg.Reports[o.Report].Timing.WithDefaults().RunTimeout
	ctx, cancel := context.WithTimeoutCause(ctx, limit, fmt.Errorf("stopped after %s; if it needs longer, raise run_timeout", limit))
	defer cancel()
	res := &job.Result{}
	var err error
	switch o.Action {
	case actionRun:
		res, err = s.runner.Run(ctx, o.Report, job.RunOptions{NoSend: !o.Send, Progress: progress})
	case actionRegenerate:
		err = s.runner.Regenerate(ctx, o.Report, job.RegenerateOptions{From: o.Date, Data: o.Data, Progress: progress, Each: func(r *job.Result) { res = r }})
	case actionResend:
		options := job.ResendOptions{Date: o.Date, Again: o.Send, Progress: progress}
		if o.To != "" {
			options.To = []string{o.To}
		}
		res, err = s.runner.Resend(ctx, o.Report, options)
	}
	if log := s.log.With("action", o.Action, "report", o.Report, "date", cmp.Or(res.Date, o.Date)); err != nil {
		log.Warn("task failed", "error", err)
	} else {
		log.Info("task done")
	}
	return outcome{res.Date, res.Edition, len(res.Written) > 0, res.Deliveries, res.Warnings}, err
}

type taskPage struct {
	frame
	Task task
	// Undelivered says that someone is still without the report.
	Undelivered bool
	// Result is the URL of the report that was made, if one was.
	Result    string
	Downloads downloads
}

func (s *Server) task(w http.ResponseWriter, r *http.Request) error {
	t, err := s.queue.get(r.PathValue("id"))
	if err != nil {
		return err
	}
	page := taskPage{frame: s.frame(t.Title(), t.Report, ""), Task: t}
	page.Undelivered = slices.ContainsFunc(t.Deliveries, func(d store.Delivery) bool { return d.State.Missing() })
	if t.Edition != 0 {
		all, err := s.runner.Editions(t.Report, t.Made)
		if err != nil {
			return err
		}
		if i := slices.IndexFunc(all, func(e job.Edition) bool { return e.Number == t.Edition }); i >= 0 {
			e := edition{all[i], true}
			page.Result, page.Downloads = e.address("").String(), downloadsOf(e)
		}
	}
	return s.look.show(w, r, http.StatusOK, "task", page)
}

// Title says what was asked for.
func (o order) Title() string {
	switch {
	case o.Action == actionRun:
		return "Run now"
	case o.Action == actionRegenerate && o.Data == job.Latest:
		return "Regenerate " + o.Date.Long() + " with the latest data"
	case o.Action == actionRegenerate:
		return "Regenerate " + o.Date.Long() + " as it was known"
	case o.Date != 0:
		return "Resend " + o.Date.Long()
	}
	return "Resend what failed"
}

// apiURL is where scripts find the figures that a task made; empty if it made none.
func (t task) apiURL() string {
	if t.Edition == 0 {
		return ""
	}
	return address{path: "/api/reports/" + t.Report}.under(t.Made.String()).with("edition", strconv.Itoa(t.Edition)).String()
}
