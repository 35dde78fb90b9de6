package place

// ownNames replace CLDR's where those are dated or read badly in a report.
var ownNames = map[string]string{
	"CD": "Democratic Republic of the Congo",
	"CG": "Congo",
	"HK": "Hong Kong",
	"MM": "Myanmar",
	"MO": "Macao",
	"PS": "Palestine",
}

// aliases are the spellings of ECDC, WHO, JHU, OWID and the World Bank that
// CLDR lacks. Those with U+FFFD stand so in WHO's weekly file. Bonaire, Saba
// and Sint Eustatius are not here: each alone is only a part of BQ.
var aliases = map[string][]string{
	"AE": {"UAE"},
	"BL": {"Saint Barth\ufffdlemy"},
	"BN": {"Brunei Darussalam"},
	"BO": {"Bolivia (Plurinational State of)"},
	"BQ": {"Bonaire, Saint Eustatius and Saba", "Bonaire, Sint Eustatius and Saba"},
	"CD": {"DR Congo", "DRC", "Congo, Dem. Rep."},
	"CG": {"Congo, Rep."},
	"CI": {"C\ufffdte d'Ivoire", "Cote d Ivoire"},
	"CN": {"Mainland China", "People's Republic of China"},
	"CW": {"Cura\ufffdao"},
	"EG": {"Egypt, Arab Rep."},
	"FK": {"Falkland Islands (Malvinas)"},
	"FM": {"Micronesia (Federated States of)", "Micronesia (country)", "Micronesia, Fed. Sts."},
	"FO": {"Faeroe Islands"},
	"GB": {"United Kingdom of Great Britain and Northern Ireland"},
	"HK": {"Hong Kong SAR"},
	"IE": {"Republic of Ireland"},
	"IR": {"Iran (Islamic Republic of)", "Iran, Islamic Rep."},
	"KG": {"Kyrgyz Republic"},
	"KP": {"Democratic People's Republic of Korea", "Korea, Dem. People's Rep.", "DPRK"},
	"KR": {"Republic of Korea", "Korea, Rep."},
	"LA": {"Lao People's Democratic Republic", "Lao PDR"},
	"MD": {"Republic of Moldova"},
	"MF": {"Saint Martin (French part)"},
	"MK": {"Republic of North Macedonia"},
	"MM": {"Burma"},
	"MO": {"Macau", "Macao SAR"},
	"MP": {"Northern Mariana Islands (Commonwealth of the)"},
	"NL": {"Netherlands (Kingdom of the)"},
	"PN": {"Pitcairn"},
	"PS": {"West Bank and Gaza", "State of Palestine", "occupied Palestinian territory", "occupied Palestinian territory, including east Jerusalem"},
	"RE": {"R\ufffdunion"},
	"RU": {"Russian Federation"},
	"SH": {"Saint Helena, Ascension and Tristan da Cunha"},
	"SK": {"Slovak Republic"},
	"SX": {"Sint Maarten (Dutch part)"},
	"SY": {"Syrian Arab Republic"},
	"TL": {"Timor"},
	"TR": {"T\ufffdrkiye"},
	"TZ": {"United Republic of Tanzania"},
	"US": {"United States of America", "USA"},
	"VA": {"Holy See", "Vatican"},
	"VE": {"Venezuela (Bolivarian Republic of)", "Venezuela, RB"},
	"VI": {"United States Virgin Islands"},
	"VN": {"Viet Nam"},
	"XK": {"Kosovo[1]", "Kosovo (in accordance with UN Security Council resolution 1244 (1999))"},
	"YE": {"Yemen, Rep."},
}

// ambiguous names mean a country in one language, but more often a city or
// something else. Mistaking them would give a wrong population.
var ambiguous = []string{"Franca", "Guadalupe", "Island", "Salvador"}

// otherCodes are in use though ISO has not assigned them.
var otherCodes = map[string]string{"UK": "GB", "EL": "GR", "XKX": "XK", "XKS": "XK", "OWID_KOS": "XK"}
