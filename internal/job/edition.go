package job

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"epigram/internal/atomicfile"
	"epigram/internal/render/export"
	"epigram/internal/store"
	"epigram/report"
)

// newEdition files a report as its date's next edition, owed to the
// destinations. Whichever step a crash follows, tidy can finish or undo it.
func (t *task) newEdition(ctx context.Context, p *plan, r *report.Report, origin store.Origin, destinations []string) (*store.Edition, error) {
	last, err := t.store.LastEdition(t.name, p.Date)
	if err != nil {
		return nil, err
	}
	e, aside := &store.Edition{Report: t.name, Date: p.Date, Number: 1, Origin: origin, Made: t.now()}, ""
	if last != nil {
		e.Number, aside = last.Number+1, t.sideFolder(last)
	}
	if e.Fingerprint, err = t.fingerprint(p); err != nil {
		return nil, err
	}
	if err := t.stage(ctx, e, r); err != nil {
		return nil, err
	}
	t.doing("Recording %s", e.Date)
	dir := t.mainFolder(e)
	err = t.archiveEdition(e, p)
	if err == nil {
		aside, err = setAside(dir, aside)
	}
	if err == nil {
		if err = t.store.AddEdition(e, destinations); err != nil && aside != "" {
			_ = os.Rename(aside, dir)
		}
	}
	if err != nil {
		_ = os.RemoveAll(t.stagingFolder(e))
		return nil, err
	}
	if aside != "" && last == nil {
		t.warn("The state has no record of the folder for %s, nor of who was sent it. It is kept in %s. If the state was lost or moved, restore it.", e.Date, aside)
	} else if aside != "" {
		t.warn("The earlier result for %s is kept in %s.", e.Date, aside)
	}
	t.result.Report = r
	return e, t.unveil(e, dir)
}

// stage writes an edition's files out of sight, and lists them in e.
func (t *task) stage(ctx context.Context, e *store.Edition, r *report.Report) error {
	t.doing("Writing %s", e.Date)
	dir := t.stagingFolder(e)
	err := os.MkdirAll(dir, 0o755)
	if err == nil {
		err = Write(ctx, dir, r, t.formats())
	}
	if err == nil {
		e.Files, err = listFiles(dir)
	}
	if err == nil {
		return nil
	}
	_ = os.RemoveAll(dir)
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	return fmt.Errorf("cannot write the report into %s: %w", t.shelf(t.name), err)
}

// archiveEdition keeps what outlives an edition's folder: the plan to make it
// again, and the figures to compare the next report with.
func (t *task) archiveEdition(e *store.Edition, p *plan) error {
	data, err := json.Marshal(p)
	if err == nil {
		e.Plan, err = t.store.Put(data)
	}
	if err == nil {
		data, err = os.ReadFile(filepath.Join(t.stagingFolder(e), "report.json"))
	}
	if err == nil {
		e.Result, err = t.store.Put(data)
	}
	return err
}

// unveil gives a staged edition its name.
func (t *task) unveil(e *store.Edition, dir string) error {
	t.doing("Publishing %s", e.Date)
	if err := os.Rename(t.stagingFolder(e), dir); err != nil {
		return err
	}
	atomicfile.SyncDir(t.shelf(t.name))
	for _, f := range e.Files {
		top, _, _ := strings.Cut(f.Name, "/")
		if path := filepath.Join(dir, top); !slices.Contains(t.result.Written, path) {
			t.result.Written = append(t.result.Written, path)
		}
	}
	return nil
}

// ensure returns an edition's folder. If that fails the test, it is first made
// again from the archive.
func (t *task) ensure(ctx context.Context, e *store.Edition, test func(string, *store.Edition) bool) (string, error) {
	dir, err := t.folder(e)
	if err != nil || test(dir, e) {
		return dir, err
	}
	p, err := t.planOf(e)
	if err != nil {
		return "", err
	}
	r, err := t.compute(p)
	if err != nil {
		return "", err
	}
	if err := t.stage(ctx, e, r); err != nil {
		return "", err
	}
	aside, err := setAside(dir, "")
	if err == nil {
		err = t.store.UpdateFiles(e)
	}
	if err != nil {
		_ = os.RemoveAll(t.stagingFolder(e))
		return "", err
	}
	if aside != "" {
		t.warn("Files in %s were missing or changed, so it was made again. What was there is kept in %s.", dir, aside)
	}
	return dir, t.unveil(e, dir)
}

// figures returns an archived report.json.
func (r *Runner) figures(sum string) (*report.Report, error) {
	data, err := r.store.Get(sum)
	if err != nil {
		return nil, err
	}
	return export.ReadJSON(bytes.NewReader(data))
}

// conclude makes an edition the task's result.
func (t *task) conclude(ctx context.Context, e *store.Edition, test func(string, *store.Edition) bool) error {
	dir, err := t.ensure(ctx, e, test)
	if err == nil && t.result.Report == nil {
		t.result.Report, err = t.figures(e.Result)
	}
	if err == nil {
		t.result.Date, t.result.Edition, t.result.Dir = e.Date, e.Number, dir
	}
	return err
}
