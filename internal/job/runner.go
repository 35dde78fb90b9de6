package job

import (
	"cmp"
	"context"
	"fmt"
	"io/fs"
	"log/slog"
	"runtime/debug"
	"strings"
	"sync"
	"time"

	"github.com/jonboulle/clockwork"

	"epigram/internal/config"
	"epigram/internal/series"
	"epigram/internal/setting"
	"epigram/internal/store"
	"epigram/report"
	"epigram/templates"
)

// Runner does the work that has state, for one configuration. Many goroutines
// may use one Runner, and many processes one state folder.
type Runner struct {
	cfg       *config.Config
	store     *store.Store
	templates fs.FS
	clock     clockwork.Clock
	log       *slog.Logger
	// always are the formats that every edition has.
	always []Format
	// retryWait is the first pause between attempts at a delivery; 0 takes the default.
	retryWait time.Duration
	// told holds the time of each notice that could not be recorded, so that a
	// full disk does not flood the operators.
	told sync.Map
}

// Options are what a Runner may be given besides its configuration.
type Options struct {
	// Log gets a line for each scheduled run. nil discards them.
	Log *slog.Logger
	// Clock is the system's if nil.
	Clock clockwork.Clock
}

// Open opens the configuration's state folder, creating it if need be.
func Open(cfg *config.Config, o Options) (*Runner, error) {
	s, err := store.Open(string(cfg.State))
	if err != nil {
		return nil, err
	}
	if o.Clock == nil {
		o.Clock = clockwork.NewRealClock()
	}
	return &Runner{
		cfg: cfg, store: s, templates: templates.From(string(cfg.Templates)), always: DefaultFormats(),
		clock: o.Clock, log: cmp.Or(o.Log, slog.New(slog.DiscardHandler)),
	}, nil
}

// Close releases the state folder. Stop the scheduler first.
func (r *Runner) Close() error { return r.store.Close() }

// Step is the work that begins.
type Step struct {
	// Doing is a few words, such as "Fetching ecdc".
	Doing string
	// Done of Total dates are finished. A run has one.
	Done, Total int
}

// Progress is told of each step, one at a time. It may be nil.
type Progress func(Step)

// Result is what was done for one report and date.
type Result struct {
	// Date is 0, and Report nil, if no report was reached. Report may lack its daily series.
	Date   series.Day
	Report *report.Report
	// Dir holds the files of Edition, which is 0 for a report written elsewhere.
	Dir     string
	Edition int
	// Written are the paths of the files written; none if they were there already.
	Written []string
	// Deliveries are the entries that were worked on, of any date, and those of
	// Date that are still missing.
	Deliveries []store.Delivery
	// Warnings are sentences on what went wrong without stopping the work.
	Warnings []string
}

// Undelivered counts the deliveries that are missing.
func (res *Result) Undelivered() int {
	n := 0
	for _, d := range res.Deliveries {
		if d.State.Missing() {
			n++
		}
	}
	return n
}

// task is one call's work on one report.
type task struct {
	*Runner
	name     string
	report   *config.Report
	progress Progress
	step     Step
	result   *Result
	// current is the date that a drive's "latest" copy should hold, once known.
	current series.Day
	// read remembers the copies read last, which the next date is likely to need.
	read []readCopy
	// stale says, by source, why it could not be used as it is today.
	stale map[string]error
}

func (r *Runner) newTask(name string, progress Progress) (*task, error) {
	if err := KnownReport(r.cfg, name); err != nil {
		return nil, err
	}
	return &task{
		Runner: r, name: name, report: r.cfg.Reports[name], progress: progress,
		step: Step{Total: 1}, result: &Result{}, stale: map[string]error{},
	}, nil
}

// KnownReport returns a setting.Error unless the configuration has this report.
func KnownReport(cfg *config.Config, name string) error {
	if cfg.Reports[name] == nil {
		return setting.Bad("reports", "none is named %q; %s", name, setting.Suggest(name, cfg.ReportNames()))
	}
	return nil
}

func (t *task) doing(format string, args ...any) {
	if t.step.Doing = fmt.Sprintf(format, args...); t.progress != nil {
		t.progress(t.step)
	}
}

func (t *task) warn(format string, args ...any) {
	t.result.Warnings = append(t.result.Warnings, fmt.Sprintf(format, args...))
}

// lock keeps every other run from the report's folders and records.
func (t *task) lock(ctx context.Context) (unlock func(), err error) {
	return t.store.Lock(ctx, "report-"+t.name, func() { t.doing("Waiting for another run") })
}

func (r *Runner) now() time.Time { return r.clock.Now().UTC().Truncate(time.Second) }

// shown writes a time for readers, in the configuration's zone.
func (r *Runner) shown(at time.Time) string {
	return at.In(r.cfg.Location).Format("2 January 2006, 15:04 MST")
}

// contain turns a panic in work into an error, so that it is recorded and
// reported like any other failure.
func (r *Runner) contain(work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			r.log.Error("internal error", "panic", cause, "stack", string(debug.Stack()))
			first, _, _ := strings.Cut(fmt.Sprint(cause), "\n")
			err = fmt.Errorf("internal error: %s; please report it", first)
		}
	}()
	return work()
}
