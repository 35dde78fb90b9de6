package source

import (
	"slices"
	"strings"

	"epigram/internal/table"
)

// publisher describes one kind of published file. Columns are given as keys
// (see key), with | between the names of different vintages, best first, and *
// for any ending. The zero publisher is the team's own table.
type publisher struct {
	// format is the value of Options.Format, and title is for people.
	format, title, credit, disease string
	// signature lists columns that together mark the file.
	signature []string

	// date is empty where each day has a column.
	date, region, code, population string
	// levels are the columns of places, from large to small. Those above the
	// region tell namesakes apart, and those below it are added up.
	levels []string
	counts [measures]string
	// running are cumulative columns beside daily ones, which give what was
	// counted before the file begins.
	running [measures]string
	// spare holds the cases in rows where their own column is empty.
	spare string
	// kind is daily or cumulative. Weeks are seen from the dates.
	kind  string
	order table.Order

	countries bool
	// qualified puts the level above in every name: "Kent, Delaware".
	qualified bool
	// lateStarts says that a series may begin long after its region's first case.
	lateStarts bool
	// omitsZeros says that a day with no row had no case.
	omitsZeros     bool
	incompleteDays int
	// names gives the name of a region that is published as a code.
	names func(code string) string
}

const (
	covid      = "COVID-19"
	ecdcCredit = "European Centre for Disease Prevention and Control (ECDC)"
	jhuCredit  = "Johns Hopkins University, Center for Systems Science and Engineering (CC BY 4.0)"
	owidCredit = "Our World in Data (CC BY 4.0)"
	ecdcNames  = "countriesandterritories|countryexp"
	isciiiName = "Instituto de Salud Carlos III (ISCIII), Spain" //nolint:misspell // Spanish
)

