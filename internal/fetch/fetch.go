// Package fetch gets an input from a URL or a path, whole or not at all.
package fetch

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/url"
	"os"
	"strings"
)

// Version is what a server said to tell one state of a file from another.
type Version struct{ ETag, LastModified string }

// File is what was fetched.
type File struct {
	Data    []byte
	Version Version
	// Unchanged says that the server still has the Version asked about. Data is then nil.
	Unchanged bool
}

// Get returns the content of an HTTP(S) URL or a local file. Its errors name
// the location as Display does.
func Get(ctx context.Context, location string, o Options) ([]byte, error) {
	f, err := GetIfChanged(ctx, location, o, Version{})
	return f.Data, err
}

// GetIfChanged is Get, but lets a server answer that the known version still stands.
func GetIfChanged(ctx context.Context, location string, o Options, known Version) (f File, err error) {
	switch {
	case IsURL(location):
		f, err = download(ctx, location, o, known)
	case strings.Contains(location, "://"):
		err = errors.New("only http:// and https:// addresses can be fetched; for a file, give its path")
	default:
		f.Data, err = readWithin(ctx, location, o.maxBytes())
	}
	if err != nil {
		return File{}, fmt.Errorf("%s: %w", Display(location), err)
	}
	return f, nil
}

// IsURL reports whether location is an HTTP(S) address.
func IsURL(location string) bool {
	scheme, _, ok := strings.Cut(strings.ToLower(location), "://")
	return ok && (scheme == "http" || scheme == "https")
}

// Display returns a location as it may be shown: a URL loses its login, its
// fragment and the values of its query, any of which may be a secret.
func Display(location string) string {
	scheme, _, ok := strings.Cut(location, "://")
	if !ok {
		return location
	}
	u, err := url.Parse(location)
	if err != nil {
		return scheme + "://..."
	}
	var keys []string
	for pair := range strings.SplitSeq(u.RawQuery, "&") {
		if key, _, ok := strings.Cut(pair, "="); ok {
			keys = append(keys, key+"=...")
		} else if pair != "" {
			keys = append(keys, "...")
		}
	}
	u.User, u.Fragment, u.RawQuery = nil, "", strings.Join(keys, "&")
	return u.String()
}

// readWithin gives up when ctx ends. A read from a mounted drive that has gone
// away cannot be interrupted, so it is left behind.
func readWithin(ctx context.Context, path string, limit int64) ([]byte, error) {
	var data []byte
	done := make(chan error, 1)
	go func() {
		var err error
		data, err = readFile(path, limit)
		done <- err
	}()
	select {
	case err := <-done:
		return data, err
	case <-ctx.Done():
		return nil, context.Cause(ctx)
	}
}

func readFile(path string, limit int64) ([]byte, error) {
	before, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, errors.New("there is no such file; check the path, and that its drive is mounted")
	case err != nil:
		return nil, withoutPath(err)
	case before.IsDir():
		return nil, errors.New("this is a folder; name a file in it")
	}
	f, err := os.Open(path)
	if err != nil {
		return nil, withoutPath(err)
	}
	defer f.Close()
	data, err := readAll(f, before.Size(), limit)
	if err != nil {
		return nil, withoutPath(err)
	}
	after, err := f.Stat()
	if err == nil && before.Mode().IsRegular() && (after.Size() != int64(len(data)) || !after.ModTime().Equal(before.ModTime())) {
		return nil, errors.New("it changed while it was being read; try again once it is written")
	}
	return data, err
}

func withoutPath(err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		return e.Err
	}
	return err
}

// tooLarge is the limit, in bytes, that a file passed.
type tooLarge int64

func (limit tooLarge) Error() string {
	return fmt.Sprintf("it is larger than %d MB; if that is right, raise the source's max_megabytes", limit/1e6)
}

// readAll reads up to limit bytes. size is what r is said to hold, or -1.
func readAll(r io.Reader, size, limit int64) ([]byte, error) {
	if size > limit {
		return nil, tooLarge(limit)
	}
	// Room for all at once halves the peak memory of a large file.
	data := bytes.NewBuffer(make([]byte, 0, max(size, 0)+bytes.MinRead))
	if _, err := data.ReadFrom(io.LimitReader(r, limit+1)); err != nil {
		return nil, err
	}
	if int64(data.Len()) > limit {
		return nil, tooLarge(limit)
	}
	return data.Bytes(), nil
}
