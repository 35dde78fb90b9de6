package web

import (
	"crypto/sha256"
	"crypto/subtle"
	"net"
	"net/http"
	"slices"
	"strings"
	"sync"
	"time"

	"epigram/internal/config"
	"epigram/internal/setting"
)

// policy lets a page load only this server's own files, and run no script or
// style that is written into the page.
const policy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
	"form-action 'self'; base-uri 'none'; frame-ancestors 'none'"

// An address may give maxGuesses wrong passwords in each guessWindow.
const (
	maxGuesses  = 20
	guessWindow = time.Minute
)

// guard decides which requests are answered.
type guard struct {
	hosts []string
	// password is a digest, so that comparing takes the same time for any length; nil if there is none.
	password []byte

	mu      sync.Mutex
	since   time.Time
	guesses map[string]int
}

func newGuard(w config.Web) (*guard, error) {
	g := &guard{hosts: slices.Clone(w.Hosts)}
	if host := hostOf(w.Listen); host != "" && !net.ParseIP(host).IsUnspecified() {
		g.hosts = append(g.hosts, host)
	}
	secret, err := setting.ReadSecret("password", w.PasswordEnv, string(w.PasswordFile))
	if secret.Reveal() != "" {
		g.password = digest(secret.Reveal())
	}
	return g, err
}

func digest(text string) []byte {
	sum := sha256.Sum256([]byte(text))
	return sum[:]
}

// hostOf drops an address's port, if it has one.
func hostOf(address string) string {
	if host, _, err := net.SplitHostPort(address); err == nil {
		return host
	}
	return strings.Trim(address, "[]")
}

func (g *guard) wrap(next http.Handler) http.Handler {
	origins := http.NewCrossOriginProtection()
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		h := w.Header()
		h.Set("Content-Security-Policy", policy)
		h.Set("X-Content-Type-Options", "nosniff")
		h.Set("Referrer-Policy", "same-origin")
		h.Set("Cross-Origin-Resource-Policy", "same-origin")
		h.Set("Cache-Control", "private, no-cache")
		switch {
		case !g.knownHost(r):
			http.Error(w, "This server does not answer to that host name. To use the name, add it to web.hosts.", http.StatusForbidden)
		case origins.Check(r) != nil || embedded(r):
			http.Error(w, "Requests from other sites are refused.", http.StatusForbidden)
		case r.URL.Path == healthPath || g.admit(w, r):
			r.Body = http.MaxBytesReader(w, r.Body, maxBodyBytes)
			next.ServeHTTP(w, r)
		}
	})
}

// knownHost keeps out the pages of a site that points its own name at this machine.
func (g *guard) knownHost(r *http.Request) bool {
	host := strings.TrimSuffix(hostOf(r.Host), ".")
	if local, ok := r.Context().Value(http.LocalAddrContextKey).(*net.TCPAddr); ok && local.IP.Equal(net.ParseIP(host)) {
		return true
	}
	return config.Loopback(host) || slices.ContainsFunc(g.hosts, func(known string) bool { return strings.EqualFold(known, host) })
}

// embedded reports whether another site's page asks for something other than to follow a link.
func embedded(r *http.Request) bool {
	site := r.Header.Get("Sec-Fetch-Site")
	return (site == "cross-site" || site == "same-site") && r.Header.Get("Sec-Fetch-Dest") != "document"
}

// admit checks the password, under any user name, and answers a request that lacks it.
func (g *guard) admit(w http.ResponseWriter, r *http.Request) bool {
	if g.password == nil {
		return true
	}
	_, given, tried := r.BasicAuth()
	right := subtle.ConstantTimeCompare(digest(given), g.password) == 1
	switch {
	case tried && g.barred(hostOf(r.RemoteAddr), right):
		w.Header().Set("Retry-After", "60")
		http.Error(w, "Too many wrong passwords. Try again in a minute.", http.StatusTooManyRequests)
	case right:
		return true
	default:
		w.Header().Set("WWW-Authenticate", `Basic realm="epigram", charset="UTF-8"`)
		http.Error(w, "This page needs the password. Any user name will do.", http.StatusUnauthorized)
	}
	return false
}

// barred counts an attempt, and reports whether its address had used up its guesses.
func (g *guard) barred(address string, right bool) bool {
	g.mu.Lock()
	defer g.mu.Unlock()
	if time.Since(g.since) > guessWindow {
		g.since, g.guesses = time.Now(), map[string]int{}
	}
	wrong := g.guesses[address]
	if !right {
		g.guesses[address]++
	}
	return wrong >= maxGuesses
}
