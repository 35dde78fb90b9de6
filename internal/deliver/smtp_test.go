package deliver

import (
	"context"
	"errors"
	"io"
	"net"
	"net/textproto"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"epigram/internal/deliver/smtptest"
	"epigram/internal/setting"
)

func TestA451AndA550AmongThreeRecipients(t *testing.T) {
	server := smtptest.Start(t, smtptest.Options{})
	server.Script("gone@example.org", 550)
	server.Script("busy@example.org", 451)
	p, attempts, results := parcel(t), map[string]int{}, map[string]error{}
	for _, d := range destinations(t, settingsFor(server), Target{Mail: &Mail{To: []string{"gone@example.org", "busy@example.org", reader}}}) {
		results[d.ID()] = Retry(t.Context(), time.Millisecond, func() error {
			attempts[d.ID()]++
			return d.Send(t.Context(), p)
		})
	}
	wantPermanent(t, results["mail:gone@example.org"], "refused the recipient: 550")
	must(t, results["mail:busy@example.org"])
	must(t, results["mail:"+reader])
	for address, want := range map[string]struct{ attempts, messages int }{
		"gone@example.org": {1, 0}, "busy@example.org": {2, 1}, reader: {1, 1},
	} {
		if attempts["mail:"+address] != want.attempts || len(server.To(address)) != want.messages {
			t.Errorf("%s: %d attempts, %d messages; want %v", address, attempts["mail:"+address], len(server.To(address)), want)
		}
	}
	for _, m := range server.Messages() {
		if !m.Encrypted || m.Header.Get("To") != "<"+m.To+">" {
			t.Errorf("mail for %s: encrypted %v, To header %q", m.To, m.Encrypted, m.Header.Get("To"))
		}
	}
}

func TestEachModeWithEachLogin(t *testing.T) {
	t.Setenv(passwordEnv, password)
	for _, mode := range []TLSMode{StartTLS, ImplicitTLS, NoTLS} {
		for _, mechanism := range []string{"PLAIN", "LOGIN"} {
			t.Run(string(mode)+" "+mechanism, func(t *testing.T) {
				server := smtptest.Start(t, smtptest.Options{TLS: string(mode), Username: "u", Password: password, Mechanisms: []string{mechanism}})
				s := settingsFor(server)
				s.TLS, s.Username, s.PasswordEnv = mode, "u", passwordEnv
				must(t, mailTo(t, s).Check(t.Context()))
				must(t, mailTo(t, s).Send(t.Context(), parcel(t)))
				if got := only(t, server).Encrypted; got != (mode != NoTLS) {
					t.Errorf("encrypted: %v", got)
				}
			})
		}
	}
}

func TestNoLoginOrMailOverAnUnsafeConnection(t *testing.T) {
	t.Setenv(passwordEnv, password)
	notPEM := filepath.Join(t.TempDir(), "ca.pem")
	write(t, notPEM, "text")
	for _, c := range []struct {
		name, serverTLS, want string
		change                func(*MailServer)
	}{
		{"no STARTTLS", "none", "does not offer STARTTLS", func(*MailServer) {}},
		{"unknown authority", "starttls", "mail.ca_file", func(s *MailServer) { s.CAFile = "" }},
		{"unknown authority, implicit", "implicit", "not trusted", func(s *MailServer) { s.CAFile, s.TLS = "", ImplicitTLS }},
		{"another name", "starttls", "not localhost", func(s *MailServer) { s.Host = "localhost" }},
		{"wrong mode", "starttls", "does not speak TLS", func(s *MailServer) { s.TLS = ImplicitTLS }},
		{"bad CA file", "starttls", "holds no certificate", func(s *MailServer) { s.CAFile = setting.Path(notPEM) }},
	} {
		t.Run(c.name, func(t *testing.T) {
			server := smtptest.Start(t, smtptest.Options{TLS: c.serverTLS, Username: "u", Password: password})
			s := settingsFor(server)
			s.Username, s.PasswordEnv = "u", passwordEnv
			c.change(&s)
			wantPermanent(t, mailTo(t, s).Send(t.Context(), parcel(t)), c.want)
			if server.Logins() > 0 || len(server.Messages()) > 0 {
				t.Error("the server got a login or a message")
			}
		})
	}
}

func TestAWrongPasswordIsTriedOnceForAllRecipients(t *testing.T) {
	t.Setenv(passwordEnv, password)
	server := smtptest.Start(t, smtptest.Options{Username: "u", Password: "another"})
	s := settingsFor(server)
	s.Username, s.PasswordEnv = "u", passwordEnv
	for _, d := range destinations(t, s, Target{Mail: &Mail{To: []string{"a@example.org", "b@example.org", "c@example.org"}}}) {
		wantPermanent(t, d.Send(t.Context(), parcel(t)), "refused the login: 535")
	}
	if server.Logins() != 1 {
		t.Errorf("%d logins, want 1", server.Logins())
	}
}

