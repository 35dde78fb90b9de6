package deliver

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"epigram/internal/setting"
)

// recipient is one mail address.
type recipient struct {
	office    *postOffice
	templates fs.FS
	to        string
	// wishes are the targets that list the address.
	wishes []Mail
}

func (r *recipient) ID() string { return "mail:" + strings.ToLower(bare(r.to)) }

func (r *recipient) OnlyOnChange() bool {
	return !slices.ContainsFunc(r.wishes, func(m Mail) bool { return !m.OnlyOnChange })
}

func (r *recipient) Check(ctx context.Context) error {
	words, err := parseWording(r.templates)
	if err == nil {
		// A misspelt field shows only when a template runs.
		_, err = words.write(newView(Parcel{Report: sample()}, nil, nil, 0))
	}
	if err != nil {
		return err
	}
	var hidden secrets
	s, err := r.office.open(ctx, &hidden)
	if err == nil {
		s.close()
	}
	return hidden.finish(ctx, err)
}

func (r *recipient) Send(ctx context.Context, p Parcel) error {
	words, err := parseWording(r.templates)
	if err != nil {
		return err
	}
	files, err := r.attachments(p)
	if err != nil {
		return err
	}
	// The same edition keeps its ID, so that mail programs can fold a repeat into the first copy.
	id := digest(p.Report.Name, p.Report.Date.String(), p.Edition, r.ID())
	return r.office.post(ctx, r.to, func(limit int64) ([]byte, error) {
		return fit(files, limit, func(attached, leftOut []attachment) ([]byte, error) {
			l, err := words.write(newView(p, attached, leftOut, limit))
			if err != nil {
				return nil, err
			}
			return l.encode(r.office.From, r.to, id, attached)
		})
	})
}

func (r *recipient) attachments(p Parcel) ([]attachment, error) {
	var (
		files []attachment
		seen  []string
	)
	for _, wish := range r.wishes {
		for _, format := range wish.formats() {
			if slices.Contains(seen, format) {
				continue
			}
			seen = append(seen, format)
			items, err := p.items(format)
			if err != nil {
				return nil, err
			}
			for _, it := range items {
				files = append(files, attachment{expand(wish.Name, p.Report) + it.ending, it})
			}
		}
	}
	return files, nil
}

// post sends one message, composed once the server has told its size limit.
func (o *postOffice) post(ctx context.Context, to string, compose func(limit int64) ([]byte, error)) error {
	var hidden secrets
	s, err := o.open(ctx, &hidden)
	if err != nil {
		return hidden.finish(ctx, err)
	}
	defer s.close()
	message, err := compose(s.sizeLimit(int64(cmp.Or(o.MaxSizeMB, defaultMaxSizeMB) * 1e6)))
	if err == nil {
		err = s.send(ctx, o.From, to, message)
	}
	return hidden.finish(ctx, err)
}

// Notify makes one attempt to send a plain notice to each address. A failure
// for one does not stop the others, so repeat it for one address at a time.
func Notify(ctx context.Context, server MailServer, to []string, subject, text string) error {
	if err := cmp.Or(setting.Under("mail", server.Validate()), validateAddresses("to", to)); err != nil {
		return permanent("%v", err)
	}
	office := &postOffice{MailServer: server}
	var (
		faults []error
		seen   []string
	)
	for _, address := range to {
		key := strings.ToLower(bare(address))
		if slices.Contains(seen, key) {
			continue
		}
		seen = append(seen, key)
		err := office.post(ctx, address, func(int64) ([]byte, error) {
			return letter{subject: subject, text: text}.encode(server.From, address, digest(rand.Text()), nil)
		})
		if err != nil {
			faults = append(faults, fmt.Errorf("%s: %w", key, err))
		}
	}
	return together(faults)
}

// together joins faults into one line, which is permanent only if all are.
func together(faults []error) error {
	if len(faults) == 0 {
		return nil
	}
	texts, hopeless := make([]string, len(faults)), true
	for i, fault := range faults {
		texts[i], hopeless = fault.Error(), hopeless && Permanent(fault)
	}
	err := errors.New(strings.Join(texts, "; "))
	switch {
	case hopeless:
		return permanentError{error: err}
	case slices.ContainsFunc(faults, Unconfirmed):
		return unconfirmedError{err}
	}
	return err
}
