package table

import (
	"slices"
	"strings"
	"time"
)

// monthNames are in English, Spanish, Catalan, Portuguese, French, Italian,
// German, Dutch and Polish.
var monthNames = [12]string{
	"january enero gener janeiro janvier gennaio januar jänner januari stycznia",
	"february febrero febrer fevereiro février fevrier febbraio februar februari lutego",
	"march marzo març março marco mars märz maerz mrz maart mrt marca",
	"april abril avril aprile kwietnia",
	"may mayo maig maio mai maggio mei maja",
	"june junio juny junho juin giugno juni czerwca",
	"july julio juliol julho juillet luglio juli lipca",
	"august agosto agost août aout augustus sierpnia",
	"september septiembre setiembre setembre setembro septembre settembre września",
	"october octubre outubro octobre ottobre oktober października",
	"november noviembre novembre novembro listopada",
	"december diciembre desembre dezembro décembre decembre dicembre dezember grudnia", //nolint:misspell // French with no accent
}

// monthOf returns the one month whose name starts with word, or 0.
func monthOf(word string) time.Month {
	var month time.Month
	if len(word) < 3 {
		return 0
	}
	for i, names := range monthNames {
		if strings.HasPrefix(names, word) || strings.Contains(names, " "+word) {
			if month != 0 {
				return 0
			}
			month = time.Month(i + 1)
		}
	}
	return month
}

const weekdayNames = " monday tuesday wednesday thursday friday saturday sunday" +
	" lunes martes miércoles miercoles jueves viernes sábado sabado domingo" +
	" dilluns dimarts dimecres dijous divendres dissabte diumenge segunda terça quarta quinta sexta feira" +
	" lundi mardi mercredi jeudi vendredi samedi dimanche lunedì martedì mercoledì giovedì venerdì sabato domenica" +
	" montag dienstag mittwoch donnerstag freitag samstag sonntag maandag dinsdag woensdag donderdag vrijdag zaterdag zondag"

// isFiller reports whether a word may stand in a date and add nothing. R puts
// an X before a heading that starts with a digit.
func isFiller(word string) bool {
	fillers := []string{"st", "nd", "rd", "th", "er", "º", "of", "the", "de", "del", "d", "x", "z", "年", "月", "日", "년", "월", "일", "г", "r"}
	return slices.Contains(fillers, word) || len(word) >= 2 && strings.Contains(weekdayNames, " "+word)
}
