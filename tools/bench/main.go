//go:build unix

// Bench measures whole runs of epigram: go run ./tools/bench [-data DIR] [-runs N] [WORD]
//
// It prints a table of the jobs whose name has WORD in it. Jobs on real files
// are left out where DIR is absent.
package main

import (
	"flag"
	"fmt"
	"io/fs"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"time"
)

type job struct {
	name, formats string
	// file is a real one, under the data folder; without it, a table of regions × days is made up.
	file          string
	regions, days int
	flags         []string
}

const published = "US,BR,GB,ES,IT,DE,TR,FR,IR,PE,CN,CA,MX,NL,EC,SE,CH,PT,IE,PL,RO,JP,AT,DK,CZ,NO,FI,HU,GR"

var jobs = []job{
	{name: "ECDC, the paper's 29 countries", formats: "pdf,xlsx", file: "ecdc/2020-05-22.csv", flags: []string{"--regions", published}},
	{name: "ECDC, EU, EFTA and UK", formats: "pdf,xlsx", file: "ecdc/2020-05-22.csv", flags: []string{"--regions", "EU,EFTA,GB"}},
	{name: "ECDC, 210 places", formats: "pdf,xlsx", file: "ecdc/2020-05-22.csv"},
	{name: "Brazil's states", formats: "png,xlsx", file: "brazil"},
	{name: "WHO, 297,000 rows", formats: "pdf,xlsx", file: "who/2023-06-07.csv.gz"},
	{name: "JHU, 3,340 counties", formats: "pdf,xlsx", file: "jhu/2020-07-27"},
	{name: "Made up, 500 regions × 300 days", formats: "pdf,xlsx,csv,json", regions: 500, days: 300},
	{name: "Made up, 5,000 regions × 300 days", formats: "pdf,xlsx,csv,json", regions: 5000, days: 300},
	{name: "Made up, 500 regions × 3,000 days", formats: "pdf,xlsx,csv,json", regions: 500, days: 3000},
}

func main() {
	data := flag.String("data", "../shared/data", "the folder of real files")
	runs := flag.Int("runs", 3, "runs of each job, of which the median is given")
	flag.Parse()
	if err := bench(*data, max(*runs, 1), flag.Arg(0)); err != nil {
		log.Fatal(err)
	}
}

func bench(data string, runs int, word string) error {
	work, err := os.MkdirTemp("", "epigram-bench-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(work)
	binary := filepath.Join(work, "epigram")
	if out, err := exec.Command("go", "build", "-o", binary, "./cmd/epigram").CombinedOutput(); err != nil {
		return fmt.Errorf("%w: %s", err, out)
	}
	_, noData := os.Stat(data)
	fmt.Printf("%d cores, %s, median of %d\n\n", runtime.NumCPU(), runtime.Version(), runs)
	fmt.Println("| Job | Formats | Time | Peak memory | PDF |\n|---|---|--:|--:|--:|")
	for _, j := range jobs {
		if !strings.Contains(j.name, word) || j.file != "" && noData != nil {
			continue
		}
		input := filepath.Join(data, j.file)
		if j.file == "" {
			input = filepath.Join(work, "made-up.csv")
			if err := makeUp(input, j.regions, j.days); err != nil {
				return err
			}
		}
		if err := j.measure(binary, input, filepath.Join(work, "out"), runs); err != nil {
			return fmt.Errorf("%s: %w", j.name, err)
		}
	}
	return nil
}

func (j job) measure(binary, input, out string, runs int) error {
	seconds, megabytes := make([]float64, runs), make([]float64, runs)
	for i := range runs {
		if err := os.RemoveAll(out); err != nil {
			return err
		}
		cmd := exec.Command(binary, append([]string{"build", input, "--formats", j.formats, "--out", out}, j.flags...)...)
		began := time.Now()
		if said, err := cmd.CombinedOutput(); err != nil {
			return fmt.Errorf("%w: %s", err, said)
		}
		seconds[i] = time.Since(began).Seconds()
		megabytes[i] = float64(cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss) / 1e6
		if runtime.GOOS != "darwin" {
			megabytes[i] *= 1024 // elsewhere it is counted in KiB
		}
	}
	slices.Sort(seconds)
	slices.Sort(megabytes)
	fmt.Printf("| %s | %s | %.1f s | %.0f MB | %s |\n", j.name, j.formats, seconds[runs/2], megabytes[runs/2], pdfSize(out))
	return nil
}

func pdfSize(dir string) string {
	names, _ := fs.Glob(os.DirFS(dir), "*.pdf")
	for _, name := range names {
		if info, err := os.Stat(filepath.Join(dir, name)); err == nil {
			return fmt.Sprintf("%.1f MB", float64(info.Size())/1e6)
		}
	}
	return ""
}
