package deliver

import (
	"bytes"
	"cmp"
	"context"
	"crypto/rand"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"
	"strings"
	"time"

	"epigram/internal/atomicfile"
)

// site is the settings of a folder, an SMB share or an SFTP server.
type site interface {
	id() string
	// connect returns a drive that lasts until ctx ends.
	connect(ctx context.Context, hidden *secrets) (drive, error)
}

// drive is the one folder that files go to. Names are those of files in it; "." is itself.
type drive interface {
	stat(name string) (fs.FileInfo, error)
	list() ([]fs.FileInfo, error)
	open(name string) (io.ReadCloser, error)
	create(name string) (newFile, error)
	// replace renames a file, over another if there is one.
	replace(from, to string) error
	remove(name string) error
	close()
}

type newFile interface {
	io.WriteCloser
	Sync() error
}

// abandonedAfter is when a temporary file of any name can no longer be another run's work in hand.
const abandonedAfter = 24 * time.Hour

// shelf is a drive as a destination.
type shelf struct {
	site  site
	drops []Drop
}

func (s *shelf) add(d Drop) { s.drops = append(s.drops, d) }

func (s *shelf) ID() string { return s.site.id() }

func (s *shelf) OnlyOnChange() bool {
	return !slices.ContainsFunc(s.drops, func(d Drop) bool { return !d.OnlyOnChange })
}

// Check also proves the right to write, with an empty temporary file.
func (s *shelf) Check(ctx context.Context) error {
	return s.visit(ctx, func(v visit) error {
		name := tempStem("") + rand.Text()
		f, err := v.create(name)
		if err != nil {
			return writeFault(err)
		}
		return errors.Join(f.Close(), v.remove(name))
	})
}

// Send puts all the files it can, whatever happens to the others.
func (s *shelf) Send(ctx context.Context, p Parcel) error {
	var (
		dated, latest []attachment
		faults        []error
	)
	for _, d := range s.drops {
		for _, format := range d.formats() {
			items, err := p.items(format)
			if err != nil {
				faults = append(faults, err)
			}
			for _, it := range items {
				dated = append(dated, attachment{expand(d.Name, p.Report) + it.ending, it})
				if d.Latest && p.Newest {
					latest = append(latest, attachment{expand("{report}-latest", p.Report) + it.ending, it})
				}
			}
		}
	}
	files := slices.Concat(dated, latest)
	return s.visit(ctx, func(v visit) error {
		v.sweep(files)
		for _, f := range files {
			if err := v.put(f); err != nil {
				faults = append(faults, fmt.Errorf("%s: %w", f.name, err))
			}
		}
		return together(faults)
	})
}

// visit is one connection to a drive.
type visit struct {
	drive
	// alive tells the watch of progress, and fails once the visit has been given up.
	alive func() error
}

func (s *shelf) visit(ctx context.Context, work func(visit) error) error {
	var (
		hidden  secrets
		timeout time.Duration
	)
	for _, d := range s.drops {
		timeout = max(timeout, d.Timeout)
	}
	return hidden.finish(ctx, watch(ctx, cmp.Or(timeout, defaultTimeout), func(ctx context.Context, alive func()) error {
		d, err := s.site.connect(ctx, &hidden)
		if err != nil {
			return err
		}
		defer d.close()
		alive()
		switch info, err := d.stat("."); {
		case errors.Is(err, fs.ErrNotExist):
			// Passing: the next run delivers, once the drive is back.
			return errors.New("the folder does not exist; mount the drive, create the folder or correct the path")
		case err != nil:
			return writeFault(err)
		case !info.IsDir():
			return permanent("the path is a file; give a folder")
		}
		return work(visit{d, func() error { alive(); return ctx.Err() }})
	}))
}

// tempStem begins the temporary names of one file, so that a later run knows its own leftovers.
func tempStem(name string) string { return atomicfile.TempPrefix + digest(name)[:8] + "-" }

// sweep removes what killed runs left behind. It may fail: some drop boxes cannot be listed.
func (v visit) sweep(files []attachment) {
	entries, _ := v.list()
	for _, e := range entries {
		if !strings.HasPrefix(e.Name(), atomicfile.TempPrefix) || e.IsDir() {
			continue
		}
		ours := slices.ContainsFunc(files, func(f attachment) bool { return strings.HasPrefix(e.Name(), tempStem(f.name)) })
		if (ours || time.Since(e.ModTime()) > abandonedAfter) && v.alive() == nil {
			_ = v.remove(e.Name())
		}
	}
}

func (v visit) put(f attachment) error {
	if err := v.alive(); err != nil || v.holds(f) {
		return err
	}
	temp := tempStem(f.name) + rand.Text()
	err := v.upload(temp, f.item)
	if err == nil {
		// A visit that was given up must not replace what a later one has put.
		err = v.alive()
	}
	if err == nil {
		// An open file can give "access denied" too, so no refusal here is permanent.
		if err = v.replace(temp, f.name); err != nil {
			err = fmt.Errorf("cannot be replaced (%w); if someone has it open, ask them to close it", reason(err))
		}
	}
	if err != nil {
		_ = v.remove(temp)
	}
	return err
}

// holds reports whether the file is there already. Then a repeated attempt
// leaves it alone, even if someone has opened it since.
func (v visit) holds(f attachment) bool {
	if info, err := v.stat(f.name); err != nil || info.Size() != f.size {
		return false
	}
	ours, theirs := sha256.New(), sha256.New()
	return v.copy(theirs, func() (io.ReadCloser, error) { return v.open(f.name) }) == nil &&
		v.copy(ours, f.open) == nil && bytes.Equal(ours.Sum(nil), theirs.Sum(nil))
}

func (v visit) upload(name string, it item) error {
	w, err := v.create(name)
	if err != nil {
		return writeFault(err)
	}
	if err = v.copy(w, it.open); err == nil {
		err = w.Sync()
	}
	if err = cmp.Or(err, w.Close()); err != nil {
		return writeFault(err)
	}
	return nil
}

// copy moves a file in pieces, each a sign of life.
func (v visit) copy(w io.Writer, open func() (io.ReadCloser, error)) error {
	r, err := open()
	if err != nil {
		return err
	}
	defer r.Close()
	piece := make([]byte, 256<<10)
	for {
		n, readErr := r.Read(piece)
		if err := v.alive(); err != nil {
			return err
		}
		if n > 0 {
			if _, err := w.Write(piece[:n]); err != nil {
				return err
			}
		}
		if errors.Is(readErr, io.EOF) {
			return nil
		} else if readErr != nil {
			return readErr
		}
	}
}

func writeFault(err error) error {
	if errors.Is(err, fs.ErrPermission) {
		return permanent("permission denied; let the account write to the folder")
	}
	return fmt.Errorf("cannot write to the folder: %w", reason(err))
}

// reason strips the temporary name, which would only puzzle, from a file system's error.
func reason(err error) error { return cmp.Or(errors.Unwrap(err), err) }
