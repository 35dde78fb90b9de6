package web

import (
	"context"
	"crypto/x509"
	"encoding/base64"
	"encoding/pem"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"epigram/internal/config"
	"epigram/internal/job"
)

const regenerate = "/api/reports/daily/regenerate"

// Only the decision is tested: no address but loopback is ever opened.
func TestOtherAddressesNeedAPassword(t *testing.T) {
	for address, loopback := range map[string]bool{
		"127.0.0.1:8080": true, "127.8.8.8:80": true, "[::1]:8080": true, "LocalHost:8080": true,
		":8080": false, "0.0.0.0:8080": false, "[::]:8080": false, "192.0.2.1:8080": false,
		"reports.example.org:8080": false, "127.0.0.1.example.org:8080": false,
	} {
		if err := (config.Web{}).CheckListen("listen", address); (err == nil) != loopback {
			t.Errorf("%s without a password: %v", address, err)
		}
		if err := (config.Web{PasswordEnv: "PASSWORD"}).CheckListen("listen", address); err != nil {
			t.Errorf("%s with a password: %v", address, err)
		}
	}
}

func TestBadSettingsAreRefusedWithTheirLine(t *testing.T) {
	t.Setenv("EPIGRAM_TEST_PASSWORD", "")
	for settings, want := range map[string]string{
		"{listen: ':8080'}":                     "web.listen: :8080 is open to other machines",
		"{listen: '8080'}":                      "give HOST:PORT",
		"{hosts: ['https://a.example.org']}":    "web.hosts[0]",
		"{password_env: EPIGRAM_TEST_PASSWORD}": "is not set",
		"{password_file: absent}":               "web.password_file",
		"{cert_file: main.csv}":                 "needs key_file",
		"{cert_file: main.csv, key_file: x}":    "PEM files",
	} {
		_, err := prepare(t, plain+"web: "+settings)
		if err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), "config.yaml:4:") {
			t.Errorf("%s gave %v, want %q on line 4", settings, err, want)
		}
	}
}

func login(password string) string {
	return "Basic " + base64.StdEncoding.EncodeToString([]byte("anyone:"+password))
}

func TestPasswordGuardsAllButHealth(t *testing.T) {
	const password = "correct: hörse"
	t.Setenv("EPIGRAM_TEST_PASSWORD", password)
	s := start(t, plain+"web: {password_env: EPIGRAM_TEST_PASSWORD}")
	for _, path := range []string{"/", "/api/reports", "/metrics", "/static/style.css", "/reports/daily/runs"} {
		if r := s.expect(http.StatusUnauthorized, "GET", path, ""); !strings.HasPrefix(r.header.Get("WWW-Authenticate"), "Basic ") {
			t.Errorf("%s does not ask for the password", path)
		}
		s.expect(http.StatusOK, "GET", path, "", "Authorization", login(password))
	}
	s.expect(http.StatusUnauthorized, "POST", regenerate, "date=2020-05-22")
	if body := s.get(healthPath); body != "ok\n" {
		t.Errorf("health says %q", body)
	}

	for i := range maxGuesses {
		wrong := []string{"", password[:7], password + " ", strings.ToUpper(password)}[i%4]
		s.expect(http.StatusUnauthorized, "GET", "/", "", "Authorization", login(wrong))
	}
	s.expect(http.StatusTooManyRequests, "GET", "/", "", "Authorization", login(password))
	s.guard.mu.Lock()
	s.guard.since = s.guard.since.Add(-guessWindow)
	s.guard.mu.Unlock()
	s.expect(http.StatusOK, "GET", "/", "", "Authorization", login(password))
}

func TestForeignHostsAreRefused(t *testing.T) {
	s := start(t, plain+"web: {hosts: [reports.example.org]}")
	for _, host := range []string{"localhost:8080", "127.0.0.1", "[::1]:8080", "[::1]", "Reports.Example.org:443"} {
		s.expect(http.StatusOK, "GET", "/api/reports", "", "Host", host)
	}
	for _, host := range []string{"example.org", "localhost.example.org", "reports.example.org.example.net", "192.0.2.1:8080", "0.0.0.0"} {
		s.expect(http.StatusForbidden, "GET", "/api/reports", "", "Host", host)
		s.expect(http.StatusForbidden, "GET", healthPath, "", "Host", host)
	}
}

func TestCrossSiteRequestsAreRefused(t *testing.T) {
	s := start(t, plain)
	for _, path := range []string{regenerate, "/reports/daily/regenerate", "/reports/daily/run", "/reports/daily/resend"} {
		s.expect(http.StatusForbidden, "POST", path, "", "Origin", "https://example.org")
		s.expect(http.StatusForbidden, "POST", path, "", "Origin", "null")
		s.expect(http.StatusForbidden, "POST", path, "", "Sec-Fetch-Site", "same-site", "Sec-Fetch-Dest", "document")
	}
	s.expect(http.StatusForbidden, "GET", "/api/reports", "", "Sec-Fetch-Site", "cross-site", "Sec-Fetch-Dest", "script")
	s.expect(http.StatusNotFound, "GET", regenerate+"/now?date=2020-05-22", "")
	if open := s.queue.open("daily"); len(open) > 0 {
		t.Errorf("refused requests left work: %v", open)
	}
	// A link in a mail opens the page, and the page's own forms pass.
	r := s.expect(http.StatusOK, "GET", "/", "", "Sec-Fetch-Site", "cross-site", "Sec-Fetch-Dest", "document")
	s.expect(http.StatusOK, "POST", "/reports/daily/resend", "", "Origin", s.url)
	if got := r.header.Get("Content-Security-Policy"); !strings.HasPrefix(got, "default-src 'none'") || strings.Contains(got, "unsafe") {
		t.Errorf("the policy is %q", got)
	}
}

