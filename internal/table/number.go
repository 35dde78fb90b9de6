package table

import (
	"errors"
	"math"
	"strconv"
	"strings"

	"golang.org/x/text/width"
)

// Mark is a decimal mark: Point, Comma, or 0 where it is not known.
type Mark byte

// The decimal marks.
const (
	Point Mark = '.'
	Comma Mark = ','
)

// Other returns the mark that groups thousands where m is the decimal mark.
func (m Mark) Other() Mark { return Point + Comma - m }

// Why a cell gives no number.
var (
	ErrNotNumber = errors.New("not a number")
	// ErrMark is for 1.234 and 1,234 where the decimal mark is not known.
	ErrMark = errors.New("the mark may be for decimals or for thousands")
)

// maxNumber keeps every sum of counts finite and exact.
const maxNumber = 1e15

// Missing reports whether a cell is empty or says that there is no value.
func Missing(cell string) bool {
	if cell == "" {
		return true
	}
	if cell[0] >= '0' && cell[0] <= '9' {
		return false
	}
	switch strings.ToLower(cell) {
	case "na", "n/a", "n.a.", "#n/a", "<na>", "nan", "null", "none", "nd", "n/d", "n.d.", "s/d", "k.a.", "missing", "unknown",
		"no data", "not available", "not reported", `\n`, "-", "--", "–", "—", ".", "..", "...", "…", ":", "?":
		return true
	}
	return false
}

// ParseNumber reads a number as people write it: 1,234.5, 1.234,5, 1 234,
// 1'234, −5, (5), 1.2E+3. decimal is the table's decimal mark, if it is known.
func ParseNumber(cell string, decimal Mark) (float64, error) {
	if n, ok := digits(cell); ok {
		return float64(n), nil
	}
	if whole, ok := strings.CutSuffix(cell, ".0"); ok {
		if n, ok := digits(whole); ok {
			return float64(n), nil
		}
	}
	sign, body, exponent := splitNumber(cell)
	mark, ambiguous := markOf(body)
	switch {
	case exponent != "" && ambiguous:
	case ambiguous && decimal == 0:
		return 0, ErrMark
	case decimal != 0 && exponent == "":
		mark = decimal
	}
	whole, fraction, _ := strings.Cut(body, string(rune(mark)))
	whole, ok := ungroup(whole, mark.Other())
	if !ok || whole+fraction == "" || strings.Trim(fraction, "0123456789") != "" {
		return 0, ErrNotNumber
	}
	x, err := strconv.ParseFloat(sign+whole+"."+fraction+exponent, 64)
	if err != nil || math.Abs(x) > maxNumber {
		return 0, ErrNotNumber
	}
	return x, nil
}

// IsNumber reports whether a cell is a number with one decimal mark or the other.
func IsNumber(cell string) bool {
	_, err := ParseNumber(cell, 0)
	return !errors.Is(err, ErrNotNumber)
}

// DecimalMark returns the decimal mark that a cell proves, as 0.5 and 1,234,567
// do, or 0.
func DecimalMark(cell string) Mark {
	_, body, exponent := splitNumber(cell)
	if mark, ambiguous := markOf(body); !ambiguous && exponent == "" && strings.ContainsAny(body, ".,") && IsNumber(cell) {
		return mark
	}
	return 0
}

// exact writes a number that was stored as one, not as text, so that its point
// cannot be taken for a thousands mark, nor tell how the text cells are written.
func exact(number string) string {
	number = strings.TrimSuffix(number, ".0")
	if strings.Contains(number, ".") && !strings.ContainsAny(number, "eE") {
		return number + "e0"
	}
	return number
}

// digits reads a short run of digits and nothing else.
func digits(s string) (n int64, ok bool) {
	for i := range len(s) {
		if s[i] < '0' || s[i] > '9' {
			return 0, false
		}
		n = n*10 + int64(s[i]-'0')
	}
	return n, len(s) > 0 && len(s) <= 15
}

func splitNumber(cell string) (sign, body, exponent string) {
	body = strings.TrimRight(strings.TrimPrefix(width.Fold.String(cell), "'"), "*† ")
	if len(body) > 2 && body[0] == '(' && body[len(body)-1] == ')' {
		sign, body = "-", body[1:len(body)-1]
	} else if rest, ok := strings.CutPrefix(body, "+"); ok {
		body = rest
	} else {
		for _, minus := range []string{"-", "−", "–"} {
			if rest, ok := strings.CutPrefix(body, minus); ok && sign == "" {
				sign, body = "-", rest
			}
		}
	}
	if i := strings.IndexAny(body, "eE"); i > 0 {
		body, exponent = body[:i], body[i:]
	}
	return sign, body, exponent
}

// markOf returns the decimal mark that body implies. In 1.234 it is ambiguous.
func markOf(body string) (mark Mark, ambiguous bool) {
	last := strings.LastIndexAny(body, ".,")
	if last < 0 {
		return Point, false
	}
	mark = Mark(body[last])
	if strings.IndexByte(body, body[last]) < last {
		return mark.Other(), false
	}
	_, whole := digits(body[:last])
	_, fraction := digits(body[last+1:])
	return mark, whole && fraction && last <= 3 && body[0] != '0' && len(body)-last == 4
}

// ungroup removes thousands marks, which must stand where they belong: every
// three digits, or every two before the last three as in India.
func ungroup(whole string, group Mark) (string, bool) {
	groups := strings.Split(strings.Map(func(r rune) rune {
		if r == rune(group) || strings.ContainsRune("'’\u00a0\u202f\u2009", r) {
			return ' '
		}
		return r
	}, whole), " ")
	for i, g := range groups {
		switch {
		case strings.Trim(g, "0123456789") != "":
			return "", false
		case len(groups) == 1:
		case i == 0 && (g == "" || len(g) > 3 || g[0] == '0'),
			i > 0 && len(g) != 3 && (len(g) != 2 || i == len(groups)-1):
			return "", false
		}
	}
	return strings.Join(groups, ""), true
}
