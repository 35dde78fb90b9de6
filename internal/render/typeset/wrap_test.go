package typeset_test

import (
	"flag"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot/vg"
	"pgregory.net/rapid"

	"epigram/internal/render/typeset"
)

// Liberation Sans has Helvetica's widths: 0.556 em for a digit and 0.278 for a space.
func TestWidthAndWrap(t *testing.T) {
	style := typeset.Style{Size: 10}
	if got := style.Width("11 1"); math.Abs(float64(got)-19.46) > 0.01 {
		t.Errorf("the width is %v, want 19.46", got)
	}
	if got, want := style.Wrap(" 11 1\n22 3333333", 20), []string{"11 1", "22", "333", "333", "3"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	if got, want := style.Fit("0123456789", 45), "0123…89"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestPrintable(t *testing.T) {
	for text, want := range map[string]string{
		"ρ Łódź Αττική София": "ρ Łódź Αττική София",
		"Lo\u0301dz\u0301":    "Lódź",
		"a\x00b\u200Bc\u202E": "a bc",
		"東京 🤒":                "□□ □",
	} {
		if got := typeset.Printable(text); got != want {
			t.Errorf("Printable(%q) = %q, want %q", text, got, want)
		}
	}
	if (typeset.Style{Size: 10, Bold: true}).Width(string(typeset.Lacking)) == 0 {
		t.Error("the font lacks the mark for what it lacks")
	}
}

func TestAnyTextFitsAndNoneIsLost(t *testing.T) {
	style := typeset.Style{Size: 8}
	if err := flag.Set("rapid.seed", "1"); err != nil {
		t.Fatal(err)
	}
	rapid.Check(t, func(t *rapid.T) {
		text, width := rapid.String().Draw(t, "text"), vg.Length(rapid.Float64Range(30, 200).Draw(t, "width"))
		lines := style.Wrap(text, width)
		if got, want := strings.Join(lines, ""), typeset.Printable(text); strings.ReplaceAll(got, " ", "") != strings.ReplaceAll(want, " ", "") {
			t.Fatalf("%q became %q", want, lines)
		}
		for _, line := range slices.Concat(lines, style.Clamp(text, width, 2), []string{style.Fit(text, width)}) {
			if style.Width(line) > width+0.01 {
				t.Fatalf("%q is wider than %v", line, width)
			}
		}
	})
}
