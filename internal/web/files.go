package web

import (
	"crypto/sha256"
	"encoding/hex"
	"io"
	"mime"
	"net/http"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"epigram/internal/job"
	"epigram/internal/store"
)

// openFile opens one of the files that an edition wrote, and returns its
// checksum. No other name, and no other content, can be had through it.
//
// A regeneration renames the date's folders while they are read, so the file is
// known by its checksum, in whichever of them it is just now.
func openFile(e job.Edition, name string) (*os.File, string, error) {
	i := slices.IndexFunc(e.Files, func(f store.Output) bool { return f.Name == name })
	if i < 0 {
		return nil, "", notFound("The report of %s has no such file.", e.Date.Long())
	}
	want, shelf := e.Files[i], filepath.Dir(e.Dir)
	// A pass can miss a folder that is renamed under it, which happens twice at most.
	const passes = 3
	for range passes {
		if f := openIntact(e.Dir, want); f != nil {
			return f, want.SHA256, nil
		}
		entries, _ := os.ReadDir(shelf)
		for _, entry := range entries {
			if dir := filepath.Join(shelf, entry.Name()); dir != e.Dir && strings.Contains(entry.Name(), e.Date.String()) {
				if f := openIntact(dir, want); f != nil {
					return f, want.SHA256, nil
				}
			}
		}
	}
	return nil, "", notFound("The file %s has been deleted or changed since it was made. Regenerate %s to get it back.", name, e.Date.Long())
}

// openIntact returns nil unless the folder has the file just as it was written.
func openIntact(dir string, want store.Output) *os.File {
	name := filepath.Join(dir, filepath.FromSlash(want.Name))
	if info, err := os.Stat(name); err != nil || !info.Mode().IsRegular() {
		return nil
	}
	f, err := os.Open(name)
	if err != nil {
		return nil
	}
	hash := sha256.New()
	if _, err = io.Copy(hash, f); err == nil {
		_, err = f.Seek(0, io.SeekStart)
	}
	if err != nil || hex.EncodeToString(hash.Sum(nil)) != want.SHA256 {
		f.Close()
		return nil
	}
	return f
}

func (s *Server) download(w http.ResponseWriter, r *http.Request) error {
	e, err := s.edition(r)
	if err != nil {
		return err
	}
	name := r.PathValue("file")
	f, sum, err := openFile(e.Edition, name)
	if err != nil {
		return err
	}
	defer f.Close()
	saveAs := path.Base(name)
	if !strings.Contains(saveAs, e.Date.String()) {
		saveAs = e.Report + "-" + e.Date.String() + "-" + saveAs
	}
	h := w.Header()
	h.Set("Content-Type", fileKindOf(name).contentType)
	h.Set("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": saveAs}))
	h.Set("ETag", `"`+sum+`"`)
	_ = http.NewResponseController(w).SetWriteDeadline(time.Now().Add(downloadTimeout))
	http.ServeContent(w, r, "", time.Time{}, f)
	return nil
}

// fileKind is how a file is offered. The types are fixed here, since those of
// package mime depend on the machine.
type fileKind struct{ label, contentType string }

func fileKindOf(name string) fileKind {
	switch path.Ext(name) {
	case ".pdf":
		return fileKind{"PDF", "application/pdf"}
	case ".xlsx":
		return fileKind{"Excel", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"}
	case ".csv":
		return fileKind{name, "text/csv; charset=utf-8"}
	case ".json":
		return fileKind{name, "application/json"}
	case ".png":
		return fileKind{path.Base(name), "image/png"}
	}
	return fileKind{name, "application/octet-stream"}
}

// downloads are the links to an edition's files.
type downloads struct{ Documents, Data, Pictures []link }

func downloadsOf(e edition) (d downloads) {
	for _, f := range e.Files {
		list := &d.Data
		switch path.Ext(f.Name) {
		case ".pdf", ".xlsx":
			list = &d.Documents
		case ".png":
			list = &d.Pictures
		}
		*list = append(*list, link{Text: fileKindOf(f.Name).label, URL: e.address("files/" + f.Name).String()})
	}
	return d
}
