package table

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"regexp"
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

// openJSON reads one value, or one to a line, as a table. The keys are row 1.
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
	rows := root.table()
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
