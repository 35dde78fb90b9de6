package job

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/jonboulle/clockwork"

	"epigram/internal/atomicfile"
	"epigram/internal/config"
	"epigram/internal/deliver"
	"epigram/internal/fetch"
	"epigram/internal/setting"
	"epigram/internal/store"
	"epigram/templates"
)

// Finding is the result of one test of a configuration.
type Finding struct {
	// Subject is what was tested, such as "source ecdc".
	Subject string
	// Text says what was found, if Err is nil. Notes add detail.
	Text  string
	Notes []string
	Err   error
}

// Check tries all that a run needs, and calls found with each result. It
// archives, writes and delivers nothing, but sends a test mail to mailTo if
// that is given.
func Check(ctx context.Context, cfg *config.Config, mailTo string, found func(Finding)) {
	r := &Runner{cfg: cfg, templates: templates.From(string(cfg.Templates)), clock: clockwork.NewRealClock()}
	tell := func(f Finding) {
		f.Err = cfg.Locate(f.Err)
		found(f)
	}
	tell(Finding{Subject: "output", Text: string(cfg.Output), Err: writable(string(cfg.Output))})
	tell(Finding{Subject: "state", Text: string(cfg.State), Err: r.checkState()})
	if r.store != nil {
		defer r.Close()
	}
	sources := map[string]*Loaded{}
	for _, name := range cfg.SourceNames() {
		f := Finding{Subject: "source " + name}
		if sources[name], f.Err = r.checkSource(ctx, name); f.Err == nil {
			data := sources[name].Data
			f.Text = fmt.Sprintf("%d regions, %s to %s", len(data.Regions), data.First, data.Last)
			f.Notes = slices.Concat(data.Reading, data.Warnings)
		}
		tell(f)
	}
	for _, name := range cfg.ReportNames() {
		tell(r.checkReport(name, sources))
		to, err := r.destinations(cfg.Reports[name])
		if err != nil {
			tell(Finding{Subject: "report " + name, Err: err})
		}
		for _, dest := range to {
			tell(Finding{Subject: name + " to " + dest.id, Text: dest.checked(), Err: dest.Check(ctx)})
		}
	}
	if cfg.Mail != nil && len(cfg.Mail.Operators) > 0 {
		to, err := r.destinations(&config.Report{Deliver: []deliver.Target{{Mail: &deliver.Mail{To: cfg.Mail.Operators}}}})
		for _, dest := range to {
			tell(Finding{Subject: "notices to " + dest.id, Text: dest.checked(), Err: cmp.Or(err, dest.Check(ctx))})
		}
	}
	if mailTo != "" {
		f := Finding{Subject: "test mail", Text: "sent to " + mailTo, Err: errors.New("the configuration has no mail section; add one with host and from")}
		if cfg.Mail != nil {
			f.Err = deliver.Notify(ctx, *cfg.Mail, []string{mailTo}, "epigram: test mail", "epigram check sent this. The mail settings work.\n")
		}
		tell(f)
	}
}

// writable tries to write in dir or, if a run would first create dir, in the nearest folder above it.
func writable(dir string) error {
	f, err := os.CreateTemp(dir, atomicfile.TempPrefix)
	if errors.Is(err, fs.ErrNotExist) && dir != filepath.Dir(dir) {
		return writable(filepath.Dir(dir))
	}
	if err != nil {
		return fmt.Errorf("cannot write in %s: %w", dir, errors.Unwrap(err))
	}
	return errors.Join(f.Close(), os.Remove(f.Name()))
}

// checkState opens the state, if there is one, and verifies it.
func (r *Runner) checkState() (err error) {
	dir := string(r.cfg.State)
	if err := writable(dir); err != nil || !store.Exists(dir) {
		return err
	}
	if r.store, err = store.Open(dir); err != nil {
		return err
	}
	return r.store.Verify()
}

// checkSource reads a source as it is now, and refuses it if a run would.
func (r *Runner) checkSource(ctx context.Context, name string) (*Loaded, error) {
	source, fresh := r.cfg.Sources[name], &store.Copy{Source: name}
	inputs := Inputs(source)
	var err error
	for i := range inputs {
		in := &inputs[i]
		if in.Data == nil {
			if in.Data, err = fetch.Get(ctx, in.Location, source.Fetch); err != nil {
				return nil, setting.Under("sources."+name, err)
			}
		}
		fresh.Files = append(fresh.Files, store.File{Role: string(in.Role), Location: portable(in.Location)})
	}
	t := &task{Runner: r}
	var last *store.Copy
	for _, report := range r.cfg.ReportNames() {
		if r.store != nil && slices.Contains(r.cfg.Reports[report].SourceNames(), name) {
			t.name, t.report = report, r.cfg.Reports[report]
			if last, err = r.store.LastFetched(name); err != nil {
				return nil, err
			}
			break
		}
	}
	loaded, err := t.vet(fresh, inputs, last, false)
	if _, bad := errors.AsType[*setting.Error](err); err != nil && !bad {
		err = errors.Unwrap(err) // the finding names the source
	}
	return loaded, err
}

// checkReport computes the report, which tries its regions, logo and templates.
func (r *Runner) checkReport(name string, read map[string]*Loaded) Finding {
	f := Finding{Subject: "report " + name, Notes: []string{"No schedule: only `epigram run` makes it."}}
	if cron := cronOf(r.cfg, name); cron != nil {
		var times []string
		for at := cron.Next(time.Now()); len(times) < 3; at = cron.Next(at) {
			times = append(times, at.Format("Mon 2006-01-02 15:04 MST"))
		}
		f.Notes = []string{"Next runs: " + strings.Join(times, ", ")}
	}
	names, sources := r.cfg.Reports[name].SourceNames(), map[string]*Loaded{}
	for _, source := range names {
		sources[source] = cmp.Or(read[source], &Loaded{Stale: "It could not be read."})
	}
	first := sources[names[0]].Data
	if first == nil {
		f.Err = fmt.Errorf("it cannot be made without source %s", names[0])
		return f
	}
	recipe, err := NewRecipe(r.cfg, name, first.Last)
	if err == nil {
		_, err = Assemble(recipe, first.Last, sources)
	}
	f.Text, f.Err = "can be made for "+first.Last.String(), err
	return f
}
