package job

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/jonboulle/clockwork"

	"epigram/internal/config"
	"epigram/internal/deliver/smtptest"
	"epigram/internal/series"
	"epigram/internal/store"
)

var may22 = series.Date(2020, time.May, 22)

// hands is a clock that tests set. Its timers are those of package time, which
// are fake within synctest.
type hands struct {
	clockwork.Clock
	shift atomic.Int64
}

func (h *hands) Now() time.Time { return time.Now().Add(time.Duration(h.shift.Load())) }

// set moves the hands to some hours into a day, in UTC.
func (h *hands) set(day series.Day, hours float64) {
	h.shift.Store(int64(time.Until(day.Time().Add(time.Duration(hours * float64(time.Hour))))))
}

func newHands(day series.Day, hours float64) *hands {
	h := &hands{Clock: clockwork.NewRealClock()}
	h.set(day, hours)
	return h
}

// team is a folder with a configuration, a source file and a mail server.
type team struct {
	*Runner
	t     *testing.T
	dir   string
	mail  *smtptest.Server
	hands *hands
}

// Pieces of the configuration.
const (
	oneSource = "{main: {files: [main.csv]}}"
	onePart   = "parts: [{source: main}]"
	toAnn     = onePart + ", deliver: [{mail: {to: [ann@example.org], attach: [csv]}}]"
	toThree   = onePart + ", deliver: [{mail: {to: [ann@example.org, bob@example.org, cy@example.org], attach: [csv]}}]"
	ann       = "ann@example.org"
	bob       = "bob@example.org"
	cy        = "cy@example.org"
	operator  = "ops@example.org"
)

// newTeam has one report, daily, and data through 22 May, on which day it is noon.
func newTeam(t *testing.T, report string) *team {
	return newTeamWith(t, smtptest.Start(t, smtptest.Options{}), report)
}

func newTeamWith(t *testing.T, mail *smtptest.Server, report string) *team {
	m := &team{t: t, dir: t.TempDir(), mail: mail, hands: newHands(may22, 12)}

	m.write("main.csv", table(may22, 100))
	m.configure(oneSource, report)
	t.Cleanup(func() { m.Close() })
	return m
}

func (m *team) configure(sources, report string) {
	m.t.Helper()
	security := "tls: none"
	if m.mail.CAFile != "" {
		security = fmt.Sprintf("ca_file: '%s'", m.mail.CAFile)
	}
	m.write("config.yaml", fmt.Sprintf("timezone: UTC\nsources: %s\nreports: {daily: {%s}}\n"+
		"mail: {host: %s, port: %d, %s, from: epigram@example.org, operators: [%s]}\n",
		sources, report, m.mail.Host, m.mail.Port, security, operator))
	m.reopen()
}

func (m *team) reopen() {
	m.t.Helper()
	if m.Runner != nil {
		m.Close()
	}
	m.Runner = openQuick(m.t, m.dir, m.hands)
}

// openQuick opens a Runner that draws no PDF and hardly waits between attempts.
func openQuick(t *testing.T, dir string, clock clockwork.Clock) *Runner {
	t.Helper()
	cfg, err := config.Load(filepath.Join(dir, "config.yaml"))
	noError(t, err)
	r, err := Open(cfg, Options{Clock: clock})
	noError(t, err)
	r.always, r.retryWait = []Format{CSV, JSON}, time.Millisecond
	return r
}

// table makes 30 days of counts for three regions of 100,000 people. North has
// the given number of cases a day.
func table(last series.Day, north int) string {
	var b strings.Builder
	b.WriteString("date,region,population,new_cases\n")
	for i, region := range []string{"North", "South", "West"} {
		for day := last - 29; day <= last; day++ {
			fmt.Fprintf(&b, "%s,%s,100000,%d\n", day, region, []int{north, 20, 3}[i])
		}
	}
	return b.String()
}

func (m *team) path(name string) string { return filepath.Join(m.dir, name) }

func (m *team) write(name, text string) {
	m.t.Helper()
	noError(m.t, os.WriteFile(m.path(name), []byte(text), 0o600))
}

func (m *team) read(name string) string {
	m.t.Helper()
	data, err := os.ReadFile(m.path(name))
	noError(m.t, err)
	return string(data)
}

// advance publishes a day's data, and makes it noon of that day.
func (m *team) advance(day series.Day, north int) {
	m.hands.set(day, 12)
	m.write("main.csv", table(day, north))
}

func (m *team) run() *Result {
	m.t.Helper()
	res, err := m.Run(m.t.Context(), "daily", RunOptions{})
	noError(m.t, err)
	return res
}

func (m *team) runFails(want string) {
	m.t.Helper()
	_, err := m.Run(m.t.Context(), "daily", RunOptions{})
	errorWith(m.t, err, want)
}

// regenerate returns the last date's result.
func (m *team) regenerate(o RegenerateOptions) (res *Result) {
	m.t.Helper()
	o.Each = func(r *Result) { res = r }
	noError(m.t, m.Regenerate(m.t.Context(), "daily", o))
	return res
}

// got checks how many mails an address has had, and returns them.
func (m *team) got(address string, want int) []smtptest.Message {
	m.t.Helper()
	messages := m.mail.To(address)
	if len(messages) != want {
		for _, message := range messages {
			m.t.Log(message.Subject, "\n", message.Text)
		}
		m.t.Fatalf("%s has %d mails, want %d", address, len(messages), want)
	}
	return messages
}

// folders checks what the report's output folder holds, hidden things too.
func (m *team) folders(want ...string) {
	m.t.Helper()
	got, err := fs.Glob(os.DirFS(m.path("output/daily")), "*")
	if err != nil || !slices.Equal(got, want) {
		m.t.Errorf("the output has %v, want %v (%v)", got, want, err)
	}
}

// states checks a date's record, in the order of the destinations' names.
func (m *team) states(date series.Day, want ...store.State) {
	m.t.Helper()
	deliveries, err := m.Deliveries("daily", date)
	if err != nil || !slices.EqualFunc(deliveries, want, func(d store.Delivery, s store.State) bool { return d.State == s }) {
		m.t.Errorf("the record of %s is %+v, want %v (%v)", date, deliveries, want, err)
	}
}

func noError(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func errorWith(t *testing.T, err error, part string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), part) {
		t.Fatalf("got error %v, want one with %q", err, part)
	}
}

func holds(t *testing.T, text, part string) {
	t.Helper()
	if !strings.Contains(text, part) {
		t.Errorf("no %q in %q", part, text)
	}
}
