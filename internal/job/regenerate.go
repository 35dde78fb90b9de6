package job

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"epigram/internal/render/export"
	"epigram/internal/series"
	"epigram/internal/setting"
	"epigram/internal/store"
	"epigram/report"
)

// Vintage chooses the data for a past report.
type Vintage string

// The vintages.
const (
	// AsKnown is the data and settings of the run that first made the date's
	// report or, with no such run, the earliest copy that reaches the date.
	AsKnown Vintage = "as-known"
	// Latest is today's data and settings, cut at the date.
	Latest Vintage = "latest"
)

// RegenerateOptions say which past reports to make.
type RegenerateOptions struct {
	// From and To are the first and last date. To may be 0, for one date.
	From, To series.Day
	// Data is AsKnown if empty.
	Data Vintage
	// Out, if given, gets the files in place of the output folder: straight
	// for one date, and in a folder per date when To is set.
	Out string
	// Send delivers each report to the destinations that have not had that very result.
	Send     bool
	Progress Progress
	// Each is given each date's result, which may be large and is not kept. It may be nil.
	Each func(*Result)
}

// Validate checks the options. Its errors name the command's flags.
func (o RegenerateOptions) Validate() error {
	switch {
	case o.From == 0:
		return setting.Bad("--date", "is missing; give a day as YYYY-MM-DD")
	case o.To != 0 && o.To < o.From:
		return setting.Bad("--to", "%s is before %s; give the earlier day first", o.To, o.From)
	}
	return setting.OneOf("--data", o.Data, "", AsKnown, Latest)
}

// Regenerate makes past reports again. A date that fails does not stop the
// others; the error has a line for each.
func (r *Runner) Regenerate(ctx context.Context, name string, o RegenerateOptions) error {
	t, err := r.newTask(name, o.Progress)
	if err = cmp.Or(err, o.Validate()); err != nil {
		return err
	}
	g := &regeneration{task: t, RegenerateOptions: o, latest: map[string]*store.Copy{}}
	last := max(o.From, o.To)
	t.step.Total = int(last-o.From) + 1
	if o.To != 0 {
		// A mistyped year should fail at once, not after months of reports.
		if err := t.contain(func() error { return g.covers(ctx, o.From, last) }); err != nil {
			return r.cfg.Locate(err)
		}
	}
	var failures []error
	for date := o.From; date <= last; date++ {
		err := t.contain(func() error { return g.regenerate(ctx, date) })
		if o.Each != nil && (t.result.Date != 0 || len(t.result.Warnings) > 0) {
			o.Each(t.result)
		}
		if _, bad := errors.AsType[*setting.Error](err); bad && o.Data == Latest || ctx.Err() != nil {
			return errors.Join(append(failures, cmp.Or(r.cfg.Locate(err), context.Cause(ctx)))...)
		}
		if err = r.cfg.Locate(err); err != nil && o.To != 0 {
			err = fmt.Errorf("%s: %w", date, err)
		}
		failures = append(failures, err)
		t.result = &Result{}
		t.step.Done++
	}
	return errors.Join(failures...)
}

type regeneration struct {
	*task
	RegenerateOptions
	// latest holds the sources that have been fetched.
	latest map[string]*store.Copy
}

func (g *regeneration) covers(ctx context.Context, dates ...series.Day) error {
	for _, date := range dates {
		if _, _, err := g.planFor(ctx, date); err != nil {
			return err
		}
	}
	return nil
}

func (g *regeneration) regenerate(ctx context.Context, date series.Day) error {
	p, archived, err := g.planFor(ctx, date)
	if err != nil {
		return err
	}
	switch {
	case archived:
	case g.Data == Latest:
		g.noteRevisions(p, date+1) // against the date's own report
	default:
		g.noteRevisions(p, date)
	}
	r, err := g.compute(p)
	if err != nil {
		return err
	}
	g.result.Report = r
	if g.Out == "" || g.Send {
		if err := g.file(ctx, p, r); err != nil || g.Out == "" {
			return err
		}
	}
	dir := g.Out
	if g.To != 0 {
		dir = filepath.Join(dir, date.String())
	}
	if err := g.outsideShelves(dir); err != nil {
		return err
	}
	g.doing("Writing %s", date)
	paths, err := Publish(ctx, dir, r, g.formats())
	if err == nil {
		g.result.Date, g.result.Dir, g.result.Written = date, dir, append(g.result.Written, paths...)
	}
	return err
}

