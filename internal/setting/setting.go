// Package setting holds what all kinds of settings share: errors that name a
// key, suggestions for a misspelt word, and secrets.
package setting

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
)

// Error is a bad setting. The configuration loader finds its line from Key,
// and the commands exit with code 2 on it.
type Error struct {
	// Key is a dotted path, with [i] for list items: deliver[0].mail.to.
	Key string
	// Problem says what is wrong and how to mend it.
	Problem string
}

func (e *Error) Error() string { return strings.TrimPrefix(e.Key+": "+e.Problem, ": ") }

// Bad returns an Error.
func Bad(key, format string, args ...any) error {
	return &Error{Key: key, Problem: fmt.Sprintf(format, args...)}
}

// Under puts parent in front of the key of an Error. Other errors pass unchanged.
func Under(parent string, err error) error {
	e, ok := errors.AsType[*Error](err)
	if !ok {
		return err
	}
	return &Error{Key: strings.TrimSuffix(parent+"."+e.Key, "."), Problem: e.Problem}
}

// OneOf returns an Error unless value is among allowed.
func OneOf[T ~string](key string, value T, allowed ...T) error {
	if slices.Contains(allowed, value) {
		return nil
	}
	var words []string
	for _, a := range allowed {
		if a != "" {
			words = append(words, string(a))
		}
	}
	return Bad(key, "%q is not allowed; use %s", value, Or(words))
}

// Or joins words as "a, b or c".
func Or(words []string) string {
	if len(words) < 2 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:len(words)-1], ", ") + " or " + words[len(words)-1]
}

// Nearest returns up to three of the known words that look like word, best first.
func Nearest(word string, known []string) []string {
	type match struct {
		word     string
		distance int
	}
	word = strings.ToLower(word)
	var matches []match
	for _, k := range known {
		lower := strings.ToLower(k)
		distance := levenshtein.ComputeDistance(word, lower)
		if len(word) > 2 && strings.Contains(lower, word) {
			distance = min(distance, 2)
		}
		if distance <= max(2, len(word)/3) && distance < len(word) {
			matches = append(matches, match{k, distance})
		}
	}
	slices.SortFunc(matches, func(a, b match) int {
		return cmp.Or(cmp.Compare(a.distance, b.distance), cmp.Compare(a.word, b.word))
	})
	var words []string
	for _, m := range slices.Compact(matches) {
		if len(words) < 3 && m.distance <= matches[0].distance+1 {
			words = append(words, m.word)
		}
	}
	return words
}

// Suggest ends an error about an unknown word with the likely fix.
func Suggest(word string, known []string) string {
	if near := Nearest(word, known); len(near) > 0 {
		return "did you mean " + Or(near) + "?"
	}
	const most = 12
	if len(known) > most {
		return "use one such as " + Or(known[:most])
	}
	return "use " + Or(known)
}
