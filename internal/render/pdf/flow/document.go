package flow

import (
	"io"
	"strings"
	"time"
	"unicode"

	"github.com/johnfercher/maroto/v2"
	"github.com/johnfercher/maroto/v2/pkg/components/col"
	"github.com/johnfercher/maroto/v2/pkg/components/image"
	marotopage "github.com/johnfercher/maroto/v2/pkg/components/page"
	"github.com/johnfercher/maroto/v2/pkg/components/row"
	"github.com/johnfercher/maroto/v2/pkg/config"
	"github.com/johnfercher/maroto/v2/pkg/consts/extension"
	"github.com/johnfercher/maroto/v2/pkg/consts/fontstyle"
	"github.com/johnfercher/maroto/v2/pkg/core"
	"github.com/johnfercher/maroto/v2/pkg/core/entity"
	"github.com/johnfercher/maroto/v2/pkg/fontrepository"
	"github.com/johnfercher/maroto/v2/pkg/props"
	"github.com/phpdave11/gofpdf"
	xfont "golang.org/x/image/font"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"epigram/internal/parallel"
	"epigram/internal/render/pdf/vector"
)

// Document is all that goes into a PDF. The same Document gives the same bytes.
type Document struct {
	Title, Author, Subject string
	Date                   time.Time
	// Regular and Bold are the TrueType fonts that all text is set in.
	Regular, Bold []byte
	// Header and Footer draw above and below each page's body.
	Header, Footer func(draw.Canvas, Folio)
	Bands          []Band
}

// Folio tells a header or footer which page it is on.
type Folio struct {
	Page, Pages int
	Running     string
}

const family = "liberationsans"

// writer is the state of one Write.
type writer struct {
	*Document
	pdf *gofpdf.Fpdf
	err error

	folios []Folio
	// begun counts the pages that maroto has begun to render.
	begun int
	links map[*Anchor]int
	// jobs draw the cells.
	jobs []func()
}

// Write lays the document out, draws its cells on all cores, and writes it.
func (d *Document) Write(out io.Writer) error {
	cfg, err := d.config()
	if err != nil {
		return err
	}
	w := &writer{Document: d, links: map[*Anchor]int{}}
	m := maroto.New(cfg)
	if err := m.RegisterHeader(w.row(headerHeight, w.beginPage)); err != nil {
		return err
	}
	// The hair that the footer lacks keeps rounding from pushing a full page's last row over.
	if err := m.RegisterFooter(w.row(footerHeight-0.01, func(box vg.Rectangle) { w.margin(d.Footer, box) })); err != nil {
		return err
	}
	pages := paginate(d.Bands)
	running := ""
	for i, bands := range pages {
		p := marotopage.New()
		folio := Folio{Page: i + 1, Pages: len(pages), Running: running}
		for j, b := range bands {
			if b.Running != "" {
				running = b.Running
			}
			if j == 0 || folio.Running == "" {
				folio.Running = running
			}
			if b.Anchor != nil {
				b.Anchor.Page = folio.Page
			}
			p.Add(w.rows(b)...)
		}
		w.folios = append(w.folios, folio)
		m.AddPages(p)
	}
	parallel.Each(len(w.jobs), func(i int) { w.jobs[i]() })

	doc, err := m.Generate()
	if w.err != nil {
		return w.err
	}
	if err != nil {
		return err
	}
	_, err = out.Write(doc.GetBytes())
	return err
}

func (d *Document) config() (*entity.Config, error) {
	fonts, err := fontrepository.New().
		AddUTF8FontFromBytes(family, fontstyle.Normal, d.Regular).
		AddUTF8FontFromBytes(family, fontstyle.Bold, d.Bold).Load()
	if err != nil {
		return nil, err
	}
	return config.NewBuilder().
		WithDimensions(toMM(PageWidth), toMM(PageHeight)).
		WithLeftMargin(toMM(sideMargin)).WithRightMargin(toMM(sideMargin)).
		WithTopMargin(toMM(edgeMargin)).WithBottomMargin(toMM(edgeMargin)).
		WithMaxGridSize(Grid).WithDisableAutoPageBreak(true).WithCompression(true).
		WithCustomFonts(fonts).WithDefaultFont(&props.Font{Family: family}).
		WithTitle(plain(d.Title), true).WithAuthor(plain(d.Author), true).WithSubject(plain(d.Subject), true).
		WithCreator("epigram", true).WithCreationDate(d.Date).
		Build(), nil
}

