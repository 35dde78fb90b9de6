package deliver

import (
	"archive/zip"
	"bytes"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// item is one file to deliver.
type item struct {
	// ending follows the name that the pattern gives: ".pdf", "-summary.csv".
	ending string
	size   int64
	open   func() (io.ReadCloser, error)
}

// items finds the files of one format.
func (p Parcel) items(format string) ([]item, error) {
	type source struct{ name, ending string }
	var sources []source
	switch format {
	case "png":
		return p.pictures()
	case "csv":
		for _, name := range []string{"summary.csv", "forecast.csv", "series.csv"} {
			sources = append(sources, source{name, "-" + name})
		}
	case "json":
		sources = []source{{"report.json", ".json"}}
	default:
		sources = []source{{p.Report.Name + "-" + p.Report.Date.String() + "." + format, "." + format}}
	}
	var items []item
	for _, s := range sources {
		path := filepath.Join(p.Dir, s.name)
		info, err := os.Stat(path)
		if err != nil {
			return nil, missing(format, err)
		}
		items = append(items, item{s.ending, info.Size(), func() (io.ReadCloser, error) { return os.Open(path) }})
	}
	return items, nil
}

// pictures packs the png folder, so that its many files arrive together. The
// same pictures give the same bytes.
func (p Parcel) pictures() ([]item, error) {
	dir := os.DirFS(filepath.Join(p.Dir, "png"))
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	err := fs.WalkDir(dir, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		data, err := fs.ReadFile(dir, name)
		if err != nil {
			return err
		}
		w, err := archive.CreateHeader(&zip.FileHeader{Name: name, Modified: p.Report.Date.Time()})
		if err == nil {
			_, err = w.Write(data)
		}
		return err
	})
	if err == nil {
		err = archive.Close()
	}
	if err != nil {
		return nil, missing("png", err)
	}
	open := func() (io.ReadCloser, error) { return io.NopCloser(bytes.NewReader(packed.Bytes())), nil }
	return []item{{"-png.zip", int64(packed.Len()), open}}, nil
}

func missing(format string, err error) error {
	return permanent("the report's %s output cannot be read (%v); make the report again with that format", format, err)
}
