package web

import (
	"compress/gzip"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"runtime/debug"
	"strings"
)

// handler answers a request, or returns an error before it has written anything.
type handler func(http.ResponseWriter, *http.Request) error

// fault is an error with its HTTP status. Any other error is the server's own.
type fault struct {
	status int
	text   string
}

func (f *fault) Error() string { return f.text }

func notFound(format string, args ...any) error {
	return &fault{http.StatusNotFound, fmt.Sprintf(format, args...)}
}

func badRequest(format string, args ...any) error {
	return &fault{http.StatusBadRequest, fmt.Sprintf(format, args...)}
}

type errorPage struct {
	frame
	Text string
}

// answer tells a handler's error or panic as a page or, to scripts, as JSON.
func (s *Server) answer(h handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		err := s.contain(func() error { return h(w, r) })
		if err == nil {
			return
		}
		status := http.StatusInternalServerError
		if f, ok := errors.AsType[*fault](err); ok {
			status = f.status
		} else {
			s.log.Error("request failed", "path", r.URL.Path, "error", err)
		}
		text := err.Error()
		if strings.HasPrefix(r.URL.Path, "/api/") {
			err = sendJSON(w, r, status, struct {
				Error string `json:"error"`
			}{text})
		} else {
			err = s.look.show(w, r, status, "error", errorPage{s.frame(http.StatusText(status), r.PathValue("name"), ""), text})
		}
		if err != nil {
			http.Error(w, text, status)
		}
	})
}

// contain turns a panic into an error.
func (s *Server) contain(work func() error) (err error) {
	defer func() {
		if p := recover(); p != nil {
			s.log.Error("panic", "value", p, "stack", string(debug.Stack()))
			err = errors.New("a bug in epigram stopped this; the log has the details")
		}
	}()
	return work()
}

func sendJSON(w http.ResponseWriter, r *http.Request, status int, value any) error {
	body, err := json.Marshal(value)
	if err == nil {
		send(w, r, status, "application/json", append(body, '\n'))
	}
	return err
}

// send writes a whole answer, compressed if the client takes that. A client
// that has gone away is no fault.
func send(w http.ResponseWriter, r *http.Request, status int, contentType string, body []byte) {
	const worthCompressing = 4 << 10
	w.Header().Set("Content-Type", contentType)
	w.Header().Set("Vary", "Accept-Encoding")
	if len(body) < worthCompressing || !strings.Contains(r.Header.Get("Accept-Encoding"), "gzip") {
		w.WriteHeader(status)
		_, _ = w.Write(body)
		return
	}
	w.Header().Set("Content-Encoding", "gzip")
	w.WriteHeader(status)
	z, _ := gzip.NewWriterLevel(w, gzip.BestSpeed)
	_, _ = z.Write(body)
	_ = z.Close()
}
