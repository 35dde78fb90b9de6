// Package pdftest reads epigram's PDFs back, so that tests can assert what a
// reader would see.
package pdftest

import (
	"bytes"
	"strings"
	"testing"

	"github.com/pdfcpu/pdfcpu/pkg/api"
	"github.com/pdfcpu/pdfcpu/pkg/pdfcpu"
	"github.com/pdfcpu/pdfcpu/pkg/pdfcpu/model"
	"github.com/pdfcpu/pdfcpu/pkg/pdfcpu/types"
)

// Document is what a PDF shows.
type Document struct {
	Title, Author string
	Pages         []Page
	// Bookmarks are in reading order, each before those under it.
	Bookmarks []Bookmark
}

// Bookmark is an entry of the outline. Levels count from 0 and pages from 1.
type Bookmark struct {
	Title       string
	Level, Page int
}

// Read validates a PDF with pdfcpu and reads it. It ends the test on any fault.
func Read(t testing.TB, pdf []byte) *Document {
	t.Helper()
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatalf("reading the PDF: %v", err)
		}
	}
	ctx, err := api.ReadAndValidate(t.Context(), bytes.NewReader(pdf), model.NewStatelessConfiguration())
	must(err)
	doc := &Document{Title: ctx.Title, Author: ctx.Author}
	for number := 1; number <= ctx.PageCount; number++ {
		dict, _, _, err := ctx.PageDict(t.Context(), number, false)
		must(err)
		content, err := ctx.PageContent(dict, number)
		must(err)
		resources, err := ctx.DereferenceDict(dict["Resources"])
		must(err)
		bold := map[string]bool{}
		for name, ref := range resources.DictEntry("Font") {
			font, err := ctx.DereferenceDict(ref)
			must(err)
			bold[name] = strings.HasSuffix(*font.NameEntry("BaseFont"), "B")
		}
		page := readContent(content, bold)
		for _, annotation := range dict.ArrayEntry("Annots") {
			link, err := ctx.DereferenceDict(annotation)
			must(err)
			target, err := ctx.PageNumber(t.Context(), link.ArrayEntry("Dest")[0].(types.IndirectRef).ObjectNumber.Value())
			must(err)
			page.Links = append(page.Links, target)
		}
		doc.Pages = append(doc.Pages, page)
	}
	bookmarks, err := pdfcpu.Bookmarks(t.Context(), ctx)
	must(err)
	doc.addBookmarks(bookmarks, 0)
	return doc
}

func (d *Document) addBookmarks(bookmarks []pdfcpu.Bookmark, level int) {
	for _, b := range bookmarks {
		d.Bookmarks = append(d.Bookmarks, Bookmark{b.Title, level, b.PageFrom})
		d.addBookmarks(b.Kids, level+1)
	}
}

// Text returns all pages' text.
func (d *Document) Text() string {
	texts := make([]string, len(d.Pages))
	for i := range d.Pages {
		texts[i] = d.Pages[i].Text()
	}
	return strings.Join(texts, "\n")
}

// At returns the page of the first bookmark with a title, or nil.
func (d *Document) At(title string) *Page {
	for _, b := range d.Bookmarks {
		if b.Title == title {
			return &d.Pages[b.Page-1]
		}
	}
	return nil
}
