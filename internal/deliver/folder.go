package deliver

import (
	"context"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"epigram/internal/atomicfile"
)

// id is absolute, so that it does not depend on where the program was started.
func (f *Folder) id() string {
	path, err := filepath.Abs(string(f.Path))
	if err != nil {
		path = string(f.Path)
	}
	return "folder:" + path
}

func (f *Folder) connect(context.Context, *secrets) (drive, error) { return folderDrive(f.Path), nil }

type folderDrive string

func (d folderDrive) path(name string) string { return filepath.Join(string(d), name) }

func (d folderDrive) stat(name string) (fs.FileInfo, error)   { return os.Stat(d.path(name)) }
func (d folderDrive) open(name string) (io.ReadCloser, error) { return os.Open(d.path(name)) }
func (d folderDrive) remove(name string) error                { return os.Remove(d.path(name)) }
func (d folderDrive) replace(from, to string) error           { return os.Rename(d.path(from), d.path(to)) }

func (d folderDrive) create(name string) (newFile, error) {
	f, err := os.OpenFile(d.path(name), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o644)
	if err != nil {
		return nil, err
	}
	// Colleagues must be able to read it whatever the umask. Some drives refuse modes, harmlessly.
	_ = f.Chmod(0o644)
	return f, nil
}

func (d folderDrive) list() ([]fs.FileInfo, error) {
	entries, err := os.ReadDir(string(d))
	var infos []fs.FileInfo
	for _, e := range entries {
		// On a mounted drive each Info is a round trip, and only leftovers matter.
		if strings.HasPrefix(e.Name(), atomicfile.TempPrefix) {
			if info, err := e.Info(); err == nil {
				infos = append(infos, info)
			}
		}
	}
	return infos, err
}

// close makes the renames survive a power cut, where the system can.
func (d folderDrive) close() {
	if dir, err := os.Open(string(d)); err == nil {
		_ = dir.Sync()
		_ = dir.Close()
	}
}
