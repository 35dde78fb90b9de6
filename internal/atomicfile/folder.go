package atomicfile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

// Fill has fill write into an empty folder, then moves what it wrote into dir,
// and returns the names at its top. A new dir appears whole. In one that exists,
// nothing changes until all files are written, and other files are left alone.
func Fill(dir string, fill func(stage string) error) ([]string, error) {
	dir = filepath.Clean(dir)
	// Staging in the nearest folder that exists keeps the rename on one drive,
	// and leaves no empty parents behind after a failure.
	near := dir
	for {
		info, err := os.Stat(near)
		if err == nil && !info.IsDir() {
			return nil, fmt.Errorf("%s is a file, not a folder", near)
		}
		if err == nil || near == filepath.Dir(near) {
			break
		}
		near = filepath.Dir(near)
	}
	stage, err := os.MkdirTemp(near, TempPrefix)
	if err != nil {
		return nil, fmt.Errorf("cannot write in %s: %w", near, errors.Unwrap(err))
	}
	defer os.RemoveAll(stage)
	_ = os.Chmod(stage, 0o755) // as for files, in Write
	if err := fill(stage); err != nil {
		return nil, err
	}
	entries, err := os.ReadDir(stage)
	if err != nil {
		return nil, err
	}
	if err := os.MkdirAll(filepath.Dir(dir), 0o755); err != nil {
		return nil, err
	}
	if err := merge(stage, dir); err != nil {
		return nil, err
	}
	SyncDir(near)
	names := make([]string, len(entries))
	for i, e := range entries {
		names[i] = e.Name()
	}
	return names, nil
}

// merge renames the folder from as to or, where that exists, moves its content there.
func merge(from, to string) error {
	if _, err := os.Stat(to); errors.Is(err, fs.ErrNotExist) {
		return os.Rename(from, to)
	}
	entries, err := os.ReadDir(from)
	if err != nil {
		return err
	}
	for _, e := range entries {
		move := os.Rename
		if e.IsDir() {
			move = merge
		}
		if err := move(filepath.Join(from, e.Name()), filepath.Join(to, e.Name())); err != nil {
			return err
		}
	}
	return nil
}
