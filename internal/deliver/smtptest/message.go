package smtptest

import (
	"bytes"
	"encoding/base64"
	"errors"
	"io"
	"mime"
	"mime/multipart"
	"mime/quotedprintable"
	"net/mail"
	"strings"
)

// Message is an accepted mail, decoded with the standard library.
type Message struct {
	// From and To are the envelope's.
	From, To            string
	Encrypted           bool
	Raw                 []byte
	Header              mail.Header
	Subject, Text, HTML string
	// Files are the attachments by name.
	Files map[string][]byte
}

func parse(raw []byte) (Message, error) {
	parsed, err := mail.ReadMessage(bytes.NewReader(raw))
	if err != nil {
		return Message{}, err
	}
	m := Message{Raw: raw, Header: parsed.Header, Files: map[string][]byte{}}
	if m.Subject, err = new(mime.WordDecoder).DecodeHeader(m.Header.Get("Subject")); err == nil {
		err = m.read(parsed.Header, parsed.Body)
	}
	return m, err
}

func (m *Message) read(header mail.Header, body io.Reader) error {
	kind, params, err := mime.ParseMediaType(header.Get("Content-Type"))
	if err != nil {
		return err
	}
	if strings.HasPrefix(kind, "multipart/") {
		for parts := multipart.NewReader(body, params["boundary"]); err == nil; {
			var part *multipart.Part
			if part, err = parts.NextRawPart(); errors.Is(err, io.EOF) {
				return nil
			} else if err == nil {
				err = m.read(mail.Header(part.Header), part)
			}
		}
		return err
	}
	switch header.Get("Content-Transfer-Encoding") {
	case "base64":
		body = base64.NewDecoder(base64.StdEncoding, body)
	case "quoted-printable":
		body = quotedprintable.NewReader(body)
	}
	content, err := io.ReadAll(body)
	if err != nil {
		return err
	}
	switch {
	case params["name"] != "":
		name, err := new(mime.WordDecoder).DecodeHeader(params["name"])
		m.Files[name] = content
		return err
	case kind == "text/html":
		m.HTML = string(content)
	default:
		m.Text = strings.ReplaceAll(string(content), "\r\n", "\n")
	}
	return nil
}
