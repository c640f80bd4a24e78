// Package readsb parses the trace files of the readsb decoder, of which the
// daily archives of adsb.lol are made. The format is that of README-json.md in
// github.com/wiedehopf/readsb.
package readsb

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"path"
	"regexp"
	"strings"

	"atmsim/traffic"
	"atmsim/traffic/input/internal/scan"
	"atmsim/traffic/unit"
)

// Limits on one trace. An airliner's day has some 5,000 positions in 1 MB.
const (
	MaxSize      = 64 << 20 // bytes
	MaxPositions = 1_000_000
)

// Trace is what one aircraft reported, usually over a day.
type Trace struct {
	// Address is in lower case, after a ~ if it is not from ICAO.
	Address      string
	AircraftType string
	Military     bool
	Positions    []Position
}

// Position is one entry of a trace. A value that it lacks is NaN.
type Position struct {
	traffic.Point
	Callsign []byte // padded, and in few entries; it shares the text's memory
	OnGround bool
	NewLeg   bool
	// Geometric says that the entry had an altitude, but from GNSS. That can be
	// 2,000 ft off the barometric one, by which aircraft are separated.
	Geometric bool
}

// The flags of an entry. Flag 1, "stale", says that 20 s passed before the
// position came. The position itself is as good as any, and is kept.
const (
	flagNewLeg    = 2
	flagGeometric = 8
)

// IsMilitary reads the "dbFlags" that readsb gives an aircraft, of which the lowest bit says so.
func IsMilitary(flags float64) bool { return math.Mod(flags, 2) == 1 }

var signature = regexp.MustCompile(`"trace"\s*:\s*\[\s*[\[\]]`)

// Recognise reports whether the start of a JSON text is that of a trace.
func Recognise(head string) bool { return signature.MatchString(head) }

// Named returns the address in a path such as traces/1b/trace_full_ac671b.json.
func Named(name string) (address string, ok bool) {
	address, ok = strings.CutPrefix(path.Base(name), "trace_full_")
	address, extension, _ := strings.Cut(address, ".")
	return strings.ToLower(address), ok && (extension == "json" || extension == "json.gz")
}

// IsCompanion reports whether a path is one of those that readsb keeps beside
// its traces: heat maps, and logs of collision alerts that pass for tables.
func IsCompanion(name string) bool {
	folder := path.Base(path.Dir(name))
	return folder == "heatmap" || folder == "acas"
}

// Parse replaces the trace with that of text, and reuses its memory.
func (t *Trace) Parse(text []byte) error {
	*t = Trace{Positions: t.Positions[:0]}
	start, listed := math.NaN(), false
	s := scan.New(text)
	for key := range s.Keys {
		switch string(key) {
		case "icao":
			t.Address = strings.ToLower(strings.ToValidUTF8(string(bytes.TrimSpace(s.Text())), "?"))
		case "t":
			t.AircraftType = strings.ToValidUTF8(string(bytes.TrimSpace(s.Text())), "?")
		case "dbFlags":
			t.Military = IsMilitary(s.Number())
		case "timestamp":
			start = s.Number()
		case "trace":
			if err := t.parsePositions(s); err != nil {
				return fmt.Errorf("position %d: %w", len(t.Positions), err)
			}
			listed = true
		default:
			s.Skip()
		}
	}
	if s.End(); s.Err() != nil {
		return s.Err()
	}
	if t.Address == "" || math.IsNaN(start) || !listed {
		return errors.New(`a readsb trace needs the keys "icao", "timestamp" and "trace"`)
	}
	for i := range t.Positions {
		t.Positions[i].Time += unit.Time(start)
	}
	return nil
}

func (t *Trace) parsePositions(s *scan.Scanner) error {
	for more := s.First(); more; more = s.Next() {
		if len(t.Positions) == MaxPositions {
			return fmt.Errorf("over the limit of %d positions in a trace", MaxPositions)
		}
		t.Positions = append(t.Positions, Position{})
		if values := t.Positions[len(t.Positions)-1].parse(s); values < 4 && s.Err() == nil {
			return fmt.Errorf("%d values: want at least a time, a latitude, a longitude and an altitude", values)
		}
	}
	return s.Err()
}

// parse returns how many values it has seen.
func (p *Position) parse(s *scan.Scanner) (index int) {
	for more := s.First(); more; more, index = s.Next(), index+1 {
		switch index {
		case 0:
			p.Time = unit.Time(s.Number())
		case 1:
			p.Pos[1] = s.Number()
		case 2:
			p.Pos[0] = s.Number()
		case 3:
			if s.Peek() != '"' {
				p.Alt = unit.Feet(s.Number())
			} else if p.OnGround, p.Alt = true, unit.Feet(math.NaN()); !s.Word(`"ground"`) {
				s.Fail(`feet, "ground" or null`)
			}
		case 6:
			if flags := s.Number(); flags >= 0 && flags < math.MaxInt32 {
				p.NewLeg = int(flags)&flagNewLeg != 0
				if int(flags)&flagGeometric != 0 && !math.IsNaN(float64(p.Alt)) {
					p.Geometric, p.Alt = true, unit.Feet(math.NaN())
				}
			}
		case 8:
			if !s.Null() {
				p.Callsign = callsignIn(s.Skip())
			}
			s.SkipRest()
			return index + 1
		default:
			s.Skip()
		}
	}
	return index
}

// callsignIn returns the value of the key "flight" in an entry's details, or nil.
func callsignIn(details []byte) []byte {
	if !bytes.Contains(details, []byte(`"flight"`)) {
		return nil
	}
	s := scan.New(details)
	for key := range s.Keys {
		if string(key) == "flight" {
			return s.Text()
		}
		s.Skip()
	}
	return nil
}
