package job

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"epigram/internal/series"
	"epigram/internal/store"
)

// RunOptions shape one run.
type RunOptions struct {
	// NoSend builds the report and sends nothing, not even to the operators.
	NoSend bool
	// AcceptShorter takes sources as they are, though they hold less than before.
	AcceptShorter bool
	Progress      Progress
}

// Run does a report's daily job once: fetch, archive, build, deliver. It waits
// for any other run of the report, and does only what is still to do. The
// Result is never nil. Failed deliveries are in it, and are no error.
func (r *Runner) Run(ctx context.Context, name string, o RunOptions) (*Result, error) {
	t, err := r.newTask(name, o.Progress)
	if err != nil {
		return &Result{}, err
	}
	limit := t.report.Timing.WithDefaults().RunTimeout
	work, cancel := context.WithTimeoutCause(ctx, limit, fmt.Errorf("the run took over %v; if it needs more, raise the report's run_timeout", limit))
	defer cancel()

	unlock, err := t.lock(work)
	if err == nil {
		defer unlock()
		err = t.recorded(ctx, func() error { return t.run(work, o) })
	}
	if ctx.Err() != nil {
		return t.result, cmp.Or(err, context.Cause(ctx))
	}
	err = r.cfg.Locate(err)
	t.notify(ctx, err, !o.NoSend)
	return t.result, err
}

// recorded does work as a run in the record.
func (t *task) recorded(ctx context.Context, work func() error) error {
	run, err := t.store.StartRun(t.name, t.now())
	if err != nil {
		return err
	}
	err = t.contain(work)
	res := t.result
	run.Finished, run.Date, run.Edition = t.now(), res.Date, res.Edition
	run.Message = strings.Join(t.staleSources(), " ")
	switch {
	case ctx.Err() != nil:
		run.Outcome = store.Interrupted
	case err != nil:
		run.Outcome, run.Message = store.Failed, strings.ReplaceAll(err.Error(), "\n", "; ")
	case res.Undelivered() > 0:
		run.Outcome = store.Undelivered
	case len(res.Written) == 0 && len(res.Deliveries) == 0:
		run.Outcome = store.Unchanged
	default:
		run.Outcome = store.Done
	}
	return cmp.Or(err, t.store.FinishRun(run))
}

func (t *task) run(ctx context.Context, o RunOptions) error {
	if err := t.tidy(); err != nil {
		return err
	}
	if o.NoSend {
		_, err := t.today(ctx, o.AcceptShorter, nil)
		return err
	}
	to, err := t.destinations(t.report)
	if err != nil {
		return err
	}
	// What is owed from earlier goes out even if today's report cannot be made.
	var e *store.Edition
	failure := t.contain(func() (err error) {
		e, err = t.today(ctx, o.AcceptShorter, to.ids())
		return err
	})
	if failure == nil {
		t.current = e.Date
		failure = t.store.Owe(e, to.ids(), t.now())
	}
	if ctx.Err() != nil && failure != nil {
		return failure
	}
	err = t.deliverOwed(ctx, to)
	if failure == nil && err == nil && len(t.result.Written) > 0 {
		err = t.warnOfEarlierSending(e)
	}
	return errors.Join(failure, err)
}

// today returns the edition for the sources as they are now, making it if need be.
func (t *task) today(ctx context.Context, acceptShorter bool, destinations []string) (*store.Edition, error) {
	names := t.report.SourceNames()
	copies := map[string]*store.Copy{}
	for i, name := range names {
		c, err := t.refresh(ctx, name, acceptShorter)
		if err != nil && (i == 0 || ctx.Err() != nil) {
			return nil, err
		}
		if err != nil {
			t.stale[name] = err
			if c, err = t.store.Latest(name); err != nil {
				return nil, err
			}
		}
		copies[name] = c
	}
	defer func() { t.result.Warnings = append(t.result.Warnings, t.staleSources()...) }()

	// Mostly nothing has changed, which can be seen without reading the data.
	p, e, err := t.planned(copies[names[0]].Last, copies)
	if err == nil && e == nil {
		var date series.Day
		if date, err = t.readAll(copies); err == nil {
			p, e, err = t.planned(date, copies)
		}
	}
	if err == nil && e == nil {
		t.noteRevisions(p, p.Date)
		e, err = t.build(ctx, p, destinations)
	}
	if err != nil {
		return nil, err
	}
	return e, t.conclude(ctx, e, present)
}

func (t *task) build(ctx context.Context, p *plan, destinations []string) (*store.Edition, error) {
	r, err := t.compute(p)
	if err != nil {
		return nil, err
	}
	return t.newEdition(ctx, p, r, store.OriginRun, destinations)
}

// readAll returns the report's date. It drops a secondary source's copy that
// today's settings cannot read.
func (t *task) readAll(copies map[string]*store.Copy) (date series.Day, err error) {
	for i, name := range t.report.SourceNames() {
		if copies[name] == nil {
			continue
		}
		switch loaded, err := t.load(copies[name].ID, ReadingOf(t.cfg.Sources[name])); {
		case err != nil && i == 0:
			return 0, err
		case err != nil:
			copies[name], t.stale[name] = nil, cmp.Or(t.stale[name], err)
		case i == 0:
			date = loaded.Data.Last
		}
	}
	return date, nil
}

// planned plans a date, and returns its last edition too if that is the same.
func (t *task) planned(date series.Day, copies map[string]*store.Copy) (*plan, *store.Edition, error) {
	p, err := t.newPlan(date, copies)
	if err != nil {
		return nil, nil, err
	}
	e, err := t.sameAs(p)
	return p, e, err
}

// sameAs returns the last edition of a plan's date if it has the plan's fingerprint, or nil.
func (t *task) sameAs(p *plan) (*store.Edition, error) {
	last, err := t.store.LastEdition(t.name, p.Date)
	if last == nil {
		return nil, err
	}
	if fingerprint, err := t.fingerprint(p); err != nil || fingerprint != last.Fingerprint {
		return nil, err
	}
	return last, nil
}

// staleSources returns a sentence on each source that could not be updated.
func (t *task) staleSources() []string {
	var sentences []string
	for _, name := range t.report.SourceNames() {
		if err := t.stale[name]; err != nil {
			sentences = append(sentences, fmt.Sprintf("The parts that read %s are marked as stale: %v.", name, t.cfg.Locate(err)))
		}
	}
	return sentences
}

func (t *task) warnOfEarlierSending(e *store.Edition) error {
	deliveries, err := t.store.Deliveries(t.name, e.Date)
	if slices.ContainsFunc(deliveries, func(d store.Delivery) bool { return d.State == store.Sent && d.Edition != e.Number }) {
		t.warn("An earlier result for %s was sent, and this one was not sent after it. To send it: epigram regenerate %s --date %[1]s --data latest --send", e.Date, t.name)
	}
	return err
}
