package main

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"epigram/internal/config"
	"epigram/internal/fetch"
	"epigram/internal/job"
	"epigram/internal/place"
	"epigram/internal/setting"
)

// The names that files on the command line get in place of a configuration's.
const (
	fileReport = "report"
	fileSource = "Input"
)

// fileFlags are the flags of the commands that take files and no configuration.
type fileFlags struct {
	population string
	date       dayFlag
	regions    []string
	set        []string
}

func (f *fileFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&f.population, "population", "", "a `FILE` of regions and their populations")
	flags.Var(&f.date, "date", "read nothing after this day (default: the newest in the data)")
	flags.StringSliceVar(&f.regions, "regions", nil, "names, ISO codes and groups such as EU, as `A,B` (default: all)")
	flags.StringArrayVar(&f.set, "set", nil, "any method.*, source.* or layout.* setting, as `KEY=VALUE`; repeatable")
}

// config turns the command line into a configuration of one source and one report.
func (f *fileFlags) config(locations []string) (*config.Config, error) {
	source, r := &config.Source{Population: config.Location(f.population)}, config.NewReport()
	r.Parts = []config.Part{{Title: partTitle(f.regions), Source: fileSource, Regions: f.regions}}
	for _, assignment := range f.set {
		if err := config.Set(r, source, assignment); err != nil {
			return nil, err
		}
	}
	for _, location := range locations {
		addFiles(source, location)
	}
	if len(source.Files) == 0 && !source.Simulate {
		return nil, setting.Bad("", "no counts were given; name a file, a folder or a URL")
	}
	if err := setting.Under("source", source.Validate()); err != nil {
		return nil, err
	}
	return &config.Config{
		Sources: map[string]*config.Source{fileSource: source},
		Reports: map[string]*config.Report{fileReport: r},
	}, r.Validate()
}

// partTitle names a few groups, as in "EU, EFTA, GB". Single regions are named in the table anyway.
func partTitle(regions []string) string {
	hasGroup := slices.ContainsFunc(regions, func(name string) bool {
		_, ok := place.Group(name)
		return ok
	})
	if len(regions) == 0 || hasGroup && len(regions) <= 4 {
		return strings.Join(regions, ", ")
	}
	return "Selected regions"
}

// addFiles adds a file or URL, or the files of a folder, in which one named
// pop… holds the populations.
func addFiles(s *config.Source, location string) {
	entries, err := os.ReadDir(location)
	if err != nil {
		s.Files = append(s.Files, config.Location(location))
		return
	}
	for _, e := range entries {
		path := config.Location(filepath.Join(location, e.Name()))
		switch name := strings.ToLower(e.Name()); {
		case e.IsDir() || strings.HasPrefix(name, ".") || strings.HasPrefix(name, "~$") || path == s.Population:
		case strings.HasPrefix(name, "pop") && s.Population == "":
			s.Population = path
		default:
			s.Files = append(s.Files, path)
		}
	}
}

// loadSource fetches and reads a source, without archiving it.
func loadSource(ctx context.Context, cfg *config.Config, name string) (*job.Loaded, error) {
	source := cfg.Sources[name]
	inputs := job.Inputs(source)
	for i := range inputs {
		in := &inputs[i]
		if in.Data != nil {
			continue
		}
		var err error
		if in.Data, err = fetch.Get(ctx, in.Location, source.Fetch); err != nil {
			return nil, setting.Under("sources."+name, err)
		}
		in.Retrieved = time.Now().UTC().Truncate(time.Second)
	}
	return job.Read(name, job.ReadingOf(source), inputs)
}

// asFlags names a bad setting as the command line spells it.
func asFlags(err error) error {
	bad, ok := errors.AsType[*setting.Error](err)
	if !ok {
		return err
	}
	key := strings.NewReplacer(
		"sources."+fileSource, "source",
		"reports."+fileReport+".parts[0].", "--",
		"reports."+fileReport+".", "",
	).Replace(bad.Key)
	return &setting.Error{Key: key, Problem: bad.Problem}
}
