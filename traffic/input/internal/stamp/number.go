package stamp

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"time"

	"atmsim/internal/textfile"
	"atmsim/traffic/unit"
)

// days1900To1970 is the number that spreadsheets give to 1 January 1970.
const days1900To1970 = 25569

// parseNumber reads a time that is a number, perhaps with a Z after it.
func (p *Parser) parseNumber(date, text string) (unit.Time, error) {
	if p.Unit == "" && (len(text) == 14 || len(text) == 12) && (text[:2] == "19" || text[:2] == "20") && strings.Trim(text, digits) == "" {
		if t, err := time.Parse("20060102150405"[:len(text)], text); err == nil {
			p.Seen.Clock = true
			return p.inZone(unit.At(t), "")
		}
	}
	text, zone := cutZulu(text)
	count, err := textfile.ParseNumber(text, p.Decimal)
	switch {
	case errors.Is(err, textfile.ErrInfinite):
		return unit.Time(math.Inf(1)), nil
	case errors.Is(err, textfile.ErrMissing) && zone == "":
		return 0, err
	case err != nil:
		return 0, errNotTime
	}
	// The size tells the unit: 1e11 is in 1973 as milliseconds, and after the year 5000 as seconds.
	switch guess := p.Unit == ""; {
	case p.Unit == "hhmmss", p.Unit == "hhmm":
		clock, ok := clockOf(count, p.Unit)
		if !ok {
			return 0, fmt.Errorf("is not a time as %s", strings.ToUpper(p.Unit))
		}
		return p.onDate(date, clock, zone)
	case p.Unit == "excel" && count < 2:
		return p.onDate(date, wholeMilliseconds(count*float64(unit.Day)), zone)
	case p.Unit == "excel":
		p.Seen.Clock = true
		return p.inZone(unit.Time(wholeMilliseconds((count-days1900To1970)*float64(unit.Day))), zone)
	case p.Unit == "ns", guess && count >= 1e17:
		count /= 1e9
	case p.Unit == "us", guess && count >= 1e14:
		count /= 1e6
	case p.Unit == "ms", guess && count >= 1e11:
		count /= 1e3
	}
	if p.FromMidnight && count < float64(7*unit.Day) {
		return p.onDate(date, unit.Seconds(count), zone)
	}
	return unit.Time(count), nil
}

func cutZulu(text string) (number, zone string) {
	if number, cut := strings.CutSuffix(text, "Z"); cut {
		return number, "Z"
	}
	return text, ""
}

func wholeMilliseconds(seconds float64) unit.Seconds {
	return unit.Seconds(math.Round(seconds*1e3) / 1e3)
}

// clockOf reads a number as "hhmmss" or "hhmm". Hours run on past midnight.
func clockOf(number float64, form string) (unit.Seconds, bool) {
	if form == "hhmm" {
		number *= 100
	}
	hours, minutes, seconds := math.Floor(number/1e4), math.Mod(math.Floor(number/100), 100), math.Mod(number, 100)
	ok := number >= 0 && hours < 48 && minutes < 60 && seconds < 60 && (form == "hhmmss" || seconds == 0)
	return unit.Seconds(hours*3600 + minutes*60 + seconds), ok
}

// Sample works out whether a column of small numbers holds times of day or spreadsheet days. Read as Unix seconds,
// they would lie in 1970 or soon after.
type Sample struct {
	count           int
	lowest, highest float64
	notHHMMSS       bool
	notHHMM         bool
	padded          int // the digits of a number with a leading zero
	decimals        int // the most
	minutes, uneven map[float64]bool
}

// Add reports whether the text is a number, and takes it in if so.
func (s *Sample) Add(text string, decimal byte) bool {
	const enough = 100
	text, _ = cutZulu(strings.TrimSpace(text))
	number, err := textfile.ParseNumber(text, decimal)
	if err != nil {
		return false
	}
	if s.count++; s.count == 1 {
		s.lowest, s.highest, s.minutes, s.uneven = number, number, map[float64]bool{}, map[float64]bool{}
	}
	s.lowest, s.highest = min(s.lowest, number), max(s.highest, number)
	_, isHHMMSS := clockOf(number, "hhmmss")
	_, isHHMM := clockOf(number, "hhmm")
	s.notHHMMSS, s.notHHMM = s.notHHMMSS || !isHHMMSS, s.notHHMM || !isHHMM
	whole := len(text) - len(strings.TrimLeft(text, digits))
	if s.decimals = max(s.decimals, len(text)-whole-1); whole > 1 && text[0] == '0' {
		s.padded = max(s.padded, whole)
	}
	if len(s.uneven) < enough && len(s.minutes) < enough {
		if s.minutes[math.Floor(number/100)] = true; math.Mod(number, 100) != 0 {
			s.uneven[number] = true
		}
	}
	return true
}

// Unit returns the Parser's Unit for the numbers, where "s" counts from
// midnight, or "" if they leave it open. Dated says that they have a date.
func (s *Sample) Unit(dated bool) string {
	const (
		year1990, year2100 = 32874, 73051 // as spreadsheet days
		twoDays            = float64(2 * unit.Day)
	)
	switch {
	case s.count == 0 || s.lowest < 0:
	// Read as seconds since midnight, these would span only half a minute, with four decimals.
	case s.lowest >= year1990 && s.highest < year2100 && s.highest-s.lowest <= 32 && s.decimals >= 4:
		return "excel"
	case !dated:
	case s.highest < 2 && s.decimals >= 3:
		return "excel"
	case s.highest <= 48: // hours, perhaps
	case s.padded == 4 && !s.notHHMM:
		return "hhmm"
	case s.notHHMMSS:
		if s.highest < twoDays && s.padded != 6 {
			return "s"
		}
	case s.padded == 6, s.lowest > float64(unit.Day):
		return "hhmmss"
	case !s.notHHMM:
	// If these were counts of seconds, one of so many would be invalid as HHMMSS.
	case len(s.minutes) >= 5 && len(s.uneven) >= 10, s.highest >= twoDays:
		return "hhmmss"
	}
	return ""
}
