package deliver

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"net/mail"
	"net/textproto"
	"os"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"
	"unicode"

	"epigram/internal/setting"

	"github.com/wneessen/go-mail/smtp"
	"golang.org/x/oauth2"
)

const (
	// refusalMemory is how long a server is left alone that refused the login, or was
	// silent mostSilences times in a row. Otherwise a long list of recipients would
	// lock the account, or use up the run in waiting.
	refusalMemory = time.Minute
	mostSilences  = 2
	// The steps in which the server judges the address or the message itself.
	stepRecipient = "the recipient"
	stepMessage   = "the message"
	// loginRequired is the reply of RFC 4954, section 6. It may come at any step.
	loginRequired = 530
	// stopGrace is how long a run that is told to stop still waits for the answer
	// to a message that is already out.
	stopGrace = 5 * time.Second
	// finalPatience times the timeout is the wait for that answer: 10 minutes by
	// default, as in RFC 5321, section 4.5.3.2.6.
	finalPatience = 5
)

// postOffice is the mail server as all recipients of a run share it.
type postOffice struct {
	MailServer

	mu        sync.Mutex
	token     *oauth2.Token
	refusal   error
	refusedAt time.Time
	silences  int
}

// session is one connection. It drives go-mail's SMTP client itself, because
// mail.Client sets one deadline for a whole upload, ignores the context after
// dialling, and hides the causes of its errors.
type session struct {
	client  *smtp.Client
	conn    net.Conn
	timeout time.Duration
	// release stops the context from closing conn.
	release func() bool
}

func (o *postOffice) open(ctx context.Context, hidden *secrets) (*session, error) {
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.refusal != nil && time.Since(o.refusedAt) < refusalMemory {
		return nil, o.refusal
	}
	s, err := o.connect(ctx, hidden)
	if o.silences++; !silent(err) {
		o.silences = 0
	}
	if Permanent(err) || o.silences >= mostSilences {
		o.refusal, o.refusedAt = hidden.finish(ctx, err), time.Now()
	}
	return s, err
}

// silence is a step that the server did not answer in time.
type silence struct{ error }

func (silence) Timeout() bool { return true }

func silent(err error) bool {
	var fault interface{ Timeout() bool }
	return errors.As(err, &fault) && fault.Timeout()
}

func (o *postOffice) connect(ctx context.Context, hidden *secrets) (*session, error) {
	config, err := o.tlsConfig()
	if err != nil {
		return nil, err
	}
	secret, err := o.secret(ctx, hidden)
	if err != nil {
		return nil, err
	}
	s := &session{timeout: cmp.Or(o.Timeout, defaultGreetingTimeout)}
	if s.conn, s.release, err = dial(ctx, o.Host, o.port(), s.timeout); err != nil {
		return nil, err
	}
	if err = s.greet(o.mode(), config); err == nil && secret != "" {
		err = o.logIn(s, secret, hidden)
	}
	if err != nil {
		s.release()
		_ = s.conn.Close()
		return nil, err
	}
	s.timeout = o.timeout()
	return s, nil
}

func (s MailServer) timeout() time.Duration { return cmp.Or(s.Timeout, defaultMailTimeout) }

func (s MailServer) tlsConfig() (*tls.Config, error) {
	config := &tls.Config{ServerName: s.Host, MinVersion: tls.VersionTLS12}
	if s.CAFile == "" {
		return config, nil
	}
	var err error
	if config.RootCAs, err = setting.ReadRoots("mail.ca_file", s.CAFile); err != nil {
		return nil, permanent("%v", err)
	}
	return config, nil
}

func (s *session) greet(mode TLSMode, config *tls.Config) error {
	conn := s.conn
	if mode == ImplicitTLS {
		conn = tls.Client(conn, config)
	}
	if err := s.step("the greeting", func() (err error) {
		s.client, err = smtp.NewClient(conn, config.ServerName)
		return err
	}); err != nil {
		return err
	}
	self, _ := os.Hostname()
	if err := s.step("the greeting", func() error { return s.client.Hello(cmp.Or(self, "localhost")) }); err != nil || mode != StartTLS {
		return err
	}
	if offered, _ := s.client.Extension("STARTTLS"); !offered {
		return permanent("the mail server does not offer STARTTLS, so nothing was sent; check mail.port and mail.tls")
	}
	return s.step("STARTTLS", func() error { return s.client.StartTLS(config) })
}

