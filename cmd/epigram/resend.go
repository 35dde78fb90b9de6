package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"epigram/internal/job"
)

func resendCommand() *cobra.Command {
	var (
		o    job.ResendOptions
		date dayFlag
	)
	cmd := &cobra.Command{
		Use:   "resend [REPORT...]",
		Short: "Repeat the deliveries that failed",
		Long:  "Repeat the deliveries that failed, with the files that were built for them.\n\nWho has had a report gets it again only with --again.",
		Example: "  epigram resend\n" +
			"  epigram resend europe --date 2020-05-22 --to a@example.org --again",
		RunE: func(cmd *cobra.Command, args []string) error {
			o.Date = date.Day
			return eachReport(cmd, args, false, func(runner *job.Runner, name string) error {
				bar := newProgress(-1)
				o.Progress = bar.follow
				res, err := runner.Resend(cmd.Context(), name, o)
				bar.finish()
				if err == nil && len(res.Deliveries) == 0 {
					fmt.Fprintf(cmd.OutOrStdout(), "%s: no failed delivery to repeat\n", name)
				}
				return outcome(err, printDelivered(cmd, name, res))
			})
		},
	}
	cmd.Flags().Var(&date, "date", "only the report of this day")
	cmd.Flags().StringArrayVar(&o.To, "to", nil, "only this `DESTINATION`: a mail address, or a name that status shows; repeatable")
	cmd.Flags().BoolVar(&o.Again, "again", false, "send the report of --date even to those who have had it")
	return cmd
}
