package config

import (
	"encoding"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/goccy/go-yaml/ast"

	"epigram/internal/fetch"
	"epigram/internal/setting"
)

func isScalar(v reflect.Value) bool {
	if _, ok := v.Addr().Interface().(encoding.TextUnmarshaler); ok {
		return true
	}
	return v.Kind() != reflect.Struct && v.Kind() != reflect.Map && v.Kind() != reflect.Slice
}

// scalarText returns a value as it was written, so that NO stays Norway.
func scalarText(n ast.Node) (string, bool) {
	switch n := n.(type) {
	case *ast.LiteralNode:
		return strings.TrimSpace(n.Value.Value), true
	case *ast.StringNode:
		return n.Value, true
	case ast.ScalarNode:
		return n.GetToken().Value, true
	}
	return "", false
}

func (d *decoder) scalar(text string, v reflect.Value, key string) error {
	switch target := v.Addr().Interface().(type) {
	case encoding.TextUnmarshaler:
		if err := target.UnmarshalText([]byte(text)); err != nil {
			return setting.Bad(key, "%v", err)
		}
	case *time.Duration:
		length, err := time.ParseDuration(text)
		if err != nil {
			return setting.Bad(key, "%q is not a length of time; write it as 90s, 15m or 4h", text)
		}
		*target = length
	case *setting.Path:
		*target = setting.Path(d.resolve(text))
	case *Location:
		if !fetch.IsURL(text) && !strings.Contains(text, "://") {
			text = d.resolve(text)
		}
		*target = Location(text)
	default:
		return basic(text, v, key)
	}
	return nil
}

var truths = map[string]bool{"true": true, "yes": true, "on": true, "false": false, "no": false, "off": false}

var decimal = regexp.MustCompile(`^[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?$`)

func basic(text string, v reflect.Value, key string) error {
	switch {
	case v.Kind() == reflect.Bool:
		truth, ok := truths[strings.ToLower(text)]
		if !ok {
			return setting.Bad(key, "%q is not true or false", text)
		}
		v.SetBool(truth)
	case v.CanInt():
		whole, err := strconv.ParseInt(text, 10, 32)
		if err != nil {
			return setting.Bad(key, "%q is not a whole number; write it with digits alone", text)
		}
		v.SetInt(whole)
	case v.CanFloat():
		number, err := strconv.ParseFloat(text, 64)
		if err != nil || !decimal.MatchString(text) || math.IsInf(number, 0) {
			return setting.Bad(key, "%q is not a number; write it as 1500 or 0.01, with no thousands marks or %%", text)
		}
		v.SetFloat(number)
	default:
		v.SetString(text)
	}
	return nil
}

// resolve makes a path relative to the configuration's folder, or to the user's for ~/.
func (d *decoder) resolve(path string) string {
	if rest, ok := strings.CutPrefix(path, "~/"); ok {
		if home, err := os.UserHomeDir(); err == nil {
			return filepath.Join(home, rest)
		}
	}
	if path == "" || filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(d.dir, path)
}
