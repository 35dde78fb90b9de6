package deliver

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"epigram/internal/atomicfile"
	"epigram/internal/setting"
)

const latestXLSX = "daily-latest.xlsx"

// backend is a kind of drive under test.
type backend struct {
	// root is the local folder behind it.
	root string
	// port is its server's, if it has one.
	port int
	// target names a folder under root, reached through a port.
	target func(folder string, port int, d Drop) Target
	// twoSteps says that a file cannot be replaced in one.
	twoSteps bool
}

// bench is an empty folder on a backend, and a parcel for it.
type bench struct {
	backend
	folder, dir string
	parcel      Parcel
}

func (b bench) to(t *testing.T, d Drop) Destination {
	return destinations(t, MailServer{}, b.target(b.folder, b.port, d))[0]
}

func (b bench) send(t *testing.T, d Drop) error { return b.to(t, d).Send(t.Context(), b.parcel) }

func (b backend) bench(t *testing.T) bench {
	dir, err := os.MkdirTemp(b.root, "día ")
	must(t, err)
	must(t, os.Chmod(dir, 0o777))
	return bench{b, filepath.Base(dir), dir, parcel(t)}
}

func wantEntries(t *testing.T, dir string, want ...string) {
	t.Helper()
	entries, err := os.ReadDir(dir)
	must(t, err)
	var got []string
	for _, e := range entries {
		got = append(got, e.Name())
	}
	if slices.Sort(want); !slices.Equal(got, want) {
		t.Errorf("the folder holds %q, want %q", got, want)
	}
}

func (b bench) wantContent(t *testing.T, name, want string) {
	t.Helper()
	if got := read(t, filepath.Join(b.dir, name)); got != want {
		t.Errorf("%s holds %d bytes, %.40q; want %d, %.40q", name, len(got), got, len(want), want)
	}
}

// suite is what every kind of drive must pass.
func (b backend) suite(t *testing.T) {
	tests := map[string]func(*testing.T, bench){
		"names and contents": driveNames, "latest": driveLatest, "replace": driveReplace, "repeat": driveRepeat,
		"missing folder": driveMissingFolder, "leftovers": driveLeftovers, "blocked file": driveBlocked, "missing output": driveMissingOutput,
	}
	if b.port != 0 {
		tests["cut line"], tests["stalled line"] = driveCut, driveStalled
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) { test(t, b.bench(t)) })
	}
}

func TestFolder(t *testing.T) {
	root := t.TempDir()
	backend{root: root, target: func(folder string, _ int, d Drop) Target {
		return Target{Folder: &Folder{Path: setting.Path(filepath.Join(root, folder)), Drop: d}}
	}}.suite(t)
}

func driveNames(t *testing.T, b bench) {
	must(t, b.to(t, Drop{}).Check(t.Context()))
	wantEntries(t, b.dir)
	large := noise(1_234_567)
	write(t, filepath.Join(b.parcel.Dir, pdfName), large)
	write(t, filepath.Join(b.parcel.Dir, "report.json"), "")
	b.parcel.Report.Title = "../Łódź: A/B"
	must(t, b.send(t, Drop{Name: "{year}{month}{day} {title}", Files: []string{"pdf", "json"}}))
	wantEntries(t, b.dir, "20200522 Łódź- A-B.pdf", "20200522 Łódź- A-B.json")
	b.wantContent(t, "20200522 Łódź- A-B.pdf", large)
}

func driveLatest(t *testing.T, b bench) {
	drop := Drop{Files: []string{"xlsx"}, Latest: true}
	must(t, b.send(t, drop))
	b.parcel.Report.Date--
	b.parcel.Newest = false
	write(t, filepath.Join(b.parcel.Dir, "daily-2020-05-21.xlsx"), "older")
	must(t, b.send(t, drop))
	wantEntries(t, b.dir, "daily-2020-05-21.xlsx", xlsxName, latestXLSX)
	b.wantContent(t, latestXLSX, xlsxName)
}

// driveReplace reads the file all the while it is replaced by others of the same size.
func driveReplace(t *testing.T, b bench) {
	const size = 600e3
	edition := func(i int) string { return fmt.Sprint(i) + noise(size-1) }
	send := func(i int) {
		write(t, filepath.Join(b.parcel.Dir, pdfName), edition(i))
		must(t, b.send(t, Drop{Files: []string{"pdf"}}))
	}
	send(0)
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	seen := make(chan error, 1)
	go func() {
		defer close(seen)
		for ; ctx.Err() == nil; time.Sleep(100 * time.Microsecond) {
			info, err := os.Stat(filepath.Join(b.dir, pdfName))
			if err != nil && !b.twoSteps || err == nil && info.Size() != size {
				seen <- errors.Join(errors.New("a reader saw the file missing or in part"), err)
				return
			}
		}
	}()
	send(1)
	send(2)
	stop()
	must(t, <-seen)
	wantEntries(t, b.dir, pdfName)
	b.wantContent(t, pdfName, edition(2))
}

