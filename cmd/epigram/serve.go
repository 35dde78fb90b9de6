package main

import (
	"context"
	"errors"
	"fmt"
	"log/slog"

	"github.com/spf13/cobra"

	"epigram/internal/config"
	"epigram/internal/job"
	"epigram/internal/web"
)

func serveCommand() *cobra.Command {
	var listen string
	cmd := &cobra.Command{
		Use:   "serve",
		Short: "Run the reports on their schedules, and serve the web page",
		Long: "Run the reports on their schedules, and serve the web page, until stopped.\n\n" +
			"An address that other machines can reach needs web.password_env or web.password_file.",
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			cfg, err := loadConfig(cmd)
			if err != nil {
				return err
			}
			if cmd.Flags().Changed("listen") {
				if err := cfg.Web.CheckListen("--listen", listen); err != nil {
					return err
				}
				cfg.Web.Listen = listen
			}
			return serve(cmd, cfg)
		},
	}
	cmd.Flags().StringVar(&listen, "listen", "", "the page's `HOST:PORT` (default: web.listen, or "+config.DefaultListen+")")
	return cmd
}

func serve(cmd *cobra.Command, cfg *config.Config) error {
	log := slog.New(slog.NewTextHandler(cmd.ErrOrStderr(), nil))
	runner, err := job.OpenForService(cmd.Context(), cfg, log)
	if err != nil {
		return err
	}
	defer runner.Close()
	server, err := web.New(cfg, runner, log, currentVersion())
	if err != nil {
		return err
	}
	listener, url, err := server.Listen()
	if err != nil {
		return err
	}
	defer listener.Close()
	scheduler, err := runner.Start()
	if err != nil {
		return err
	}
	fmt.Fprintln(cmd.OutOrStdout(), "Serving", url)

	// The scheduler and the page wind down side by side.
	ctx, stop := context.WithCancel(cmd.Context())
	stopped := make(chan error, 1)
	context.AfterFunc(ctx, func() { stopped <- scheduler.Stop() })
	err = server.Serve(ctx, listener)
	stop()
	err = errors.Join(err, <-stopped)
	log.Info("stopped")
	return err
}
