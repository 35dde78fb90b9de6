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
	r := &Runner{cfg: cfg, templates: templates.From(string(cfg.Templates))}
	tell := func(f Finding) {
		f.Err = cfg.Locate(f.Err)
		found(f)
	}
	tell(Finding{Subject: "output", Text: string(cfg.Output), Err: writable(string(cfg.Output))})
	tell(Finding{Subject: "state", Text: string(cfg.State), Err: checkState(string(cfg.State))})
	sources := map[string]*Loaded{}
	for _, name := range cfg.SourceNames() {
		f := Finding{Subject: "source " + name}
		if sources[name], f.Err = readNow(ctx, name, cfg.Sources[name]); f.Err == nil {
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
			tell(Finding{Subject: name + " to " + dest.id, Text: "reachable", Err: dest.Check(ctx)})
		}
	}
	if cfg.Mail != nil && len(cfg.Mail.Operators) > 0 {
		to, err := r.destinations(&config.Report{Deliver: []deliver.Target{{Mail: &deliver.Mail{To: cfg.Mail.Operators}}}})
		for _, dest := range to {
			tell(Finding{Subject: "notices to " + dest.id, Text: "reachable", Err: cmp.Or(err, dest.Check(ctx))})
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

func checkState(dir string) error {
	if err := writable(dir); err != nil || !store.Exists(dir) {
		return err
	}
	s, err := store.Open(dir)
	if err != nil {
		return err
	}
	return errors.Join(s.Verify(), s.Close())
}

func readNow(ctx context.Context, name string, source *config.Source) (*Loaded, error) {
	inputs := Inputs(source)
	for i := range inputs {
		if in := &inputs[i]; in.Data == nil {
			var err error
			if in.Data, err = fetch.Get(ctx, in.Location, source.Fetch); err != nil {
				return nil, setting.Under("sources."+name, err)
			}
		}
	}
	return Read(name, ReadingOf(source), inputs)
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
		_, err = Assemble(recipe, first.Last, sources, r.templates)
	}
	f.Text, f.Err = "can be made for "+first.Last.String(), err
	return f
}
