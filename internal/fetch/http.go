package fetch

import (
	"bytes"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"os"
	"strconv"
	"strings"
	"time"

	"github.com/cenkalti/backoff/v5"

	"epigram/internal/setting"
)

// longestWait is the longest Retry-After that is waited out within a run.
const longestWait = 2 * time.Minute

func download(ctx context.Context, location string, o Options, known Version) (File, error) {
	req, err := http.NewRequestWithContext(ctx, http.MethodGet, location, nil)
	if err != nil || req.URL.Host == "" {
		return File{}, errors.New("this is not a valid address; check it for spaces and stray characters")
	}
	header, secrets, err := o.header()
	if err != nil {
		return File{}, err
	}
	req.Header = header
	for name, value := range map[string]string{"User-Agent": "epigram", "If-None-Match": known.ETag, "If-Modified-Since": known.LastModified} {
		if value != "" && header.Get(name) == "" {
			header.Set(name, value)
		}
	}
	client, err := o.client()
	if err != nil {
		return File{}, err
	}
	defer client.CloseIdleConnections()

	pace := backoff.NewExponentialBackOff()
	pace.Multiplier, pace.MaxInterval = 3, time.Minute
	for tries := 1; ; tries++ {
		f, err := attempt(client, req, o.maxBytes(), known != Version{})
		if err == nil {
			return f, nil
		}
		fault, passing := errors.AsType[*passingFault](err)
		if passing && tries <= o.retries() && fault.wait <= longestWait {
			select {
			case <-time.After(max(fault.wait, pace.NextBackOff())):
				continue
			case <-ctx.Done():
			}
		}
		if ctx.Err() != nil {
			return File{}, context.Cause(ctx)
		}
		text := err.Error()
		for _, s := range secrets {
			text = s.Scrub(text)
		}
		if tries > 1 {
			text += fmt.Sprintf(" (tried %d times)", tries)
		}
		return File{}, errors.New(text)
	}
}

func (o Options) client() (*http.Client, error) {
	transport := http.DefaultTransport.(*http.Transport).Clone()
	if o.Proxy != "" {
		transport.Proxy = func(*http.Request) (*url.URL, error) { return url.Parse(o.Proxy) }
	}
	if o.CAFile != "" {
		roots, err := setting.ReadRoots("ca_file", o.CAFile)
		if err != nil {
			return nil, err
		}
		transport.TLSClientConfig = &tls.Config{RootCAs: roots}
	}
	return &http.Client{Transport: transport, Timeout: o.timeout(), CheckRedirect: o.redirect}, nil
}

var (
	errRedirectLoop = errors.New("the server redirects without end; check the address")
	errDowngrade    = errors.New("the server redirects from https to unencrypted http; give the final address if you trust it")
)

// redirect keeps the source's headers and query from other servers.
func (o Options) redirect(req *http.Request, via []*http.Request) error {
	first := via[0].URL
	switch {
	case len(via) >= 10:
		return errRedirectLoop
	case first.Scheme == "https" && req.URL.Scheme != "https":
		return errDowngrade
	}
	req.Header.Del("Referer")
	if req.URL.Host != first.Host {
		for _, h := range o.Headers {
			req.Header.Del(h.Name)
		}
	}
	return nil
}

// passingFault is a failure that another attempt may not meet.
type passingFault struct {
	error
	wait time.Duration
}

func attempt(client *http.Client, req *http.Request, limit int64, conditional bool) (File, error) {
	resp, err := client.Do(req)
	if err != nil {
		return File{}, networkFault(err, client.Timeout)
	}
	defer resp.Body.Close()
	if resp.StatusCode == http.StatusNotModified && conditional {
		return File{Unchanged: true}, nil
	}
	if resp.StatusCode != http.StatusOK {
		return File{}, statusFault(resp)
	}
	data, err := readAll(resp.Body, resp.ContentLength, limit)
	switch {
	case err != nil:
		return File{}, networkFault(err, client.Timeout)
	case len(data) == 0:
		return File{}, &passingFault{error: errors.New("the server sent an empty file")}
	case isWebPage(data):
		return File{}, errors.New("the server sent a web page, not data; it may be an error or login page, or the address is not that of the file itself")
	}
	return File{Data: data, Version: Version{resp.Header.Get("ETag"), resp.Header.Get("Last-Modified")}}, nil
}

func networkFault(err error, timeout time.Duration) error {
	if e, ok := errors.AsType[*url.Error](err); ok {
		err = e.Err // its text holds the whole URL
	}
	_, large := errors.AsType[tooLarge](err)
	_, untrusted := errors.AsType[*tls.CertificateVerificationError](err)
	switch {
	case large, errors.Is(err, errRedirectLoop), errors.Is(err, errDowngrade):
		return err
	case strings.Contains(err.Error(), "Location header"):
		// net/http quotes it, and it may repeat the query.
		return errors.New("the server redirects to something that is not an address")
	case untrusted:
		return fmt.Errorf("%w; if your organisation signs its own certificates, set the source's ca_file", err)
	case os.IsTimeout(err):
		err = fmt.Errorf("the server took too long; if it is only slow, raise the source's timeout, now %v", timeout)
	case errors.Is(err, io.ErrUnexpectedEOF):
		err = errors.New("the reply was cut short")
	}
	return &passingFault{error: err}
}

func statusFault(resp *http.Response) error {
	code := resp.StatusCode
	err := fmt.Errorf("the server answered %d %s", code, http.StatusText(code))
	switch {
	case code == http.StatusUnauthorized, code == http.StatusForbidden:
		return fmt.Errorf("%w; check the login, or the source's headers", err)
	case code == http.StatusNotFound, code == http.StatusGone:
		return fmt.Errorf("%w; check the address", err)
	case code == http.StatusRequestTimeout, code == http.StatusTooManyRequests, code >= 500:
		wait := retryAfter(resp.Header.Get("Retry-After"), time.Now())
		if wait > longestWait {
			err = fmt.Errorf("%w, and asks to be left alone for %v", err, wait.Round(time.Second))
		}
		return &passingFault{err, wait}
	}
	return err
}

// retryAfter reads both forms of the header: seconds, and a date.
func retryAfter(value string, now time.Time) time.Duration {
	if seconds, err := strconv.ParseInt(value, 10, 32); err == nil {
		return time.Duration(seconds) * time.Second
	}
	if at, err := http.ParseTime(value); err == nil {
		return at.Sub(now)
	}
	return 0
}

// isWebPage goes by the content, because servers call CSV files text/html too.
func isWebPage(data []byte) bool {
	start := bytes.ToLower(bytes.TrimLeft(data[:min(len(data), 1024)], "\ufeff \t\r\n"))
	if !bytes.HasPrefix(start, []byte("<")) {
		return false
	}
	for _, tag := range []string{"<!doctype html", "<html", "<head", "<body", "<h1"} {
		if bytes.Contains(start, []byte(tag)) {
			return true
		}
	}
	return false
}
