package table

import (
	"slices"
	"strings"
)

// table returns the rows of a list of records, of such lists by region, of a
// list of rows, of an object of columns or of an object of objects; or nil.
func (n node) table() [][]string {
	if records := n.records(); records != nil {
		return rowsOf(records)
	}
	if rows := n.columns(); rows != nil {
		return rows
	}
	return n.matrix()
}

func (n node) child(key string) (node, bool) {
	i := slices.IndexFunc(n.children, func(c node) bool { return c.key == key })
	if i < 0 {
		return node{}, false
	}
	return n.children[i], true
}

// describes reports whether a value is about the data, and is not the data.
func (n node) describes() bool {
	return slices.Contains([]string{"fields", "schema", "meta", "metadata", "links"}, n.key)
}

func (n node) holdsDate() bool {
	return slices.ContainsFunc(n.children, func(c node) bool { return IsDate(c.text) })
}

// records finds the records among whatever describes them. Where several lists
// have records of one kind, as with a list per region, it takes them all, and
// gives each record the key of its list.
func (n node) records() []node {
	if n.kind == '[' && len(n.children) > 0 && n.children[0].kind != 0 {
		var all []node
		for _, c := range n.children {
			all = append(all, c.unnested()...)
		}
		return all
	}
	var longest, all []node
	lists := make([][]node, len(n.children))
	for i, c := range n.children {
		if !c.describes() {
			lists[i] = c.records()
		}
		if len(lists[i]) > len(longest) {
			longest = lists[i]
		}
	}
	if longest == nil {
		return nil
	}
	if names, ok := n.child("columns"); ok && longest[0].kind == '[' && len(names.children) > 0 && names.children[0].kind == 0 {
		return append([]node{names}, longest...)
	}
	for i, list := range lists {
		if list != nil && list[0].isLike(longest[0]) {
			labels := append(n.children[i].labels(), node{key: "key", text: n.children[i].key})
			all = append(all, labelled(list, labels)...)
		}
	}
	if len(all) > len(longest) {
		return all
	}
	return longest
}

// isLike reports whether two records have most keys in common, or a date under one.
func (n node) isLike(other node) bool {
	shared := 0
	for _, c := range n.children {
		if _, ok := other.child(c.key); ok && c.key != "" {
			if shared++; IsDate(c.text) {
				return true
			}
		}
	}
	return shared*2 > len(other.children)
}

// unnested turns {"region": "A", "data": [...]} into its records. A list within
// a record that has numbers of its own is a detail, unless it has the dates.
func (n node) unnested() []node {
	for _, c := range n.children {
		if n.kind != '{' || c.kind != '[' || len(c.children) == 0 || c.children[0].kind != '{' {
			continue
		}
		counts := slices.ContainsFunc(n.children, func(c node) bool { return IsNumber(c.text) })
		if dated := c.children[0].holdsDate(); dated != n.holdsDate() && (dated || !counts) {
			return labelled(c.children, n.labels())
		}
	}
	return []node{n}
}

// labels are the fields that hold for each record within an object. Its other
// numbers are totals, which would be counted once for each.
func (n node) labels() []node {
	return slices.DeleteFunc(slices.Clone(n.children), func(c node) bool {
		return c.kind != 0 || c.key == "" || IsNumber(c.text) && !strings.EqualFold(c.key, "population")
	})
}

func labelled(records, labels []node) []node {
	records = slices.Clone(records)
	for i, r := range records {
		records[i].children = slices.Concat(labels, r.children)
	}
	return records
}

func rowsOf(records []node) [][]string {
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
	for _, record := range records {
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

// matrix reads an object of objects, alone or in a wrapper. The keys that are
// dates or row numbers become the first column, which has no heading.
func (n node) matrix() [][]string {
	objects := slices.DeleteFunc(slices.Clone(n.children), func(c node) bool { return c.kind != '{' || len(c.children) == 0 || c.describes() })
	if len(objects) == 0 {
		return nil
	}
	if objects[0].children[0].kind != 0 && len(objects) == 1 {
		return objects[0].matrix()
	}
	namesRow := func(key string) bool { _, whole := digits(key); return whole || IsDate(key) }
	outerRows := namesRow(objects[0].key)
	if !outerRows && !namesRow(objects[0].children[0].key) {
		return nil
	}
	var records []node
	at := map[string]int{}
	for _, outer := range objects {
		for _, field := range outer.children {
			row := outer.key
			if !outerRows {
				row, field.key = field.key, outer.key
			}
			if _, seen := at[row]; !seen {
				at[row], records = len(records), append(records, node{kind: '{', children: []node{{text: row}}})
			}
			records[at[row]].children = append(records[at[row]].children, field)
		}
	}
	return rowsOf(records)
}