// publishers are tried in order.
var publishers = []publisher{
	{
		format: "ecdc", title: "ECDC's weekly file", credit: ecdcCredit, disease: covid,
		signature: []string{ecdcNames, "yearweek", "casesweekly"},
		date:      "yearweek", region: ecdcNames, code: "geoid", population: "popdata*",
		counts: [measures]string{"casesweekly", "deathsweekly"}, kind: daily, countries: true,
	},
	{
		format: "ecdc", title: "ECDC's daily file", credit: ecdcCredit, disease: covid,
		signature: []string{"daterep", ecdcNames},
		date:      "daterep", region: ecdcNames, code: "geoid|countryterritorycode", population: "popdata*",
		counts: [measures]string{"cases|newconfcases", "deaths|newdeaths"}, kind: daily, order: table.DMY, countries: true,
	},
	{
		format: "erviss", title: "ECDC's ERVISS file", credit: ecdcCredit + ", ERVISS (EUPL 1.2)",
		signature: []string{"countryname", "yearweek", "indicator", "value", "survtype|pathogen|age"},
		date:      "yearweek", region: "countryname",
		counts: [measures]string{"value"}, kind: daily, countries: true, lateStarts: true,
	},
	{
		format: "ecdc", title: "ECDC's weekly file", credit: ecdcCredit + " (EUPL 1.2)", disease: covid,
		signature: []string{"locationname|country", "location|countrycode", "indicator", "yearweek", "value|weeklycount"},
		date:      "yearweek", region: "locationname|country", code: "location|countrycode", population: "population",
		counts: [measures]string{"value|weeklycount"}, kind: daily, countries: true, lateStarts: true,
	},
	{
		format: "who", title: "WHO's file", credit: "World Health Organization (CC BY 4.0)", disease: covid,
		signature: []string{"datereported", "country", "whoregion|countrycode", "newcases"},
		date:      "datereported", region: "country", code: "countrycode",
		counts: [measures]string{"newcases", "newdeaths"}, running: [measures]string{"cumulativecases", "cumulativedeaths"},
		kind: daily, order: table.DMY, countries: true,
	},
	{
		format: "jhu", title: "JHU's file of US counties", credit: jhuCredit, disease: covid,
		signature: []string{"admin2", "provincestate", "combinedkey|uid"},
		region:    "admin2", levels: []string{"provincestate", "admin2"}, code: "fips", population: "population",
		kind: cumulative, order: table.MDY, qualified: true,
	},
	{
		format: "jhu", title: "JHU's global file", credit: jhuCredit, disease: covid,
		signature: []string{"provincestate", "countryregion"},
		region:    "countryregion", levels: []string{"countryregion", "provincestate"},
		kind: cumulative, order: table.MDY, countries: true,
	},
	{
		// The totals are read, since new_cases leaves out large revisions.
		format: "owid", title: "Our World in Data's COVID-19 file", credit: owidCredit, disease: covid,
		signature: []string{"location|country", "totalcases", "totalcasespermillion", "continent|totaltests|stringencyindex"},
		date:      "date", region: "location|country", code: "isocode|code", population: "population",
		counts: [measures]string{"totalcases", "totaldeaths"}, kind: cumulative, countries: true,
	},
	{
		format: "owid", title: "Our World in Data's mpox file", credit: owidCredit, disease: "Mpox",
		signature: []string{"location|country", "totalcases", "newcasessmoothedpermillion"},
		date:      "date", region: "location|country", code: "isocode|code",
		counts: [measures]string{"totalcases", "totaldeaths"}, kind: cumulative, countries: true,
	},
	{
		format: "protezione-civile", title: "the Protezione Civile's file", credit: "Dipartimento della Protezione Civile, Italy (CC BY 4.0)", disease: covid,
		signature: []string{"data", "denominazioneregione", "totalecasi"},
		date:      "data", region: "denominazioneregione", levels: []string{"denominazioneregione", "denominazioneprovincia"}, code: "codiceregione",
		counts: [measures]string{"totalecasi", "deceduti", "dimessiguariti"}, kind: cumulative, order: table.DMY,
	},
	{
		// Cases are dated by diagnosis, and the last days fill in later.
		format: "isciii", title: "ISCIII's file by date of diagnosis", credit: isciiiName, disease: covid,
		signature: []string{"ccaaiso", "fecha", "numcasos"},
		date:      "fecha", region: "ccaaiso", code: "ccaaiso", names: spanishCommunity,
		counts: [measures]string{"numcasos", "numdef"}, kind: daily, order: table.DMY, incompleteDays: 5,
	},
	{
		format: "isciii", title: "ISCIII's file of provinces by date of diagnosis", credit: isciiiName, disease: covid,
		signature: []string{"provinciaiso", "fecha", "numcasos"},
		date:      "fecha", region: "provinciaiso", code: "provinciaiso",
		counts: [measures]string{"numcasos", "numdef"}, kind: daily, order: table.DMY, incompleteDays: 5,
	},
	{
		format: "isciii", title: "ISCIII's file of totals", credit: isciiiName, disease: covid,
		signature: []string{"ccaa|ccaacodigoiso", "fecha", "pcr|casos", "hospitalizados", "uci", "fallecidos"},
		date:      "fecha", region: "ccaa|ccaacodigoiso", code: "ccaa|ccaacodigoiso", names: spanishCommunity,
		counts: [measures]string{"pcr|casos", "fallecidos", "recuperados"}, spare: "casos", kind: cumulative, order: table.DMY,
	},
	{
		// Datadista has daily files of the same shape, so the kind is seen from the counts.
		format: "datadista", title: "Datadista's file", credit: "Datadista, from Spain's Ministry of Health", disease: covid,
		signature: []string{"codine", "ccaa"},
		region:    "ccaa", code: "codine", order: table.DMY,
	},
	{
		format: "datadista", title: "Datadista's file", credit: "Datadista, from Spain's Ministry of Health", disease: covid,
		signature: []string{"codine", "ccaa", "fecha", "total|numcasos"},
		date:      "fecha", region: "ccaa", code: "codine", counts: [measures]string{"total|numcasos"}, order: table.DMY,
	},
	{
		// Cases are dated by test; docs/input.md shows how the last days fill in.
		format: "sciensano", title: "Sciensano's file", credit: "Sciensano, Belgium", disease: covid,
		signature: []string{"date", "region", "agegroup", "sex", "cases|deaths"},
		date:      "date", region: "province|region", levels: []string{"region", "province"},
		counts: [measures]string{"cases", "deaths"}, kind: daily, order: table.DMY, omitsZeros: true, incompleteDays: 4,
	},
	{
		format: "catalonia", title: "the Generalitat de Catalunya's file", credit: "Generalitat de Catalunya", disease: covid,
		signature: []string{"nom", "codi", "data", "casosconfirmat"},
		date:      "data", region: "nom", code: "codi",
		counts: [measures]string{"casosconfirmat", "exitus"}, kind: daily, order: table.DMY, omitsZeros: true, incompleteDays: 3,
	},
}

// The formats of the team's own table.
const (
	formatLong     = "long"
	formatWide     = "wide"
	formatLineList = "line-list"
)

func formats() []string {
	names := []string{"", formatLong, formatWide, formatLineList}
	for _, p := range publishers {
		if !slices.Contains(names, p.format) {
			names = append(names, p.format)
		}
	}
	return names
}

func (p *publisher) own() bool { return p.format == "" }

// recognise returns the publisher of a sheet, or the zero publisher.
func recognise(s *sheet, format string) *publisher {
	for i := range publishers {
		p := &publishers[i]
		lacks := slices.ContainsFunc(p.signature, func(names string) bool { return s.column(names) < 0 })
		if !lacks && (format == "" || format == p.format) && (p.date == "") == (len(s.dayColumns) > 0) && p.fits(s) {
			return p
		}
	}
	return &publisher{}
}

// fits tells Sciensano's file from a team's own with the same plain headings.
func (p *publisher) fits(s *sheet) bool {
	if p.format != "sciensano" {
		return true
	}
	region := s.column("region")
	return slices.ContainsFunc(s.sample, func(r table.Row) bool {
		return slices.Contains([]string{"flanders", "wallonia", "brussels"}, strings.ToLower(r.Cell(region)))
	})
}
