// Epigram turns daily case counts into a surveillance team's report, and delivers it.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"epigram/internal/config"
	"epigram/internal/series"
	"epigram/internal/setting"
)

// The exit codes, besides 0.
const (
	exitFailed      = 1
	exitUsage       = 2
	exitUndelivered = 3
)

// errUndelivered, wrapped in a command's error, gives exit code 3.
var errUndelivered = errors.New("built, but not delivered to everyone")

func main() { os.Exit(execute()) }

func execute() int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	// After the first signal, a second one ends the program at once.
	context.AfterFunc(ctx, stop)

	root := &cobra.Command{
		Use:           "epigram",
		Short:         "Turn daily case counts into an epidemic report, and deliver it",
		SilenceUsage:  true,
		SilenceErrors: true,
	}
	root.PersistentFlags().String("config", "config.yaml", "the configuration `FILE`")
	root.AddCommand(buildCommand(), runCommand(), regenerateCommand(), importCommand(), statusCommand(), resendCommand(), checkCommand(), backtestCommand())
	root.AddCommand(serveCommand(), initCommand(), versionCommand())
	root.Version = currentVersion()

	// Whatever fails before a command starts is the command line's fault.
	started := false
	root.PersistentPreRunE = func(cmd *cobra.Command, _ []string) error {
		err := errors.Join(cmd.ValidateRequiredFlags(), cmd.ValidateFlagGroups())
		started = err == nil
		return err
	}
	cmd, err := root.ExecuteContextC(ctx)
	switch {
	case err == nil:
		return 0
	case !started:
		fmt.Fprintf(os.Stderr, "epigram: %s (see %s --help)\n", strings.Join(strings.Fields(err.Error()), " "), cmd.CommandPath())
		return exitUsage
	}
	for line := range strings.Lines(err.Error()) {
		fmt.Fprintln(os.Stderr, "epigram:", printable(strings.TrimSpace(line)))
	}
	return exitCode(err)
}

func exitCode(err error) int {
	_, badSetting := errors.AsType[*setting.Error](err)
	_, badConfig := errors.AsType[*config.Error](err)
	switch {
	case errors.Is(err, errUndelivered):
		return exitUndelivered
	case badSetting || badConfig:
		return exitUsage
	}
	return exitFailed
}

// loadConfig reads the file that --config names.
func loadConfig(cmd *cobra.Command) (*config.Config, error) {
	return config.Load(cmd.Flag("config").Value.String())
}

// dayFlag is a flag that holds YYYY-MM-DD.
type dayFlag struct{ series.Day }

func (*dayFlag) Type() string { return "DAY" }

func (f *dayFlag) Set(text string) (err error) {
	f.Day, err = series.ParseDay(text)
	return err
}
