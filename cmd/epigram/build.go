package main

import (
	"cmp"
	"path/filepath"

	"github.com/spf13/cobra"

	"epigram/internal/job"
)

type buildFlags struct {
	fileFlags
	out     string
	formats []string
	exclude []string
	total   bool
}

func buildCommand() *cobra.Command {
	var f buildFlags
	cmd := &cobra.Command{
		Use:   "build FILE_OR_URL...",
		Short: "Make one report from the given data, with no configuration and no state",
		Long: "Make one report from the given data, with no configuration and no state.\n\n" +
			"Several files are joined into one source. A folder stands for its files;\n" +
			"one of them whose name begins with \"pop\" holds the populations.",
		Example: "  epigram build WHO-COVID-19-global-data.csv --regions EU,EFTA,GB --total\n" +
			"  epigram build cases.xlsx --population people.xlsx --set method.disease=Dengue",
		RunE: func(cmd *cobra.Command, args []string) error { return asFlags(f.build(cmd, args)) },
	}
	f.register(cmd)
	flags := cmd.Flags()
	flags.StringSliceVar(&f.exclude, "exclude", nil, "regions to leave out, as `A,B`")
	flags.BoolVar(&f.total, "total", false, "add the sum of the regions")
	flags.StringVar(&f.out, "out", "", "the `DIR` to write into (default: output/build/DATE)")
	flags.StringSliceVar(&f.formats, "formats", []string{"pdf", "xlsx", "csv", "json"}, "any of `pdf,xlsx,csv,json,png`")
	return cmd
}

func (f *buildFlags) build(cmd *cobra.Command, locations []string) error {
	formats, err := job.ParseFormats("--formats", f.formats)
	if err != nil {
		return err
	}
	cfg, err := f.config(locations)
	if err != nil {
		return err
	}
	part := &cfg.Reports[fileReport].Parts[0]
	part.Exclude, part.Total = f.exclude, f.total

	bar := newProgress(-1)
	defer bar.finish()
	bar.step(0, "Reading")
	loaded, err := loadSource(cmd.Context(), cfg, fileSource)
	if err != nil {
		return err
	}
	bar.step(1, "Computing")
	date := cmp.Or(f.date.Day, loaded.Data.Last)
	recipe, err := job.NewRecipe(cfg, fileReport, date)
	if err != nil {
		return err
	}
	r, err := job.Assemble(recipe, date, map[string]*job.Loaded{fileSource: loaded})
	if err != nil {
		return err
	}
	bar.step(2, "Writing")
	paths, err := job.Publish(cmd.Context(), cmp.Or(f.out, filepath.Join("output", "build", date.String())), r, formats)
	if err != nil {
		return err
	}
	bar.finish()
	printReading(cmd.OutOrStdout(), r)
	printReport(cmd.OutOrStdout(), r)
	printPaths(cmd.OutOrStdout(), paths)
	return nil
}
