package simulate

import "epigram/report"

// Input returns what Report is built from, for tests that vary it.
func Input() report.Input {
	method := report.DefaultMethod()
	method.Disease = Disease
	return report.Input{
		Cover:   report.Cover{Name: "demo", Title: "Simulated fever in twenty regions"},
		Method:  method,
		Layout:  report.DefaultLayout(),
		Parts:   []report.PartInput{{Title: "All regions", Source: "demo", Series: Regions(), Total: true}},
		Events:  []report.Event{{Date: Start + 38, Label: "Lockdown"}},
		Sources: []report.Source{{Name: "demo", Credit: Credit, Simulated: true, Files: []report.File{{Location: Location}}}},
	}
}

// Report returns a full report of the simulation, for the tests of what shows one.
func Report() *report.Report {
	r, err := report.Build(Input())
	if err != nil {
		panic(err) // the input is fixed, so this is a bug
	}
	return r
}
