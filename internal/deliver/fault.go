package deliver

import (
	"cmp"
	"context"
	"encoding/base64"
	"errors"
	"fmt"
	"net/url"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/cenkalti/backoff/v5"

	"epigram/internal/series"
	"epigram/internal/setting"
)

type permanentError struct {
	error
	rejected bool
}

func permanent(format string, args ...any) error {
	return permanentError{error: fmt.Errorf(format, args...)}
}

type unconfirmedError struct{ error }

// Permanent reports whether trying again is useless until someone mends the
// cause. A fault of unknown kind is taken to be passing, so no report is given up lightly.
func Permanent(err error) bool {
	_, ok := errors.AsType[permanentError](err)
	return ok
}

// Rejected reports whether a permanent fault is the mail server's verdict on this
// address or message. The others lie in the set-up: a password, a certificate, a right.
func Rejected(err error) bool {
	fault, _ := errors.AsType[permanentError](err)
	return fault.rejected
}

// Unconfirmed reports whether a whole mail went out and got no answer, so that it may have arrived.
func Unconfirmed(err error) bool {
	_, ok := errors.AsType[unconfirmedError](err)
	return ok
}

// Retry calls attempt up to four times, while it fails with a passing fault and has surely delivered nothing.
// The waits triple from firstWait, which is a second if zero.
func Retry(ctx context.Context, firstWait time.Duration, attempt func() error) error {
	waits := backoff.NewExponentialBackOff()
	waits.InitialInterval, waits.Multiplier, waits.RandomizationFactor = cmp.Or(firstWait, time.Second), 3, 0.2
	// The last fault says more than the cancellation that backoff would report.
	var last error
	_, _ = backoff.Retry(ctx, func() (struct{}, error) {
		if last = attempt(); Permanent(last) || Unconfirmed(last) {
			return struct{}{}, backoff.Permanent(last)
		}
		return struct{}{}, last
	}, backoff.WithBackOff(waits), backoff.WithMaxTries(4))
	return last
}

// secrets remembers what an attempt has read, to keep it out of the attempt's error.
type secrets struct {
	mu    sync.Mutex
	forms []setting.Secret
}

func (s *secrets) read(key, env string, file setting.Path) (string, error) {
	secret, err := setting.ReadSecret(key, env, string(file))
	if err != nil {
		return "", permanent("%v", err)
	}
	s.add(secret.Reveal())
	return secret.Reveal(), nil
}

// add remembers a secret in each form in which a server may echo it.
func (s *secrets) add(secret string) {
	if secret == "" {
		return
	}
	quoted := strconv.Quote(secret)
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, form := range []string{
		secret, quoted[1 : len(quoted)-1], url.QueryEscape(secret), base64.RawStdEncoding.EncodeToString([]byte(secret)),
	} {
		s.forms = append(s.forms, setting.NewSecret(form))
	}
}

// scrub hides the secrets in text, and long pieces of them: servers cut and wrap what they echo.
func (s *secrets) scrub(text string) string {
	const piece = 16
	s.mu.Lock()
	defer s.mu.Unlock()
	hide := make([]bool, len(text))
	for _, form := range s.forms {
		n := min(piece, len(form.Reveal()))
		for i := 0; i+n <= len(text); i++ {
			if strings.Contains(form.Reveal(), text[i:i+n]) {
				for j := range n {
					hide[i+j] = true
				}
			}
		}
	}
	var b strings.Builder
	for i := range len(text) {
		if !hide[i] {
			b.WriteByte(text[i])
		} else if i == 0 || !hide[i-1] {
			fmt.Fprint(&b, setting.Secret{})
		}
	}
	return b.String()
}

// finish makes an attempt's error fit to leave the package. It drops the chain
// of causes, which could still hold a secret.
func (s *secrets) finish(ctx context.Context, err error) error {
	if err == nil {
		return nil
	}
	const longest = 1000
	text := shorten(series.OneLine(s.scrub(err.Error())), longest)
	switch {
	case Permanent(err):
		return permanentError{errors.New(text), Rejected(err)}
	case Unconfirmed(err):
		return unconfirmedError{errors.New(text)}
	case ctx.Err() != nil:
		return fmt.Errorf("stopped before the delivery was confirmed: %w", context.Cause(ctx))
	}
	return errors.New(text)
}

func shorten(text string, most int) string {
	if runes := []rune(text); len(runes) > most {
		return string(runes[:most-1]) + "…"
	}
	return text
}
