package source

import (
	"regexp"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// fold makes spellings equal that differ in case, accents or punctuation. Unlike
// place.Key it keeps the order of words: Ohio, Indiana is not Indiana, Ohio.
func fold(text string) string {
	var b strings.Builder
	gap := false
	for _, r := range norm.NFKD.String(text) {
		switch {
		case r >= 0x300 && r <= 0x36f, unicode.Is(unicode.Cf, r):
		case unicode.In(r, unicode.L, unicode.N, unicode.M):
			if gap && b.Len() > 0 {
				b.WriteByte(' ')
			}
			gap = false
			b.WriteRune(unicode.ToLower(unicode.ToUpper(r)))
		default:
			gap = true
		}
	}
	return b.String()
}

// key is the form in which headings are compared: New_cases is "newcases".
func key(heading string) string { return strings.ReplaceAll(fold(heading), " ", "") }

func whole(pattern string) *regexp.Regexp { return regexp.MustCompile("^(?:" + pattern + ")$") }

// measure is a thing that is counted.
type measure int

const (
	cases measure = iota
	deaths
	recovered
	measures // how many there are
)

func (m measure) String() string { return [...]string{"cases", "deaths", "recovered"}[m] }

const (
	caseWords      = `cases|casecounts?|confirmed|positives?|infections|infected|casos|confirmados|positivos|casi|positivi|cas|confirmes|f(?:a|ae)lle?|fallzahl|infektionen|gevallen|besmettingen|przypadk(?:i|ow)|zakazen(?:ia)?|zachorowan(?:ia)?`
	deathWords     = `deaths?|deceased|dead|died|fatalities|fallecidos|fallecimientos|defunciones|muertes|muertos|obitos|mortes|deceduti|decessi|morti|deces|todesf(?:a|ae)lle?|verstorbene?|tote|overleden|sterfgevallen|sterbef(?:a|ae)lle|overledenen|doden|exitus|defuncions|zgon(?:y|ow)`
	recoveredWords = `recovered|recoveries|cured|recuperados|curados|altas|guariti|gueris|genesene?|hersteld|ozdrowiency`
	dailyWords     = `new|daily|weekly|perday|nuevos|nuevas|diarios|novos|nuovi|nouveaux|neue?|nieuwe|now(?:e|ych)`
	runningWords   = `cumulative|cumulated|accumulated|cumul(?:es?)?|cum|todate|runningtotal|acumulad[oa]s?|acum|cumulativi|kumuliert|kumulativ`
	totalWords     = `total(?:es|e|s|i)?|tot|gesamt`
	otherWords     = `lab|confirmed|reported|notified|number|numero|nombre|num|no|nb|nr|n|of|de|count|anzahl|aantal|covid(?:19)?|confirmados|confirmes|confirmats?|bestatigte|liczba|by[a-z]+date`
	qualifiers     = `(?:` + dailyWords + `|` + runningWords + `|` + totalWords + `|` + otherWords + `)*`
)

// These match keys of headings.
var (
	measureHeadings = [measures]*regexp.Regexp{
		whole(qualifiers + `(?:` + caseWords + `)` + qualifiers),
		whole(qualifiers + `(?:` + deathWords + `)` + qualifiers),
		whole(qualifiers + `(?:` + recoveredWords + `)` + qualifiers),
	}
	valueHeading   = whole(qualifiers + `(?:values?|counts?|n|number|total|valor|valore|valeur|wert|anzahl|aantal|obsvalue|freq|frequency|new|cumulative)`)
	dailyHeading   = regexp.MustCompile(`^(?:` + totalWords + `)?(?:` + dailyWords + `)|(?:` + dailyWords + `)$`)
	runningHeading = regexp.MustCompile(`^(?:` + runningWords + `)|(?:` + runningWords + `)$`)
	totalHeading   = regexp.MustCompile(`^(?:` + totalWords + `)|(?:` + totalWords + `)$`)
	// notCountHeading is for numbers that are no count of new events.
	notCountHeading = regexp.MustCompile(`(?:^|[^oi])rate$|per\d|percent|permillion|100k|incidenc|prevalenc|^tasa|active|^tests?$|tests$|smooth|average|^(?:lat|lon|lng|long|latitude|longitude)$`)
	// derivedHeading is for a column among regions that is worked out from them.
	derivedHeading = regexp.MustCompile(`^(?:` + totalWords + `)?(?:` + runningWords + `|change|difference)(?:` + totalWords + `|sum)?$|average|\d+day|per\d|percent`)
	qualifier      = whole(qualifiers)
	admitHeading   = regexp.MustCompile(`admission|admitted|hospitali[sz]|^icu$`)

	dateHeading       = whole(`dates?|day|fecha|data|datum|dia|jour|giorno|tag|dag|dzien|daterep|(?:date(?:of)?)?(?:report(?:ed|ing)?|notification|notified)(?:date|on)?|meldedatum`)
	dateLikeHeading   = regexp.MustCompile(`date|fecha|datum|^data|^day$|^dt|time|period|onset`)
	weekHeading       = regexp.MustCompile(`week(?:$|[^dl])|semana|semaine|settimana|woche|tydzien|^kw$|^wk$`)
	weekStartHeading  = regexp.MustCompile(`start|begin|commenc|inicio|debut|weekof$|^from$`)
	otherDateHeading  = regexp.MustCompile(`birth|dob|nacim|naissance|death|defunc|deces|died|updated|extract|download|discharge|recover|vaccin`)
	deathDateHeading  = whole(`(?:date(?:of)?death|deathdate|diedon|fecha(?:de)?(?:defuncion|fallecimiento)|date(?:de|du)?deces|sterbedatum)`)
	reportDateHeading = regexp.MustCompile(`report|notif|declar|melde|zgłosz`)
	onsetHeading      = regexp.MustCompile(`onset|sympt|sintom|erkrank`)
	eventDateHeading  = regexp.MustCompile(`onset|symptom|sintoma|specimen|sample|test|diagnos`)
	yearHeading       = whole(`(?:iso|epi|mmwr|report(?:ing)?)?year|yr|ano|any|anno|annee|(?:melde)?jahr|jaar|rok`)
	monthHeading      = whole(`month|mes|mese|mois|monat|maand`)
	calendarHeading   = whole(`weekday|dayofweek|dow|daynumber|quarter|t`)

	countryHeading = whole(`(?:reporting)?country(?:name|region|territory|area)?|countries(?:andterritories)?|pais|pays|paese|nation`)
	localHeading   = whole(`(?:name|nombre|nom)?(?:state|provinc(?:e|ia|ie)|provincestate|ccaa|comunidad(?:autonoma)?|comunidadesyciudadesautonomas|bundesland|[ck]anton|estado|uf|` +
		`(?:health)?district|distrito|county|departa?e?mento?|prefecture|oblast|governorate|comarca|landkreis|kreis|bezirk|admin[123]|healthboard|localauthority|` +
		`municipality|municipio|commune|comune|gemeinde|gemeente|city|town|ciudad|borough|parish|wojewodztwo|powiat|gmina)(?:name)?`)
	regionHeading     = whole(`(?:name|nombre|nom|denominazione|health|sub)?(?:regions?|regione|regio|regiao|area|location|place|zone|zona|territory|geography|geo|entity|jurisdiction|land|gebiet|lugar)(?:name)?`)
	nameHeading       = whole(`name|nombre|nom|nome|naam`)
	isoHeading        = whole(`iso(?:3166)?(?:code|a?[23]|alpha[23])?(?:code)?|countrycode|countryiso[23]?|countryterritorycode|geoid|alpha[23]`)
	codeHeading       = whole(`(?:region|area|state|province|district|county|location|geo|nuts)?code|(?:region|area|district|location)id|codigo|codi|codice(?:regione|provincia)?|codine|fips|nuts[123]?|(?:ccaa|provincia)iso`)
	populationHeading = whole(`(?:total|resident|estimated)?(?:population|pop|popdata|inhabitants|residents|poblacion?|habitantes|habitants|populacao|popolazione|abitanti|einwohner(?:zahl)?|bevolkerung|inwoners|bevolking|ludnosc)(?:total|size|estimate)?(?:\d{4})?(?:(?:in|en|x)?(?:thousands|millions|miles|milliers|tausend|1?000s?))?|totalegenerale`)

	ageHeading = whole(`age(?:group|band|range|class|cat|category|years|grp)?s?|(?:grupo?(?:de)?)?(?:edad|edat)|(?:range|fascia|classe)?eta|(?:classe|tranche|groupe)d?age|alter(?:sgruppe)?|leeftijd(?:sgroep)?|idade|faixaetaria|wiek|grupawiekowa|clage\d*`)
	sexHeading = whole(`sex[eo]?|gender|genero|genere|sesso|geschlecht|geslacht|płec`)
	// groupHeading is for other ways to split people into groups that add up.
	groupHeading = whole(`ethnicity|ethnicgroup|race|raceethnicity|nationality|vaccinationstatus|vaccinated|carehome|residencia|origin|imported`)
	// choiceHeading is for columns whose values are different things, which do not add up.
	choiceHeading    = whole(`indicator(?:name)?|indicador|indicateur|measure|metric|variable|pathogen|disease|virus|enfermedad|maladie|survtype|unit`)
	indicatorHeading = whole(`indicator(?:name)?|indicador|indicateur|measure|metric|variable|type|casetype|status|category|series`)
	statusHeading    = regexp.MustCompile(`status|classif|clasif|result|definition`)
	idHeading        = whole(`(?:case|patient|record|person|row|sample|caso)?(?:id|no|nr|number|ref)|idcaso|case|patient|n(?:o|um|umero)?(?:de)?caso|index|row|unnamed0|(?:post|postal|zip)code|zip`)
	caseIDHeading    = whole(`id|caseid|idcaso|casenumber|recordid`)
	outcomeHeading   = regexp.MustCompile(`outcome|evolu[cz]|desenlace|vitalstatus`)
	noteHeading      = whole(`notes?|notas?|comments?|remarks?|source|fuente|observaciones`)
)

// These match folded cells.
var (
	totalLabel = whole(`(?:grand |sub ?)?(?:total(?:es|e|s|i)?|totaal|gesamt|insgesamt|sum|summe|suma|overall|average|mean|ensemble|all|both|alle|todos|todas|tous|tutti|ambos|razem|ogołem|cały kraj|celkem|toplam|итого|всего|общо|συνολο)` +
		`(?: (?:ages?|age groups|sexes|genders|persons|sexos|regions|areas|districts|provinces|states|counties|countries|general|generale|nacional|national|cases))?|(?:sub ?)?total .+|.+ (?:sub ?)?total|national|nacional|nationwide|whole country|world(?:wide)?|global`)
	unknownLabel = whole(`|na|n a|nan|null|none|unknown|unk|missing|unassigned|not (?:known|stated|specified)|desconocid[oa]|inconnue?|unbekannt|onbekend`)
	yesOrNo      = whole(`(?i)yes|no|true|false|s[ií]|oui|non|ja|nein|nee|sim|não|tak|nie`)
	notCaseLabel = regexp.MustCompile(`discard|descart|negati|not a case|non case|ruled out|exclud|suspect|sospech|pending`)
)

// measureOf returns the measure that a heading or an indicator names.
func measureOf(key string) (measure, bool) {
	for m, heading := range measureHeadings {
		if heading.MatchString(key) {
			return measure(m), true
		}
	}
	return 0, false
}

// measureIn finds the one measure that a file's, sheet's or title's words name.
// "Confirmed deaths" are deaths, and "cases and deaths" are no one measure.
func measureIn(text string) (measure, bool) {
	var named [measures]bool
	for _, word := range words(text) {
		if m, ok := measureOf(word); ok && (m != cases || !strings.HasPrefix(word, "confirm")) {
			named[m] = true
		}
	}
	switch named {
	case [measures]bool{deaths: true}:
		return deaths, true
	case [measures]bool{recovered: true}, [measures]bool{cases: true, recovered: true}:
		return recovered, true
	}
	return cases, named[cases] && !named[deaths] || !named[deaths] && strings.Contains(fold(text), "confirm")
}

func isPlaceHeading(key string) bool {
	return countryHeading.MatchString(key) || localHeading.MatchString(key) || regionHeading.MatchString(key)
}

func isStratumHeading(key string) bool {
	return ageHeading.MatchString(key) || sexHeading.MatchString(key) || groupHeading.MatchString(key)
}

func isCalendarHeading(key string) bool {
	return dateHeading.MatchString(key) || weekHeading.MatchString(key) || yearHeading.MatchString(key) ||
		monthHeading.MatchString(key) || calendarHeading.MatchString(key)
}

func isCodeHeading(key string) bool {
	return isoHeading.MatchString(key) || codeHeading.MatchString(key)
}

// isKnownHeading reports whether a heading has a meaning of its own, and so
// marks the header and is no region's name.
func isKnownHeading(key string) bool {
	_, counts := measureOf(key)
	return counts || isCalendarHeading(key) || isPlaceHeading(key) || isStratumHeading(key) || isCodeHeading(key) ||
		populationHeading.MatchString(key) || choiceHeading.MatchString(key) || idHeading.MatchString(key) || noteHeading.MatchString(key)
}

// words returns the folded words of a text, without its numbers.
func words(text string) []string {
	return strings.FieldsFunc(fold(text), func(r rune) bool { return !unicode.IsLetter(r) })
}
