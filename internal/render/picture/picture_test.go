package picture

import (
	"bytes"
	"encoding/binary"
	"errors"
	"image/png"
	"slices"
	"strings"
	"sync"
	"testing"

	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/recorder"

	"epigram/internal/simulate"
	"epigram/report"
)

// small returns a report of the simulation's first regions, under these names.
func small(t *testing.T, names ...string) *report.Report {
	t.Helper()
	in := simulate.Input()
	in.Parts[0].Series = in.Parts[0].Series[:len(names)]
	for i, name := range names {
		in.Parts[0].Series[i].Name, in.Parts[0].Series[i].Code = name, ""
	}
	r, err := report.Build(in)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestFilesAre300DPI(t *testing.T) {
	var files sync.Map
	if err := Write(small(t, "Łódź"), func(name string, file []byte) error { files.Store(name, file); return nil }); err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"table-summary.png", "table-diagnostic-rate.png", "table-forecast.png", "dashboard-01.png"} {
		if _, ok := files.Load(name); !ok {
			t.Errorf("there is no %s", name)
		}
	}
	// 540 and 370 points at 300 dots an inch.
	for name, width := range map[string]int{"overview.png": 2250, "risk-łodz.png": 1542} {
		stored, ok := files.Load(name)
		if !ok {
			t.Errorf("there is no %s", name)
			continue
		}
		file := stored.([]byte)
		picture, err := png.Decode(bytes.NewReader(file))
		if err != nil {
			t.Fatal(err)
		}
		if got := picture.Bounds().Dx(); got != width {
			t.Errorf("%s is %d pixels wide, want %d", name, got, width)
		}
		// PNG counts dots a metre: 300 ÷ 0.0254.
		if _, chunk, ok := bytes.Cut(file, []byte("pHYs")); !ok || binary.BigEndian.Uint32(chunk) != 11811 {
			t.Errorf("%s does not record 300 dpi", name)
		}
	}
}

func TestEveryPictureSaysThatDataAreSimulated(t *testing.T) {
	for _, p := range plan(small(t, "North", "South")) {
		var canvas recorder.Canvas
		p.figure.Draw(draw.NewCanvas(&canvas, p.width, p.figure.Height(p.width)))
		if !slices.ContainsFunc(canvas.Actions, func(a recorder.Action) bool {
			text, ok := a.(*recorder.FillString)
			return ok && strings.Contains(text.String, "Simulated")
		}) {
			t.Errorf("%s does not say so", p.name)
		}
	}
}

func TestNamesAreSafeAndDistinct(t *testing.T) {
	var got []string
	for _, p := range plan(small(t, "../São Paulo", "Sao_Paulo", "Αττική", "?*:", strings.Repeat("x", 300))) {
		if strings.HasPrefix(p.name, "risk-") {
			got = append(got, p.name)
		}
	}
	slices.Sort(got)
	want := []string{"risk-region.png", "risk-sao-paulo-2.png", "risk-sao-paulo.png", "risk-" + strings.Repeat("x", 60) + ".png", "risk-αττικη.png"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestAFailedSaveIsReturned(t *testing.T) {
	full := errors.New("the disk is full")
	if err := Write(small(t, "North"), func(string, []byte) error { return full }); !errors.Is(err, full) {
		t.Errorf("got %v", err)
	}
}

func BenchmarkWrite(b *testing.B) {
	r := simulate.Report()
	for b.Loop() {
		if err := Write(r, func(string, []byte) error { return nil }); err != nil {
			b.Fatal(err)
		}
	}
}
