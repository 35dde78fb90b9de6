// Package table turns bytes into rows of text, whatever saved them: CSV in any
// usual encoding and separator, XLSX or JSON, plain or in gzip or zip. It also
// reads the numbers and dates that cells hold.
package table

import (
	"bytes"
	"errors"
	"fmt"
	"strconv"
	"strings"
)

// Limits on one file, well above real ones, so that a wrong download is
// refused before it fills the memory.
const (
	MaxFileBytes     = 256 << 20
	MaxUnpackedBytes = 512 << 20
	MaxColumns       = 20_000
)

// Table is a text file, a sheet of a workbook or a list of JSON records.
type Table struct {
	// File is the file's name; within a zip archive, "archive.zip/member.csv".
	File string
	// Sheet is empty outside a workbook.
	Sheet  string
	Hidden bool
	// Form says how the table is stored: "comma-separated UTF-8 text".
	Form string
	// Guessed says that the code page in Form was guessed from the letters.
	Guessed bool
	// Separator is 0 unless the table is text.
	Separator rune

	each func(visit func(Row) error) error
}

// Row is a row with at least one filled cell.
type Row struct {
	// Number is the row's number as an editor shows it.
	Number int
	// Cells are trimmed. The slice is reused for the next row.
	Cells []string
	// Open marks a last line of text with no line end, as a cut leaves it.
	Open bool
}

// Cell returns the text in a column, or "" where the row has no such column.
func (r Row) Cell(column int) string {
	if column < 0 || column >= len(r.Cells) {
		return ""
	}
	return r.Cells[column]
}

// Filled counts the cells that are not empty.
func (r Row) Filled() int {
	n := 0
	for _, c := range r.Cells {
		if c != "" {
			n++
		}
	}
	return n
}

// ErrStop ends Each early, with no error.
var ErrStop = errors.New("stop reading")

// Each visits the rows in order. It may be called again, also from visit.
func (t *Table) Each(visit func(Row) error) error {
	err := t.each(func(r Row) error {
		if len(r.Cells) > MaxColumns {
			return fmt.Errorf("%s: more than %d columns, which is the limit", t.At(r.Number), MaxColumns)
		}
		filled := false
		for i, c := range r.Cells {
			r.Cells[i] = trim(c)
			filled = filled || r.Cells[i] != ""
		}
		if !filled {
			return nil
		}
		return visit(r)
	})
	if errors.Is(err, ErrStop) {
		return nil
	}
	return err
}

// trim removes spaces, invisible marks, and the ="..." that keeps a cell as text in Excel.
func trim(cell string) string {
	if cell == "" || plain(cell[0]) && plain(cell[len(cell)-1]) {
		return cell
	}
	cell = strings.Trim(strings.TrimSpace(cell), " \ufeff\u200b\u200e\u200f\x1a")
	if len(cell) > 2 && strings.HasPrefix(cell, `="`) && strings.HasSuffix(cell, `"`) {
		return strings.TrimSpace(cell[2 : len(cell)-1])
	}
	return cell
}

func plain(b byte) bool { return b > '"' && b < 0x7f }

// String names the table in messages.
func (t *Table) String() string {
	if t.Sheet == "" {
		return t.File
	}
	return fmt.Sprintf("%s, sheet %q", t.File, t.Sheet)
}

// At names a row in messages.
func (t *Table) At(row int) string { return t.String() + ", row " + strconv.Itoa(row) }

// Open returns the tables in a file: one, or one for each sheet or archive
// member. encoding names the code page of text that is not Unicode; "" detects it.
func Open(name string, data []byte, encoding string) ([]*Table, error) {
	if len(data) > MaxFileBytes {
		return nil, fmt.Errorf("%s: the file is larger than %d MB, which is the limit; split it, or leave out columns", name, MaxFileBytes>>20)
	}
	o := opener{encoding: encoding, room: MaxUnpackedBytes}
	return o.open(name, data, 0)
}

// opener keeps the limit on unpacked bytes across all layers of one file.
type opener struct {
	encoding string
	room     int64
}

func (o *opener) open(name string, data []byte, depth int) ([]*Table, error) {
	const deepest = 3
	starts := func(magic string) bool { return bytes.HasPrefix(data, []byte(magic)) }
	switch {
	case depth > deepest:
		return nil, fmt.Errorf("%s: archives are nested too deeply; unpack the file", name)
	case starts("\x1f\x8b"):
		return o.gzip(name, data, depth)
	case starts("PK\x03\x04"), starts("PK\x05\x06"):
		return o.zip(name, data, depth)
	case starts("\xd0\xcf\x11\xe0"):
		return nil, fmt.Errorf("%s: this is an old .xls workbook or one with a password; save it as .xlsx with no password, or as CSV", name)
	case starts("%PDF"):
		return nil, fmt.Errorf("%s: this is a PDF, not a table; give the data as CSV, XLSX or JSON", name)
	}
	text, encoding, err := decode(data, o.encoding)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	t, err := openText(name, text, encoding)
	if err != nil {
		return nil, err
	}
	t.Guessed = o.encoding == "" && !strings.HasPrefix(encoding, "UTF")
	return []*Table{t}, nil
}

func openText(name string, text []byte, encoding string) (*Table, error) {
	body := bytes.TrimSpace(text)
	start := strings.ToLower(string(body[:min(len(body), 512)]))
	switch {
	case len(body) == 0:
		return nil, fmt.Errorf("%s: the file is empty; download or save it again", name)
	case start[0] == '<' && (strings.Contains(start, "html") || strings.Contains(start, "<body") || strings.Contains(start, "<h1")):
		return nil, fmt.Errorf("%s: this is a web page (HTML), not a table, as when a server answers with an error or a login; check that the address leads straight to the data", name)
	case start[0] == '<' && body[len(body)-1] == '>':
		return nil, fmt.Errorf("%s: this is XML or HTML, not a table; check the address, or give the data as CSV, XLSX or JSON", name)
	case strings.HasPrefix(start, "version https://git-lfs"):
		return nil, fmt.Errorf("%s: this is a Git LFS pointer, not the data; download the file that it stands for", name)
	case looksLikeJSON(start):
		return openJSON(name, body)
	}
	return openCSV(name, text, encoding), nil
}
