package series

// Note tells the reader what was done to a region's data, or why a figure is
// missing or weak.
type Note struct {
	Kind NoteKind `json:"kind"`
	// From and To are the days concerned; both are 0 for a note on a figure.
	From Day `json:"from,omitempty"`
	To   Day `json:"to,omitempty"`
	// Text is a whole sentence that does not name the region.
	Text string `json:"text"`
}

// NoteKind sorts notes.
type NoteKind string

// Notes on the data.
const (
	NoteLate       NoteKind = "late"
	NoteSilent     NoteKind = "silent"
	NoteIncomplete NoteKind = "incomplete"
	NoteGap        NoteKind = "gap"
	NoteNegative   NoteKind = "negative"
	NoteSpike      NoteKind = "spike"
	NoteCorrection NoteKind = "correction"
	NoteRevision   NoteKind = "revision"
)

// Notes on the figures.
const (
	NoteUndefined NoteKind = "undefined"
	NoteWeak      NoteKind = "weak"
	NoteCaveat    NoteKind = "caveat"
	// These two can be on every region of a part, so a page that has said as
	// much once can leave them out.
	NoteNoDeaths     NoteKind = "no-deaths"
	NoteNoPopulation NoteKind = "no-population"
)

// OnData reports whether the kind concerns the counts, not a figure made from them.
func (k NoteKind) OnData() bool {
	return k != NoteUndefined && k != NoteWeak && k != NoteCaveat && k != NoteNoDeaths && k != NoteNoPopulation
}
