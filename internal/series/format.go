package series

import (
	"strconv"
	"strings"
)

// Missing stands for an undefined value wherever people read one.
const Missing = "–"

// Format writes v for people: fixed decimals and thousands marks.
func (v Value) Format(decimals int) string {
	if !v.Defined() {
		return Missing
	}
	digits, negative := strings.CutPrefix(strconv.FormatFloat(v.Float(), 'f', decimals, 64), "-")
	whole, fraction, _ := strings.Cut(digits, ".")
	var b strings.Builder
	if negative && strings.Trim(digits, "0.") != "" {
		b.WriteString("−")
	}
	for i := range len(whole) {
		if i > 0 && (len(whole)-i)%3 == 0 {
			b.WriteByte(',')
		}
		b.WriteByte(whole[i])
	}
	if fraction != "" {
		b.WriteString("." + fraction)
	}
	return b.String()
}
