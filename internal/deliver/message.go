package deliver

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"path"
	"slices"
	"strings"

	"epigram/internal/series"

	gomail "github.com/wneessen/go-mail"
)

// letter is a message's words.
type letter struct{ subject, text, html string }

type attachment struct {
	name string
	item
}

// encode gives the message as it goes over the wire.
func (l letter) encode(from, to, id string, files []attachment) ([]byte, error) {
	m := gomail.NewMsg(gomail.WithNoDefaultUserAgent())
	if err := m.From(from); err != nil {
		return nil, permanentError{error: err}
	}
	if err := m.To(to); err != nil {
		return nil, permanentError{error: err}
	}
	const longestSubject = 200
	// A mail program would decode text that looks like an encoded word.
	m.Subject(strings.ReplaceAll(shorten(series.OneLine(l.subject), longestSubject), "=?", "= ?"))
	sender := bare(from)
	m.SetMessageIDWithValue(id + sender[strings.LastIndex(sender, "@"):])
	// These keep out-of-office replies away: RFC 3834, and Exchange's own.
	m.SetGenHeader("Auto-Submitted", "auto-generated")
	m.SetGenHeader("X-Auto-Response-Suppress", "OOF, AutoReply")
	m.SetBodyString(gomail.TypeTextPlain, l.text)
	if l.html != "" {
		m.AddAlternativeString(gomail.TypeTextHTML, l.html)
	}
	for _, f := range files {
		// AttachFile would skip a file that it cannot find.
		content, err := f.open()
		if err == nil {
			err = m.AttachReader(f.name, content, gomail.WithFileContentType(contentType(f.name)))
			_ = content.Close()
		}
		if err != nil {
			return nil, fmt.Errorf("cannot attach %s: %w", f.name, err)
		}
	}
	var encoded bytes.Buffer
	_, err := m.WriteTo(&encoded)
	return encoded.Bytes(), err
}

// contentType does not ask the system, whose table differs from machine to machine.
func contentType(name string) gomail.ContentType {
	return map[string]gomail.ContentType{
		".pdf":  "application/pdf",
		".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
		".csv":  "text/csv; charset=utf-8",
		".json": "application/json",
		".zip":  "application/zip",
	}[path.Ext(name)]
}

// fit returns the message with all files or, if that passes limit once encoded,
// with those that fit when taken in order.
func fit(files []attachment, limit int64, encode func(attached, leftOut []attachment) ([]byte, error)) ([]byte, error) {
	// try gives nil for a message that is too large.
	try := func(attached, leftOut []attachment) ([]byte, error) {
		var raw int64
		for _, f := range attached {
			raw += f.size
		}
		if raw > limit {
			return nil, nil
		}
		message, err := encode(attached, leftOut)
		if int64(len(message)) > limit {
			message = nil
		}
		return message, err
	}
	if message, err := try(files, nil); message != nil || err != nil {
		return message, err
	}
	best, err := try(nil, files)
	if err != nil {
		return nil, err
	}
	if best == nil {
		return nil, permanent("the mail is larger than %s even without attachments; raise mail.max_size_mb or the server's limit", byteSize(limit))
	}
	var attached, leftOut []attachment
	for i, f := range files {
		message, err := try(append(slices.Clone(attached), f), slices.Concat(leftOut, files[i+1:]))
		switch {
		case err != nil:
			return nil, err
		case message == nil:
			leftOut = append(leftOut, f)
		default:
			best, attached = message, append(attached, f)
		}
	}
	return best, nil
}

func byteSize(n int64) string {
	if n < 999_000 {
		return fmt.Sprintf("%d kB", (n+999)/1000)
	}
	return strings.TrimSuffix(fmt.Sprintf("%.1f", float64(n)/1e6), ".0") + " MB"
}

func digest(parts ...string) string {
	sum := sha256.Sum256([]byte(strings.Join(parts, "\x00")))
	return fmt.Sprintf("%x", sum[:12])
}
