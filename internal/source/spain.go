package source

import (
	"slices"
	"strings"
)

// spanishCommunities gives each ISO 3166-2 code its short name, and then the
// other names under which it is published.
var spanishCommunities = map[string][]string{
	"AN": {"Andalucía", "Andalusia"},
	"AR": {"Aragón"},
	"AS": {"Asturias", "Principado de Asturias"},
	"CB": {"Cantabria"},
	"CE": {"Ceuta"},
	"CL": {"Castilla y León"},
	"CM": {"Castilla-La Mancha"},
	"CN": {"Canarias", "Islas Canarias"},
	"CT": {"Cataluña", "Catalunya", "Catalonia"},
	"EX": {"Extremadura"},
	"GA": {"Galicia"},
	"IB": {"Baleares", "Illes Balears", "Islas Baleares"},
	"MC": {"Murcia", "Región de Murcia"},
	"MD": {"Madrid", "Comunidad de Madrid"},
	"ML": {"Melilla"},
	"NC": {"Navarra", "Comunidad Foral de Navarra"},
	"PV": {"País Vasco", "Euskadi"},
	"RI": {"La Rioja"},
	"VC": {"C. Valenciana", "Comunitat Valenciana", "Comunidad Valenciana"},
}

func spanishCommunity(code string) string {
	if code == "ME" { // ISCIII's first files had this for Melilla
		code = "ML"
	}
	if names := spanishCommunities[strings.ToUpper(code)]; names != nil {
		return names[0]
	}
	return code
}

// spanishNames returns all names of the community that is called name, if any.
func spanishNames(name string) []string {
	for _, names := range spanishCommunities {
		if slices.ContainsFunc(names, func(n string) bool { return strings.EqualFold(n, name) }) {
			return names
		}
	}
	return nil
}
