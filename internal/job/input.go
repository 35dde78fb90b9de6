package job

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"path/filepath"
	"strings"
	"time"

	"epigram/internal/config"
	"epigram/internal/fetch"
	"epigram/internal/series"
	"epigram/internal/setting"
	"epigram/internal/simulate"
	"epigram/internal/source"
	"epigram/report"
)

// Role is what an input is to its source.
type Role string

// The roles.
const (
	RoleCounts     Role = "counts"
	RolePopulation Role = "population"
	RoleAges       Role = "ages"
)

// Input is one file of a source.
type Input struct {
	Role Role
	// Location is a path or a URL.
	Location  string
	Data      []byte
	Retrieved time.Time
}

// Inputs lists a source's files. Only the simulation's comes with its Data;
// the others are still to be fetched.
func Inputs(s *config.Source) []Input {
	var inputs []Input
	if s.Simulate {
		inputs = append(inputs, Input{Role: RoleCounts, Location: simulate.Location, Data: simulate.CSV()})
	}
	for _, file := range s.Files {
		inputs = append(inputs, Input{Role: RoleCounts, Location: string(file)})
	}
	if s.Population != "" {
		inputs = append(inputs, Input{Role: RolePopulation, Location: string(s.Population)})
	}
	if s.Ages != "" {
		inputs = append(inputs, Input{Role: RoleAges, Location: string(s.Ages)})
	}
	return inputs
}

// Loaded is a source that has been read.
type Loaded struct {
	// Data is nil where the source failed and has no older copy.
	Data  *source.Data
	Files []report.File
	// Stale is a sentence on why the data are old or missing.
	Stale string
	// Notes are added to the regions with these names.
	Notes map[string][]series.Note
}

// Read reads the files of the source with this name.
func Read(name string, reading Reading, inputs []Input) (*Loaded, error) {
	var files source.Files
	var shorten []string
	loaded := &Loaded{}
	for _, in := range inputs {
		file := source.File{Name: fetch.Display(in.Location), Data: in.Data}
		switch in.Role {
		case RolePopulation:
			files.Population = &file
		case RoleAges:
			files.Ages = &file
		default:
			files.Counts = append(files.Counts, file)
		}
		// The report leaves the house; this machine's folders stay out of it.
		shown := file.Name
		if !fetch.IsURL(in.Location) {
			shown = filepath.Base(shown)
			shorten = append(shorten, file.Name, shown)
		}
		sum := sha256.Sum256(in.Data)
		loaded.Files = append(loaded.Files, report.File{Location: shown, SHA256: hex.EncodeToString(sum[:]), Retrieved: in.Retrieved})
	}
	data, err := source.Read(files, reading.Options)
	if err != nil {
		return nil, setting.Under("sources."+name, err)
	}
	short := strings.NewReplacer(shorten...)
	for _, lines := range [][]string{data.Reading, data.Warnings} {
		for i := range lines {
			lines[i] = short.Replace(lines[i])
		}
	}
	if reading.Simulated {
		data.Disease, data.Credit = simulate.Disease, simulate.Credit
	}
	data.Credit = cmp.Or(reading.Credit, data.Credit)
	loaded.Data = data
	return loaded, nil
}
