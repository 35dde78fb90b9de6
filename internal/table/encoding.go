package table

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	letter "unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// KnownEncoding reports whether Open understands an encoding's name.
func KnownEncoding(name string) bool { return namedEncoding(name) != nil }

func namedEncoding(name string) encoding.Encoding {
	if e, err := htmlindex.Get(name); err == nil {
		return e
	}
	e, _ := ianaindex.IANA.Encoding(name) // nil for a name that it does not know
	return e
}

// decode returns data as UTF-8, and the name of the encoding it was in.
func decode(data []byte, codePage string) ([]byte, string, error) {
	name := "UTF-8"
	if wide, wideName := wideEncoding(data); wide != nil {
		var err error
		if data, err = wide.NewDecoder().Bytes(data); err != nil {
			return nil, "", fmt.Errorf("cannot read it as %s: %w", wideName, err)
		}
		name = wideName
	}
	data = bytes.TrimPrefix(data, []byte("\ufeff"))
	if i := bytes.IndexByte(data, 0); i >= 0 {
		return nil, "", fmt.Errorf("line %d has a zero byte, so this is a binary or damaged file and no table; give the data as CSV, XLSX or JSON", 1+bytes.Count(data[:i], []byte("\n")))
	}
	if utf8.Valid(data) {
		return data, name, nil
	}
	if text, ok := mendUTF8(data); ok && codePage == "" {
		return text, name, nil
	}
	page, name := namedEncoding(codePage), codePage
	if page == nil {
		guess := guessCodePage(data)
		if guess == nil {
			return nil, "", errors.New("the text is not Unicode, and its code page cannot be told; save it as UTF-8, or set encoding, such as shift_jis, gbk or euc-kr")
		}
		page, name = guess, strings.ReplaceAll(guess.String(), " ", "-")
	}
	// Line by line, since rows added in another program may be UTF-8.
	text := make([]byte, 0, len(data)+len(data)/16)
	decoder := page.NewDecoder()
	for line := range bytes.Lines(data) {
		if !utf8.Valid(line) {
			var err error
			if line, err = decoder.Bytes(line); err != nil {
				return nil, "", fmt.Errorf("cannot read it as %s: %w", name, err)
			}
		}
		text = append(text, line...)
	}
	return text, name, nil
}

// mendUTF8 reads text that is UTF-8 but for a few bytes, which it takes for Windows-1252.
func mendUTF8(data []byte) (text []byte, ok bool) {
	good, stray := 0, 0
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if size > 1 {
			good++
		} else if r == utf8.RuneError {
			r, stray = charmap.Windows1252.DecodeByte(data[0]), stray+1
		}
		text, data = utf8.AppendRune(text, r), data[size:]
	}
	return text, good > 2*stray
}

// wideEncoding finds UTF-16 and UTF-32 by their mark, and UTF-16 with no mark
// by the zero half of its digits and separators.
func wideEncoding(data []byte) (encoding.Encoding, string) {
	starts := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	var zeros [2]int
	head := data[:min(len(data), 1024)]
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case starts("\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), "UTF-32"
	case starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM), "UTF-32"
	case starts("\xff\xfe"), zeros[1] > len(head)/6 && zeros[0] <= zeros[1]/10:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), "UTF-16"
	case starts("\xfe\xff"), zeros[0] > len(head)/6 && zeros[1] <= zeros[0]/10:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), "UTF-16"
	}
	return nil, ""
}

// alphabet is the letters beyond ASCII of one language in one code page. For
// other scripts, where every byte is some letter, it is the frequent ones.
type alphabet struct {
	page    *charmap.Charmap
	letters string
}

// The first of equally good alphabets wins.
var (
	latinAlphabets = []alphabet{
		{charmap.Windows1252, "áéíóúñüàèòçïºª·’"}, // Spanish, Catalan
		{charmap.Windows1252, "àâçéèêëîïôùûüœ’"},  // French
		{charmap.Windows1252, "áâãàçéêíóôõúìòù"},  // Portuguese, Italian
		{charmap.Windows1252, "äöüßåæøé"},         // German, Nordic
		{charmap.Windows1250, "ąćęłńóśźż"},
		{charmap.Windows1250, "áäčďéěíĺľňóôřšťúůýž"},
		{charmap.Windows1250, "áéíóöőúüű"},
		{charmap.Windows1250, "ăâîşţ"},
		{charmap.Windows1250, "čćđšž"},
		{charmap.Windows1254, "çğıiöşüâ"},
		{charmap.Windows1252, "áéíóúýþæöð"}, // Icelandic
		{charmap.Windows1257, "ąčęėįšųūžāēģīķļņõäöü"},
		{charmap.CodePage850, "áéíóúñüàèòçäößãõâêô"},
		{charmap.Macintosh, "áéíóúñüàèòçäößãõâêô"},
	}
	otherAlphabets = []alphabet{
		{charmap.Windows1251, "оеаинтсрвлкмдпуяф"},
		{charmap.Windows1253, "αάοόιίεέτσςνηήρκπμλ"},
		{charmap.Windows1256, "الميونربتدةسقه"},
		{charmap.Windows1255, "יוהמלארבתשנחם"},
		{charmap.Windows874, "านรอกเงมยลวีัส่"},
	}
)

// guessCodePage returns the code page in which most bytes are one language's
// letters, or nil for a script that none explains. A wrong guess garbles names
// and never a number.
func guessCodePage(data []byte) *charmap.Charmap {
	var seen [256]int
	high, inRuns, notPortuguese := 0, 0, 0
	for i, b := range data {
		if b >= utf8.RuneSelf {
			seen[b]++
			high++
			// The byte of õ, as in "ões", is Hungarian ő too.
			if b == 0xf5 && i+1 < len(data) && data[i+1] != 'e' {
				notPortuguese++
			}
			if i > 1 && data[i-1] >= utf8.RuneSelf && data[i-2] >= utf8.RuneSelf {
				inRuns++
			}
		}
	}
	candidates := latinAlphabets
	if inRuns*3 > high {
		candidates = otherAlphabets
	}
	best, bestScore := charmap.Windows1252, 0
	for _, a := range candidates {
		score := 0
		for b := utf8.RuneSelf; b < len(seen); b++ {
			if strings.Contains(a.letters, strings.ToLower(string(a.page.DecodeByte(byte(b))))) {
				score += seen[b]
			}
		}
		if a.page == charmap.Windows1252 && strings.Contains(a.letters, "õ") {
			score -= notPortuguese
		}
		if inRuns*3 > high {
			score -= strayCapitals(data, a.page)
		}
		// Western text is the usual case: another page must explain nearly every byte.
		if score > bestScore && (a.page == charmap.Windows1252 || score*10 >= high*9 || inRuns*3 > high) {
			best, bestScore = a.page, score
		}
	}
	if inRuns*3 > high && bestScore*2 < high {
		return nil
	}
	return best
}

// strayCapitals counts the capitals that follow a small letter, as they do where
// a script with no capitals is read as one that has them.
func strayCapitals(data []byte, page *charmap.Charmap) int {
	n := 0
	for i := 1; i < len(data); i++ {
		if data[i] >= utf8.RuneSelf && letter.IsUpper(page.DecodeByte(data[i])) && letter.IsLower(page.DecodeByte(data[i-1])) {
			n++
		}
	}
	return n
}
