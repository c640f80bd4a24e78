package answer

import (
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"atmsim/internal/words"
	"atmsim/sim/runfolder"
)

// aboutFlights matches a warning that names one flight by its line of a file, and counts those like it.
var aboutFlights = regexp.MustCompile(`(?s)^.*?:\d+: flight ".*?(?:\(and (\d+) more like it\))?$`)

// noEffect matches the warnings that change no figure, or that the answer tells itself.
var noEffect = regexp.MustCompile(`is not in UTF-8|^the margin could not be had|none of which counts for conflicts`)

// Warnings sorts a run's warnings into those that could change its answer, and the rest. A warning about single
// flights is weighty if it concerns at least one in 100. Files are named without their folders.
func Warnings(s runfolder.Summary) (weighty, slight []string) {
	var paths []string
	for _, file := range s.Inputs {
		paths = append(paths, file.Name, filepath.Base(file.Name))
	}
	for _, file := range s.AirspaceInputs {
		paths = append(paths, file.Name, filepath.Base(file.Name))
	}
	shorten := strings.NewReplacer(paths...)
	for _, warning := range s.Warnings {
		few := false
		if match := aboutFlights.FindStringSubmatch(warning); match != nil {
			more, _ := strconv.Atoi(match[1]) // empty for one flight
			few = (1+more)*flightsPerRepair < s.Flights
		}
		if text := words.Warning(shorten.Replace(warning)); few || noEffect.MatchString(warning) {
			slight = append(slight, text)
		} else {
			weighty = append(weighty, text)
		}
	}
	return weighty, slight
}
