package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"epigram/internal/job"
	"epigram/internal/web"
)

func checkCommand() *cobra.Command {
	var mailTo string
	cmd := &cobra.Command{
		Use:   "check",
		Short: "Test the configuration: sources, regions, logins, folders and the next run times",
		Long: "Test the configuration: sources, regions, logins, folders and the next run times.\n\n" +
			"It also checks the archive's files against their checksums. It delivers no report.",
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			cfg, err := loadConfig(cmd)
			if err != nil {
				return err
			}
			out := cmd.OutOrStdout()
			var failures []error
			show := func(f job.Finding) {
				verdict, text := "ok", f.Text
				if f.Err != nil {
					verdict, text = "FAILED", f.Err.Error()
					failures = append(failures, fmt.Errorf("%s: %w", f.Subject, f.Err))
				}
				fmt.Fprintf(out, "%-6s  %s\n", verdict, printable(f.Subject+": "+text))
				for _, note := range f.Notes {
					fmt.Fprintf(out, "%10s%s\n", "", printable(note))
				}
			}
			job.Check(cmd.Context(), cfg, mailTo, show)
			show(job.Finding{Subject: "web page", Text: "can be served", Err: cfg.Locate(web.Check(cfg))})
			return errors.Join(failures...)
		},
	}
	cmd.Flags().StringVar(&mailTo, "mail-to", "", "send a test mail to this `ADDRESS`")
	return cmd
}
