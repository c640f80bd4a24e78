package replies

import (
	"errors"
	"math"

	"atmsim/traffic/input/internal/records"
	"atmsim/traffic/input/internal/scan"
)

// snapshot reads an aircraft.json, or a reply of adsb.lol's live API, which
// calls the list "ac" and counts "now" in milliseconds.
func snapshot(s *scan.Scanner, reports []records.Report) []records.Report {
	const latestInSeconds = 1e11 // the year 5138, or 1973 in milliseconds
	now, known := math.NaN(), false
	var ages []float64
	for key := range s.Keys {
		switch string(key) {
		case "now":
			if now = s.Number(); now > latestInSeconds {
				now /= 1000
			}
		case "aircraft", "ac":
			known = true
			for more := !s.Null() && s.First(); more && hasRoom(s, reports); more = s.Next() {
				report, age := aircraft(s)
				reports, ages = append(reports, report), append(ages, age)
			}
		default:
			s.Skip()
		}
	}
	if !known || math.IsNaN(now) {
		s.Refuse(errors.New(`a reply without "now" and "aircraft": remove the replies that report an error`))
	}
	for i, age := range ages {
		reports[i].Time, reports[i].PositionTime = decimal(now), decimal(now-age)
	}
	return reports
}

// aircraft also returns the age of the position, in seconds.
func aircraft(s *scan.Scanner) (r records.Report, age float64) {
	for key := range s.Keys {
		switch string(key) {
		case "hex":
			r.Address = value(s)
		case "flight":
			r.Callsign = value(s)
		case "t":
			r.AircraftType = value(s)
		case "dbFlags":
			r.Flags = value(s)
		case "lat":
			r.Lat = value(s)
		case "lon":
			r.Lon = value(s)
		case "alt_baro", "altitude": // the second is that of older dump1090s
			if r.Altitude = value(s); r.Altitude == "ground" {
				r.Altitude, r.OnGround = "", true
			}
		case "seen_pos":
			age = s.Number()
		default:
			s.Skip()
		}
	}
	return r, age
}
