package main

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"epigram/internal/job"
	"epigram/internal/setting"
)

func importCommand() *cobra.Command {
	var (
		o       job.ImportOptions
		knownAt string
	)
	cmd := &cobra.Command{
		Use:   "import SOURCE FILE... --known-at TIME",
		Short: "Put an old download into the archive",
		Long: "Put an old download into the archive, so that regenerate can use the data as they were known.\n\n" +
			"The files are those of one download, and are joined as the source's own files are.\n" +
			"Where the source has one file, each is a download of its own.",
		Example: "  epigram import ecdc downloads/2020-05-22.csv --known-at 2020-05-22T13:30",
		Args:    cobra.MinimumNArgs(2),
		RunE: func(cmd *cobra.Command, args []string) error {
			cfg, err := loadConfig(cmd)
			if err != nil {
				return err
			}
			if o.KnownAt, err = parseKnownAt(knownAt, cfg.Location); err != nil {
				return err
			}
			runner, err := openRunner(cfg)
			if err != nil {
				return err
			}
			defer runner.Close()
			name, files := args[0], args[1:]
			perDownload := len(files)
			if source := cfg.Sources[name]; source != nil && len(source.Files) == 1 {
				perDownload = 1
			}
			for o.Files = range slices.Chunk(files, perDownload) {
				c, added, err := runner.Import(cmd.Context(), name, o)
				if err != nil {
					return err
				}
				verb := "Imported"
				if !added {
					verb = "Already had"
				}
				fmt.Fprintf(cmd.OutOrStdout(), "%s %s: %s to %s, as known at %s\n",
					verb, printable(c.Files[0].Location), c.First, c.Last, clockTime(c.KnownAt, cfg.Location))
			}
			return nil
		},
	}
	cmd.Flags().StringVar(&knownAt, "known-at", "", "the `TIME` of the download: 2020-05-22, 2020-05-22T13:30, or with a zone as in RFC 3339")
	cmd.Flags().StringVar(&o.Population, "population", "", "the population `FILE` of that time (default: the source's own)")
	_ = cmd.MarkFlagRequired("known-at")
	return cmd
}

// parseKnownAt reads a time. One without a zone is in the configuration's.
func parseKnownAt(text string, zone *time.Location) (time.Time, error) {
	plain := strings.Replace(strings.ToUpper(strings.TrimSpace(text)), " ", "T", 1)
	plain = strings.NewReplacer(" ", "", "UTC", "Z", "GMT", "Z").Replace(plain)
	for _, clock := range []string{"T15:04:05", "T15:04", ""} {
		for _, offset := range []string{"", "Z07:00", "Z0700", "Z07"} {
			if at, err := time.ParseInLocation(time.DateOnly+clock+offset, plain, zone); err == nil {
				return at, nil
			}
		}
	}
	return time.Time{}, setting.Bad("--known-at", "%q is not a time; write 2020-05-22, 2020-05-22T13:30 or 2020-05-22T13:30:00+02:00", text)
}