// step runs one exchange with a fresh deadline, and sorts its error into passing or permanent.
func (s *session) step(what string, exchange func() error) error {
	_ = s.conn.SetDeadline(time.Now().Add(s.timeout))
	err := exchange()
	if err == nil {
		return nil
	}
	if reply, ok := errors.AsType[*textproto.Error](err); ok {
		if reply.Code >= 500 {
			rejected := (what == stepRecipient || what == stepMessage) && reply.Code != loginRequired
			return permanentError{fmt.Errorf("the mail server refused %s: %d %s", what, reply.Code, reply.Msg), rejected}
		}
		return fmt.Errorf("the mail server put off %s: %d %s", what, reply.Code, reply.Msg)
	}
	if untrusted, ok := errors.AsType[*tls.CertificateVerificationError](err); ok {
		return permanent("the mail server's certificate is not trusted (%v); check mail.host, or name its authority in mail.ca_file", untrusted.Err)
	}
	if _, ok := errors.AsType[tls.RecordHeaderError](err); ok {
		return permanent("the mail server does not speak TLS on this port; check mail.port and mail.tls (587 goes with starttls, 465 with implicit)")
	}
	if errors.Is(err, os.ErrDeadlineExceeded) {
		return silence{fmt.Errorf("the mail server fell silent during %s; check mail.port and mail.tls, or raise mail.timeout from %s", what, s.timeout)}
	}
	return fmt.Errorf("the connection to the mail server failed during %s: %w", what, err)
}

// sizeLimit returns the lower of ours and the limit that the server announces.
func (s *session) sizeLimit(ours int64) int64 {
	_, announced := s.client.Extension("SIZE")
	if theirs, err := strconv.ParseInt(announced, 10, 64); err == nil && theirs > 0 {
		return min(ours, theirs)
	}
	return ours
}

// send hands over a message. The server's answer to its end alone decides whether it is delivered.
func (s *session) send(ctx context.Context, from, to string, message []byte) error {
	from, to = envelope(from), envelope(to)
	// Asking for SMTPUTF8 without need makes mail bounce at older servers further on.
	s.client.SkipSMTPUTF8(!strings.ContainsFunc(from+to, func(c rune) bool { return c > unicode.MaxASCII }))
	if err := s.step("the sender", func() error { return s.client.Mail(from) }); err != nil {
		return err
	}
	if err := s.step(stepRecipient, func() error { return s.client.Rcpt(to) }); err != nil {
		return err
	}
	unanswered := false
	err := s.step(stepMessage, func() error {
		w, err := s.client.Data()
		if err != nil {
			return err
		}
		for chunk := range slices.Chunk(message, 16<<10) {
			_ = s.conn.SetDeadline(time.Now().Add(s.timeout))
			if _, err := w.Write(chunk); err != nil {
				return err
			}
		}
		s.release()
		s.release = context.AfterFunc(ctx, func() { time.AfterFunc(stopGrace, func() { _ = s.conn.Close() }) })
		_ = s.conn.SetDeadline(time.Now().Add(finalPatience * s.timeout))
		err = w.Close()
		_, answered := errors.AsType[*textproto.Error](err)
		unanswered = err != nil && !answered
		return err
	})
	if unanswered {
		return unconfirmedError{fmt.Errorf("the mail went out unanswered, and may have arrived: %w", err)}
	}
	return err
}

// close says goodbye. Nothing that goes wrong here undoes a delivery.
func (s *session) close() {
	_ = s.conn.SetDeadline(time.Now().Add(min(s.timeout, time.Second)))
	_ = s.client.Quit()
	s.release()
	_ = s.conn.Close()
}

// bare returns a validated address without its display name.
func bare(address string) string {
	if parsed, err := mail.ParseAddress(address); err == nil {
		return parsed.Address
	}
	return address
}

func envelope(address string) string { return (&mail.Address{Address: bare(address)}).String() }
