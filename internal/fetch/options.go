package fetch

import (
	"cmp"
	"fmt"
	"net/http"
	"net/url"
	"regexp"
	"strings"
	"time"

	"epigram/internal/setting"
)

// Options say how to get a source's files. What is left out takes its default.
type Options struct {
	// Headers go with every request to a file's own server.
	Headers []Header `json:"headers,omitempty"`
	// Timeout bounds one attempt, from connecting to the last byte.
	Timeout time.Duration `json:"timeout,omitempty"`
	// Retries is the number of further attempts after a passing fault.
	Retries *int `json:"retries,omitempty"`
	// MaxMegabytes bounds the size of one file.
	MaxMegabytes int `json:"max_megabytes,omitempty"`
	// Proxy overrides HTTPS_PROXY and HTTP_PROXY.
	Proxy string `json:"proxy,omitempty"`
	// CAFile holds certificates to trust besides the system's.
	CAFile setting.Path `json:"ca_file,omitempty"`
}

// Header is an HTTP header, with its value given in exactly one of three ways.
type Header struct {
	Name      string       `json:"name"`
	Value     string       `json:"value,omitempty"`
	ValueEnv  string       `json:"value_env,omitempty"`
	ValueFile setting.Path `json:"value_file,omitempty"`
}

const (
	defaultTimeout      = 5 * time.Minute
	defaultRetries      = 3
	defaultMaxMegabytes = 500
)

func (o Options) timeout() time.Duration { return cmp.Or(o.Timeout, defaultTimeout) }

func (o Options) maxBytes() int64 { return int64(cmp.Or(o.MaxMegabytes, defaultMaxMegabytes)) * 1e6 }

func (o Options) retries() int {
	if o.Retries == nil {
		return defaultRetries
	}
	return *o.Retries
}

// Validate checks the settings without reading any secret.
func (o Options) Validate() error {
	switch {
	case o.Timeout < 0:
		return setting.Bad("timeout", "must be above zero, such as 5m")
	case o.retries() < 0 || o.retries() > 10:
		return setting.Bad("retries", "must be from 0 to 10")
	case o.MaxMegabytes < 0 || o.MaxMegabytes > 1e6:
		return setting.Bad("max_megabytes", "must be from 1 to 1000000")
	}
	if o.Proxy != "" {
		u, err := url.Parse(o.Proxy)
		if err != nil || u.Host == "" || setting.OneOf("", u.Scheme, "http", "https", "socks5") != nil {
			return setting.Bad("proxy", "write it as http://host:port, https://host:port or socks5://host:port")
		}
		if u.User != nil {
			return setting.Bad("proxy", "holds a login; put a proxy that needs one in the environment variable HTTPS_PROXY instead")
		}
	}
	for i, h := range o.Headers {
		if err := h.validate(); err != nil {
			return setting.Under(fmt.Sprintf("headers[%d]", i), err)
		}
	}
	return nil
}

var headerName = regexp.MustCompile("^[A-Za-z0-9!#$%&'*+.^_`|~-]+$")

func (h Header) validate() error {
	if !headerName.MatchString(h.Name) {
		return setting.Bad("name", "must be the header's name alone, such as Authorization")
	}
	given := 0
	for _, v := range []string{h.Value, h.ValueEnv, string(h.ValueFile)} {
		if v != "" {
			given++
		}
	}
	if given != 1 {
		return setting.Bad("name", "give this header exactly one of value, value_env and value_file")
	}
	return nil
}

// header reads the headers' values, and returns the secret ones too.
func (o Options) header() (http.Header, []setting.Secret, error) {
	header := http.Header{}
	var secrets []setting.Secret
	for i, h := range o.Headers {
		key := fmt.Sprintf("headers[%d].value", i)
		secret, err := setting.ReadSecret(key, h.ValueEnv, string(h.ValueFile))
		if err != nil {
			return nil, nil, err
		}
		value := cmp.Or(secret.Reveal(), h.Value)
		if strings.ContainsAny(value, "\r\n\x00") {
			return nil, nil, setting.Bad(key, "must be a single line")
		}
		header.Add(h.Name, value)
		secrets = append(secrets, secret)
	}
	return header, secrets, nil
}
