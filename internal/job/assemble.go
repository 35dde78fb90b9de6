package job

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"epigram/internal/config"
	"epigram/internal/series"
	"epigram/internal/setting"
	"epigram/internal/source"
	"epigram/report"
)

// Assemble builds the report of a date from its sources, by name. Date 0 is the
// newest day of the first part's source, which must have Data.
func Assemble(recipe Recipe, date series.Day, sources map[string]*Loaded) (*report.Report, error) {
	first := sources[recipe.Parts[0].Source]
	date = cmp.Or(date, first.Data.Last)
	if date < first.Data.First || date > first.Data.Last {
		return nil, fmt.Errorf("%s is outside the data of %s; choose a date from %s to %s",
			date, first.Files[0].Location, first.Data.First, first.Data.Last)
	}
	in := report.Input{Cover: recipe.Cover, Date: date, Method: recipe.Method, Layout: recipe.Layout, Templates: recipe.Wording.templates()}
	in.Logo = recipe.LogoImage
	in.Method.Disease = cmp.Or(in.Method.Disease, first.Data.Disease)
	in.Method.Counted = cmp.Or(in.Method.Counted, first.Data.Counted)

	for i, p := range recipe.Parts {
		loaded := sources[p.Source]
		part, err := SelectPart(p, loaded, date)
		if err != nil {
			return nil, setting.Under(fmt.Sprintf("reports.%s.parts[%d]", recipe.Name, i), err)
		}
		in.Parts = append(in.Parts, part)
		if !slices.ContainsFunc(in.Sources, func(s report.Source) bool { return s.Name == p.Source }) {
			described, err := describeSource(p.Source, recipe.Sources[p.Source], loaded)
			if err != nil {
				return nil, err
			}
			in.Sources = append(in.Sources, described)
		}
	}
	for i, e := range recipe.Events {
		names, err := eventRegions(e, in.Sources, sources)
		if err != nil {
			return nil, setting.Bad(fmt.Sprintf("reports.%s.events[%d].regions", recipe.Name, i), "%v", problem(err))
		}
		if len(names) > 0 || len(e.Regions) == 0 {
			in.Events = append(in.Events, report.Event{Date: e.Date, Label: e.Label, Regions: names})
		}
	}
	return report.Build(in)
}

// SelectPart picks the regions of a part from its source.
func SelectPart(p config.Part, loaded *Loaded, date series.Day) (report.PartInput, error) {
	part := report.PartInput{Title: p.Title, Source: p.Source, Total: p.Total, Stale: loaded.Stale, Notes: loaded.Notes}
	if loaded.Data == nil {
		return part, nil
	}
	if date < loaded.Data.First {
		part.Stale = fmt.Sprintf("This part's data begin on %s, after the report's date.", loaded.Data.First.Long())
		return part, nil
	}
	var err error
	if part.Series, err = loaded.Data.Select(p.Regions); err != nil {
		return part, setting.Bad("regions", "%v", problem(err))
	}
	if len(p.Exclude) == 0 {
		return part, nil
	}
	excluded, err := loaded.Data.Select(p.Exclude)
	if err != nil {
		return part, setting.Bad("exclude", "%v", problem(err))
	}
	names := regionNames(excluded)
	part.Series = slices.DeleteFunc(slices.Clone(part.Series), func(r series.Region) bool { return slices.Contains(names, r.Name) })
	if len(part.Series) == 0 {
		return part, setting.Bad("exclude", "leaves no region; exclude fewer")
	}
	return part, nil
}

// eventRegions turns an event's names, codes and groups into the names that the
// data use. Each must be in some source, unless a source is missing today.
func eventRegions(e config.Event, used []report.Source, sources map[string]*Loaded) ([]string, error) {
	var names []string
	for _, wanted := range e.Regions {
		var firstErr error
		settled := false
		for _, s := range used {
			data := sources[s.Name].Data
			if data == nil {
				settled = true
				continue
			}
			regions, err := data.Select([]string{wanted})
			names = append(names, regionNames(regions)...)
			firstErr, settled = cmp.Or(firstErr, err), settled || err == nil
		}
		if !settled {
			return nil, firstErr
		}
	}
	return names, nil
}

func regionNames(regions []series.Region) []string {
	names := make([]string, len(regions))
	for i := range regions {
		names[i] = regions[i].Name
	}
	return names
}

// problem is an error's text without the key that a setting.Error has.
func problem(err error) string {
	if bad, ok := errors.AsType[*setting.Error](err); ok {
		return bad.Problem
	}
	return err.Error()
}

func describeSource(name string, reading Reading, loaded *Loaded) (report.Source, error) {
	settings, err := json.Marshal(reading.Options)
	data := cmp.Or(loaded.Data, &source.Data{})
	return report.Source{
		Name: name, Simulated: reading.Simulated, Settings: settings, Files: loaded.Files, Stale: loaded.Stale,
		Credit: data.Credit, Reading: data.Reading, Warnings: data.Warnings,
	}, err
}
