package setting

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestNearest(t *testing.T) {
	known := []string{"Germany", "Spain", "United Kingdom", "United States", "Peru"}
	for word, want := range map[string][]string{
		"germny": {"Germany"}, "united": {"United Kingdom", "United States"}, "xy": nil,
	} {
		if got := Nearest(word, known); !slices.Equal(got, want) {
			t.Errorf("Nearest(%q) = %q, want %q", word, got, want)
		}
	}
}

func TestASecretCannotBePrinted(t *testing.T) {
	s := NewSecret("hunter2")
	holder := struct{ Public, private Secret }{s, s}
	encoded, err := json.Marshal(holder)
	if err != nil {
		t.Fatal(err)
	}
	printed := fmt.Sprintf("%v %s %q %x %v %+v %#v %s", s, s, s, s, holder, holder, holder, encoded) + s.Scrub("535 bad hunter2")
	if strings.Contains(printed, "hunter2") || s.Reveal() != "hunter2" {
		t.Error(printed)
	}
}

func TestReadSecret(t *testing.T) {
	file := filepath.Join(t.TempDir(), "secret")
	if err := os.WriteFile(file, []byte("\ufeffa b \r\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	if s, err := ReadSecret("password", "", file); err != nil || s.Reveal() != "a b " {
		t.Errorf("from a file: %q, %v", s.Reveal(), err)
	}
	// The mistake of writing the secret where its variable's name goes must not leak it.
	if _, err := ReadSecret("password", "hunter2", ""); err == nil || strings.Contains(err.Error(), "hunter2") {
		t.Errorf("unset variable: %v", err)
	}
}

func TestAnUnsetVariableIsNamedOnlyIfItIsPlainlyAName(t *testing.T) {
	for env, shown := range map[string]bool{"EPIGRAM_UNSET_PASSWORD": true, "hunter2": false, "K7Q2ZP9X": false, "K7Q2_ZP9X": false} {
		if _, err := ReadSecret("password", env, ""); err == nil || strings.Contains(err.Error(), env) != shown {
			t.Errorf("%s gives %v", env, err)
		}
	}
}
