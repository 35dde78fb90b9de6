package job

import (
	"cmp"
	"context"
	"slices"
	"time"

	"epigram/internal/config"
	"epigram/internal/fetch"
	"epigram/internal/series"
	"epigram/internal/setting"
	"epigram/internal/store"
)

// ImportOptions describe an old download.
type ImportOptions struct {
	// Files hold the counts: all the files of one download.
	Files []string
	// Population replaces the source's population file of today.
	Population string
	KnownAt    time.Time
}

// Import archives an old download of a source. It reports false, and adds
// nothing, if that download has been imported before.
func (r *Runner) Import(ctx context.Context, name string, o ImportOptions) (c *store.Copy, added bool, err error) {
	source := r.cfg.Sources[name]
	switch {
	case source == nil:
		return nil, false, setting.Bad("sources", "none is named %q; %s", name, setting.Suggest(name, r.cfg.SourceNames()))
	case source.Simulate:
		return nil, false, setting.Bad("sources."+name, "is simulated, and has no downloads; name another source")
	case o.KnownAt.After(r.now()):
		return nil, false, setting.Bad("--known-at", "%s is in the future; give the time of the download", r.shown(o.KnownAt))
	}
	old := *source
	old.Files, old.Population = nil, cmp.Or(config.Location(o.Population), source.Population)
	for _, file := range o.Files {
		old.Files = append(old.Files, config.Location(file))
	}
	c = &store.Copy{Source: name, KnownAt: o.KnownAt.UTC().Truncate(time.Second), Imported: true}
	inputs := Inputs(&old)
	for i := range inputs {
		in := &inputs[i]
		file := store.File{Role: string(in.Role), Location: portable(in.Location), Retrieved: r.now()}
		options := source.Fetch
		if in.Role == RoleCounts || in.Location == o.Population {
			// The source's headers are for the source's server alone.
			file.Retrieved, options.Headers = c.KnownAt, nil
		}
		if in.Data, err = fetch.Get(ctx, in.Location, options); err != nil {
			return nil, false, inSource(name, err)
		}
		file.SHA256 = store.Sum(in.Data)
		c.Files = append(c.Files, file)
	}
	if _, err := readFiles(c, ReadingOf(source), inputs); err != nil {
		return nil, false, r.cfg.Locate(err)
	}
	if fromTheFuture(c, series.DayOf(o.KnownAt)) {
		return nil, false, setting.Bad("--known-at", "%s has counts for %s, so it cannot have been known on %s; give the time of the download",
			c.Files[0].Location, c.Last, series.DayOf(o.KnownAt))
	}
	unlock, err := r.store.Lock(ctx, "source-"+name, nil)
	if err != nil {
		return nil, false, err
	}
	defer unlock()
	before, err := r.store.Imported(name, c.KnownAt, c.Files[0].SHA256)
	if err != nil {
		return nil, false, err
	}
	if before != nil && slices.EqualFunc(before.Files, c.Files, sameContent) {
		return before, false, r.confirm(before, c.Files, inputs)
	}
	return c, true, r.archive(c, inputs)
}
