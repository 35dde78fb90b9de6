package web

import (
	"bytes"
	"fmt"
	"html/template"
	"image/color"
	"io/fs"
	"net/http"
	"strings"
	"time"

	"epigram/internal/render/palette"
	"epigram/internal/render/tables"
	"epigram/internal/series"
	"epigram/internal/store"
)

// look holds the templates and the files that pages load.
type look struct {
	pages  map[string]*template.Template
	assets map[string]asset
}

type asset struct {
	contentType string
	data        []byte
}

func newLook(files fs.FS, zone *time.Location) (*look, error) {
	l := &look{pages: map[string]*template.Template{}, assets: map[string]asset{"colors.css": {"text/css", colorSheet()}}}
	for name, contentType := range map[string]string{"style.css": "text/css", "page.js": "text/javascript", "icon.svg": "image/svg+xml"} {
		data, err := fs.ReadFile(files, "web/"+name)
		if err != nil {
			return nil, err
		}
		l.assets[name] = asset{contentType, data}
	}
	functions := template.FuncMap{
		"when":    func(t time.Time) string { return t.In(zone).Format("Mon 2 Jan 2006, 15:04 MST") },
		"count":   tables.Count,
		"capital": series.Capital,
		// The sum in a file's address makes browsers fetch it anew when it changes.
		"static": func(name string) string { return "/static/" + name + "?v=" + store.Sum(l.assets[name].data)[:8] },
	}
	for _, name := range []string{"home", "empty", "report", "region", "dates", "runs", "task", "error"} {
		t, err := template.New("layout.html").Funcs(functions).ParseFS(files, "web/layout.html", "web/pieces.html", "web/table.html", "web/"+name+".html")
		if err != nil {
			return nil, err
		}
		l.pages[name] = t
	}
	return l, nil
}

// show sends a page whole, or not at all.
func (l *look) show(w http.ResponseWriter, r *http.Request, status int, name string, page any) error {
	var body bytes.Buffer
	if err := l.pages[name].Execute(&body, page); err != nil {
		return err
	}
	send(w, r, status, "text/html; charset=utf-8", body.Bytes())
	return nil
}

func (l *look) static(w http.ResponseWriter, r *http.Request) error {
	a, ok := l.assets[r.PathValue("file")]
	if !ok {
		return notFound("There is no such file.")
	}
	w.Header().Set("Cache-Control", "private, max-age=86400")
	send(w, r, http.StatusOK, a.contentType+"; charset=utf-8", a.data)
	return nil
}

// The policy forbids style attributes, so a colour scale is a set of classes,
// from s0 to s100. Their steps are too small to see.
const scaleSteps = 100

// colorSheet writes the palettes as CSS. A page chooses one by a class.
func colorSheet() []byte {
	var css bytes.Buffer
	for _, name := range []string{"standard", "colorblind"} {
		p := palette.Named(name)
		fmt.Fprintf(&css, ".%s{--best:%s;--middle:%s;--worst:%s;--unknown:%s;--ink:%s;--muted:%s;--rule:%s;--panel:%s;--accent:%s;--alarm:%s}\n",
			name, palette.Hex(p.Best), palette.Hex(p.Middle), palette.Hex(p.Worst), palette.Hex(p.Unknown), palette.Hex(p.Ink),
			palette.Hex(p.Muted), palette.Hex(p.Rule), palette.Hex(p.Panel), palette.Hex(p.Accent), palette.Hex(p.Alarm))
		for step := range scaleSteps + 1 {
			fmt.Fprintf(&css, ".%s .s%d{background:%s}\n", name, step, palette.Hex(p.At(float64(step)/scaleSteps)))
		}
	}
	return css.Bytes()
}

// cellClass returns the classes that give a cell its colours.
func cellClass(p palette.Palette, c tables.Cell) string {
	class := fillClass(p, c.Fill)
	if c.Muted {
		class += " muted"
	}
	return strings.TrimSpace(class)
}

// fillClass returns the class of the scale's nearest step, or that of a grey.
func fillClass(p palette.Palette, fill color.NRGBA) string {
	switch fill {
	case color.NRGBA{}:
		return ""
	case p.Unknown, p.Rule, p.Panel:
		return "unknown"
	}
	apart := func(step int) int {
		c := p.At(float64(step) / scaleSteps)
		r, g, b := int(c.R)-int(fill.R), int(c.G)-int(fill.G), int(c.B)-int(fill.B)
		return r*r + g*g + b*b
	}
	nearest, least := 0, apart(0)
	for step := 1; step <= scaleSteps && least > 0; step++ {
		if d := apart(step); d < least {
			nearest, least = step, d
		}
	}
	return fmt.Sprintf("s%d", nearest)
}
