// Release builds the archives of a release, and their checksums. Run it in the
// repository's root:
//
//	go run ./tools/release [-version v1.2.0] [-targets linux/amd64,...] [-out dist]
package main

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"

	"epigram/internal/atomicfile"
)

const allTargets = "linux/amd64,linux/arm64,darwin/amd64,darwin/arm64,windows/amd64,windows/arm64"

func main() {
	version := flag.String("version", "", "the version to stamp (default: what git describe says)")
	targets := flag.String("targets", allTargets, "the systems to build for")
	out := flag.String("out", "dist", "the folder to write into")
	flag.Parse()
	if err := release(*version, *targets, *out); err != nil {
		fmt.Fprintln(os.Stderr, "release:", err)
		os.Exit(1)
	}
}

// target is a system and a processor, as the go command names them.
type target struct{ os, arch string }

func parseTargets(list string) (targets []target, err error) {
	for name := range strings.SplitSeq(list, ",") {
		if !slices.Contains(strings.Split(allTargets, ","), name) {
			return nil, fmt.Errorf("-targets: %q is not one of %s", name, allTargets)
		}
		system, arch, _ := strings.Cut(name, "/")
		if t := (target{system, arch}); !slices.Contains(targets, t) {
			targets = append(targets, t)
		}
	}
	return targets, nil
}

func (t target) program() string {
	if t.os == "windows" {
		return "epigram.exe"
	}
	return "epigram"
}

// goCommand runs the go command for the target, without cgo, so that the program is static.
func (t target) goCommand(args ...string) ([]byte, error) {
	return output([]string{"CGO_ENABLED=0", "GOOS=" + t.os, "GOARCH=" + t.arch}, "go", args...)
}

func (t target) build(version, dir string) (string, error) {
	path := filepath.Join(dir, t.os+"-"+t.arch+"-"+t.program())
	_, err := t.goCommand("build", "-trimpath", "-ldflags", "-s -w -X main.version="+version, "-o", path, "./cmd/epigram")
	return path, err
}

func output(env []string, program string, args ...string) ([]byte, error) {
	var complaint bytes.Buffer
	cmd := exec.Command(program, args...)
	cmd.Env, cmd.Stderr = append(os.Environ(), env...), &complaint
	text, err := cmd.Output()
	if err != nil {
		return nil, fmt.Errorf("%s %s: %w\n%s", program, strings.Join(args, " "), err, bytes.TrimSpace(complaint.Bytes()))
	}
	return text, nil
}

// A version becomes part of file names and of the linker's flags.
var validVersion = regexp.MustCompile(`^[0-9A-Za-z][0-9A-Za-z.+-]*$`)

// stamp returns the version, and the time to give all files: the commit's, so
// that a commit always gives the same archives.
func stamp(version string) (string, time.Time, error) {
	described, _ := output(nil, "git", "describe", "--tags", "--always", "--dirty")
	version = cmp.Or(version, strings.TrimSpace(string(described)))
	if !validVersion.MatchString(version) {
		return "", time.Time{}, fmt.Errorf("%q cannot be a version; give one such as -version v1.2.0", version)
	}
	committed, _ := output(nil, "git", "log", "-1", "--format=%ct")
	if seconds, err := strconv.ParseInt(strings.TrimSpace(string(committed)), 10, 64); err == nil {
		return version, time.Unix(seconds, 0).UTC(), nil
	}
	return version, time.Now().UTC(), nil
}

func release(version, list, out string) error {
	if _, err := os.Stat("cmd/epigram"); err != nil {
		return errors.New("run this in the repository's root")
	}
	targets, err := parseTargets(list)
	if err != nil {
		return err
	}
	version, made, err := stamp(version)
	if err != nil {
		return err
	}
	work, err := os.MkdirTemp("", "epigram-release-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(work)
	native, err := target{runtime.GOOS, runtime.GOARCH}.build(version, work)
	if err != nil {
		return err
	}
	common, err := commonFiles(native)
	if err = cmp.Or(err, os.MkdirAll(out, 0o755)); err != nil {
		return err
	}
	var sums bytes.Buffer
	for _, t := range targets {
		files, err := targetFiles(t, version, work)
		if err != nil {
			return err
		}
		name, data, err := pack(t, version, made, append(files, common...))
		if err == nil {
			err = atomicfile.Write(filepath.Join(out, name), atomicfile.Bytes(data))
		}
		if err != nil {
			return err
		}
		fmt.Fprintf(&sums, "%x  %s\n", sha256.Sum256(data), name)
		fmt.Printf("Wrote %s (%.1f MB)\n", filepath.Join(out, name), float64(len(data))/1e6)
	}
	return atomicfile.Write(filepath.Join(out, "SHA256SUMS"), atomicfile.Bytes(sums.Bytes()))
}
