package job

import (
	"context"
	"errors"
	"fmt"
	"net/url"
	"path/filepath"
	"reflect"
	"slices"

	"epigram/internal/config"
	"epigram/internal/fetch"
	"epigram/internal/series"
	"epigram/internal/setting"
	"epigram/internal/store"
)

// refresh fetches a source, and archives it if it is new and sound. It returns
// the copy that the source now holds.
func (t *task) refresh(ctx context.Context, name string, acceptShorter bool) (*store.Copy, error) {
	unlock, err := t.store.Lock(ctx, "source-"+name, nil)
	if err != nil {
		return nil, err
	}
	defer unlock()
	last, err := t.store.LastFetched(name)
	if err != nil {
		return nil, err
	}
	t.doing("Fetching %s", name)
	source := t.cfg.Sources[name]
	fresh := &store.Copy{Source: name, KnownAt: t.now()}
	inputs := Inputs(source)
	for i := range inputs {
		file, err := t.fetchFile(ctx, &inputs[i], source, last)
		if err != nil {
			return nil, inSource(name, err)
		}
		fresh.Files = append(fresh.Files, file)
	}
	if last != nil && slices.EqualFunc(last.Files, fresh.Files, sameContent) {
		return last, t.confirm(last, fresh.Files, inputs)
	}

	t.doing("Reading %s", name)
	for i := range inputs {
		if inputs[i].Data == nil {
			if inputs[i].Data, err = t.store.Get(fresh.Files[i].SHA256); err != nil {
				return nil, err
			}
		}
	}
	loaded, err := t.vet(fresh, inputs, last, acceptShorter)
	if err != nil {
		return nil, err
	}
	t.doing("Archiving %s", name)
	if err := t.archive(fresh, inputs); err != nil {
		return nil, err
	}
	t.remember(fresh.ID, ReadingOf(source), loaded)
	return fresh, nil
}

// inSource names the source in an error.
func inSource(name string, err error) error {
	if _, bad := errors.AsType[*setting.Error](err); bad {
		return setting.Under("sources."+name, err)
	}
	return fmt.Errorf("source %s: %w", name, err)
}

// fetchFile fills in the input's Data, unless the server says that the file in
// the last copy still stands.
func (r *Runner) fetchFile(ctx context.Context, in *Input, source *config.Source, last *store.Copy) (store.File, error) {
	file := store.File{Role: string(in.Role), Location: portable(in.Location), Request: request(in.Location), Retrieved: r.now()}
	var before store.File
	if last != nil {
		for _, f := range last.Files {
			if f.Role == file.Role && f.Location == file.Location && f.Request == file.Request {
				before = f
			}
		}
	}
	if in.Data == nil {
		known := fetch.Version{ETag: before.ETag, LastModified: before.LastModified}
		if known != (fetch.Version{}) && !r.store.Has(before.SHA256) {
			known = fetch.Version{}
		}
		got, err := fetch.GetIfChanged(ctx, in.Location, source.Fetch, known)
		if err != nil || got.Unchanged {
			return before, err
		}
		in.Data, file.ETag, file.LastModified = got.Data, got.Version.ETag, got.Version.LastModified
	}
	if file.SHA256 = store.Sum(in.Data); file.SHA256 == before.SHA256 {
		file.Retrieved = before.Retrieved
	}
	return file, nil
}

// portable is a location without secrets and without this machine's folders.
func portable(location string) string {
	if fetch.IsURL(location) {
		return fetch.Display(location)
	}
	return filepath.Base(location)
}

// request tells apart URLs that differ only in their hidden query. It is too
// short to give the query away.
func request(location string) string {
	u, err := url.Parse(location)
	if err != nil || !fetch.IsURL(location) || u.RawQuery == "" {
		return ""
	}
	return store.Sum([]byte(u.RawQuery))[:8]
}

func samePlace(a, b store.File) bool   { return a.Role == b.Role && a.Location == b.Location }
func sameContent(a, b store.File) bool { return samePlace(a, b) && a.SHA256 == b.SHA256 }

// confirm brings a copy that was fetched again up to date: its archived files,
// should one be damaged, and what the servers call them.
func (r *Runner) confirm(c *store.Copy, files []store.File, inputs []Input) error {
	changed := false
	for i, f := range files {
		if inputs[i].Data != nil {
			if _, err := r.store.Put(inputs[i].Data); err != nil {
				return err
			}
		}
		f.Retrieved = c.Files[i].Retrieved
		changed = changed || f != c.Files[i]
		c.Files[i] = f
	}
	if !changed {
		return nil
	}
	return r.store.UpdateVersions(c)
}

func (r *Runner) archive(c *store.Copy, inputs []Input) error {
	for _, in := range inputs {
		if _, err := r.store.Put(in.Data); err != nil {
			return err
		}
	}
	return r.store.AddCopy(c)
}

// readFiles reads a copy's files under their archived names, so that it reads
// the same today and from the archive. It notes in c which days they cover.
func readFiles(c *store.Copy, reading Reading, inputs []Input) (*Loaded, error) {
	for i, f := range c.Files {
		inputs[i].Role, inputs[i].Location, inputs[i].Retrieved = Role(f.Role), f.Location, f.Retrieved
	}
	loaded, err := Read(c.Source, reading, inputs)
	if _, bad := errors.AsType[*setting.Error](err); bad {
		return nil, err
	} else if err != nil {
		return nil, inSource(c.Source, err)
	}
	c.First, c.Last = loaded.Data.First, loaded.Data.Last
	c.Weekly = !slices.ContainsFunc(loaded.Data.Regions, func(r series.Region) bool { return !r.Weekly && r.Last() == c.Last })
	return loaded, nil
}

type readCopy struct {
	id      int64
	reading Reading
	loaded  *Loaded
}

// load reads an archived copy. The caller must not change the result.
func (t *task) load(id int64, reading Reading) (*Loaded, error) {
	for i, known := range t.read {
		if known.id == id && reflect.DeepEqual(known.reading, reading) {
			t.read = append(slices.Delete(t.read, i, i+1), known)
			return known.loaded, nil
		}
	}
	c, err := t.store.Copy(id)
	if err != nil {
		return nil, err
	}
	inputs := make([]Input, len(c.Files))
	for i, f := range c.Files {
		if inputs[i].Data, err = t.store.Get(f.SHA256); err != nil {
			return nil, err
		}
	}
	loaded, err := readFiles(c, reading, inputs)
	if err == nil {
		t.remember(id, reading, loaded)
	}
	return loaded, err
}

// remember keeps room for two copies of each source: a date's and the one before.
func (t *task) remember(id int64, reading Reading, loaded *Loaded) {
	t.read = append(t.read, readCopy{id, reading, loaded})
	t.read = slices.Delete(t.read, 0, max(len(t.read)-2*len(t.report.SourceNames()), 0))
}
