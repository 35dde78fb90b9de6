package table

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

func looksLikeJSON(start string) bool {
	rest := strings.TrimSpace(start[1:])
	return start[0] == '{' || start[0] == '[' && (rest == "" || strings.ContainsRune(`{["]`, rune(rest[0])))
}

// node is a JSON value that keeps the order of its keys.
type node struct {
	key, text string
	kind      json.Delim // '{', '[', or 0 for a plain value
	children  []node
}

func readNode(d *json.Decoder, depth int) (node, error) {
	const deepest = 32
	token, err := d.Token()
	if err != nil {
		return node{}, err
	}
	var n node
	switch v := token.(type) {
	case string:
		n.text = v
	case json.Number:
		n.text = exact(string(v))
	case bool:
		n.text = strconv.FormatBool(v)
	case json.Delim:
		if depth > deepest {
			return n, errors.New("it is nested too deeply")
		}
		n.kind = v
		err = n.readChildren(d, depth)
	}
	if errors.Is(err, io.EOF) {
		err = io.ErrUnexpectedEOF
	}
	return n, err
}

func (n *node) readChildren(d *json.Decoder, depth int) error {
	for d.More() {
		var key string
		if n.kind == '{' {
			token, err := d.Token()
			if err != nil {
				return err
			}
			key, _ = token.(string)
		}
		child, err := readNode(d, depth+1)
		if err != nil {
			return err
		}
		child.key = key
		n.children = append(n.children, child)
	}
	_, err := d.Token()
	return err
}

// pythonNaN is how Python writes a missing number, though JSON has no such word.
var pythonNaN = regexp.MustCompile(`(":\s*)NaN(\s*[,}])`)

// openJSON reads a list of records, alone, within an object or one to a line;
// a list of rows; or an object of columns. The keys are row 1.
func openJSON(name string, text []byte) (*Table, error) {
	if bytes.Contains(text, []byte("NaN")) {
		text = pythonNaN.ReplaceAll(text, []byte("${1}null$2"))
	}
	d := json.NewDecoder(bytes.NewReader(text))
	d.UseNumber()
	root := node{kind: '['}
	for {
		n, err := readNode(d, 0)
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			line := 1 + bytes.Count(text[:min(int(d.InputOffset()), len(text))], []byte("\n"))
			return nil, damaged(fmt.Sprintf("%s, line %d", name, line), "JSON", err)
		}
		root.children = append(root.children, n)
	}
	if len(root.children) == 1 {
		root = root.children[0]
	}
	rows := root.longestList().rows()
	if rows == nil {
		rows = root.columns()
	}
	if rows == nil {
		return nil, fmt.Errorf("%s: the JSON holds no list of records (it begins %q); check the address", name, strings.Join(strings.Fields(string(text[:min(len(text), 80)])), " "))
	}
	each := func(visit func(Row) error) error {
		for i, cells := range rows {
			if err := visit(Row{Number: i + 1, Cells: cells}); err != nil {
				return err
			}
		}
		return nil
	}
	return &Table{File: name, Form: "JSON", each: each}, nil
}

// longestList finds the records among whatever describes them.
func (n node) longestList() node {
	if n.kind == '[' && len(n.children) > 0 && n.children[0].kind != 0 {
		return n
	}
	var best node
	for _, c := range n.children {
		describes := slices.Contains([]string{"fields", "schema", "meta", "metadata", "links"}, c.key)
		if list := c.longestList(); !describes && len(list.children) > len(best.children) {
			best = list
		}
	}
	return best
}

func (n node) rows() [][]string {
	if len(n.children) == 0 {
		return nil
	}
	rows := [][]string{nil}
	columns := map[string]int{}
	var cells []string
	var flatten func(prefix string, record node)
	flatten = func(prefix string, record node) {
		for _, field := range record.children {
			if field.kind == '{' {
				flatten(prefix+field.key+".", field)
				continue
			}
			i, known := columns[prefix+field.key]
			if !known && len(columns) <= MaxColumns {
				i = len(columns)
				columns[prefix+field.key] = i
				rows[0] = append(rows[0], prefix+field.key)
			}
			cells = append(cells, make([]string, max(0, i+1-len(cells)))...)
			cells[i] = field.text
		}
	}
	for _, record := range n.children {
		cells = nil
		if record.kind == '{' {
			// Map servers wrap each record's fields in one of these.
			if i := slices.IndexFunc(record.children, func(c node) bool {
				return c.kind == '{' && (c.key == "attributes" || c.key == "properties")
			}); i >= 0 {
				record = record.children[i]
			}
			flatten("", record)
		} else {
			for _, c := range record.children {
				cells = append(cells, c.text)
			}
		}
		rows = append(rows, cells)
	}
	if rows[0] == nil {
		return rows[1:]
	}
	return rows
}

// columns reads {"date": [...], "cases": [...]}.
func (n node) columns() [][]string {
	if len(n.children) < 2 || len(n.children[0].children) == 0 {
		return nil
	}
	rows := make([][]string, 1+len(n.children[0].children))
	for _, column := range n.children {
		if column.kind != '[' || len(column.children) != len(rows)-1 {
			return nil
		}
		rows[0] = append(rows[0], column.key)
		for i, c := range column.children {
			rows[i+1] = append(rows[i+1], c.text)
		}
	}
	return rows
}
