package export

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"epigram/report"
)

// JSON writes report.json: all of the report but its daily series and its logo.
func JSON(w io.Writer, r *report.Report) error { return json.NewEncoder(w).Encode(r) }

// ReadJSON reads a report.json of this format version or an older one.
func ReadJSON(in io.Reader) (*report.Report, error) {
	data, err := io.ReadAll(in)
	if err != nil {
		return nil, fmt.Errorf("report.json: %w", err)
	}
	var r report.Report
	if err = json.Unmarshal(data, &r); err != nil {
		// A newer format may not fit our types; its version then explains more.
		var head struct {
			FormatVersion int `json:"format_version"`
		}
		if json.Unmarshal(data, &head) == nil {
			r.FormatVersion = head.FormatVersion
		}
	}
	switch {
	case r.FormatVersion > report.FormatVersion:
		return nil, fmt.Errorf("report.json has format version %d, and this epigram reads up to %d; upgrade epigram",
			r.FormatVersion, report.FormatVersion)
	case err != nil:
		return nil, fmt.Errorf("report.json is damaged: %w; regenerate the report", err)
	case r.FormatVersion < 1:
		return nil, errors.New("report.json has no format_version, so it is not one of epigram's; regenerate the report")
	}
	return &r, nil
}
