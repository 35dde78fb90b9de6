package config

import (
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/goccy/go-yaml/ast"

	"epigram/internal/setting"
)

// decoder fills structs from YAML's syntax tree, by their json tags. The
// library's own decoder would read 1.5 days as 1 and the region code 01 as "1",
// and it tells neither a key's line nor the keys that would have been right.
type decoder struct {
	// dir is what paths are relative to.
	dir     string
	lines   map[string]int
	anchors map[string]ast.Node
}

func newDecoder(dir string) *decoder {
	return &decoder{dir: dir, lines: map[string]int{}, anchors: map[string]ast.Node{}}
}

func (d *decoder) decode(n ast.Node, v reflect.Value, key string) error {
	n, err := d.plain(n, key)
	if err != nil {
		return err
	}
	if v.Type() == reflect.TypeFor[*Report]() {
		v.Set(reflect.ValueOf(NewReport()))
	}
	if n.Type() == ast.NullType {
		return nil
	}
	v = allocate(v)
	switch {
	case isScalar(v):
		text, ok := scalarText(n)
		if !ok {
			return setting.Bad(key, "needs a single value; if this is text, put it in quotes")
		}
		return d.scalar(text, v, key)
	case v.Kind() == reflect.Slice:
		return d.list(n, v, key)
	default:
		return d.mapping(n, v, key)
	}
}

// plain follows anchors and aliases to the node that holds a value.
func (d *decoder) plain(n ast.Node, key string) (ast.Node, error) {
	switch n := n.(type) {
	case *ast.AnchorNode:
		name := n.Name.GetToken().Value
		if slices.ContainsFunc(ast.Filter(ast.AliasType, n), func(a ast.Node) bool { return aliasName(a) == name }) {
			return nil, setting.Bad(key, "&%s contains itself", name)
		}
		if d.anchors[name] != nil && d.anchors[name] != n.Value {
			return nil, setting.Bad(key, "&%s is defined twice; rename one", name)
		}
		d.anchors[name] = n.Value
		return n.Value, nil
	case *ast.AliasNode:
		if target := d.anchors[aliasName(n)]; target != nil {
			return target, nil
		}
		return nil, setting.Bad(key, "no &%s comes before this; if it is text, put it in quotes", aliasName(n))
	case *ast.TagNode:
		return nil, setting.Bad(key, "YAML tags are not supported; if this is text, put it in quotes")
	}
	return n, nil
}

func aliasName(n ast.Node) string {
	if alias, ok := n.(*ast.AliasNode); ok {
		return alias.Value.GetToken().Value
	}
	return ""
}

func (d *decoder) list(n ast.Node, v reflect.Value, key string) error {
	items := []ast.Node{n} // one item needs no brackets
	if sequence, ok := n.(*ast.SequenceNode); ok {
		items = sequence.Values
	}
	v.Set(reflect.MakeSlice(v.Type(), len(items), len(items)))
	for i, item := range items {
		itemKey := fmt.Sprintf("%s[%d]", key, i)
		d.lines[itemKey] = item.GetToken().Position.Line
		if item.Type() == ast.NullType {
			return setting.Bad(itemKey, "is empty; fill it in or remove it")
		}
		if err := d.decode(item, v.Index(i), itemKey); err != nil {
			return err
		}
	}
	return nil
}

func (d *decoder) mapping(n ast.Node, v reflect.Value, key string) error {
	pairs, ok := n.(ast.MapNode)
	if !ok {
		return setting.Bad(key, "needs keys with values, written as `key: value`")
	}
	var own []*ast.MappingValueNode
	for it := pairs.MapRange(); it.Next(); {
		if !it.Key().IsMergeKey() {
			own = append(own, it.KeyValue())
			continue
		}
		// Merged keys go first, so that the mapping's own replace them.
		merged, err := d.plain(it.Value(), key)
		if err == nil {
			err = d.mapping(merged, v, key)
		}
		if err != nil {
			return err
		}
	}
	for _, pair := range own {
		name := pair.Key.GetToken().Value
		child := strings.TrimPrefix(key+"."+name, ".")
		d.lines[child] = pair.Key.GetToken().Position.Line
		if err := enter(v, name, child, func(field reflect.Value) error { return d.decode(pair.Value, field, child) }); err != nil {
			return err
		}
	}
	return nil
}

// enter calls fill on the field or entry of v that has this name.
func enter(v reflect.Value, name, key string, fill func(reflect.Value) error) error {
	if v.Kind() == reflect.Map {
		entry := reflect.New(v.Type().Elem()).Elem()
		if err := fill(entry); err != nil {
			return err
		}
		allocate(entry)
		if v.IsNil() {
			v.Set(reflect.MakeMap(v.Type()))
		}
		v.SetMapIndex(reflect.ValueOf(name), entry)
		return nil
	}
	known := fields(v)
	if field, ok := known[name]; ok {
		return fill(field)
	}
	if _, ok := known[name+"_env"]; ok {
		return setting.Bad(key, "secrets stay out of this file; use %s_env or %s_file", name, name)
	}
	return setting.Bad(key, "unknown setting; %s", setting.Suggest(name, slices.Sorted(maps.Keys(known))))
}

func fields(v reflect.Value) map[string]reflect.Value {
	found := map[string]reflect.Value{}
	for i := range v.NumField() {
		name, options, _ := strings.Cut(v.Type().Field(i).Tag.Get("json"), ",")
		switch {
		case options == "inline":
			maps.Copy(found, fields(v.Field(i)))
		case name != "" && name != "-":
			found[name] = v.Field(i)
		}
	}
	return found
}

func allocate(v reflect.Value) reflect.Value {
	if v.Kind() != reflect.Pointer {
		return v
	}
	if v.IsNil() {
		v.Set(reflect.New(v.Type().Elem()))
	}
	return v.Elem()
}
