package deliver

import (
	"io"
	"math/rand/v2"
	"net"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"epigram/internal/deliver/smtptest"
	"epigram/internal/index"
	"epigram/internal/series"
	"epigram/internal/setting"
	"epigram/report"
	"epigram/templates"
)

const (
	pdfName  = "daily-2020-05-22.pdf"
	xlsxName = "daily-2020-05-22.xlsx"
	reader   = "ana@example.org"
	// password has characters that quoting and URL encoding change.
	password    = `s3cr3t "Zq\9+/é`
	passwordEnv = "EPIGRAM_TEST_PASSWORD"
)

func region(name string, a14, rho7 float64, risk index.Risk) report.Region {
	r := report.Region{Name: name, DataThrough: report.Date(2020, 5, 22)}
	r.A14, r.Rho7, r.EPG, r.Risk = series.Of(a14), series.Of(rho7), series.Of(a14*rho7), risk
	return r
}

// parcel is a small report whose files each hold their own name.
func parcel(t *testing.T) Parcel {
	t.Helper()
	p := Parcel{Dir: t.TempDir(), Edition: "first", Newest: true, Report: &report.Report{
		Cover: report.Cover{Name: "daily", Title: "Daily report"}, Date: report.Date(2020, 5, 22),
		Method: report.DefaultMethod(), Layout: report.DefaultLayout(),
		Headline: "Northland is at high risk.",
		Messages: []report.Message{{Topic: "High risk", Tone: report.ToneBad, Text: "Cases in Northland are rising."}},
		Parts: []report.Part{{Title: "Districts", Regions: []report.Region{
			region("Northland", 1000, 1.5, index.RiskHigh), region("Łódź", 10, 0.5, index.RiskLow),
		}}},
	}}
	p.Report.Method.Counted = "cases"
	for _, name := range []string{pdfName, xlsxName, "summary.csv", "series.csv", "forecast.csv", "report.json", "png/table.png"} {
		write(t, filepath.Join(p.Dir, name), name)
	}
	return p
}

func write(t *testing.T, path, content string) {
	t.Helper()
	must(t, os.MkdirAll(filepath.Dir(path), 0o755))
	must(t, os.WriteFile(path, []byte(content), 0o644))
}

func read(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	must(t, err)
	return string(content)
}

func noise(n int) string {
	b := make([]byte, n)
	_, _ = rand.NewChaCha8([32]byte{}).Read(b)
	return string(b)
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantText(t *testing.T, text string, pieces ...string) {
	t.Helper()
	for _, piece := range pieces {
		if !strings.Contains(text, piece) {
			t.Errorf("%q is not in:\n%s", piece, text)
		}
	}
}

func wantPassing(t *testing.T, err error, pieces ...string) {
	t.Helper()
	if err == nil || Permanent(err) {
		t.Fatalf("want a passing fault, got %v", err)
	}
	wantText(t, err.Error(), pieces...)
}

func wantPermanent(t *testing.T, err error, pieces ...string) {
	t.Helper()
	if !Permanent(err) {
		t.Fatalf("want a permanent fault, got %v", err)
	}
	wantText(t, err.Error(), pieces...)
}

func settingsFor(s *smtptest.Server) MailServer {
	return MailServer{Host: s.Host, Port: s.Port, CAFile: setting.Path(s.CAFile), From: "Surveillance <reports@example.org>"}
}

func destinations(t *testing.T, server MailServer, targets ...Target) []Destination {
	t.Helper()
	all, err := Destinations(server, targets, templates.BuiltIn())
	must(t, err)
	return all
}

// mailTo is the usual reader, who wants these formats.
func mailTo(t *testing.T, server MailServer, attach ...string) Destination {
	t.Helper()
	return destinations(t, server, Target{Mail: &Mail{To: []string{reader}, Attach: attach}})[0]
}

func only(t *testing.T, s *smtptest.Server) smtptest.Message {
	t.Helper()
	got := s.Messages()
	if len(got) != 1 {
		t.Fatalf("the server has %d messages, want 1", len(got))
	}
	return got[0]
}

// listen serves each connection to a free loopback port, which it returns.
func listen(t *testing.T, serve func(net.Conn)) int {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	t.Cleanup(func() { _ = listener.Close() })
	go func() {
		for {
			conn, err := listener.Accept()
			if err != nil {
				return
			}
			go func() {
				defer conn.Close()
				serve(conn)
			}()
		}
	}()
	return listener.Addr().(*net.TCPAddr).Port
}

// relay stands in front of a port. Before passing on each piece from the client
// it asks forward, with the bytes so far, and cuts the line if that says no.
func relay(t *testing.T, port int, forward func(sent int) bool) int {
	return listen(t, func(client net.Conn) {
		server, err := net.Dial("tcp", hostPort("127.0.0.1", port))
		if err != nil {
			return
		}
		defer server.Close()
		go func() { _, _ = io.Copy(client, server) }()
		piece := make([]byte, 32<<10)
		for sent := 0; ; {
			n, err := client.Read(piece)
			if sent += n; err != nil || !forward(sent) {
				return
			}
			_, _ = server.Write(piece[:n])
		}
	})
}
