package flow

import (
	"flag"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/plot/vg"
	"pgregory.net/rapid"
)

func lengths(pages [][]Band) (n []int) {
	for _, p := range pages {
		n = append(n, len(p))
	}
	return n
}

func TestBreaks(t *testing.T) {
	tenth := Band{Height: Height/10 - 0.01}
	with := func(how Break) Band { return Band{Height: tenth.Height, Break: how} }
	nine := slices.Repeat([]Band{tenth}, 9)
	for name, c := range map[string]struct {
		bands []Band
		want  []int
	}{
		"pages fill from the first":       {slices.Repeat([]Band{tenth}, 23), []int{10, 10, 3}},
		"a heading stays with its text":   {slices.Concat(nine, []Band{tenth, with(Never)}), []int{9, 2}},
		"a forced break":                  {[]Band{tenth, with(Always)}, []int{1, 1}},
		"what is taller than a page":      {slices.Repeat([]Band{with(Never)}, 12), []int{10, 2}},
		"a header repeats":                {slices.Repeat([]Band{{Height: tenth.Height, Repeat: []Band{tenth}}}, 12), []int{10, 4}},
		"a legend ends each page":         {slices.Repeat([]Band{{Height: tenth.Height, Foot: []Band{tenth}}}, 12), []int{10, 4}},
		"a figure shrinks to save a page": {slices.Concat(nine, []Band{{Height: 2 * tenth.Height, Shrink: tenth.Height}}), []int{10}},
	} {
		if got := lengths(paginate(c.bands)); !slices.Equal(got, c.want) {
			t.Errorf("%s: pages of %v bands, want %v", name, got, c.want)
		}
	}
}

func TestFigureStretchesToFillItsPage(t *testing.T) {
	pages := paginate([]Band{{Height: 300}, {Height: 300, Stretch: 300}, {Height: 700}})
	if got := pages[0][1].Height; math.Abs(float64(got-(Height-300))) > 1e-9 {
		t.Errorf("the figure is %v high, want %v", got, Height-300)
	}
}

func TestNothingIsLostOrOverflows(t *testing.T) {
	band := rapid.Custom(func(t *rapid.T) Band {
		length := func(most float64) vg.Length { return vg.Length(rapid.Float64Range(0, most).Draw(t, "length")) }
		return Band{Height: 50 + length(500), Shrink: length(40), Stretch: length(200), Space: length(30), Break: Break(rapid.IntRange(0, int(Always)).Draw(t, "break"))}
	})
	if err := flag.Set("rapid.seed", "1"); err != nil {
		t.Fatal(err)
	}
	rapid.Check(t, func(t *rapid.T) {
		bands, placed := rapid.SliceOf(band).Draw(t, "bands"), 0
		for _, p := range paginate(bands) {
			var height vg.Length
			for _, b := range p {
				height += b.Space + b.Height
			}
			if placed += len(p); height > Height+1e-6 {
				t.Fatalf("a page is %v high", height)
			}
		}
		if placed != len(bands) {
			t.Fatalf("%d of %d bands are placed", placed, len(bands))
		}
	})
}
