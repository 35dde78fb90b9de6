package job

import (
	"encoding/json"
	"fmt"
	"slices"

	"epigram/internal/series"
	"epigram/internal/store"
	"epigram/report"
)

// plan is all that an edition is made from. It is archived as JSON, which every
// later version must be able to read.
type plan struct {
	Date    series.Day          `json:"date"`
	Recipe  Recipe              `json:"recipe"`
	Sources map[string]*planned `json:"sources"`
}

// planned is the state of one source in a plan.
type planned struct {
	// Copy is 0 where there are no data.
	Copy  int64                    `json:"copy,omitempty"`
	Stale string                   `json:"stale,omitempty"`
	Notes map[string][]series.Note `json:"notes,omitempty"`
}

// newPlan plans a date with today's settings. copies are by source; nil is none.
func (t *task) newPlan(date series.Day, copies map[string]*store.Copy) (*plan, error) {
	recipe, err := NewRecipe(t.cfg, t.name, date)
	if err != nil {
		return nil, err
	}
	p := &plan{Date: date, Recipe: recipe, Sources: map[string]*planned{}}
	for _, name := range t.report.SourceNames() {
		// Readers get no error texts, which name servers and folders.
		switch c := copies[name]; {
		case c == nil:
			p.Sources[name] = &planned{Stale: "No data could be had for this part."}
		case t.stale[name] != nil:
			p.Sources[name] = &planned{Copy: c.ID, Stale: fmt.Sprintf(
				"This part's data could not be updated. It uses the copy retrieved on %s, which ends on %s.", t.shown(c.KnownAt), c.Last.Long())}
		default:
			p.Sources[name] = &planned{Copy: c.ID}
		}
	}
	return p, nil
}

func (r *Runner) planOf(e *store.Edition) (*plan, error) {
	data, err := r.store.Get(e.Plan)
	if err != nil {
		return nil, err
	}
	p := &plan{}
	if err := json.Unmarshal(data, p); err != nil {
		return nil, fmt.Errorf("the settings archived for %s: %w", e.Date, err)
	}
	return p, nil
}

// fingerprint is equal for plans that would give the same files. Revision
// notes stay out: they follow from the rest, and cost a second reading.
func (t *task) fingerprint(p *plan) (string, error) {
	type state struct {
		Files []string
		Stale bool
	}
	sources := map[string]state{}
	for name, s := range p.Sources {
		if s.Copy == 0 {
			continue
		}
		c, err := t.store.Copy(s.Copy)
		if err != nil {
			return "", err
		}
		var files []string
		for _, f := range c.Files {
			files = append(files, f.Role+" "+f.SHA256)
		}
		sources[name] = state{files, s.Stale != ""}
	}
	data, err := json.Marshal(struct {
		Recipe  Recipe
		Sources map[string]state
		Formats []Format
	}{p.Recipe, sources, t.formats()})
	return store.Sum(data), err
}

// formats returns what an edition's folder holds.
func (t *task) formats() []Format {
	formats := slices.Clone(t.always)
	if t.report.PNG {
		formats = append(formats, PNG)
	}
	for _, target := range t.report.Deliver {
		for _, name := range target.Formats() {
			formats = append(formats, Format(name))
		}
	}
	slices.Sort(formats)
	return slices.Compact(formats)
}

// noteRevisions adds to the plan what the publishers have changed since the
// last report before a date. A report without these notes beats none.
func (t *task) noteRevisions(p *plan, before series.Day) {
	if err := t.compareWithEarlier(p, before); err != nil {
		t.warn("Revised figures are not noted, because the previous report's data cannot be read: %v", err)
	}
}

func (t *task) compareWithEarlier(p *plan, before series.Day) error {
	e, err := t.store.Before(t.name, before)
	if e == nil {
		return err
	}
	earlier, err := t.planOf(e)
	if err != nil {
		return err
	}
	for name, now := range p.Sources {
		then := earlier.Sources[name]
		if then == nil || then.Copy == 0 || now.Copy == 0 || then.Copy == now.Copy {
			continue
		}
		// Today's settings for both, so that only the publisher's changes show.
		was, err := t.load(then.Copy, p.Recipe.Sources[name])
		if err != nil {
			return err
		}
		is, err := t.load(now.Copy, p.Recipe.Sources[name])
		if err != nil {
			return err
		}
		now.Notes = Revisions(was.Data, is.Data, e.Date, p.Date, p.Recipe.Method.Counted)
	}
	return nil
}

// compute builds the report that a plan describes.
func (t *task) compute(p *plan) (*report.Report, error) {
	t.doing("Computing %s", p.Date)
	sources := map[string]*Loaded{}
	for name, s := range p.Sources {
		sources[name] = &Loaded{Stale: s.Stale, Notes: s.Notes}
		if s.Copy != 0 {
			loaded, err := t.load(s.Copy, p.Recipe.Sources[name])
			if err != nil {
				return nil, err
			}
			sources[name].Data, sources[name].Files = loaded.Data, loaded.Files
		}
	}
	return Assemble(p.Recipe, p.Date, sources)
}
