package input

import (
	"fmt"
	"math"

	"atmsim/traffic/input/internal/clean"
	"atmsim/traffic/unit"
)

// This file names the likely cause when a day is mostly dropped, or is not like traffic.

// causes maps a kind of repair to the likely fault of a file that loses most of its points to that repair.
var causes = map[string]string{
	"no_id":            "the id column is mostly empty: name another, as in --column id=NAME",
	"missing_value":    "a column is mostly empty: name another with --column",
	"out_of_range":     "the altitudes or the times may be in another unit: see --altitude-unit and --time-unit",
	"placeholder":      "the positions are mostly 0,0, or the times 0: name other columns with --column",
	"infinite_value":   "a column is mostly infinite: name another with --column",
	"same_time":        "the times may have lost their seconds or their time of day, as a spreadsheet's 1.78E+09 has: save them in full, or see --column time=NAME",
	"impossible_speed": "the times or the positions may be in another unit, or the id may not be one aircraft's: see --time-unit, --angle-unit and --column id=NAME",
	"altitude_spike":   "the altitudes may be in another unit, or in two: see --altitude-unit",
	"stale_position":   "the positions repeat, or their own times are far from the rows': see --column",
	"too_short":        "most ids have one row, so the id may be a row's and not a flight's: name another, as in --column id=NAME",
	"isolated":         "most points stand alone, so the times may be in another unit, or the id a row's: see --time-unit and --column id=NAME",
	"false_altitude":   "the aircraft hardly move, so the positions may be in radians or the times in another unit: see --angle-unit and --time-unit",
}

// likelyCause says why most of the points were dropped, or is empty if they were not.
func (r *reader) likelyCause() string {
	lost, all := 0, r.fixes
	var worst clean.Entry
	for _, e := range r.log.Entries {
		if causes[e.Name] == "" {
			continue
		}
		if e.Name == clean.NoID.Name {
			all += e.Count
		}
		// Flights that are too short are usually the result of another repair, which wins a tie.
		if lost += e.Count; e.Count > worst.Count || e.Count == worst.Count && worst.Name == "too_short" {
			worst = e
		}
	}
	switch {
	case 2*lost <= all, r.traceFiles.count > 0: // an archive's points are counted once they are thinned
		return ""
	case r.cause != "":
		return r.cause
	}
	return causes[worst.Name]
}

// warnOfFaults adds a warning for each repair that comes with advice, and for signs that a column or a unit was
// misread.
func (r *reader) warnOfFaults(day *Day) {
	for _, e := range r.log.Entries {
		if e.Advice != "" && e.Count > 1 {
			r.warn("%s: %s (and %d more like it)", e.Examples[0], e.Advice, e.Count-1)
		} else if e.Advice != "" {
			r.warn("%s: %s", e.Examples[0], e.Advice)
		}
	}
	if len(day.Flights) == 0 {
		return
	}
	names := day.Files[0].Name
	if len(day.Files) > 1 {
		names += " and the other files"
	}
	if cause := r.likelyCause(); cause != "" {
		r.warn("%s: most of the points were dropped; %s", names, cause)
	} else if doubt := oddUnits(day); r.unitsInDoubt && doubt != "" {
		r.warn("%s: %s", names, doubt)
	}
}

// oddUnits returns advice if the flights suggest a wrong unit: jets that all stay low (metres read as feet), or
// aircraft that all crawl near latitude 0, longitude 0 (radians read as degrees).
func oddUnits(day *Day) string {
	const (
		highestInMetres unit.Feet  = 14_000
		jet             unit.Knots = 380
		crawl           unit.Knots = 20
	)
	var highest unit.Feet
	mayBeRadians := true
	for _, f := range day.Flights {
		for _, p := range f.Points {
			highest = max(highest, p.Alt)
			mayBeRadians = mayBeRadians && math.Abs(p.Pos.Lat()) <= math.Pi/2 && math.Abs(p.Pos.Lon()) <= math.Pi
		}
		if highest > highestInMetres && !mayBeRadians {
			return ""
		}
	}
	jets, crawling := 0, 0
	for _, f := range day.Flights {
		if speed := unit.Knots(float64(f.Length()) / float64(f.Period().Duration()/unit.Hour)); speed >= jet {
			jets++
		} else if speed > 0 && speed < crawl {
			crawling++
		}
	}
	switch {
	case mayBeRadians && crawling == len(day.Flights):
		return "every flight crawls near latitude 0, longitude 0: if the positions are in radians, set --angle-unit rad"
	case highest > 0 && highest <= highestInMetres && 2*jets > len(day.Flights):
		return fmt.Sprintf("most flights go at a jet's speed, yet none is above %.0f ft: if the altitudes are in metres or flight levels, set --altitude-unit m or fl", highest)
	}
	return ""
}
