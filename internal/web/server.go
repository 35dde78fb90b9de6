// Package web serves the analyst's page and the routes for scripts. It shows
// reports as they were written, and leaves all work to a job.Runner.
package web

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"strings"
	"time"

	"epigram/internal/config"
	"epigram/internal/job"
	"epigram/internal/setting"
	"epigram/templates"
)

// The limits on a request.
const (
	headerTimeout   = 10 * time.Second
	readTimeout     = 20 * time.Second
	writeTimeout    = 2 * time.Minute
	downloadTimeout = 30 * time.Minute
	idleTimeout     = 2 * time.Minute
	// stopTimeout is how long answers under way may take when the server stops.
	stopTimeout = 3 * time.Second

	maxHeaderBytes = 32 << 10
	maxBodyBytes   = 16 << 10
)

// Server is the page of one configuration.
type Server struct {
	cfg     *config.Config
	runner  *job.Runner
	log     *slog.Logger
	version string

	guard   *guard
	look    *look
	library *library
	queue   *queue
	http    *http.Server
}

// New prepares a Server: it reads the password, the certificate and the templates.
func New(cfg *config.Config, runner *job.Runner, log *slog.Logger, version string) (*Server, error) {
	s := &Server{cfg: cfg, runner: runner, log: log, version: version, library: newLibrary(runner)}
	s.queue = newQueue(s.perform)
	var err error
	if s.guard, err = newGuard(cfg.Web); err != nil {
		return nil, cfg.Locate(setting.Under("web", err))
	}
	if s.look, err = newLook(templates.From(string(cfg.Templates)), cfg.Location); err != nil {
		return nil, cfg.Locate(setting.Bad("templates", "%v", err))
	}
	s.http = &http.Server{
		Handler:           s.guard.wrap(s.routes()),
		ReadHeaderTimeout: headerTimeout,
		ReadTimeout:       readTimeout,
		WriteTimeout:      writeTimeout,
		IdleTimeout:       idleTimeout,
		MaxHeaderBytes:    maxHeaderBytes,
		ErrorLog:          slog.NewLogLogger(log.Handler(), slog.LevelWarn),
	}
	if cfg.Web.CertFile != "" {
		certificate, err := tls.LoadX509KeyPair(string(cfg.Web.CertFile), string(cfg.Web.KeyFile))
		if err != nil {
			return nil, cfg.Locate(setting.Bad("web.cert_file", "%v; give a certificate and its key as PEM files", err))
		}
		s.http.TLSConfig = &tls.Config{Certificates: []tls.Certificate{certificate}}
	}
	return s, nil
}

// Check tries all that New reads.
func Check(cfg *config.Config) error {
	_, err := New(cfg, nil, slog.New(slog.DiscardHandler), "")
	return err
}

func (s *Server) routes() http.Handler {
	mux := http.NewServeMux()
	for pattern, h := range map[string]handler{
		"GET /{$}":                                   s.home,
		"GET /reports/{name}":                        s.latest,
		"GET /reports/{name}/{date}":                 s.report,
		"GET /reports/{name}/{date}/region":          s.region,
		"GET /reports/{name}/{date}/files/{file...}": s.download,
		"GET /reports/{name}/dates":                  s.dates,
		"GET /reports/{name}/runs":                   s.runs,
		"POST /reports/{name}/run":                   s.submit(runOrder),
		"POST /reports/{name}/regenerate":            s.submit(regenerateOrder),
		"POST /reports/{name}/resend":                s.submit(resendOrder),
		"GET /tasks/{id}":                            s.task,
		"GET /static/{file}":                         s.look.static,

		"GET /api/reports":                    s.apiReports,
		"GET /api/reports/{name}/{date}":      s.apiReport,
		"POST /api/reports/{name}/regenerate": s.apiRegenerate,
		"GET /api/tasks/{id}":                 s.apiTask,
		"GET " + healthPath:                   s.health,

		"GET /": func(http.ResponseWriter, *http.Request) error { return notFound("There is nothing at this address.") },
	} {
		mux.Handle(pattern, s.answer(h))
	}
	mux.Handle("GET /metrics", s.metrics())
	return mux
}

// Listen opens the configured address, and returns it with the page's URL.
func (s *Server) Listen() (net.Listener, string, error) {
	address := cmp.Or(s.cfg.Web.Listen, config.DefaultListen)
	if err := s.cfg.Web.CheckListen("web.listen", address); err != nil {
		return nil, "", err
	}
	host, port, _ := net.SplitHostPort(address)
	if strings.EqualFold(host, "localhost") {
		host = "127.0.0.1" // whatever the name resolves to
	}
	listener, err := net.Listen("tcp", net.JoinHostPort(host, port))
	if err != nil {
		return nil, "", fmt.Errorf("%w; choose another address with --listen or web.listen", err)
	}
	scheme := "https"
	if s.http.TLSConfig == nil {
		scheme = "http"
		if !config.Loopback(host) {
			s.log.Warn("the password crosses the network in the clear; set web.cert_file and web.key_file")
		}
	}
	if host == "" || net.ParseIP(host).IsUnspecified() {
		host = "localhost"
	}
	_, port, _ = net.SplitHostPort(listener.Addr().String())
	return listener, scheme + "://" + net.JoinHostPort(host, port), nil
}

// Serve answers requests and works through the queue until ctx ends. It
// returns when the task in hand has stopped.
func (s *Server) Serve(ctx context.Context, listener net.Listener) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	ended := make(chan error, 1)
	go func() {
		defer cancel()
		if s.http.TLSConfig != nil {
			ended <- s.http.ServeTLS(listener, "", "")
		} else {
			ended <- s.http.Serve(listener)
		}
	}()
	s.queue.work(ctx)

	grace, release := context.WithTimeout(context.WithoutCancel(ctx), stopTimeout)
	defer release()
	if s.http.Shutdown(grace) != nil {
		_ = s.http.Close()
	}
	if err := <-ended; !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return nil
}
