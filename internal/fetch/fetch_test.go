package fetch

import (
	"compress/gzip"
	"context"
	"encoding/pem"
	"errors"
	"fmt"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"epigram/internal/setting"
)

const table = "date,region,cases\n2020-05-22,A,1\n"

// serve starts a server whose handler is told which request this is, from 1.
func serve(t *testing.T, handle func(n int32, w http.ResponseWriter, r *http.Request)) (string, *atomic.Int32) {
	var requests atomic.Int32
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { handle(requests.Add(1), w, r) }))
	t.Cleanup(server.Close)
	return server.URL, &requests
}

func wantError(t *testing.T, err error, part string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), part) {
		t.Errorf("got error %v, want one with %q", err, part)
	}
}

func TestRefusedReplies(t *testing.T) {
	for name, c := range map[string]struct {
		handle   http.HandlerFunc
		want     string
		requests int32
	}{
		"missing":   {http.NotFound, "404 Not Found; check the address", 1},
		"forbidden": {func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(403) }, "check the login", 1},
		"partial":   {func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(206); fmt.Fprint(w, table) }, "206", 1},
		"unasked":   {func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(304) }, "304", 1},
		"down":      {func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(503) }, "(tried 2 times)", 2},
		"empty":     {func(http.ResponseWriter, *http.Request) {}, "empty file", 2},
		"error page": {func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Content-Type", "text/csv")
			fmt.Fprint(w, "\ufeff\n<!DOCTYPE html><p>Back soon")
		}, "a web page, not data", 1},
		"cut short": {func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Content-Length", "1000")
			fmt.Fprint(w, table)
		}, "cut short", 2},
		"cut between chunks": {func(w http.ResponseWriter, _ *http.Request) {
			fmt.Fprint(w, table)
			w.(http.Flusher).Flush()
			panic(http.ErrAbortHandler)
		}, "cut short", 2},
		"too large once unpacked": {func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Content-Encoding", "gzip")
			z := gzip.NewWriter(w)
			_, _ = z.Write(make([]byte, 1_000_001))
			z.Close()
		}, "max_megabytes", 1},
		"long Retry-After": {func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Retry-After", "3600")
			w.WriteHeader(429)
		}, "left alone for 1h", 1},
		"loop": {func(w http.ResponseWriter, r *http.Request) { http.Redirect(w, r, "/", http.StatusFound) }, "without end", 10},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			url, requests := serve(t, func(_ int32, w http.ResponseWriter, r *http.Request) { c.handle(w, r) })
			_, err := Get(t.Context(), url, Options{Retries: new(1), MaxMegabytes: 1})
			wantError(t, err, c.want)
			if requests.Load() != c.requests {
				t.Errorf("%d requests, want %d", requests.Load(), c.requests)
			}
		})
	}
}

func TestWaitsAsAskedThenSucceeds(t *testing.T) {
	t.Parallel()
	url, _ := serve(t, func(n int32, w http.ResponseWriter, _ *http.Request) {
		if n == 1 {
			w.Header().Set("Retry-After", "1")
			w.WriteHeader(http.StatusServiceUnavailable)
			return
		}
		w.Header().Set("Content-Type", "text/html") // as careless servers do
		fmt.Fprint(w, table)
	})
	start := time.Now()
	data, err := Get(t.Context(), url, Options{})
	if string(data) != table || time.Since(start) < time.Second {
		t.Errorf("got %q, %v after %v", data, err, time.Since(start))
	}
	now := time.Date(2020, 5, 22, 12, 0, 0, 0, time.UTC)
	if wait := retryAfter("Fri, 22 May 2020 12:01:30 GMT", now); wait != 90*time.Second {
		t.Errorf("a date 90 s on gives %v", wait)
	}
}

func TestTimeoutAndCancellation(t *testing.T) {
	url, _ := serve(t, func(_ int32, w http.ResponseWriter, r *http.Request) {
		fmt.Fprint(w, table)
		w.(http.Flusher).Flush()
		<-r.Context().Done()
	})
	_, err := Get(t.Context(), url, Options{Timeout: 50 * time.Millisecond, Retries: new(0)})
	wantError(t, err, "raise the source's timeout")

	cause := errors.New("out of time")
	ctx, cancel := context.WithTimeoutCause(t.Context(), 50*time.Millisecond, cause)
	defer cancel()
	if _, err := Get(ctx, url, Options{}); !errors.Is(err, cause) {
		t.Errorf("got %v, want the context's cause", err)
	}
}

func TestConditionalRequest(t *testing.T) {
	url, _ := serve(t, func(_ int32, w http.ResponseWriter, r *http.Request) {
		if r.URL.Path == "/tagged" {
			w.Header().Set("ETag", `"v1"`)
		}
		http.ServeContent(w, r, "", time.Date(2020, 5, 22, 0, 0, 0, 0, time.UTC), strings.NewReader(table))
	})
	for _, path := range []string{"/tagged", "/dated"} {
		first, err := GetIfChanged(t.Context(), url+path, Options{}, Version{})
		if err != nil || first.Unchanged || string(first.Data) != table {
			t.Fatalf("%s: %+v, %v", path, first, err)
		}
		if again, err := GetIfChanged(t.Context(), url+path, Options{}, first.Version); err != nil || !again.Unchanged {
			t.Errorf("%s again: %+v, %v", path, again, err)
		}
	}
}

