package pdf

import (
	"image/color"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"epigram/internal/render/pdf/flow"
	"epigram/internal/render/typeset"
)

// add appends a band, and returns it for changes before the next is added.
func (b *builder) add(band flow.Band) *flow.Band {
	switch {
	case b.fresh:
		band.Break = flow.Always
	case b.held:
		band.Break = flow.Never
	}
	b.held, b.fresh = false, false
	b.bands = append(b.bands, band)
	return &b.bands[len(b.bands)-1]
}

// take returns the bands so far, and begins afresh.
func (b *builder) take() []flow.Band {
	bands := b.bands
	b.bands, b.held, b.fresh = nil, false, false
	return bands
}

func bandOf(s typeset.Strip, space vg.Length) flow.Band {
	band := flow.Row(s.Height, s.Draw)
	band.Space = space
	return band
}

// lines adds a paragraph, of which no single line is left alone on a page.
func (b *builder) lines(lines []typeset.Strip, space vg.Length) {
	for i, line := range lines {
		band := bandOf(line, 0)
		switch i {
		case 0:
			band.Space = space
		case 1, len(lines) - 1:
			band.Break = flow.Never
		default:
			band.Break = flow.Reluctant
		}
		b.add(band)
	}
}

func (b *builder) paragraph(style typeset.Style, text string, space vg.Length) {
	b.lines(style.Paragraph(text, flow.Width), space)
}

// keep makes it as bad as how to begin a page at any band from first on.
func (b *builder) keep(first int, how flow.Break) {
	for i := first; i < len(b.bands); i++ {
		b.bands[i].Break = max(b.bands[i].Break, how)
	}
}

// chapter adds a main heading, which enters the contents and the running header.
func (b *builder) chapter(title string) {
	style := b.styles.chapter
	band := bandOf(typeset.Stack(append(style.Lines(style.Clamp(title, flow.Width, 3)), typeset.Gap(2), rule(1.2, b.colors.Accent))...), 26)
	band.Running, band.Anchor = title, b.entry(title, 0)
	b.held = false
	b.add(band)
	b.held = true
}

// heading adds a section's heading, which stays with what follows.
func (b *builder) heading(title string) *flow.Band {
	style, space := b.styles.section, vg.Length(16)
	if b.held {
		space = 8
	}
	band := b.add(bandOf(typeset.Stack(style.Lines(style.Clamp(title, flow.Width, 2))...), space))
	b.held = true
	return band
}

// section adds a heading that enters the contents.
func (b *builder) section(title string) { b.heading(title).Anchor = b.entry(title, 1) }

// lead adds the text between a heading and what it heads.
func (b *builder) lead(text string) {
	first := len(b.bands)
	b.paragraph(b.styles.lead, text, 1)
	b.keep(first, flow.Never)
	b.held = true
}

func (b *builder) entry(title string, level int) *flow.Anchor {
	a := &flow.Anchor{Title: title, Level: level}
	b.contents = append(b.contents, a)
	return a
}

func rule(thickness vg.Length, fill color.NRGBA) typeset.Strip {
	return typeset.Strip{Height: thickness, Draw: func(c draw.Canvas) {
		typeset.Box(c, c.Min.X, c.Min.Y, c.Size().X, thickness, fill)
	}}
}

// panelInset is the room between a panel's edges and its text.
const panelInset vg.Length = 10

// panel adds lines on a tinted ground with a coloured edge. It may span pages.
func (b *builder) panel(lines []typeset.Strip, edge color.NRGBA, space vg.Length) {
	if len(lines) == 0 {
		return
	}
	last := len(lines) - 1
	lines[0] = typeset.Stack(typeset.Gap(6), lines[0])
	lines[last] = typeset.Stack(lines[last], typeset.Gap(6))
	for i, line := range lines {
		lines[i].Draw = func(c draw.Canvas) {
			// Each ground reaches under the next, or viewers would show a seam.
			const overlap = 0.5
			typeset.Box(c, c.Min.X, c.Min.Y-overlap, c.Size().X, line.Height+overlap, b.colors.Panel)
			typeset.Box(c, c.Min.X, c.Min.Y-overlap, 2.5, line.Height+overlap, edge)
			line.Draw(draw.Crop(c, panelInset, -panelInset, 0, 0))
		}
	}
	b.lines(lines, space)
}

// warning adds a sentence that the reader must not miss.
func (b *builder) warning(label, text string) {
	b.panel(b.styles.body.RunIn(label, text, flow.Width-2*panelInset), b.colors.Alarm, 8)
}
