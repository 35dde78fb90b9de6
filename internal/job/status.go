package job

import (
	"time"

	"epigram/internal/schedule"
	"epigram/internal/series"
	"epigram/internal/store"
	"epigram/report"
)

// Status is how a report stands.
type Status struct {
	Name, Title string
	// Next is the next scheduled time; zero with no schedule.
	Next time.Time
	// LastRun and LastSuccess are nil until there is one. A success ended with
	// a report, delivered or not; its Date is the date of the data.
	LastRun, LastSuccess *store.Run
	// Expected says when the next data are due; it is zero before the first success.
	Expected schedule.Expectation
	Overdue  bool
	// Missing are the deliveries of all dates that failed or are under way, the oldest first.
	Missing []store.Delivery
}

// Status returns how a report stands. Like all queries, it waits for no run.
func (r *Runner) Status(name string) (*Status, error) {
	if err := KnownReport(r.cfg, name); err != nil {
		return nil, err
	}
	s := &Status{Name: name, Title: r.cfg.Reports[name].Title}
	if cron := cronOf(r.cfg, name); cron != nil {
		s.Next = cron.Next(r.now())
	}
	runs, err := r.Runs(name, 1)
	if len(runs) > 0 {
		s.LastRun = &runs[0]
	}
	if err == nil {
		s.LastSuccess, err = r.store.LastSuccess(name)
	}
	if err == nil {
		s.Expected, err = r.expect(name)
		s.Overdue = s.Expected.Date != 0 && !r.now().Before(s.Expected.Overdue)
	}
	if err == nil {
		s.Missing, err = r.store.Missing(name)
	}
	return s, err
}

// Runs returns up to limit of a report's runs, the newest first.
func (r *Runner) Runs(name string, limit int) ([]store.Run, error) {
	runs, err := r.store.Runs(name, limit)
	// A run that was killed could not say so, but its lock is free.
	if len(runs) > 0 && runs[0].Outcome == store.Running && !r.store.Locked("report-"+name) {
		if runs, err = r.store.Runs(name, limit); err == nil && runs[0].Outcome == store.Running {
			runs[0].Outcome = store.Interrupted
		}
	}
	return runs, err
}

// Edition is one result for a date, and where its files belong. The user may
// have deleted them.
type Edition struct {
	store.Edition
	Dir string
}

// Dates returns the last edition of up to limit of a report's dates, the newest
// date first. A negative limit is none.
func (r *Runner) Dates(name string, limit int) ([]Edition, error) {
	last, err := r.store.LastEditions(name, limit)
	editions := make([]Edition, len(last))
	for i, e := range last {
		editions[i] = Edition{e, r.mainFolder(&e)}
	}
	return editions, err
}

// Editions returns the editions of a date, the first first; none if it has no report.
func (r *Runner) Editions(name string, date series.Day) ([]Edition, error) {
	all, err := r.store.Editions(name, date)
	editions := make([]Edition, len(all))
	for i, e := range all {
		if editions[i] = (Edition{e, r.sideFolder(&e)}); i == len(all)-1 {
			editions[i].Dir = r.mainFolder(&e)
		}
	}
	return editions, err
}

// Report returns an edition's figures, without the daily series. They come
// from the archive, so the edition's folder need not exist.
func (r *Runner) Report(e Edition) (*report.Report, error) { return r.figures(e.Result) }

// Deliveries returns a date's entries, one for each destination.
func (r *Runner) Deliveries(name string, date series.Day) ([]store.Delivery, error) {
	return r.store.Deliveries(name, date)
}

// Receipts returns who got which edition of a date, in the order of sending.
func (r *Runner) Receipts(name string, date series.Day) ([]store.Receipt, error) {
	return r.store.Receipts(name, date)
}
