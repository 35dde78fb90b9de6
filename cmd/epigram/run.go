package main

import (
	"errors"
	"fmt"
	"io"
	"log/slog"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"epigram/internal/config"
	"epigram/internal/job"
	"epigram/internal/store"
)

func runCommand() *cobra.Command {
	var o job.RunOptions
	cmd := &cobra.Command{
		Use:   "run [REPORT...]",
		Short: "Do the daily job once: fetch, archive, build, deliver",
		Long: "Do the daily job once, for the named reports or all: fetch, archive, build, deliver.\n\n" +
			"It is safe to run again, or twice at once: it does only what is still to do.",
		RunE: func(cmd *cobra.Command, args []string) error {
			return eachReport(cmd, args, !o.NoSend, func(runner *job.Runner, name string) error {
				bar := newProgress(-1)
				o.Progress = bar.follow
				res, err := runner.Run(cmd.Context(), name, o)
				bar.finish()
				out := cmd.OutOrStdout()
				if len(res.Written) > 0 && res.Report != nil {
					printReading(out, res.Report)
					printReport(out, res.Report)
					printPaths(out, res.Written)
				} else if res.Date != 0 {
					fmt.Fprintf(out, "%s: nothing new; the report of %s is in %s\n", name, res.Date, printable(res.Dir))
				}
				return outcome(err, printDelivered(cmd, name, res))
			})
		},
	}
	cmd.Flags().BoolVar(&o.NoSend, "no-send", false, "build the report and send nothing")
	cmd.Flags().BoolVar(&o.AcceptShorter, "accept-shorter", false, "take a source as it is, though it holds less than its last good copy")
	return cmd
}

func (p progress) follow(s job.Step) { p.step(s.Done, s.Doing) }

// chooseReports loads the configuration, and returns the named reports or all.
func chooseReports(cmd *cobra.Command, names []string) (*config.Config, []string, error) {
	cfg, err := loadConfig(cmd)
	if err != nil {
		return nil, nil, err
	}
	for _, name := range names {
		if err := job.KnownReport(cfg, name); err != nil {
			return nil, nil, err
		}
	}
	if len(names) == 0 {
		names = cfg.ReportNames()
	}
	return cfg, names, nil
}

// openRunner opens the state for a command, whose log is only for stack traces.
func openRunner(cfg *config.Config) (*job.Runner, error) {
	return job.Open(cfg, job.Options{Log: slog.New(slog.NewTextHandler(os.Stderr, nil))})
}

// eachReport does work for the named reports, or all. One that fails does not stop
// the others. In unattended work, the operators hear of a state that cannot be opened.
func eachReport(cmd *cobra.Command, names []string, unattended bool, work func(*job.Runner, string) error) error {
	cfg, names, err := chooseReports(cmd, names)
	if err != nil {
		return err
	}
	runner, err := openRunner(cfg)
	if err != nil && unattended {
		return job.CannotRun(cmd.Context(), cfg, err)
	} else if err != nil {
		return err
	}
	defer runner.Close()
	var failed, undelivered []error
	for _, name := range names {
		switch err := work(runner, name); {
		case errors.Is(err, errUndelivered):
			undelivered = append(undelivered, fmt.Errorf("%s: %w", name, err))
		case err != nil:
			failed = append(failed, fmt.Errorf("%s: %w", name, err))
		}
		if cmd.Context().Err() != nil {
			break
		}
	}
	return outcome(errors.Join(failed...), errors.Join(undelivered...))
}

// outcome reports both errors, and lets a failure decide the exit code.
func outcome(failure, undelivered error) error {
	if failure != nil && undelivered != nil {
		undelivered = errors.New(undelivered.Error())
	}
	return errors.Join(failure, undelivered)
}

// printDelivered prints a result's deliveries and warnings. It returns
// errUndelivered if someone is still without the report.
func printDelivered(cmd *cobra.Command, name string, res *job.Result) error {
	refused := false
	for _, d := range res.Deliveries {
		refused = refused || d.State == store.Refused
		if d.State.Missing() {
			printDelivery(cmd.ErrOrStderr(), d)
		} else {
			printDelivery(cmd.OutOrStdout(), d)
		}
	}
	for _, warning := range res.Warnings {
		fmt.Fprintln(cmd.ErrOrStderr(), "Warning:", printable(warning))
	}
	switch {
	case refused:
		return fmt.Errorf("%w; mend the cause, then run `epigram resend %s`", errUndelivered, name)
	case res.Undelivered() > 0:
		return fmt.Errorf("%w; the next run tries again", errUndelivered)
	}
	return nil
}

func printDelivery(w io.Writer, d store.Delivery) {
	line := fmt.Sprintf("Sent %s to %s", d.Date, d.Destination)
	if d.State != store.Sent {
		line = strings.TrimSuffix(fmt.Sprintf("Did not send %s to %s (%s): %s", d.Date, d.Destination, d.State, d.Message), ": ")
	}
	fmt.Fprintln(w, printable(line))
}
