package web

import (
	"context"
	"encoding/json"
	"fmt"
	"html"
	"io"
	"log/slog"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"epigram/internal/config"
	"epigram/internal/job"
	"epigram/internal/series"
)

var may22 = series.Date(2020, time.May, 22)

// markup is a region's name that must stay text.
const markup = `<script>x()</script> & "/../?#%`

// counts makes 30 days for four regions of 100,000 people, each with a steady
// number of cases, so that ρ7 is 1 and A14 is 14 times that number. Quiet has
// no rows for the last 20 days.
func counts(north int) string {
	var b strings.Builder
	b.WriteString("date,region,population,new_cases\n")
	for name, daily := range map[string]int{"North": north, "Évora": 5, markup: 3, "Quiet": 1} {
		for day := may22 - 29; day <= may22 && (name != "Quiet" || day <= may22-20); day++ {
			fmt.Fprintf(&b, "%s,\"%s\",100000,%d\n", day, strings.ReplaceAll(name, `"`, `""`), daily)
		}
	}
	return b.String()
}

const plain = "reports: {daily: {title: Daily fever, schedule: '30 13 * * *', parts: [{source: main}]}}\n"

// site is a running server, on loopback, with a folder of its own.
type site struct {
	*Server
	t      *testing.T
	dir    string
	url    string
	client *http.Client
}

// prepare returns a site that does not listen yet.
func prepare(t *testing.T, settings string) (*site, error) {
	t.Helper()
	s := &site{t: t, dir: t.TempDir(), client: &http.Client{Transport: &http.Transport{}}}
	t.Cleanup(s.client.CloseIdleConnections)
	s.write("main.csv", counts(100))
	s.write("config.yaml", "timezone: UTC\nsources: {main: {files: [main.csv]}}\n"+settings)
	cfg, err := config.Load(filepath.Join(s.dir, "config.yaml"))
	if err != nil {
		return nil, err
	}
	cfg.Web.Listen = "127.0.0.1:0"
	runner, err := job.Open(cfg, job.Options{})
	must(t, err)
	t.Cleanup(func() { runner.Close() })
	s.Server, err = New(cfg, runner, slog.New(slog.DiscardHandler), "test")
	return s, err
}

// start serves a site, after any changes to it, until the test ends.
func start(t *testing.T, settings string, changes ...func(*site)) *site {
	t.Helper()
	s, err := prepare(t, settings)
	must(t, err)
	for _, change := range changes {
		change(s)
	}
	listener, url, err := s.Listen()
	must(t, err)
	s.url = url
	stopped := make(chan error)
	go func() { stopped <- s.Serve(t.Context(), listener) }()
	t.Cleanup(func() {
		s.client.CloseIdleConnections()
		must(t, <-stopped)
	})
	return s
}

// run is a subtest on the same server.
func (s *site) run(name string, test func(*testing.T, *site)) {
	s.t.Run(name, func(t *testing.T) {
		own := *s
		own.t = t
		test(t, &own)
	})
}

// withReport makes the report of 22 May.
func withReport(s *site) {
	_, err := s.runner.Run(context.Background(), "daily", job.RunOptions{})
	must(s.t, err)
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func (s *site) write(name, text string) {
	must(s.t, os.WriteFile(filepath.Join(s.dir, name), []byte(text), 0o644))
}

type reply struct {
	status int
	header http.Header
	// path is where any redirects led.
	path, body string
}

// try makes a request, with headers given as name and value in turn.
func (s *site) try(method, path, body string, headers ...string) (reply, error) {
	r, err := http.NewRequest(method, s.url+path, strings.NewReader(body))
	if err != nil {
		return reply{}, err
	}
	for i := 0; i < len(headers); i += 2 {
		r.Header.Set(headers[i], headers[i+1])
	}
	r.Host = r.Header.Get("Host")
	response, err := s.client.Do(r)
	if err != nil {
		return reply{}, err
	}
	defer response.Body.Close()
	text, err := io.ReadAll(response.Body)
	return reply{response.StatusCode, response.Header, response.Request.URL.Path, string(text)}, err
}

func (s *site) expect(status int, method, path, body string, headers ...string) reply {
	s.t.Helper()
	r, err := s.try(method, path, body, headers...)
	must(s.t, err)
	if r.status != status {
		s.t.Fatalf("%s %s %q: status %d, want %d: %.600s", method, path, headers, r.status, status, textOf(r.body))
	}
	return r
}

func (s *site) get(path string) string {
	s.t.Helper()
	return s.expect(http.StatusOK, "GET", path, "").body
}

// finish waits for the task at a page's or the API's path.
func (s *site) finish(path string) (t apiTask) {
	s.t.Helper()
	for t.State != taskDone && t.State != taskFailed {
		time.Sleep(10 * time.Millisecond)
		must(s.t, json.Unmarshal([]byte(s.get("/api"+strings.TrimPrefix(path, "/api"))), &t))
	}
	return t
}

// submit posts a form, and returns its task's page once that has ended.
func (s *site) submit(path, form string) string {
	s.t.Helper()
	page := s.expect(http.StatusOK, "POST", path, form).path
	s.finish(page)
	return s.get(page)
}

var tag = regexp.MustCompile(`<[^>]*>`)

// textOf returns what a reader sees, with single spaces.
func textOf(page string) string {
	return strings.Join(strings.Fields(html.UnescapeString(tag.ReplaceAllString(page, " "))), " ")
}

func says(t *testing.T, page string, texts ...string) {
	t.Helper()
	for _, text := range texts {
		if !strings.Contains(textOf(page), text) {
			t.Errorf("%q is missing from: %.1500s", text, textOf(page))
		}
	}
}

var regionLink = regexp.MustCompile(`<a href="([^"]*/region\?[^"]*)">([^<]*)</a>`)

// regionsIn returns the names in a page's table.
func regionsIn(page string) (names []string) {
	for _, m := range regionLink.FindAllStringSubmatch(page, -1) {
		names = append(names, html.UnescapeString(m[2]))
	}
	return names
}
