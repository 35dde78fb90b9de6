package main

import (
	"cmp"
	"fmt"

	"github.com/spf13/cobra"

	"epigram/internal/job"
	"epigram/internal/setting"
)

func regenerateCommand() *cobra.Command {
	var (
		o        job.RegenerateOptions
		from, to dayFlag
	)
	cmd := &cobra.Command{
		Use:   "regenerate [REPORT] --date DAY",
		Short: "Make a past report again",
		Long: "Make a past report again, or a range of them.\n\n" +
			"--data as-known uses the data and settings of the run that first made the report or,\n" +
			"if there was none, the earliest archived copy that reaches the date.\n" +
			"--data latest uses today's data and settings, cut at the date.",
		Example: "  epigram regenerate europe --date 2020-05-22 --out /tmp/may22\n" +
			"  epigram regenerate europe --date 2020-05-01 --to 2020-05-22 --data latest",
		Args: cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			o.From, o.To = from.Day, to.Day
			return regenerate(cmd, args, o)
		},
	}
	flags := cmd.Flags()
	flags.Var(&from, "date", "the report's date, or the first of a range")
	flags.Var(&to, "to", "the last date of a range")
	flags.StringVar((*string)(&o.Data), "data", string(job.AsKnown), "`WHICH` data: as-known or latest")
	flags.StringVar(&o.Out, "out", "", "the `DIR` to write into; a range gets a folder per date in it (default: the output folder)")
	flags.BoolVar(&o.Send, "send", false, "deliver it to all who have not had this very result")
	return cmd
}

func regenerate(cmd *cobra.Command, args []string, o job.RegenerateOptions) error {
	if err := o.Validate(); err != nil {
		return err
	}
	cfg, names, err := chooseReports(cmd, args)
	if err != nil {
		return err
	}
	if len(names) > 1 {
		return setting.Bad("REPORT", "is missing; name %s", setting.Or(names))
	}
	runner, err := openRunner(cfg)
	if err != nil {
		return err
	}
	defer runner.Close()

	bar := newProgress(-1)
	if o.To != 0 {
		bar.finish()
		bar = newProgress(int(o.To-o.From) + 1)
	}
	defer bar.finish()
	var undelivered error
	out := cmd.OutOrStdout()
	o.Progress = bar.follow
	o.Each = func(res *job.Result) {
		if o.To == 0 {
			bar.finish()
		}
		_ = bar.bar.Clear()
		if res.Date != 0 && o.To == 0 {
			printReport(out, res.Report)
			printPaths(out, res.Written)
		}
		switch {
		case res.Date == 0:
		case len(res.Written) == 0:
			fmt.Fprintln(out, "The same result is already in", printable(res.Dir))
		case o.To != 0:
			fmt.Fprintf(out, "Wrote %s (%d of %d)\n", printable(res.Dir), res.Date-o.From+1, o.To-o.From+1)
		}
		undelivered = cmp.Or(printDelivered(cmd, names[0], res), undelivered)
	}
	err = runner.Regenerate(cmd.Context(), names[0], o)
	return outcome(err, undelivered)
}
