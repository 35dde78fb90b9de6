// Package smtptest runs a real SMTP server on loopback for tests.
package smtptest

import (
	"crypto/tls"
	"encoding/pem"
	"io"
	"log"
	"net"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/emersion/go-smtp"
)

// Options shape a Server. The zero value offers STARTTLS and asks for no login.
type Options struct {
	// TLS is "starttls", "implicit" or "none".
	TLS string
	// Username and Password, which is the token for XOAUTH2, make a login necessary.
	// A refusal echoes what it was sent, as careless servers do.
	Username, Password string
	// Mechanisms are those offered: PLAIN, LOGIN, XOAUTH2. None means all.
	Mechanisms []string
	// MaxSize is the announced size limit.
	MaxSize int64
	// Kept is called when a message has been kept and not yet answered.
	Kept func(Message)
	// HangUp makes the server keep each message and then drop the line, without an answer.
	HangUp bool
}

// Server is a running mail server. It stops when the test ends.
type Server struct {
	Host string
	Port int
	// CAFile holds the certificate to trust.
	CAFile string

	t        testing.TB
	options  Options
	mu       sync.Mutex
	scripts  map[string][]int
	messages []Message
	logins   int
}

// Start starts a server.
func Start(t testing.TB, o Options) *Server {
	t.Helper()
	// Package httptest has a certificate for 127.0.0.1.
	web := httptest.NewTLSServer(nil)
	web.Close()
	config := &tls.Config{Certificates: web.TLS.Certificates}
	s := &Server{Host: "127.0.0.1", CAFile: filepath.Join(t.TempDir(), "ca.pem"), t: t, options: o, scripts: map[string][]int{}}
	if err := os.WriteFile(s.CAFile, pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: web.Certificate().Raw}), 0o600); err != nil {
		t.Fatal(err)
	}
	listener, err := net.Listen("tcp", s.Host+":0")
	if err != nil {
		t.Fatal(err)
	}
	s.Port = listener.Addr().(*net.TCPAddr).Port
	server := smtp.NewServer(smtp.BackendFunc(func(c *smtp.Conn) (smtp.Session, error) { return &session{server: s, conn: c}, nil }))
	server.Domain, server.AllowInsecureAuth, server.MaxMessageBytes = "localhost", true, o.MaxSize
	server.ErrorLog = log.New(io.Discard, "", 0)
	if o.TLS == "implicit" {
		listener = tls.NewListener(listener, config)
	} else if o.TLS != "none" {
		server.TLSConfig = config
	}
	go func() { _ = server.Serve(listener) }()
	t.Cleanup(func() {
		_ = server.Close()
		_ = listener.Close()
	})
	return s
}

// Script makes the server refuse a recipient with these codes, one per attempt,
// and accept it after them. It replaces an earlier script.
func (s *Server) Script(address string, codes ...int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.scripts[strings.ToLower(address)] = codes
}

// Messages returns what has been accepted, oldest first.
func (s *Server) Messages() []Message {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.Clone(s.messages)
}

// To returns what has been accepted for one address.
func (s *Server) To(address string) []Message {
	return slices.DeleteFunc(s.Messages(), func(m Message) bool { return !strings.EqualFold(m.To, address) })
}

// Logins counts the attempts to log in.
func (s *Server) Logins() int {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.logins
}
