package table

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"
)

var errTooLarge = fmt.Errorf("it unpacks to more than %d MB, which is the limit; split it, or leave out columns", MaxUnpackedBytes>>20)

// unpack reads r, which claims to hold size bytes, within the room that is left.
func (o *opener) unpack(r io.Reader, size int64) ([]byte, error) {
	buf := bytes.NewBuffer(make([]byte, 0, min(size, o.room)+bytes.MinRead))
	n, err := buf.ReadFrom(io.LimitReader(r, o.room+1))
	if o.room -= n; o.room < 0 {
		return nil, errTooLarge
	}
	return buf.Bytes(), err
}

func damaged(name, kind string, err error) error {
	if errors.Is(err, errTooLarge) {
		return fmt.Errorf("%s: %w", name, err)
	}
	return fmt.Errorf("%s: the %s is cut short or damaged (%w); download or save it again", name, kind, err)
}

func (o *opener) gzip(name string, data []byte, depth int) ([]*Table, error) {
	r, err := gzip.NewReader(bytes.NewReader(data))
	if err != nil {
		return nil, damaged(name, "gzip file", err)
	}
	// The last four bytes give the size, but are noise in a file that was cut.
	// Where they are out of line, count first, so that a refusal takes no memory.
	const usualRatio = 50
	size := int64(binary.LittleEndian.Uint32(data[len(data)-4:]))
	if size > o.room || size > usualRatio*int64(len(data)) {
		if size, err = io.Copy(io.Discard, io.LimitReader(r, o.room+1)); size > o.room {
			err = errTooLarge
		}
		if err == nil {
			err = r.Reset(bytes.NewReader(data))
		}
	}
	if err == nil {
		data, err = o.unpack(r, size)
	}
	if err != nil {
		return nil, damaged(name, "gzip file", err)
	}
	return o.open(name, data, depth+1)
}

func (o *opener) member(f *zip.File) ([]byte, error) {
	if f.UncompressedSize64 > uint64(max(o.room, 0)) {
		return nil, errTooLarge
	}
	r, err := f.Open()
	if err != nil {
		return nil, err
	}
	defer r.Close()
	const bestRatio = 1032 // of deflate; a larger claim is false
	return o.unpack(r, int64(min(f.UncompressedSize64, f.CompressedSize64*bestRatio)))
}

func (o *opener) zip(name string, data []byte, depth int) ([]*Table, error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, damaged(name, "zip archive or workbook", err)
	}
	parts := map[string]*zip.File{}
	for _, f := range archive.File {
		parts[strings.ToLower(f.Name)] = f
	}
	switch {
	case parts["xl/workbook.xml"] != nil:
		return o.workbook(name, parts)
	case parts["mimetype"] != nil, parts["[content_types].xml"] != nil:
		return nil, fmt.Errorf("%s: this is an office document other than XLSX; save it as .xlsx or CSV", name)
	}
	var tables []*Table
	for _, f := range dataMembers(archive.File) {
		const encrypted = 1
		if f.Flags&encrypted != 0 {
			return nil, fmt.Errorf("%s: the zip archive has a password; unpack it first", name)
		}
		content, err := o.member(f)
		if err != nil {
			return nil, damaged(name, "zip archive", err)
		}
		inner, err := o.open(name+"/"+f.Name, content, depth+1)
		if err != nil {
			return nil, err
		}
		tables = append(tables, inner...)
	}
	if len(tables) == 0 {
		return nil, fmt.Errorf("%s: the zip archive holds no CSV, TSV, XLSX or JSON file", name)
	}
	return tables, nil
}

// dataMembers leaves out folders, hidden files and notes. A .txt or unknown
// file counts only where there is nothing better.
func dataMembers(files []*zip.File) []*zip.File {
	var sure, other []*zip.File
	for _, f := range files {
		base := strings.ToLower(path.Base(f.Name))
		switch {
		case f.FileInfo().IsDir(), strings.HasPrefix(base, "."), strings.HasPrefix(base, "readme"), strings.HasPrefix(f.Name, "__MACOSX"),
			base == "datapackage.json", strings.HasSuffix(base, "metadata.json"):
		case slices.Contains([]string{".csv", ".tsv", ".xlsx", ".xlsm", ".json", ".jsonl", ".ndjson", ".gz", ".zip"}, path.Ext(base)):
			sure = append(sure, f)
		default:
			other = append(other, f)
		}
	}
	if len(sure) > 0 {
		return sure
	}
	return other
}
