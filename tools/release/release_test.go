package main

import (
	"archive/zip"
	"bytes"
	"io/fs"
	"runtime"
	"strings"
	"testing"
	"time"
)

// .ci/release unpacks and runs the Linux archive.
func TestWindowsArchiveHoldsItsFilesAndIsReproducible(t *testing.T) {
	made, windows := time.Date(2020, time.May, 22, 12, 0, 0, 0, time.UTC), target{"windows", "arm64"}
	program, page := file{windows.program(), 0o755, []byte("MZ")}, file{"docs/web.md", 0o644, []byte("# Page")}
	name, data, err := pack(windows, "v1.2.0", made, []file{program, page})
	if err != nil || name != "epigram-v1.2.0-windows-arm64.zip" {
		t.Fatalf("got %q, %v", name, err)
	}
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		t.Fatal(err)
	}
	for path, want := range map[string]string{"epigram.exe": "MZ", "docs/web.md": "# Page"} {
		if got, err := fs.ReadFile(archive, "epigram-v1.2.0-windows-arm64/"+path); string(got) != want {
			t.Errorf("%s holds %q, %v; want %q", path, got, err, want)
		}
	}
	if _, again, _ := pack(windows, "v1.2.0", made, []file{page, program}); !bytes.Equal(data, again) {
		t.Error("the same files gave another archive")
	}
}

func TestBadFlagsAreRefused(t *testing.T) {
	if _, err := parseTargets("linux/amd64,plan9/386"); err == nil || !strings.Contains(err.Error(), "plan9/386") {
		t.Errorf("an unknown target gave %v", err)
	}
	if _, _, err := stamp("../v1 -X a=b"); err == nil {
		t.Error("a version that is no file name was taken")
	}
}

func TestNoticesCoverFontsDataAndModules(t *testing.T) {
	if _, err := licencesIn(t.TempDir()); err == nil {
		t.Error("a module with no licence was accepted")
	}
	t.Chdir("../..")
	text, err := notices(target{runtime.GOOS, runtime.GOARCH})
	if err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{"SIL OPEN FONT LICENSE", "Unicode, Inc.", "github.com/xuri/excelize/v2", "\nGo, LICENSE"} {
		if !bytes.Contains(text, []byte(want)) {
			t.Errorf("the notices lack %q", want)
		}
	}
}
