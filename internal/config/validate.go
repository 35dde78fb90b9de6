package config

import (
	"cmp"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"time"

	"epigram/internal/deliver"
	"epigram/internal/fetch"
	"epigram/internal/schedule"
	"epigram/internal/setting"
)

// Names become folders, files and parts of URLs, on every system.
var validName = regexp.MustCompile(`^[\pL\pN][\pL\pN_-]{0,63}$`)

func checkNames(section string, names []string) error {
	if len(names) == 0 {
		return setting.Bad(section, "is missing or empty; add at least one")
	}
	for i, name := range names {
		if !validName.MatchString(name) {
			return setting.Bad(section+"."+name, "a name takes only letters, digits, - and _")
		}
		if slices.ContainsFunc(names[:i], func(other string) bool { return strings.EqualFold(name, other) }) {
			return setting.Bad(section+"."+name, "differs from another name only in letter case; rename one")
		}
	}
	return nil
}

func (c *Config) validate() error {
	c.Location = time.Local
	if c.Timezone != "" {
		var err error
		if c.Location, err = time.LoadLocation(c.Timezone); err != nil {
			return setting.Bad("timezone", "%q is not a time zone; use a name such as Europe/Madrid or UTC", c.Timezone)
		}
	}
	if err := cmp.Or(checkFolder("templates", c.Templates), checkNames("sources", c.SourceNames()), checkNames("reports", c.ReportNames())); err != nil {
		return err
	}
	for _, name := range c.SourceNames() {
		if err := c.Sources[name].Validate(); err != nil {
			return setting.Under("sources."+name, err)
		}
	}
	if c.Mail != nil {
		if err := c.Mail.Validate(); err != nil {
			return setting.Under("mail", err)
		}
	}
	for _, name := range c.ReportNames() {
		r := c.Reports[name]
		r.Title = cmp.Or(r.Title, name)
		if err := cmp.Or(r.Validate(), c.completeParts(r), c.validateDelivery(r)); err != nil {
			return setting.Under("reports."+name, err)
		}
	}
	return cmp.Or(c.checkPlaces(), setting.Under("web", c.Web.Validate()))
}

// checkPlaces refuses two reports that would write the same file on a drive.
func (c *Config) checkPlaces() error {
	owners := map[deliver.Place]string{}
	for _, name := range c.ReportNames() {
		for i, target := range c.Reports[name].Deliver {
			for _, place := range target.Places(name, c.Reports[name].Title) {
				if owners[place] = cmp.Or(owners[place], name); owners[place] != name {
					return setting.Bad(fmt.Sprintf("reports.%s.deliver[%d]", name, i),
						"would overwrite the files that report %s puts there; add {report} to its name", owners[place])
				}
			}
		}
	}
	return nil
}

// checkFolder refuses a folder that is named but absent, which would otherwise
// pass for one with nothing in it.
func checkFolder(key string, path setting.Path) error {
	if info, err := os.Stat(string(path)); path != "" && (err != nil || !info.IsDir()) {
		return setting.Bad(key, "%s is not a folder; create it or remove this setting", path)
	}
	return nil
}

// Validate checks a source's settings.
func (s *Source) Validate() error {
	switch {
	case s.Simulate && len(s.Files) > 0:
		return setting.Bad("simulate", "give either this or files, not both")
	case !s.Simulate && len(s.Files) == 0:
		return setting.Bad("files", "is missing; list the paths or URLs of the counts")
	}
	for i, file := range s.Files {
		key := fmt.Sprintf("files[%d]", i)
		switch {
		case file == "":
			return setting.Bad(key, "is empty; give a path or a URL")
		case strings.Contains(string(file), "://") && !fetch.IsURL(string(file)):
			return setting.Bad(key, "must be a path, or a URL that begins with https:// or http://")
		case slices.Contains(s.Files[:i], file):
			return setting.Bad(key, "is listed twice; remove one")
		}
	}
	return cmp.Or(s.Read.Validate(), s.Fetch.Validate())
}

// Validate checks the settings of a report that do not depend on the rest of the file.
func (r *Report) Validate() error {
	if r.Schedule != "" {
		if err := schedule.Validate(r.Schedule); err != nil {
			return err
		}
	}
	for i, e := range r.Events {
		if e.Date == 0 || e.Label == "" {
			return setting.Bad(fmt.Sprintf("events[%d]", i), "needs a date and a label")
		}
	}
	return cmp.Or(
		r.Timing.Validate(),
		setting.Under("method", r.Method.Validate()),
		setting.Under("layout", r.Layout.Validate()),
		checkFolder("commentary", r.Commentary),
	)
}

func (c *Config) completeParts(r *Report) error {
	if len(r.Parts) == 0 {
		return setting.Bad("parts", "is missing; add one such as `- {source: %s}`", c.SourceNames()[0])
	}
	for i := range r.Parts {
		p, key := &r.Parts[i], fmt.Sprintf("parts[%d]", i)
		if p.Source == "" && len(c.Sources) == 1 {
			p.Source = c.SourceNames()[0]
		}
		if c.Sources[p.Source] == nil {
			return setting.Bad(key+".source", "no source is named %q; %s", p.Source, setting.Suggest(p.Source, c.SourceNames()))
		}
		if p.Title == "" && (len(r.Parts) > 1 || len(p.Regions) > 0) {
			p.Title = cmp.Or(strings.Join(p.Regions, ", "), p.Source)
		}
		if slices.ContainsFunc(r.Parts[:i], func(other Part) bool { return other.Title == p.Title }) {
			return setting.Bad(key+".title", "another part is titled %q; give each its own title", p.Title)
		}
	}
	return nil
}

func (c *Config) validateDelivery(r *Report) error {
	for i, target := range r.Deliver {
		key := fmt.Sprintf("deliver[%d]", i)
		if err := target.Validate(); err != nil {
			return setting.Under(key, err)
		}
		if target.Mail != nil && c.Mail == nil {
			return setting.Bad(key+".mail", "sending mail needs a top-level mail section with host and from")
		}
	}
	return nil
}
