//go:build unix

package main

import (
	"bufio"
	"bytes"
	"io"
	"net/http"
	"os/exec"
	"strings"
	"syscall"
	"testing"
)

func TestServeSchedulesAndStopsCleanlyOnSIGTERM(t *testing.T) {
	t.Chdir(t.TempDir())
	// TestMain has put the program on the PATH.
	if out, err := exec.Command("epigram", "init").CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	var log bytes.Buffer
	server := exec.CommandContext(t.Context(), "epigram", "serve", "--listen", "127.0.0.1:0")
	server.Stderr = &log
	out, err := server.StdoutPipe()
	if err == nil {
		err = server.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	line, _ := bufio.NewReader(out).ReadString('\n')
	url := strings.TrimSpace(strings.TrimPrefix(line, "Serving"))

	second, _ := exec.CommandContext(t.Context(), "epigram", "serve", "--listen", strings.TrimPrefix(url, "http://")).CombinedOutput()
	if !bytes.Contains(second, []byte("choose another address")) {
		t.Errorf("a second server on the port says: %s", second)
	}

	// The signal finds a run in hand.
	response, err := http.PostForm(url+"/reports/demo/run", nil)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	if page, _ := io.ReadAll(response.Body); response.StatusCode != http.StatusOK || !bytes.Contains(page, []byte("Simulated data")) {
		t.Errorf("status %d: %s", response.StatusCode, page)
	}
	if err := server.Process.Signal(syscall.SIGTERM); err != nil {
		t.Fatal(err)
	}
	if err := server.Wait(); err != nil || !strings.Contains(log.String(), "msg=scheduled report=demo") || !strings.HasSuffix(log.String(), "msg=stopped\n") {
		t.Errorf("it ended with %v:\n%s", err, &log)
	}
}
