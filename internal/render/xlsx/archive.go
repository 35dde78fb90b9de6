package xlsx

import (
	"archive/zip"
	"bytes"
	"compress/flate"
	"io"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"
)

// archive is a zip writer that sorts its files by name. excelize hands over
// streamed sheets in the order of a map, which differs from run to run.
type archive struct {
	*zip.Writer // into packed
	packed      *bytes.Buffer
	out         io.Writer
}

func newArchive(out io.Writer) excelize.ZipWriter {
	a := archive{packed: new(bytes.Buffer), out: out}
	a.Writer = zip.NewWriter(a.packed)
	var deflate *flate.Writer
	a.RegisterCompressor(zip.Deflate, func(w io.Writer) (_ io.WriteCloser, err error) {
		if deflate == nil {
			deflate, err = flate.NewWriter(w, 2)
		}
		deflate.Reset(w)
		return deflate, err
	})
	return a
}

// Close copies the files to out, still compressed.
func (a archive) Close() error {
	if err := a.Writer.Close(); err != nil {
		return err
	}
	in, err := zip.NewReader(bytes.NewReader(a.packed.Bytes()), int64(a.packed.Len()))
	if err != nil {
		return err
	}
	slices.SortFunc(in.File, func(a, b *zip.File) int { return strings.Compare(a.Name, b.Name) })
	sorted := zip.NewWriter(a.out)
	for _, f := range in.File {
		if err := sorted.Copy(f); err != nil {
			return err
		}
	}
	return sorted.Close()
}