func TestSecretsReachTheirServerAlone(t *testing.T) {
	t.Setenv("TOKEN", "hunter2-header")
	options := Options{Retries: new(0), Headers: []Header{{Name: "X-Key", ValueEnv: "TOKEN"}}}
	other, reached := serve(t, func(_ int32, w http.ResponseWriter, r *http.Request) {
		if seen := fmt.Sprint(r.Header); strings.Contains(seen, "hunter2") {
			t.Errorf("another server saw %s", seen)
		}
		w.WriteHeader(http.StatusBadGateway)
	})
	own, _ := serve(t, func(_ int32, w http.ResponseWriter, r *http.Request) {
		if _, password, _ := r.BasicAuth(); r.Header.Get("X-Key") != "hunter2-header" || password != "hunter2-login" {
			t.Errorf("its own server got %v", r.Header)
		}
		if r.URL.Path == "/broken" {
			w.Header().Set("Location", "http://[?"+r.URL.RawQuery)
			w.WriteHeader(http.StatusFound)
			return
		}
		http.Redirect(w, r, other, http.StatusFound)
	})
	own = strings.Replace(own, "//", "//me:hunter2-login@", 1)
	for _, url := range []string{own + "/a?key=hunter2-query", own + "/broken?key=hunter2-query", own + "/%zz?key=hunter2-query"} {
		if _, err := Get(t.Context(), url, options); err == nil || strings.Contains(err.Error(), "hunter2") {
			t.Errorf("got error %v", err)
		}
	}
	if reached.Load() != 1 {
		t.Error("the redirect was not followed")
	}
}

func TestDisplay(t *testing.T) {
	for location, want := range map[string]string{
		"https://me:pw@example.org/a.csv?key=pw&pw#pw": "https://example.org/a.csv?key=...&...",
		"https://example.org/a.csv":                    "https://example.org/a.csv",
		"counts/what?.csv":                             "counts/what?.csv",
		"https://me:p/w@example.org/":                  "https://...",
	} {
		if got := Display(location); got != want {
			t.Errorf("Display(%q) = %q, want %q", location, got, want)
		}
	}
}

func TestCertificatesAreVerified(t *testing.T) {
	plain, _ := serve(t, func(_ int32, w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, table) })
	server := httptest.NewUnstartedServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path == "/down" {
			http.Redirect(w, r, plain, http.StatusFound)
		}
		fmt.Fprint(w, table)
	}))
	server.Config.ErrorLog = log.New(io.Discard, "", 0)
	server.StartTLS()
	defer server.Close()
	_, err := Get(t.Context(), server.URL, Options{})
	wantError(t, err, "ca_file")

	ca := filepath.Join(t.TempDir(), "ca.pem")
	if err := os.WriteFile(ca, pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: server.Certificate().Raw}), 0o600); err != nil {
		t.Fatal(err)
	}
	if data, err := Get(t.Context(), server.URL, Options{CAFile: setting.Path(ca)}); string(data) != table {
		t.Errorf("with the CA file: %q, %v", data, err)
	}
	_, err = Get(t.Context(), server.URL+"/down", Options{CAFile: setting.Path(ca)})
	wantError(t, err, "unencrypted")
}

func TestProxy(t *testing.T) {
	origin, direct := serve(t, func(int32, http.ResponseWriter, *http.Request) {})
	proxy, _ := serve(t, func(_ int32, w http.ResponseWriter, r *http.Request) { fmt.Fprint(w, r.RequestURI) })
	if data, err := Get(t.Context(), origin+"/a.csv", Options{Proxy: proxy}); string(data) != origin+"/a.csv" || direct.Load() != 0 {
		t.Errorf("got %q, %v", data, err)
	}
}

func TestLocalFiles(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "a.csv")
	if err := os.WriteFile(path, make([]byte, 1_000_001), 0o600); err != nil {
		t.Fatal(err)
	}
	if data, err := Get(t.Context(), path, Options{}); len(data) != 1_000_001 {
		t.Errorf("got %d bytes, %v", len(data), err)
	}
	for location, want := range map[string]string{
		path: "larger than 1 MB", dir: "is a folder", path + "x": "a.csvx: there is no such file", "ftp://127.0.0.1/a": "only http",
	} {
		_, err := Get(t.Context(), location, Options{MaxMegabytes: 1})
		wantError(t, err, want)
	}
}

func TestValidate(t *testing.T) {
	for want, o := range map[string]Options{
		"timeout:":                 {Timeout: -1},
		"retries:":                 {Retries: new(-1)},
		"max_megabytes:":           {MaxMegabytes: -1},
		"proxy: write":             {Proxy: "proxy:8080"},
		"proxy: holds a login":     {Proxy: "http://me:pw@proxy:8080"},
		"headers[0].name: must be": {Headers: []Header{{Name: "Key: x", Value: "x"}}},
		"exactly one":              {Headers: []Header{{Name: "Key", Value: "x", ValueEnv: "X"}}},
	} {
		wantError(t, o.Validate(), want)
	}
	if err := (Options{}).Validate(); err != nil {
		t.Error(err)
	}
}