// row returns a row of one component.
func (w *writer) row(height vg.Length, render func(vg.Rectangle)) core.Row {
	return row.New(toMM(height)).Add(col.New(Grid).Add(component{w, render}))
}

// rows turns a band into maroto's rows.
func (w *writer) rows(b Band) []core.Row {
	r := row.New(toMM(b.Height))
	for i, cell := range b.Cells {
		c := col.New(cell.Span)
		if i == 0 && b.Anchor != nil {
			c.Add(component{w, func(box vg.Rectangle) { w.anchor(b.Anchor, box) }})
		}
		if cell.Draw != nil {
			c.Add(w.drawing(cell.Draw, Span(cell.Span), b.Height))
		}
		if cell.PNG != nil {
			c.Add(image.NewFromBytes(cell.PNG, extension.Png, props.Rect{Center: true}))
		}
		if cell.Link != nil {
			c.Add(component{w, func(box vg.Rectangle) { w.link(cell.Link, box) }})
		}
		r.Add(c)
	}
	if b.Space > 0 {
		return []core.Row{row.New(toMM(b.Space)), r}
	}
	return []core.Row{r}
}

// drawing returns a component whose content is drawn ahead, by a job.
func (w *writer) drawing(paint func(draw.Canvas), width, height vg.Length) component {
	var canvas *vector.Canvas
	w.jobs = append(w.jobs, func() {
		canvas = vector.New()
		paint(draw.NewCanvas(canvas, width, height))
	})
	return component{w, func(box vg.Rectangle) {
		canvas.Place(w.pdf, box.Min, fontName)
		canvas = nil // the document now holds a copy
	}}
}

// beginPage is the header's component. It turns the page too: left to itself,
// maroto does so by overflowing it, which rounding can make it do twice.
func (w *writer) beginPage(box vg.Rectangle) {
	if w.begun++; w.begun > 1 {
		w.pdf.AddPage()
	} else {
		w.pdf.SetModificationDate(w.Date)
		w.pdf.SetCatalogSort(true)
	}
	w.margin(w.Header, box)
}

func (w *writer) margin(paint func(draw.Canvas, Folio), box vg.Rectangle) {
	canvas := vector.New()
	paint(draw.NewCanvas(canvas, box.Size().X, box.Size().Y), w.folios[w.begun-1])
	canvas.Place(w.pdf, box.Min, fontName)
}

func (w *writer) anchor(a *Anchor, box vg.Rectangle) {
	const air vg.Length = 8
	y := toMM(PageHeight - box.Max.Y - air)
	w.pdf.Bookmark(plain(a.Title), a.Level, y)
	w.pdf.SetLink(w.linkID(a), y, w.begun)
}

func (w *writer) link(to *Anchor, box vg.Rectangle) {
	w.pdf.Link(toMM(box.Min.X), toMM(PageHeight-box.Max.Y), toMM(box.Size().X), toMM(box.Size().Y), w.linkID(to))
}

func (w *writer) linkID(a *Anchor) int {
	if _, ok := w.links[a]; !ok {
		w.links[a] = w.pdf.AddLink()
	}
	return w.links[a]
}

func fontName(f font.Font) (string, string) {
	if f.Weight >= xfont.WeightSemiBold {
		return family, string(fontstyle.Bold)
	}
	return family, string(fontstyle.Normal)
}

// plain prepares text that the viewer shows in its own fonts. gofpdf cannot
// encode what lies beyond the Basic Multilingual Plane.
func plain(text string) string {
	return strings.Join(strings.Fields(strings.Map(func(r rune) rune {
		switch {
		case unicode.IsControl(r):
			return ' '
		case r > 0xFFFF:
			return unicode.ReplacementChar
		}
		return r
	}, text)), " ")
}
