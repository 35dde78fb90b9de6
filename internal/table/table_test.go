package table

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// dump writes the rows of all tables in a file as "a|b/c|d".
func dump(data []byte, codePage string) (string, error) {
	tables, err := Open("f", data, codePage)
	var rows []string
	for _, t := range tables {
		err = errors.Join(err, t.Each(func(r Row) error {
			rows = append(rows, strings.Join(r.Cells, "|"))
			return nil
		}))
	}
	return strings.Join(rows, "/"), err
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func encoded(t testing.TB, e encoding.Encoding, text string) string {
	t.Helper()
	out, err := e.NewEncoder().String(text)
	must(t, err)
	return out
}

func gzipped(t testing.TB, text string) string {
	t.Helper()
	var b bytes.Buffer
	w := gzip.NewWriter(&b)
	_, err := w.Write([]byte(text))
	must(t, errors.Join(err, w.Close()))
	return b.String()
}

// zipped takes names and contents in turn.
func zipped(t testing.TB, members ...string) string {
	t.Helper()
	var b bytes.Buffer
	w := zip.NewWriter(&b)
	for i := 0; i < len(members); i += 2 {
		f, err := w.Create(members[i])
		must(t, err)
		_, err = f.Write([]byte(members[i+1]))
		must(t, err)
	}
	must(t, w.Close())
	return b.String()
}

func TestEveryWayToSaveATable(t *testing.T) {
	const plain, want = "region,cases\nLiège,12\n", "region|cases/Liège|12"
	for name, saved := range map[string]string{
		"plain":             plain,
		"byte-order mark":   "\ufeff" + plain,
		"CRLF, empty rows":  "region,cases\r\n,\r\n\r\nLiège,12",
		"CR":                "region,cases\rLiège,12\r",
		"semicolons":        "region;cases\nLiège;12\n",
		"tabs":              "region\tcases\nLiège\t12\n",
		"bars":              "region|cases\nLiège|12\n",
		"quotes and spaces": "\"region\" , \"cases\"\n Liège\u00a0,\"=\"\"12\"\"\"\n",
		"UTF-16":            encoded(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), plain),
		"UTF-16BE, no mark": encoded(t, unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), plain),
		"Windows-1252":      encoded(t, charmap.Windows1252, plain),
		"gzip":              gzipped(t, plain),
		"zip":               zipped(t, "README.txt", "hello", "__MACOSX/._a.csv", "\x00", "a.csv", plain),
		"JSON":              `[{"region": "Liège", "cases": 12}]`,
		"JSON in an object": `{"tags": ["a"], "records": [{"region": "Liège", "cases": "12"}]}`,
		"JSON rows":         `[["region", "cases"], ["Liège", 12.0]]`,
		"JSON columns":      `{"region": ["Liège"], "cases": [12]}`,
		"map server":        `{"fields": [{"name": "region"}, {"name": "cases"}], "features": [{"attributes": {"region": "Liège", "cases": 12}}]}`,
	} {
		if got, err := dump([]byte(saved), ""); got != want || err != nil {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}
}

func TestUnevenRows(t *testing.T) {
	for saved, want := range map[string]string{
		"a;b\n1,5;2,5\n3,5;4\n":             "a|b/1,5|2,5/3,5|4",
		"a,b\n5\" pipe,1\nnext,2\n":         "a|b/5\" pipe|1/next|2",
		"Łódź,Kraków,\xe9\n":                "Łódź|Kraków|é",
		"a\tb\tc\n\t\t3\n":                  "a|b|c/||3",
		`{"a": 1}` + "\n" + `{"b": 1.234}`:  "a|b/1/|1.234e0",
		`[{"a": NaN, "b": {"c": true}}, 1]`: "a|b.c/|true",
	} {
		if got, err := dump([]byte(saved), ""); got != want || err != nil {
			t.Errorf("%q: got %q, %v", saved, got, err)
		}
	}
}

func TestCodePagesAreToldApart(t *testing.T) {
	for names, page := range map[string]*charmap.Charmap{
		"Andalucía,Cataluña,São Paulo,Zürich": charmap.Windows1252,
		"Łódź,Śląskie,Małopolskie":            charmap.Windows1250,
		"Plzeň,Jihočeský,Středočeský":         charmap.Windows1250,
		"София,Пловдив,Варна":                 charmap.Windows1251,
		"Αττική,Κρήτη,Θεσσαλία":               charmap.Windows1253,
		"İstanbul,Muğla,Şanlıurfa":            charmap.Windows1254,
	} {
		if got, err := dump([]byte(encoded(t, page, names)), ""); got != strings.ReplaceAll(names, ",", "|") || err != nil {
			t.Errorf("%s: got %q, %v", names, got, err)
		}
	}
	// Alone, the byte for č is è in Windows-1252.
	if got, _ := dump([]byte(encoded(t, charmap.Windows1250, "Třebíč,1")), "windows-1250"); got != "Třebíč|1" {
		t.Errorf("with the encoding named: got %q", got)
	}
}

