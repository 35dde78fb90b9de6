package config

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"unicode/utf8"

	_ "time/tzdata" // Windows and small containers have no zone files

	"github.com/goccy/go-yaml"
	"github.com/goccy/go-yaml/ast"
	"github.com/goccy/go-yaml/parser"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"epigram/internal/setting"
)

// Error is a fault in the configuration. The commands exit with code 2 on it.
type Error struct {
	File string
	// Line is 0 where the fault has none.
	Line int
	Err  error
}

func (e *Error) Error() string {
	if e.Line == 0 {
		return fmt.Sprintf("%s: %v", e.File, e.Err)
	}
	return fmt.Sprintf("%s:%d: %v", e.File, e.Line, e.Err)
}

func (e *Error) Unwrap() error { return e.Err }

// Load reads and checks the configuration file at path.
func Load(path string) (*Config, error) {
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		err = errors.New("no such file; `epigram init` writes one, and --config names another")
	}
	if err != nil {
		return nil, &Error{File: path, Err: err}
	}
	body, line, err := parse(data)
	if err != nil {
		return nil, &Error{File: path, Line: line, Err: err}
	}
	d := newDecoder(filepath.Dir(path))
	c := &Config{file: path, lines: d.lines}
	if err := d.decode(body, reflect.ValueOf(c).Elem(), ""); err != nil {
		return nil, c.Locate(err)
	}
	if c.Output == "" {
		c.Output = setting.Path(d.resolve("output"))
	}
	if c.State == "" {
		c.State = setting.Path(d.resolve(".epigram"))
	}
	if err := c.validate(); err != nil {
		return nil, c.Locate(err)
	}
	return c, nil
}

// Dir returns the folder of the configuration file.
func (c *Config) Dir() string { return filepath.Dir(c.file) }

// Locate gives a setting.Error the file and line of its key, or of the nearest
// key around it. Other errors pass unchanged.
func (c *Config) Locate(err error) error {
	bad, ok := errors.AsType[*setting.Error](err)
	if _, located := errors.AsType[*Error](err); !ok || located {
		return err
	}
	key := bad.Key
	for key != "" && c.lines[key] == 0 {
		key = key[:max(strings.LastIndexAny(key, ".["), 0)]
	}
	return &Error{File: c.file, Line: c.lines[key], Err: err}
}

// parse returns the YAML document in data, or an error with its line.
func parse(data []byte) (body ast.Node, line int, err error) {
	// Notepad and PowerShell write byte-order marks and UTF-16.
	data, _, err = transform.Bytes(unicode.BOMOverride(transform.Nop), data)
	if err != nil {
		return nil, 0, err
	}
	data = bytes.ReplaceAll(bytes.ReplaceAll(data, []byte("\r\n"), []byte("\n")), []byte("\r"), []byte("\n"))
	for i, text := range bytes.Split(data, []byte("\n")) {
		if !utf8.Valid(text) || bytes.IndexByte(text, 0) >= 0 {
			return nil, i + 1, errors.New("this line is not UTF-8; save the file as UTF-8")
		}
	}
	file, err := parser.ParseBytes(data, 0)
	if syntax, ok := errors.AsType[yaml.Error](err); ok && syntax.GetToken() != nil {
		return nil, syntax.GetToken().Position.Line, fmt.Errorf(
			"not valid YAML: %s; indent with spaces, and put 'single quotes' around text with : # * { or \\ in it", syntax.GetMessage())
	}
	if err != nil {
		return nil, 0, fmt.Errorf("not valid YAML: %w", err)
	}
	for _, doc := range file.Docs {
		if doc.Body == nil || doc.Body.Type() == ast.CommentType || doc.Body.Type() == ast.DirectiveType {
			continue
		}
		if body != nil {
			return nil, doc.Body.GetToken().Position.Line, errors.New("a second document begins here; remove the --- line")
		}
		body = doc.Body
	}
	if body == nil {
		return nil, 0, errors.New("it is empty; `epigram init` writes a starter")
	}
	return body, 0, nil
}
