package table

import (
	"errors"
	"math"
	"strconv"
	"testing"
)

// The expected numbers are what each spelling means where it is used.
func TestParseNumber(t *testing.T) {
	for _, c := range []struct {
		cell string
		mark Mark
		want float64
	}{
		{"0", 0, 0}, {"007", 0, 7}, {"12.0", 0, 12}, {"12,0", 0, 12}, {"+5", 0, 5}, {"-5", 0, -5}, {"−5", 0, -5}, {"(5)", 0, -5},
		{"'12", 0, 12}, {"12*", 0, 12}, {"0.125", 0, 0.125}, {"0,125", 0, 0.125}, {".5", 0, 0.5}, {"1234.567", 0, 1234.567},
		{"1,234,567", 0, 1234567}, {"1.234.567", 0, 1234567}, {"1,234.5", 0, 1234.5}, {"1.234,5", 0, 1234.5}, {"12,34,567", 0, 1234567},
		{"1 234", 0, 1234}, {"1\u00a0234,5", 0, 1234.5}, {"1\u202f234", 0, 1234}, {"1'234", 0, 1234},
		{"1.234E+3", 0, 1234}, {"1,5E+06", 0, 1500000}, {"1.234e0", Comma, 1.234},
		{"84.202", Comma, 84202}, {"84.202", Point, 84.202}, {"-2,500", Point, -2500}, {"2,500", Comma, 2.5},
	} {
		if got, err := ParseNumber(c.cell, c.mark); err != nil || got != c.want {
			t.Errorf("ParseNumber(%q, %q) = %v, %v; want %v", c.cell, c.mark, got, err, c.want)
		}
	}
}

func TestParseNumberRefuses(t *testing.T) {
	for _, cell := range []string{"", "x", "12a", "1O", "NaN", "Inf", "0x10", "1_000", "1e400", "1e16", "<5", "5%", "1,23,4", "1 2", "1.2.3", "--5", "3-4", "2020-03-01", "01.03.2020", "e5", "1e"} {
		if got, err := ParseNumber(cell, 0); !errors.Is(err, ErrNotNumber) {
			t.Errorf("ParseNumber(%q) = %v, %v", cell, got, err)
		}
	}
	for _, cell := range []string{"1.234", "1,234", "-84.202"} {
		if got, err := ParseNumber(cell, 0); !errors.Is(err, ErrMark) {
			t.Errorf("ParseNumber(%q) = %v, %v; want ErrMark", cell, got, err)
		}
	}
	if got, err := ParseNumber("1.5", Comma); err == nil {
		t.Errorf("1.5 with a decimal comma gives %v", got)
	}
}

func TestDecimalMark(t *testing.T) {
	for cell, want := range map[string]Mark{"12": 0, "1.234": 0, "1.5e0": 0, "St. Ives": 0, "0.5": Point, "1,234,567": Point, "1,5": Comma, "1.234.567": Comma} {
		if got := DecimalMark(cell); got != want {
			t.Errorf("DecimalMark(%q) = %q, want %q", cell, got, want)
		}
	}
}

func FuzzNumber(f *testing.F) {
	for _, seed := range []string{"12", "1.234", "1,234.5", "(1 234,5)", "−1'234", "1.2E+3", "12,34,567*"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, cell string) {
		x, err := ParseNumber(cell, 0)
		if err != nil {
			return
		}
		if !(math.Abs(x) <= maxNumber) || Missing(cell) {
			t.Fatalf("%q gives %v", cell, x)
		}
		if y, err := ParseNumber(cell, DecimalMark(cell)); err != nil || y != x {
			t.Fatalf("%q gives %v alone, and %v, %v with the mark that it proves", cell, x, y, err)
		}
		if y, err := ParseNumber(exact(strconv.FormatFloat(x, 'f', -1, 64)), Comma); err != nil || y != x {
			t.Fatalf("%v comes back as %v, %v", x, y, err)
		}
	})
}
