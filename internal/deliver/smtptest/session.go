package smtptest

import (
	"encoding/base64"
	"fmt"
	"io"
	"strings"

	"github.com/emersion/go-sasl"
	"github.com/emersion/go-smtp"
)

type session struct {
	server   *Server
	conn     *smtp.Conn
	loggedIn bool
	from     string
	to       []string
}

func (s *session) Reset()        { s.from, s.to = "", nil }
func (s *session) Logout() error { return nil }

func (s *session) Mail(from string, _ *smtp.MailOptions) error {
	if s.server.options.Username != "" && !s.loggedIn {
		return smtp.ErrAuthRequired
	}
	s.from = from
	return nil
}

func (s *session) Rcpt(to string, _ *smtp.RcptOptions) error {
	s.server.mu.Lock()
	defer s.server.mu.Unlock()
	if codes := s.server.scripts[strings.ToLower(to)]; len(codes) > 0 {
		s.server.scripts[strings.ToLower(to)] = codes[1:]
		if codes[0] < 500 {
			return &smtp.SMTPError{Code: codes[0], Message: "Try again later"}
		}
		return &smtp.SMTPError{Code: codes[0], Message: "No such mailbox"}
	}
	s.to = append(s.to, to)
	return nil
}

func (s *session) Data(r io.Reader) error {
	raw, err := io.ReadAll(r)
	if err != nil {
		return err
	}
	m, err := parse(raw)
	if err != nil {
		s.server.t.Errorf("the mail server was sent a malformed message: %v", err)
		return err
	}
	_, m.Encrypted = s.conn.TLSConnectionState()
	for _, to := range s.to {
		m.From, m.To = s.from, to
		s.server.mu.Lock()
		s.server.messages = append(s.server.messages, m)
		s.server.mu.Unlock()
		if kept := s.server.options.Kept; kept != nil {
			kept(m)
		}
	}
	if s.server.options.HangUp {
		return s.conn.Conn().Close()
	}
	return nil
}

func (s *session) AuthMechanisms() []string {
	if offered := s.server.options.Mechanisms; len(offered) > 0 {
		return offered
	}
	return []string{"PLAIN", "LOGIN", "XOAUTH2"}
}

func (s *session) Auth(mechanism string) (sasl.Server, error) {
	s.server.mu.Lock()
	defer s.server.mu.Unlock()
	s.server.logins++
	return &login{session: s, mechanism: mechanism}, nil
}

type login struct {
	session         *session
	mechanism, user string
}

func (l *login) Next(response []byte) (challenge []byte, done bool, err error) {
	o, got := l.session.server.options, string(response)
	var ok bool
	switch {
	case l.mechanism == "PLAIN":
		ok = got == "\x00"+o.Username+"\x00"+o.Password
	case l.mechanism == "XOAUTH2":
		ok = got == "user="+o.Username+"\x01auth=Bearer "+o.Password+"\x01\x01"
	case response == nil:
		return []byte("Username:"), false, nil
	case l.user == "":
		l.user = got
		return []byte("Password:"), false, nil
	default:
		ok = l.user == o.Username && got == o.Password
	}
	if !ok {
		echo := fmt.Sprintf("Wrong login %s %q %s", got, got, base64.StdEncoding.EncodeToString(response))
		return nil, false, &smtp.SMTPError{Code: 535, Message: echo}
	}
	l.session.loggedIn = true
	return nil, true, nil
}
