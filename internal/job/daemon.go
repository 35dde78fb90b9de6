package job

import (
	"context"
	"log/slog"
	"slices"
	"time"

	"epigram/internal/config"
	"epigram/internal/deliver"
	"epigram/internal/schedule"
	"epigram/internal/store"
)

// topicSettled marks the scheduled time up to which a report owes nothing.
const topicSettled = "settled"

// OpenForService is Open for a daemon. Where there are operators it tells them of
// a failure and keeps trying: were it to exit, each restart would mail them again.
func OpenForService(ctx context.Context, cfg *config.Config, log *slog.Logger) (*Runner, error) {
	const pause = time.Minute
	var told time.Time
	for {
		r, err := Open(cfg, Options{Log: log})
		if err == nil || cfg.Mail == nil || len(cfg.Mail.Operators) == 0 {
			return r, err
		}
		log.Error("the state cannot be opened", "error", err, "again_in", pause)
		if time.Since(told) >= reminder {
			reached, faults := tellOfState(ctx, cfg, err)
			for _, fault := range faults {
				log.Warn(fault.Error())
			}
			// A refused login must not be repeated each minute.
			if reached || slices.ContainsFunc(faults, deliver.Permanent) {
				told = time.Now()
			}
		}
		select {
		case <-time.After(pause):
		case <-ctx.Done():
			return nil, err
		}
	}
}

// Start runs each report that has a schedule, until the Scheduler is stopped.
func (r *Runner) Start() (*schedule.Scheduler, error) {
	var tasks []schedule.Task
	for _, name := range r.cfg.ReportNames() {
		cron := cronOf(r.cfg, name)
		if cron == nil {
			continue
		}
		settled, err := r.store.Mark(name, topicSettled)
		if err == nil && (settled.IsZero() || settled.After(r.now())) {
			// From here on, a scheduled time that is missed is made up for.
			settled = r.now()
			err = r.store.SetMark(name, topicSettled, settled)
		}
		if err != nil {
			return nil, err
		}
		tasks = append(tasks, schedule.Task{
			Name: name, Cron: cron, Settled: settled, PollEvery: r.cfg.Reports[name].Timing.WithDefaults().PollEvery,
			Attempt: func(ctx context.Context, due time.Time) bool { return r.attempt(ctx, name, due) },
		})
		r.log.Info("scheduled", "report", name, "next", cron.Next(r.now()))
	}
	return schedule.Start(tasks, r.clock, r.log)
}

// cronOf returns a report's schedule, which the loader has checked, or nil.
func cronOf(cfg *config.Config, name string) *schedule.Cron {
	cron, _ := schedule.Parse(cfg.Reports[name].Schedule, cfg.Location)
	return cron
}

// attempt runs a report for a scheduled time, and reports whether that settles it.
func (r *Runner) attempt(ctx context.Context, name string, due time.Time) bool {
	log := r.log.With("report", name)
	res, err := r.Run(ctx, name, RunOptions{})
	for _, warning := range res.Warnings {
		log.Warn(warning)
	}
	retry := false
	for _, d := range res.Deliveries {
		if retry = retry || d.State == store.Retrying; d.State.Missing() {
			log.Warn("not delivered", "date", d.Date, "to", d.Destination, "state", d.State, "reason", d.Message)
		} else {
			log.Info(string(d.State), "date", d.Date, "to", d.Destination)
		}
	}
	waiting := false
	if err == nil {
		waiting, err = r.waiting(name, due)
	}
	if err == nil && !waiting && !retry {
		err = r.store.SetMark(name, topicSettled, due)
	}
	switch {
	case ctx.Err() != nil:
		log.Info("run stopped")
	case err != nil:
		log.Error("run failed", "error", err)
	case len(res.Written) > 0:
		log.Info("report made", "date", res.Date, "folder", res.Dir)
	default:
		log.Info("no new data", "date", res.Date, "polling", waiting)
	}
	return err == nil && !waiting && !retry
}

// waiting reports whether data may still come for a scheduled time: they are
// due by the publisher's habit or, since habits change, that time brought
// nothing new and is not long past.
func (r *Runner) waiting(name string, due time.Time) (bool, error) {
	recent, err := r.arrivals(name)
	if len(recent) == 0 {
		return false, err
	}
	e, err := r.expect(name)
	patience := r.cfg.Reports[name].Timing.WithDefaults().OverdueAfter
	return !r.now().Before(e.Due) || recent[0].At.Before(due) && r.now().Before(due.Add(patience)), err
}

// arrivals returns when the current date and those before it were first seen.
func (r *Runner) arrivals(name string) ([]schedule.Arrival, error) {
	const remembered = 7
	last, err := r.store.LastSuccess(name)
	if last == nil {
		return nil, err
	}
	runs, err := r.store.FirstRuns(name, last.Date, remembered)
	arrivals := make([]schedule.Arrival, len(runs))
	for i, run := range runs {
		arrivals[i] = schedule.Arrival{Date: run.Date, At: run.Started}
	}
	return arrivals, err
}

// expect says when a report's next data are due. It is zero before the first run.
func (r *Runner) expect(name string) (schedule.Expectation, error) {
	recent, err := r.arrivals(name)
	if len(recent) == 0 {
		return schedule.Expectation{}, err
	}
	report, step := r.cfg.Reports[name], 1
	c, err := r.store.LastFetched(report.Parts[0].Source)
	if c != nil && c.Weekly {
		step = 7
	}
	return schedule.Expect(recent, step, cronOf(r.cfg, name), r.cfg.Location, report.Timing), err
}
