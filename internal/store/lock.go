package store

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"sync"
	"time"

	"github.com/gofrs/flock"
)

// Lock waits until no other process or goroutine holds the lock of this name.
// If it has to wait it first calls waiting, unless that is nil. The system
// frees the lock of a process that dies.
func (s *Store) Lock(ctx context.Context, name string, waiting func()) (unlock func(), err error) {
	if waiting == nil {
		waiting = func() {}
	}
	waiting = sync.OnceFunc(waiting)
	path := s.lockPath(name)
	// Who waits holds the queue, so one that unlocks and locks again, as a
	// range of dates does, cannot keep the daily run out.
	leave, err := lockFile(ctx, path+".queue", waiting)
	if err != nil {
		return nil, err
	}
	defer leave()
	return lockFile(ctx, path+".lock", waiting)
}

// Locked reports whether someone may hold the lock of this name.
func (s *Store) Locked(name string) bool {
	lock := flock.New(s.lockPath(name)+".lock", flock.SetFlag(os.O_RDONLY))
	defer lock.Close()
	free, err := lock.TryRLock()
	return !free && !errors.Is(err, fs.ErrNotExist)
}

func (s *Store) lockPath(name string) string {
	return filepath.Join(s.dir, locksName, url.QueryEscape(name))
}

// lockFile opens the file anew each time, which makes goroutines exclude each other too.
func lockFile(ctx context.Context, path string, waiting func()) (func(), error) {
	lock := flock.New(path, flock.SetPermissions(0o664))
	ok, err := lock.TryLock()
	if !ok && err == nil {
		waiting()
		_, err = lock.TryLockContext(ctx, 25*time.Millisecond)
	}
	switch {
	case err == nil:
		return func() { _ = lock.Unlock() }, nil
	case ctx.Err() != nil:
		return nil, fmt.Errorf("waiting for another run, which holds %s: %w", path, context.Cause(ctx))
	}
	return nil, fmt.Errorf("cannot take a lock: %w; check that this user may write to the state folder", err)
}
