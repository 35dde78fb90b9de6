package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"epigram/internal/config"
	"epigram/internal/forecast"
	"epigram/internal/job"
	"epigram/internal/series"
	"epigram/internal/setting"
)

type backtestFlags struct {
	fileFlags
	report string
	weeks  int
	by     []string
}

func backtestCommand() *cobra.Command {
	var f backtestFlags
	cmd := &cobra.Command{
		Use:   "backtest FILE_OR_URL...",
		Short: "Score the forecasts that past weeks' data would have given",
		Long: "Score the forecasts that past weeks' data would have given.\n\n" +
			"Each is made from the counts up to its own day, and set against what was then reported.\n" +
			"Give files as for build, or name a configured report with --report.",
		Example: "  epigram backtest WHO-COVID-19-global-data.csv --regions EU --weeks 52\n" +
			"  epigram backtest --report europe --by region",
		RunE: func(cmd *cobra.Command, args []string) error {
			if f.weeks < 1 {
				return setting.Bad("--weeks", "%d is too few; give 1 or more", f.weeks)
			}
			for _, by := range f.by {
				if err := setting.OneOf("--by", by, "week", "region"); err != nil {
					return err
				}
			}
			if f.report != "" {
				return f.ofReport(cmd, args)
			}
			cfg, err := f.config(args)
			if err == nil {
				err = f.backtest(cmd, cfg, fileReport)
			}
			return asFlags(err)
		},
	}
	f.register(cmd)
	flags := cmd.Flags()
	flags.StringVar(&f.report, "report", "", "use the sources and regions of the configured report with this `NAME`")
	flags.IntVar(&f.weeks, "weeks", 26, "forecast from each of the last `N` weeks")
	flags.StringSliceVar(&f.by, "by", nil, "also list the scores by `week,region`")
	for _, other := range []string{"population", "regions", "set"} {
		cmd.MarkFlagsMutuallyExclusive("report", other)
	}
	return cmd
}

func (f *backtestFlags) ofReport(cmd *cobra.Command, args []string) error {
	if len(args) > 0 {
		return setting.Bad("--report", "reads the report's own sources; leave out %s", args[0])
	}
	cfg, err := loadConfig(cmd)
	if err != nil {
		return err
	}
	if cfg.Reports[f.report] == nil {
		return setting.Bad("--report", "there is no report %q; %s", f.report, setting.Suggest(f.report, cfg.ReportNames()))
	}
	return cfg.Locate(f.backtest(cmd, cfg, f.report))
}

func (f *backtestFlags) backtest(cmd *cobra.Command, cfg *config.Config, name string) error {
	out, r := cmd.OutOrStdout(), cfg.Reports[name]
	bar := newProgress(-1)
	defer bar.finish()
	bar.step(0, "Reading")
	sources := map[string]*job.Loaded{}
	for _, source := range r.SourceNames() {
		var err error
		if sources[source], err = loadSource(cmd.Context(), cfg, source); err != nil {
			return err
		}
	}

	bar.step(1, "Forecasting")
	trials := make([]forecast.Trials, len(r.Parts))
	for i, p := range r.Parts {
		loaded := sources[p.Source]
		date := min(cmp.Or(f.date.Day, loaded.Data.Last), loaded.Data.Last)
		part, err := job.SelectPart(p, loaded, date)
		if err != nil {
			return setting.Under(fmt.Sprintf("reports.%s.parts[%d]", name, i), err)
		}
		regions := make([]*series.Repaired, len(part.Series))
		for j, region := range part.Series {
			regions[j] = new(series.Repair(region, date, r.Method.Rules()))
		}
		trials[i] = forecast.Backtest(regions, r.Method, f.weeks)
	}
	bar.finish()
	if !slices.ContainsFunc(trials, func(t forecast.Trials) bool { return len(t.Overall()) > 0 }) {
		return errors.New("there is no forecast to score: that takes 14 days of data, with counts before the last 7; give more data or a later --date")
	}

	for _, source := range r.SourceNames() {
		for _, line := range sources[source].Data.Reading {
			fmt.Fprintln(out, printable(line))
		}
		for _, line := range sources[source].Data.Warnings {
			fmt.Fprintln(out, "Warning:", printable(line))
		}
	}
	for i, p := range r.Parts {
		f.print(out, cmp.Or(p.Title, "All regions"), trials[i])
	}
	fmt.Fprint(out, "\nWIS is the weighted interval score over that of a no-change forecast: under 1 is better.\n"+
		"Log WIS is the same on log counts, so that small regions count as much as large ones.\n"+
		"The intervals should hold about 50% and 95% of the time.\n")
	return nil
}

func (f *backtestFlags) print(w io.Writer, title string, trials forecast.Trials) {
	weeks := trials.ByWeek()
	if len(weeks) == 0 {
		fmt.Fprintf(w, "\n%s: there is no forecast to score.\n", printable(title))
		return
	}
	fmt.Fprintf(w, "\n%s: forecasts made weekly from %s to %s\n", printable(title), weeks[0].Made, weeks[len(weeks)-1].Made)

	var rows []scoreRow
	if slices.Contains(f.by, "week") {
		for _, s := range weeks {
			rows = append(rows, scoreRow{s.Made.String(), s})
		}
	}
	if slices.Contains(f.by, "region") {
		regions := trials.ByRegion()
		for _, name := range slices.Sorted(maps.Keys(regions)) {
			for _, s := range regions[name] {
				rows = append(rows, scoreRow{printable(name), s})
			}
		}
	}
	for _, s := range trials.Overall() {
		rows = append(rows, scoreRow{"Overall", s})
	}
	printScores(w, rows)
}

type scoreRow struct {
	label string
	forecast.Score
}

func printScores(w io.Writer, rows []scoreRow) {
	width := 0
	for _, row := range rows {
		width = max(width, len([]rune(row.label)))
	}
	percent := func(v series.Value) string {
		if !v.Defined() {
			return series.Missing
		}
		return series.Of(100*v.Float()).Format(0) + "%"
	}
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', tabwriter.AlignRight)
	fmt.Fprint(table, "\tWeeks ahead\tForecasts\tWIS\tLog WIS\tMedian error\t50% held\t95% held\t\n")
	for _, row := range rows {
		fmt.Fprintf(table, "%-*s\t%d\t%s\t%s\t%s\t%s\t%s\t%s\t\n", width, row.label, row.WeeksAhead, series.Of(float64(row.Count)).Format(0),
			row.WIS.Format(3), row.LogWIS.Format(3), percent(row.Error), percent(row.Cover50), percent(row.Cover95))
	}
	_ = table.Flush()
}
