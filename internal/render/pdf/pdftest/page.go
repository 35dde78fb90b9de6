package pdftest

import (
	"bytes"
	"math"
	"strconv"
	"strings"
	"unicode/utf16"
)

// Page is what one page shows.
type Page struct {
	// Spans are its pieces of text, in the order they were written.
	Spans []Span
	// Paths and Images count its vector shapes and its raster images.
	Paths, Images int
	// Links are the pages to which its links lead.
	Links []int
}

// Span is a piece of text. X and Y are the start of its baseline, in points
// from the page's lower left corner.
type Span struct {
	Text       string
	X, Y, Size float64
	Bold       bool
}

// Text joins the page's spans with spaces, so a wrapped sentence reads whole.
func (p *Page) Text() string {
	texts := make([]string, len(p.Spans))
	for i, s := range p.Spans {
		texts[i] = s.Text
	}
	return strings.Join(texts, " ")
}

// Row returns the texts that follow a name, on its baseline or near it: the
// cells of a table's row. It prefers the first that has three or more, to pass
// over a figure's labels. It is nil if there is no such span.
func (p *Page) Row(first string) (row []string) {
	for i, start := range p.Spans {
		rest := p.Spans[i+1:]
		if start.Text != first {
			if len(rest) == 0 || start.Text+" "+rest[0].Text != first {
				continue
			}
			rest = rest[1:]
		}
		cells := []string{}
		for _, s := range rest {
			// A name and its mark may take two lines.
			if s.X <= start.X || math.Abs(s.Y-start.Y) > 9 {
				break
			}
			cells = append(cells, s.Text)
		}
		if row = cells; len(row) >= 3 {
			break
		}
	}
	return row
}

// readContent follows the operators that epigram writes. Its strings are UTF-16,
// and it only ever shifts the axes.
func readContent(content []byte, bold map[string]bool) Page {
	var (
		page     Page
		state    Span
		stack    []Span
		text     Span
		operands []float64
		name     string
	)
	for len(content) > 0 {
		if content[0] == '(' {
			text.Text, content = readString(content[1:])
			continue
		}
		end := bytes.IndexAny(content, " \n")
		if end < 0 {
			end = len(content) - 1
		}
		token := string(content[:end])
		content = content[end+1:]
		if token != "" && strings.Contains("-.0123456789", token[:1]) {
			if x, err := strconv.ParseFloat(token, 64); err == nil {
				operands = append(operands, x)
				continue
			}
		}
		switch token {
		case "q":
			stack = append(stack, state)
		case "Q":
			state, stack = stack[len(stack)-1], stack[:len(stack)-1]
		case "cm":
			state.X, state.Y = state.X+operands[4], state.Y+operands[5]
		case "Tf":
			state.Size, state.Bold = operands[0], bold[name]
		case "Td":
			text = state
			text.X, text.Y = state.X+operands[0], state.Y+operands[1]
		case "Tj":
			page.Spans = append(page.Spans, text)
		case "S", "f":
			page.Paths++
		case "Do", "BI":
			page.Images++
		default:
			name = strings.TrimPrefix(token, "/")
		}
		operands = operands[:0]
	}
	return page
}

// readString reads up to the bracket that closes a string, and returns what follows.
func readString(content []byte) (string, []byte) {
	var raw []byte
	i := 0
	for ; content[i] != ')'; i++ {
		b := content[i]
		if b == '\\' {
			i++
			if b = content[i]; b == 'r' {
				b = '\r'
			}
		}
		raw = append(raw, b)
	}
	units := make([]uint16, len(raw)/2)
	for j := range units {
		units[j] = uint16(raw[2*j])<<8 | uint16(raw[2*j+1])
	}
	return string(utf16.Decode(units)), content[i+1:]
}
