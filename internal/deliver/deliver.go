// Package deliver sends a finished report by mail and puts its files on drives.
// It keeps no record: the caller decides what is still due.
package deliver

import (
	"context"
	"fmt"
	"io/fs"
	"maps"
	"slices"

	"epigram/internal/index"
	"epigram/internal/setting"
	"epigram/report"
)

// Destination is one recipient or one drive. Its errors are single lines, free
// of secrets, that do not repeat the ID.
type Destination interface {
	// ID is the key of the delivery record, and what people see of a destination.
	ID() string
	// OnlyOnChange reports whether it wants a report only if Changed says so.
	OnlyOnChange() bool
	// Check connects and logs in, but delivers nothing.
	Check(ctx context.Context) error
	// Send makes one attempt. It returns nil only when all has been accepted.
	Send(ctx context.Context, p Parcel) error
}

// Parcel is one edition of a report.
type Parcel struct {
	// Report needs no daily series.
	Report *report.Report
	// Dir holds the report's files.
	Dir string
	// Edition tells different results for one date apart. The Message-ID follows it.
	Edition string
	// Newest allows the "latest" copy to be replaced.
	Newest bool
	// Corrected says that an earlier edition went out.
	Corrected bool
}

// Destinations returns a Destination for each recipient and drive, in the order
// given. One that is listed twice gets, once, all that either listing asks for.
// Secrets and templates are read only when used, so that a fault in one of them
// blocks no other destination.
func Destinations(server MailServer, targets []Target, templates fs.FS) ([]Destination, error) {
	var all []Destination
	office := &postOffice{MailServer: server}
	for i, t := range targets {
		if err := t.Validate(); err != nil {
			return nil, setting.Under(fmt.Sprintf("deliver[%d]", i), err)
		}
		switch {
		case t.Mail != nil:
			if err := server.Validate(); err != nil {
				return nil, setting.Under("mail", err)
			}
			for _, to := range t.Mail.To {
				r := listed(&all, &recipient{office: office, templates: templates, to: to})
				r.wishes = append(r.wishes, *t.Mail)
			}
		case t.Folder != nil:
			listed(&all, &shelf{site: t.Folder}).add(t.Folder.Drop)
		case t.SMB != nil:
			listed(&all, &shelf{site: t.SMB}).add(t.SMB.Drop)
		case t.SFTP != nil:
			listed(&all, &shelf{site: t.SFTP}).add(t.SFTP.Drop)
		}
	}
	return all, nil
}

// listed returns the destination in all that has d's ID, adding d if there is none.
func listed[D Destination](all *[]Destination, d D) D {
	if i := slices.IndexFunc(*all, func(other Destination) bool { return other.ID() == d.ID() }); i >= 0 {
		return (*all)[i].(D)
	}
	*all = append(*all, d)
	return d
}

// Changed reports whether any region's risk level or alert differs between two reports.
func Changed(before, after *report.Report) bool {
	type place struct{ part, region string }
	type levels struct {
		risk  index.Risk
		alert int
	}
	of := func(r *report.Report) map[place]levels {
		found := map[place]levels{}
		for i := range r.Parts {
			for region := range r.Parts[i].All {
				if l := (levels{region.Risk, region.Alert.Rank()}); l != (levels{}) {
					found[place{r.Parts[i].Title, region.Name}] = l
				}
			}
		}
		return found
	}
	return !maps.Equal(of(before), of(after))
}
