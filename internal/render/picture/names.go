package picture

import (
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// names are the file names given so far.
type names map[string]bool

// claim returns a new file name, numbered if the stem is taken.
func (taken names) claim(stem string) string {
	name := stem + ".png"
	for n := 2; taken[name]; n++ {
		name = stem + "-" + strconv.Itoa(n) + ".png"
	}
	taken[name] = true
	return name
}

// slug turns a name into lower-case letters and digits, of any script, joined by
// hyphens. It drops accents, which file systems store in different ways.
func slug(name, fallback string) string {
	const longest = 60 // bytes, so that a part's and a region's fit in one file name
	var b strings.Builder
	apart := false
	for _, r := range norm.NFKD.String(name) {
		switch {
		case unicode.Is(unicode.Mn, r) || b.Len() >= longest:
		case !unicode.IsLetter(r) && !unicode.IsDigit(r):
			apart = b.Len() > 0
		default:
			if apart {
				b.WriteByte('-')
			}
			// By way of the capital, so that ς and σ, which some systems take for one, agree.
			b.WriteRune(unicode.ToLower(unicode.ToUpper(r)))
			apart = false
		}
	}
	if b.Len() == 0 {
		return fallback
	}
	return norm.NFC.String(b.String())
}
