package chart

import (
	"bytes"
	"encoding/xml"
	"image"
	"image/color"
	"image/png"
	"io"
	"slices"
	"strings"
	"sync"
	"testing"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"

	"epigram/internal/simulate"
	"epigram/report"
)

func TestFontHasOurLettersAndTabularFigures(t *testing.T) {
	for _, bold := range []bool{false, true} {
		face := typefaceOf(bold)
		for _, r := range "ρτ−–×÷…≥ŁódźΑττικήСофияThừaThiênHuếĐắkLắk" {
			if glyph, err := face.font.GlyphIndex(nil, r); glyph == 0 || err != nil {
				t.Errorf("bold %v: no %q", bold, r)
			}
		}
		for digit := '1'; digit <= '9'; digit++ {
			if face.advance(digit) != face.advance('0') {
				t.Errorf("bold %v: %q is not as wide as 0", bold, digit)
			}
		}
	}
}

func TestSVGKeepsNamesAsText(t *testing.T) {
	const name = `<script>a</script> & "Łódź"`
	fig := figureOf(t, build(t, report.Input{}, seriesOf(name, 1e5, 40, steady(5))), "", Overview)
	fig.Title = name
	var file bytes.Buffer
	if err := SVG(&file, fig, 180*mm, 100*mm); err != nil {
		t.Fatal(err)
	}
	var svg struct {
		Title string   `xml:"title"`
		Texts []string `xml:"text"`
	}
	if err := xml.Unmarshal(file.Bytes(), &svg); err != nil {
		t.Fatal(err)
	}
	if svg.Title != name || !slices.Contains(svg.Texts, name) {
		t.Errorf("got the title %q and the texts %q", svg.Title, svg.Texts)
	}
	for _, unwanted := range []string{"<script", "style", " id=", "href"} {
		if strings.Contains(file.String(), unwanted) {
			t.Errorf("the file holds %q", unwanted)
		}
	}
}

func decodePNG(t *testing.T, file []byte) image.Image {
	t.Helper()
	img, err := png.Decode(bytes.NewReader(file))
	if err != nil {
		t.Fatal(err)
	}
	return img
}

func pngOf(t *testing.T, fig Figure, width, height vg.Length) []byte {
	t.Helper()
	var file bytes.Buffer
	if err := PNG(&file, fig, width, height); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

// differing returns the share of pixels whose greys are more than a tolerance apart.
func differing(a, b image.Image, tolerance int) float64 {
	if a.Bounds() != b.Bounds() {
		return 1
	}
	grey := func(img image.Image, x, y int) int { return int(color.GrayModel.Convert(img.At(x, y)).(color.Gray).Y) }
	n, size := 0, a.Bounds().Size()
	for y := range size.Y {
		for x := range size.X {
			if d := grey(a, x, y) - grey(b, x, y); max(d, -d) > tolerance {
				n++
			}
		}
	}
	return float64(n) / float64(size.X*size.Y)
}

func TestPNGIs300DPIAndAgreesWithGonum(t *testing.T) {
	const width, height = 3 * vg.Inch, 2 * vg.Inch
	r := simulate.Report()
	for _, kind := range []Kind{RiskDiagram, Cases} {
		fig := figureOf(t, r, r.Parts[0].Regions[0].Name, kind)
		file := pngOf(t, fig, width, height)
		// 300 ÷ 0.0254 = 11,811 = 0x2E23 dots a metre.
		if !bytes.Contains(file, []byte("pHYs\x00\x00\x2E\x23\x00\x00\x2E\x23\x01")) {
			t.Error("the file does not state 300 dpi")
		}
		reference := vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(300))
		fig.Draw(draw.New(reference))
		// The two differ at the edges of letters, which vgimg kerns and sets on whole pixels.
		if share := differing(decodePNG(t, file), reference.Image(), 64); share > 0.02 {
			t.Errorf("%s: %.1f%% of the pixels differ from vgimg's", kind, 100*share)
		}
	}
}

func TestWhatCannotBeDrawnIsAnError(t *testing.T) {
	rotated := Figure{Draw: func(c draw.Canvas) { c.Rotate(1) }}
	blank := Figure{Draw: func(draw.Canvas) {}}
	for name, write := range map[string]func(io.Writer, Figure, vg.Length, vg.Length) error{"SVG": SVG, "PNG": PNG} {
		var file bytes.Buffer
		if write(&file, rotated, 50, 50) == nil || write(&file, blank, 0, 50) == nil || write(&file, blank, 50, 1e9) == nil || file.Len() > 0 {
			t.Errorf("%s took a rotation or an impossible size, or wrote %d bytes", name, file.Len())
		}
	}
}

func TestConcurrentDrawingsAreAlike(t *testing.T) {
	r := simulate.Report()
	c, p := New(r), &r.Parts[0]
	figures := append(c.PartFigures(p), c.RegionFigures(p, &p.Regions[0])...)
	var (
		files [4]bytes.Buffer
		wg    sync.WaitGroup
	)
	for i := range files {
		wg.Go(func() {
			for _, fig := range figures {
				if err := SVG(&files[i], fig, 88*mm, 58*mm); err != nil {
					t.Error(err)
				}
			}
		})
	}
	wg.Wait()
	for i := range files {
		if !bytes.Equal(files[i].Bytes(), files[0].Bytes()) {
			t.Errorf("drawing %d differs from the first", i)
		}
	}
}