func TestBadFilesGetTheirOwnMessage(t *testing.T) {
	long := strings.Repeat("North,12\n", 500)
	half := func(s string) string { return s[:len(s)/2] }
	for saved, want := range map[string]string{
		"":                                  "f: the file is empty",
		"\ufeff \n":                         "f: the file is empty",
		"<!DOCTYPE html><title>404</title>": "web page",
		`<?xml version="1.0"?><Error/>`:     "XML",
		"%PDF-1.7":                          "PDF",
		"\xd0\xcf\x11\xe0":                  ".xls",
		"\x89PNG\x00\x00\x00\x01\x02":       "binary",
		half(gzipped(t, long)):              "gzip file is cut short",
		half(zipped(t, "a.csv", long)):      "zip archive or workbook is cut short",
		zipped(t, "readme.md", "hello"):     "holds no CSV",
		`{"records": [{"a": 1}, {"a"`:       "JSON is cut short",
		`{"error": "quota exceeded"}`:       "quota exceeded",
		"a,b\n1,2\n\"3,4\n5,6\n":            "f, row 3: a quotation mark",
		strings.Repeat("a,", MaxColumns+1):  "limit",
	} {
		if _, err := dump([]byte(saved), ""); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.30q: got %v, want %q", saved, err, want)
		}
	}
}

func TestSizeLimits(t *testing.T) {
	if _, err := Open("f", make([]byte, MaxFileBytes+1), ""); err == nil || !strings.Contains(err.Error(), "limit") {
		t.Errorf("a large file: %v", err)
	}
	text := strings.Repeat("North,12\n", 1000)
	for name, packed := range map[string]string{
		"gzip":               gzipped(t, text+text),
		"two gzip streams":   gzipped(t, text+text) + gzipped(t, "a"),
		"zip, in two halves": zipped(t, "a.csv", text, "b.csv", text),
	} {
		o := opener{room: int64(len(text)) * 3 / 2}
		if _, err := o.open("f", []byte(packed), 0); !errors.Is(err, errTooLarge) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func FuzzTable(f *testing.F) {
	for _, seed := range []string{"a;b\n\"1\";2\n", "\xff\xfea\x00,\x00b\x00", `{"r":[{"a":1,"b":{"c":null}}]}`, `{"a":[1],"b":[2]}`, gzipped(f, "a,b\n"), zipped(f, "a.csv", "a,b\n"), smallSheet} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if _, err := dump(data, ""); err != nil && !strings.HasPrefix(err.Error(), "f") {
			t.Fatalf("the error does not name the file: %v", err)
		}
		// Checksums keep mutations from ever reaching a sheet within a workbook.
		book := workbook{texts: []string{"a"}, dateStyles: []bool{false, true}}
		err := book.eachRow(&Table{File: "f"}, string(data), func(Row) error { return nil })
		if err != nil && !strings.HasPrefix(err.Error(), "f") {
			t.Fatalf("the error does not name the file: %v", err)
		}
	})
}

func TestNestedJSONLosesNoRecord(t *testing.T) {
	const a, b = `[{"date": "2020-03-01", "n": 5}]`, `[{"date": "2020-03-01", "n": 7}]`
	for saved, want := range map[string]string{
		`{"A": ` + a + `, "B": ` + b + `}`:                                                    "key|date|n/A|2020-03-01|5/B|2020-03-01|7",
		`{"A": {"population": 90, "deaths": 1, "data": ` + a + `}, "B": {"data": ` + b + `}}`: "population|key|date|n/90|A|2020-03-01|5/|B|2020-03-01|7",
		`[{"region": "A", "deaths": 1, "data": ` + a + `}]`:                                   "region|date|n/A|2020-03-01|5",
		`[{"date": "2020-03-01", "areas": [{"name": "A", "n": 5}]}]`:                          "date|name|n/2020-03-01|A|5",
		`[{"date": "2020-03-01", "n": 5, "ages": [{"n": 2}, {"n": 1}]}]`:                      "date|n|ages/2020-03-01|5|",
		`{"data": ` + a + `, "notes": [{"text": "x"}]}`:                                       "date|n/2020-03-01|5",
		`{"A": {"2020-03-01": 5}, "B": {"2020-03-01": 7}}`:                                    "|A|B/2020-03-01|5|7",
		`{"timeline": {"2020-03-01": {"A": 5, "B": 7}}}`:                                      "|A|B/2020-03-01|5|7",
		`{"columns": ["a", "b"], "index": [0], "data": [[5, 7]]}`:                             "a|b/5|7",
	} {
		if got, err := dump([]byte(saved), ""); got != want || err != nil {
			t.Errorf("%s: got %q, %v", saved, got, err)
		}
	}
}

func TestOtherScriptsAreReadOrRefused(t *testing.T) {
	for want, page := range map[string]encoding.Encoding{
		"القاهرة|الجيزة": charmap.Windows1256, "חיפה|ירושלים": charmap.Windows1255, "เชียงใหม่|สงขลา": charmap.Windows874,
		"Győr|Pécs": charmap.Windows1250, "Simões|Évora": charmap.Windows1252,
	} {
		if got, err := dump([]byte(encoded(t, page, want)), ""); got != want || err != nil {
			t.Errorf("got %q, %v; want %q", got, err, want)
		}
	}
	text := []byte(encoded(t, namedEncoding("shift_jis"), "東京都|大阪府|北海道"))
	if _, err := dump(text, ""); err == nil || !strings.Contains(err.Error(), "set encoding") {
		t.Errorf("got %v", err)
	}
	if got, err := dump(text, "shift_jis"); got != "東京都|大阪府|北海道" {
		t.Errorf("got %q, %v", got, err)
	}
}
