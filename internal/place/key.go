package place

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// Key returns a form of a name that is equal for spellings which differ only
// in accents, case, punctuation, underscores or the order of words:
// "Korea, South" and "south_korea", "Łódź" and "LODZ". Numbers keep their
// order, so that "Zone 1-2" and "Zone 2-1" stay apart.
func Key(name string) string {
	words := split(name)
	if len(words) == 0 {
		return strings.TrimSpace(name) // "?" and "-" are not the same name
	}
	return join(words)
}

func join(words []string) string {
	slices.SortStableFunc(words, func(a, b string) int {
		if isDigit(a[0]) && isDigit(b[0]) {
			return 0
		}
		return strings.Compare(a, b)
	})
	return strings.Join(words, " ")
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

// split returns the words of a name in lower case, without accents.
func split(name string) []string {
	name = norm.NFKD.String(strings.ReplaceAll(name, "´", "'"))
	out := make([]byte, 0, len(name)+8)
	letters := 0 // since the last break or dot
	for _, r := range name {
		switch {
		case r == '\'' || r == '’' || r == '‘' || r == '`' || r == 'ʼ' || r == 'ʻ':
			// ECDC writes Cote_dIvoire.
		case r >= 0x300 && r <= 0x36f:
			// Only these marks are accents. Those of other scripts are vowels.
		case r == '.' && letters == 1:
			letters = 0 // U.S. is US
		case unicode.IsLetter(r) || unicode.IsMark(r):
			out = appendPlain(out, unicode.ToLower(r))
			letters++
		case unicode.IsDigit(r):
			out = utf8.AppendRune(out, r)
			letters += 2 // a dot after a digit is a break
		case r == '&':
			out, letters = append(out, " and "...), 0
		default:
			out, letters = append(out, ' '), 0
		}
	}
	return strings.Fields(string(out))
}

// appendPlain spells out the letters that Unicode does not decompose.
func appendPlain(out []byte, r rune) []byte {
	switch r {
	case 'ł':
		r = 'l'
	case 'ø':
		r = 'o'
	case 'đ', 'ð':
		r = 'd'
	case 'ħ':
		r = 'h'
	case 'ı':
		r = 'i'
	case 'ς':
		r = 'σ'
	case 'ß':
		return append(out, "ss"...)
	case 'æ':
		return append(out, "ae"...)
	case 'œ':
		return append(out, "oe"...)
	case 'þ':
		return append(out, "th"...)
	}
	return utf8.AppendRune(out, r)
}

// looseKey is Key without the small words that publishers put in or leave out
// of a country's name.
func looseKey(name string) string {
	words := slices.DeleteFunc(split(name), func(w string) bool { return w == "the" || w == "of" || w == "and" })
	for i, w := range words {
		if w == "saint" {
			words[i] = "st"
		}
	}
	return join(words)
}