// outsideShelves refuses an --out that would overwrite an edition.
func (g *regeneration) outsideShelves(dir string) error {
	parent, err := os.Stat(filepath.Join(dir, ".."))
	if err != nil || !exists(filepath.Join(dir, "report.json")) {
		return nil //nolint:nilerr // nothing is there to overwrite
	}
	for _, name := range g.cfg.ReportNames() {
		if shelf, err := os.Stat(g.shelf(name)); err == nil && os.SameFile(parent, shelf) {
			return setting.Bad("--out", "%s holds a report that may have been sent; leave --out out, and that report is kept beside the new one", dir)
		}
	}
	return nil
}

// file makes a report its date's last edition, and sends it if asked to.
func (g *regeneration) file(ctx context.Context, p *plan, r *report.Report) error {
	unlock, err := g.lock(ctx)
	if err != nil {
		return err
	}
	defer unlock()
	var figures bytes.Buffer
	if err := cmp.Or(g.tidy(), export.JSON(&figures, r)); err != nil {
		return err
	}
	e, err := g.sameAs(p)
	if err == nil && (e == nil || e.Result != store.Sum(figures.Bytes())) {
		e, err = g.newEdition(ctx, p, r, store.Origin(cmp.Or(g.Data, AsKnown)), nil)
	}
	if err == nil {
		err = g.conclude(ctx, e, intact)
	}
	if err != nil || !g.Send {
		return err
	}
	return g.sendEdition(ctx, e)
}

// planFor plans a date, and says whether that is an edition's own plan.
func (g *regeneration) planFor(ctx context.Context, date series.Day) (p *plan, archived bool, err error) {
	var e *store.Edition
	if g.Data != Latest {
		e, err = g.store.FirstByRun(g.name, date)
	}
	if err == nil && e == nil {
		if p, err = g.planAfresh(ctx, date); err == nil && g.Data == Latest {
			e, err = g.sameAs(p)
		}
	}
	if err != nil || e == nil {
		return p, false, err
	}
	p, err = g.planOf(e)
	return p, true, err
}

func (g *regeneration) planAfresh(ctx context.Context, date series.Day) (*plan, error) {
	names, copies := g.report.SourceNames(), map[string]*store.Copy{}
	for _, name := range names {
		var err error
		if copies[name], err = g.copyFor(ctx, name, date); err != nil {
			return nil, err
		}
	}
	c := copies[names[0]]
	if c == nil {
		return nil, fmt.Errorf("the archive has no copy of %s, and none could be fetched; add one with `epigram import`", names[0])
	}
	if date < c.First || date > c.Last {
		return nil, fmt.Errorf("no copy of %s covers %s; choose a date from %s to %s, or add a copy with `epigram import`", names[0], date, c.First, c.Last)
	}
	p, err := g.newPlan(date, copies)
	switch {
	case err != nil:
	case g.Data != Latest:
		p.Recipe.Remarks = append(p.Recipe.Remarks, fmt.Sprintf("Made afterwards, from the earliest data that reach this date, retrieved on %s.", g.shown(c.KnownAt)))
	case c.Last > date:
		p.Recipe.Remarks = append(p.Recipe.Remarks, fmt.Sprintf("Made afterwards, from data retrieved on %s and cut at this date.", g.shown(c.KnownAt)))
	}
	return p, err
}

// copyFor chooses a source's copy for a date. It fetches the source at most
// once, and falls back on the archive if that fails. It may return nil.
func (g *regeneration) copyFor(ctx context.Context, name string, date series.Day) (*store.Copy, error) {
	if g.Data != Latest {
		if c, err := g.store.Earliest(name, date); c != nil || err != nil {
			return c, err
		}
	}
	if c, fetched := g.latest[name]; fetched {
		return c, nil
	}
	if _, err := g.refresh(ctx, name, false); ctx.Err() != nil {
		return nil, context.Cause(ctx)
	} else if err != nil {
		g.warn("The archive is used, because today's data could not be had: %v", err)
	}
	c, err := g.store.Latest(name)
	g.latest[name] = c
	return c, err
}