func TestOnlyGeneratedFilesCanBeDownloaded(t *testing.T) {
	s := start(t, plain, withReport)
	const folder, files = "output/daily/2020-05-22/", "/reports/daily/2020-05-22/files/"
	written, err := os.ReadFile(filepath.Join(s.dir, folder, "summary.csv"))
	must(t, err)
	r := s.expect(http.StatusOK, "GET", files+"summary.csv", "")
	if r.body != string(written) || r.header.Get("Content-Disposition") != "attachment; filename=daily-2020-05-22-summary.csv" {
		t.Errorf("got %d bytes of %d, as %q", len(r.body), len(written), r.header.Get("Content-Disposition"))
	}

	s.write(folder+"notes.txt", "private")
	s.write(folder+"forecast.csv", "private")
	for _, name := range []string{"", "notes.txt", "forecast.csv", "..%2F..%2F..%2Fconfig.yaml", "..%5C..%5C..%5Cconfig.yaml", "summary.csv%00"} {
		s.expect(http.StatusNotFound, "GET", files+name, "")
	}
	for _, path := range []string{"/reports/..%2F/2020-05-22/files/config.yaml", "/static/layout.html", "/static/..%2Fmail%2Fbody.txt", "/config.yaml"} {
		s.expect(http.StatusNotFound, "GET", path, "")
	}
	link := filepath.Join(s.dir, folder, "summary.csv")
	must(t, os.Remove(link))
	if os.Symlink(filepath.Join(s.dir, "config.yaml"), link) == nil {
		says(t, s.expect(http.StatusNotFound, "GET", files+"summary.csv", "").body, "deleted or changed")
	}
}

func TestRequestsHaveLimits(t *testing.T) {
	s := start(t, plain, func(s *site) {
		if h := s.http; min(h.ReadHeaderTimeout, h.ReadTimeout, h.WriteTimeout, h.IdleTimeout) <= 0 {
			t.Error("a timeout is not set")
		}
	})
	s.expect(http.StatusRequestEntityTooLarge, "POST", regenerate, strings.Repeat("a", maxBodyBytes+1))
	s.expect(http.StatusRequestHeaderFieldsTooLarge, "GET", "/", "", "Cookie", strings.Repeat("a", 2*maxHeaderBytes))

	s = start(t, plain, func(s *site) { s.http.ReadHeaderTimeout, s.http.ReadTimeout = time.Millisecond, time.Millisecond })
	for _, unfinished := range []string{"GET / HTTP/1.1\r\n", "POST " + regenerate + " HTTP/1.1\r\nHost: localhost\r\nContent-Length: 99\r\n\r\n{"} {
		conn, err := net.Dial("tcp", strings.TrimPrefix(s.url, "http://"))
		must(t, err)
		must(t, conn.SetDeadline(time.Now().Add(time.Minute)))
		fmt.Fprint(conn, unfinished)
		if _, err := io.ReadAll(conn); os.IsTimeout(err) {
			t.Errorf("the server still waits for the rest of %q", unfinished)
		}
		conn.Close()
	}
}

func TestQueueIsBounded(t *testing.T) {
	begun, release := make(chan order, maxWaiting+2), make(chan struct{})
	s := start(t, plain, func(s *site) {
		s.queue.perform = func(ctx context.Context, o order, progress job.Progress) (outcome, error) {
			progress(job.Step{Doing: "Fetching main"})
			begun <- o
			select {
			case <-release:
			case <-ctx.Done():
			}
			return outcome{}, nil
		}
	})
	ask := func(status, daysAgo int) reply {
		return s.expect(status, "POST", regenerate, fmt.Sprintf("date=2020-05-%02d", 22-daysAgo))
	}
	taskOf := func(r reply) string { return strings.TrimPrefix(r.header.Get("Location"), "/api") }
	first, last := taskOf(ask(http.StatusAccepted, 0)), ""
	<-begun
	for i := range maxWaiting {
		last = taskOf(ask(http.StatusAccepted, i+1))
	}
	if r := ask(http.StatusTooManyRequests, maxWaiting+1); r.header.Get("Retry-After") == "" {
		t.Error("a full queue does not say when to try again")
	}
	if again := taskOf(ask(http.StatusAccepted, 0)); again != first {
		t.Errorf("the same order became the task %s beside %s", again, first)
	}
	says(t, s.get(first), "Fetching main")
	says(t, s.get(last), "behind 8 other tasks")
	close(release)
	if s.finish(last); len(begun) != maxWaiting {
		t.Errorf("%d waiting tasks were done, want %d", len(begun), maxWaiting)
	}
	ask(http.StatusAccepted, maxWaiting+1)
}

func TestHTTPS(t *testing.T) {
	// The test server lends its certificate, and a client that trusts it.
	lender := httptest.NewTLSServer(nil)
	lender.Close()
	certificate, file := lender.TLS.Certificates[0], filepath.Join(t.TempDir(), "both.pem")
	key, err := x509.MarshalPKCS8PrivateKey(certificate.PrivateKey)
	must(t, err)
	must(t, os.WriteFile(file, append(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: certificate.Certificate[0]}),
		pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: key})...), 0o600))
	s := start(t, plain+fmt.Sprintf("web: {cert_file: '%s', key_file: '%[1]s'}", file), func(s *site) { s.client = lender.Client() })
	if body := s.get(healthPath); body != "ok\n" || !strings.HasPrefix(s.url, "https://") {
		t.Errorf("%s says %q", s.url, body)
	}
}