// curt is a plain SMTP server that reads one message, calls last and hangs up.
func curt(t *testing.T, last func(*textproto.Conn)) MailServer {
	return MailServer{Host: "127.0.0.1", TLS: NoTLS, From: "reports@example.org", Port: listen(t, func(conn net.Conn) {
		c := textproto.NewConn(conn)
		for reply := "220 ready"; c.PrintfLine("%s", reply) == nil; reply = "250 ok" {
			if line, _ := c.ReadLine(); line == "DATA" {
				_ = c.PrintfLine("354 go on")
				_, _ = c.ReadDotBytes()
				last(c)
				return
			}
		}
	})}
}

func TestOnlyTheAnswerToTheMessageDecides(t *testing.T) {
	send := func(answer string) error {
		return mailTo(t, curt(t, func(c *textproto.Conn) {
			_, _ = c.W.WriteString(answer)
			_ = c.W.Flush()
		})).Send(t.Context(), parcel(t))
	}
	// The line drops before QUIT, but the mail is delivered and must not be repeated.
	must(t, send("250 queued\r\n"))
	wantPassing(t, send(""), "failed during the message", "may have arrived")
	if !Unconfirmed(send("")) || Unconfirmed(send("452 disk full\r\n")) {
		t.Error("only a message with no answer is unconfirmed")
	}
	if !Rejected(send("554 spam\r\n")) || Rejected(send("530 log in first\r\n")) {
		t.Error("a verdict on the message is a rejection, and a demand to log in is not")
	}
	wantPassing(t, send("452 disk full\r\n"), "452 disk full")
	wantPermanent(t, send("554-looks like\r\n554 spam\r\n"), "554 looks like spam")
}

func TestAStopWaitsForTheAnswerToAMessageThatIsOut(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	server := smtptest.Start(t, smtptest.Options{Kept: func(smtptest.Message) {
		cancel()
		time.Sleep(50 * time.Millisecond)
	}})
	must(t, mailTo(t, settingsFor(server)).Send(ctx, parcel(t)))
	only(t, server)
}

func TestASilentMailServerIsAPassingFault(t *testing.T) {
	t.Parallel()
	var calls atomic.Int32
	port := listen(t, func(c net.Conn) {
		calls.Add(1)
		_, _ = io.Copy(io.Discard, c)
	})
	s := MailServer{Host: "127.0.0.1", Port: port, From: "reports@example.org", Timeout: time.Second}
	for _, d := range destinations(t, s, Target{Mail: &Mail{To: []string{"a@example.org", "b@example.org", "c@example.org"}}}) {
		wantPassing(t, d.Send(t.Context(), parcel(t)), "fell silent", "mail.timeout")
	}
	if calls.Load() != mostSilences {
		t.Errorf("it was waited for %d times", calls.Load())
	}
}

func TestTheContextEndsAnUpload(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	server, p := smtptest.Start(t, smtptest.Options{}), parcel(t)
	write(t, filepath.Join(p.Dir, pdfName), noise(12e6))
	s := settingsFor(server)
	s.Timeout = time.Hour
	s.Port = relay(t, server.Port, func(sent int) bool {
		if sent > 100e3 {
			cancel()
			<-t.Context().Done()
		}
		return ctx.Err() == nil
	})
	if err := mailTo(t, s).Send(ctx, p); !errors.Is(err, context.Canceled) || Permanent(err) || len(server.Messages()) > 0 {
		t.Errorf("got %v and %d messages", err, len(server.Messages()))
	}
}

// slowConn takes its time over each write, as a slow line does once its buffers are full.
type slowConn struct {
	net.Conn
	pause time.Duration
}

func (c slowConn) Write(p []byte) (int, error) {
	time.Sleep(c.pause)
	return c.Conn.Write(p)
}

func TestASlowUploadMayOutlastTheTimeout(t *testing.T) {
	t.Parallel()
	server := smtptest.Start(t, smtptest.Options{TLS: "none"})
	conn, release, err := dial(t.Context(), server.Host, server.Port, time.Minute)
	must(t, err)
	config, err := settingsFor(server).tlsConfig()
	must(t, err)
	// 1.2 MB in writes of 4 kB, 10 ms each, take at least 3 s.
	s := &session{conn: slowConn{conn, 10 * time.Millisecond}, release: release, timeout: 2 * time.Second}
	must(t, s.greet(NoTLS, config))
	defer s.close()
	message := "Content-Type: text/plain\r\n\r\n" + strings.Repeat("0123456789\r\n", 100e3)
	must(t, s.send(t.Context(), "reports@example.org", reader, []byte(message)))
	if string(only(t, server).Raw) != message {
		t.Error("the message arrived changed")
	}
}

func TestNotify(t *testing.T) {
	server := smtptest.Start(t, smtptest.Options{})
	server.Script("gone@example.org", 550)
	err := Notify(t.Context(), settingsFor(server), []string{"gone@example.org", reader, strings.ToUpper(reader)}, "Run failed:\nłódź", "No data.")
	wantPermanent(t, err, "gone@example.org: ", "550")
	if m := only(t, server); m.Subject != "Run failed: łódź" || strings.TrimSpace(m.Text) != "No data." || m.Header.Get("Auto-Submitted") != "auto-generated" {
		t.Errorf("got %s", m.Raw)
	}
	wantPermanent(t, Notify(t.Context(), settingsFor(server), []string{"nobody"}, "", ""), "not one mail address")
}
