package config

import (
	"reflect"
	"strings"

	"epigram/internal/setting"
	"epigram/report"
)

// Set applies a KEY=VALUE of the command line. KEY begins with source, method or
// layout, or is another setting of the report. A list is written as in YAML.
func Set(r *Report, s *Source, assignment string) error {
	key, text, ok := strings.Cut(assignment, "=")
	if !ok {
		return setting.Bad(assignment, "write it as KEY=VALUE, such as method.ifr=0.005")
	}
	settable := struct {
		Source     *Source        `json:"source"`
		Method     *report.Method `json:"method"`
		Layout     *report.Layout `json:"layout"`
		Title      *string        `json:"title"`
		Team       *string        `json:"team"`
		Logo       *setting.Path  `json:"logo"`
		Commentary *setting.Path  `json:"commentary"`
		Events     *[]Event       `json:"events"`
	}{s, &r.Method, &r.Layout, &r.Title, &r.Team, &r.Logo, &r.Commentary, &r.Events}
	key = strings.TrimSpace(key)
	return newDecoder("").set(reflect.ValueOf(&settable).Elem(), key, key, strings.TrimSpace(text))
}

// set walks down path, the rest of key, and stores text there.
func (d *decoder) set(v reflect.Value, path, key, text string) error {
	v = allocate(v)
	switch {
	case path == "" && isScalar(v):
		return d.scalar(text, v, key)
	case path == "":
		node, _, err := parse([]byte(text))
		if err != nil {
			return setting.Bad(key, "%q cannot be read; write a list as [a, b] and a group as {key: value}", text)
		}
		return d.decode(node, v, key)
	case isScalar(v) || v.Kind() == reflect.Slice:
		return setting.Bad(key, "unknown setting; did you mean %s?", strings.TrimSuffix(key, "."+path))
	}
	name, rest, _ := strings.Cut(path, ".")
	if v.Kind() == reflect.Map {
		name, rest = path, "" // a column's name may have dots
	}
	return enter(v, name, key, func(field reflect.Value) error { return d.set(field, rest, key, text) })
}
