package table

import (
	"archive/zip"
	"encoding/xml"
	"fmt"
	"path"
	"regexp"
	"strings"
	"sync"
)

// workbook is what all sheets of an XLSX file share.
type workbook struct {
	texts []string
	// dateStyles says which cell styles show a number as a date.
	dateStyles []bool
	from1904   bool
}

type (
	workbookPart struct {
		Properties struct {
			Date1904 string `xml:"date1904,attr"`
		} `xml:"workbookPr"`
		Sheets []struct {
			Name  string `xml:"name,attr"`
			State string `xml:"state,attr"`
			Link  string `xml:"id,attr"`
		} `xml:"sheets>sheet"`
	}
	linksPart struct {
		Links []struct {
			ID     string `xml:"Id,attr"`
			Target string `xml:"Target,attr"`
		} `xml:"Relationship"`
	}
	textsPart struct {
		Items []struct {
			Text string   `xml:"t"`
			Runs []string `xml:"r>t"`
		} `xml:"si"`
	}
	stylesPart struct {
		Formats []struct {
			ID   int    `xml:"numFmtId,attr"`
			Code string `xml:"formatCode,attr"`
		} `xml:"numFmts>numFmt"`
		Cells []struct {
			Format int `xml:"numFmtId,attr"`
		} `xml:"cellXfs>xf"`
	}
)

func (o *opener) workbook(name string, parts map[string]*zip.File) ([]*Table, error) {
	var (
		index  workbookPart
		links  linksPart
		texts  textsPart
		styles stylesPart
	)
	for _, part := range []struct {
		name string
		into any
	}{{"xl/workbook.xml", &index}, {"xl/_rels/workbook.xml.rels", &links}, {"xl/sharedstrings.xml", &texts}, {"xl/styles.xml", &styles}} {
		if parts[part.name] == nil {
			continue
		}
		content, err := o.member(parts[part.name])
		if err == nil {
			err = xml.Unmarshal(content, part.into)
		}
		if err != nil {
			return nil, damaged(name, "workbook", err)
		}
	}
	book := &workbook{dateStyles: styles.dates(), from1904: index.Properties.Date1904 == "1" || index.Properties.Date1904 == "true"}
	for _, item := range texts.Items {
		book.texts = append(book.texts, strings.ReplaceAll(item.Text+strings.Join(item.Runs, ""), "_x000D_", ""))
	}
	targets := map[string]*zip.File{}
	for _, l := range links.Links {
		target, absolute := strings.CutPrefix(strings.ToLower(l.Target), "/")
		if !absolute {
			target = path.Join("xl", target)
		}
		targets[l.ID] = parts[target]
	}
	var tables []*Table
	for _, s := range index.Sheets {
		part := targets[s.Link]
		if part == nil {
			return nil, damaged(name, "workbook", fmt.Errorf("sheet %q is missing", s.Name))
		}
		t := &Table{File: name, Sheet: s.Name, Hidden: s.State != "" && s.State != "visible", Form: "a workbook"}
		content := sync.OnceValues(func() (string, error) {
			content, err := o.member(part)
			return string(content), err
		})
		t.each = func(visit func(Row) error) error {
			text, err := content()
			if err != nil {
				return damaged(t.String(), "workbook", err)
			}
			return book.eachRow(t, text, visit)
		}
		tables = append(tables, t)
	}
	if len(tables) == 0 {
		return nil, fmt.Errorf("%s: the workbook has no sheet", name)
	}
	return tables, nil
}

// formatLiterals are the parts of a number format that are printed as they stand.
var formatLiterals = regexp.MustCompile(`"[^"]*"|\[[^\]]*\]|[\\_*].`)

func (s stylesPart) dates() []bool {
	custom := map[int]bool{}
	for _, f := range s.Formats {
		custom[f.ID] = strings.ContainsAny(formatLiterals.ReplaceAllString(f.Code, ""), "dDyY")
	}
	dates := make([]bool, len(s.Cells))
	for i, c := range s.Cells {
		date, known := custom[c.Format]
		// The built-in date formats of ECMA-376, part 1, 18.8.30.
		dates[i] = date || !known && (c.Format >= 14 && c.Format <= 17 || c.Format == 22)
	}
	return dates
}