func driveRepeat(t *testing.T, b bench) {
	must(t, b.send(t, Drop{}))
	before, err := os.Stat(filepath.Join(b.dir, pdfName))
	must(t, err)
	must(t, b.send(t, Drop{}))
	if after, err := os.Stat(filepath.Join(b.dir, pdfName)); err != nil || !os.SameFile(before, after) {
		t.Errorf("a file that was there already was written again (%v)", err)
	}
}

func driveMissingFolder(t *testing.T, b bench) {
	b.folder += "/unmounted"
	wantPassing(t, b.to(t, Drop{}).Check(t.Context()), "does not exist")
	wantPassing(t, b.send(t, Drop{}), "does not exist")
	wantEntries(t, b.dir)
	write(t, filepath.Join(b.dir, "unmounted"), "")
	wantPermanent(t, b.send(t, Drop{}), "is a file")
}

func driveLeftovers(t *testing.T, b bench) {
	own, old, inHand := tempStem(pdfName)+"x", atomicfile.TempPrefix+"old", atomicfile.TempPrefix+"another run's"
	for _, name := range []string{own, old, inHand, "notes.txt"} {
		path := filepath.Join(b.dir, name)
		write(t, path, "half")
		must(t, os.Chmod(path, 0o666))
		if name == old || name == "notes.txt" {
			must(t, os.Chtimes(path, time.Time{}, time.Now().Add(-2*abandonedAfter)))
		}
	}
	must(t, b.send(t, Drop{}))
	wantEntries(t, b.dir, inHand, "notes.txt", pdfName, xlsxName)
}

// driveBlocked uses a folder in the file's place: on Unix, nothing else stops a rename.
func driveBlocked(t *testing.T, b bench) {
	write(t, filepath.Join(b.dir, latestXLSX, "kept"), "kept")
	drop := Drop{Files: []string{"xlsx", "pdf"}, Latest: true}
	wantPassing(t, b.send(t, drop), latestXLSX+": cannot be replaced")
	wantEntries(t, b.dir, pdfName, xlsxName, "daily-latest.pdf", latestXLSX)
	b.wantContent(t, latestXLSX+"/kept", "kept")
}

func driveMissingOutput(t *testing.T, b bench) {
	must(t, os.Remove(filepath.Join(b.parcel.Dir, pdfName)))
	wantPermanent(t, b.send(t, Drop{}), pdfName)
	wantEntries(t, b.dir, xlsxName)
}

func driveCut(t *testing.T, b bench) {
	must(t, b.send(t, Drop{}))
	large := noise(2e6)
	write(t, filepath.Join(b.parcel.Dir, pdfName), large)
	broken := b
	broken.port = relay(t, b.port, func(sent int) bool { return sent < 1e6 })
	wantPassing(t, broken.send(t, Drop{}), pdfName)
	b.wantContent(t, pdfName, pdfName)
	must(t, b.send(t, Drop{}))
	b.wantContent(t, pdfName, large)
	wantEntries(t, b.dir, pdfName, xlsxName)
}

func driveStalled(t *testing.T, b bench) {
	write(t, filepath.Join(b.parcel.Dir, pdfName), noise(2e6))
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	b.port = relay(t, b.port, func(sent int) bool {
		if sent > 1e6 {
			cancel()
			<-t.Context().Done()
		}
		return sent <= 1e6
	})
	if err := b.to(t, Drop{Timeout: time.Hour}).Send(ctx, b.parcel); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	wantPassing(t, b.send(t, Drop{Timeout: 300 * time.Millisecond}), "did not answer for 300ms")
	if _, err := os.Stat(filepath.Join(b.dir, pdfName)); err == nil {
		t.Error("half a file is visible")
	}
}

func TestWatch(t *testing.T) {
	t.Parallel()
	wantPassing(t, watch(t.Context(), time.Millisecond, func(context.Context, func()) error {
		<-t.Context().Done() // as a call into a dead mount, which no context ends
		return nil
	}), "did not answer")
	wantPassing(t, watch(t.Context(), time.Hour, func(context.Context, func()) error { panic(io.EOF) }), "internal error")
	// Slow work that shows signs of life may outlast the timeout.
	must(t, watch(t.Context(), 2*time.Second, func(_ context.Context, alive func()) error {
		for range 250 {
			time.Sleep(10 * time.Millisecond)
			alive()
		}
		return nil
	}))
}
