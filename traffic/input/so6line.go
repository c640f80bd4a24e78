package input

import (
	"fmt"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"atmsim/internal/textfile"
	"atmsim/traffic"
	"atmsim/traffic/input/internal/stamp"
	"atmsim/traffic/unit"
)

// The fields of an SO6 line, from 0. Where there are two, the end's follows the
// start's; a latitude is followed by its longitude.
const (
	so6Origin      = 1
	so6Destination = 2
	so6Type        = 3
	so6Clock       = 4
	so6Level       = 6
	so6Callsign    = 9
	so6Date        = 10
	so6Lat         = 12
	so6Flight      = 16
	so6Rank        = 17
	so6Fields      = 20
)

// segment is one line of an SO6 file.
type segment struct {
	ends   [2]traffic.Point
	rank   int32
	line   uint32
	labels uint8 // as clean.Fix has them
}

// so6Parser splits and reads lines. It remembers the last date.
type so6Parser struct {
	fields   []string
	date     string
	midnight unit.Time
}

func looksLikeSO6(line string) bool {
	var p so6Parser
	p.split(line)
	_, err := p.parse()
	return err == nil
}

// split cuts a line at spaces or tabs or, if a spreadsheet saved it, at
// another delimiter. It leaves out the extra fields of some dialects.
func (p *so6Parser) split(line string) {
	p.fields = p.fields[:0]
	for start, i := 0, 0; i <= len(line); i++ {
		if i < len(line) && line[i] != ' ' && line[i] != '\t' {
			continue
		}
		if i > start {
			p.fields = append(p.fields, line[start:i])
		}
		if start = i + 1; len(p.fields) == so6Fields {
			return
		}
	}
	for _, delimiter := range []string{";", ",", "|", "\t", "\u00a0"} {
		if fields := strings.SplitN(line, delimiter, so6Fields+1); len(fields) >= so6Fields {
			for i := range fields {
				fields[i] = strings.Trim(fields[i], `" `)
			}
			p.fields = fields
			return
		}
	}
}

func (p *so6Parser) parse() (s segment, err error) {
	if len(p.fields) < so6Fields {
		return s, fmt.Errorf("%d fields, where SO6 has %d: the file may be truncated", len(p.fields), so6Fields)
	}
	for i := range s.ends {
		end := &s.ends[i]
		if end.Time, err = p.time(p.fields[so6Date+i], p.fields[so6Clock+i]); err != nil {
			return s, err
		}
		var values [3]float64
		for j, field := range [...]int{so6Level + i, so6Lat + 2*i, so6Lat + 2*i + 1} {
			if values[j], err = so6Number(p.fields[field]); err != nil {
				return s, fmt.Errorf("field %d: %w", field+1, err)
			}
		}
		end.Alt, end.Pos[1], end.Pos[0] = unit.Feet(values[0])*unit.FL, values[1]/60, values[2]/60
	}
	if p.fields[so6Flight] == "" {
		return s, fmt.Errorf("field %d: no flight number", so6Flight+1)
	}
	rank, err := strconv.Atoi(strings.TrimSuffix(p.fields[so6Rank], ".0"))
	if s.rank = int32(rank); err != nil || int(s.rank) != rank {
		return s, fmt.Errorf("field %d: %.40q is not a segment's rank", so6Rank+1, p.fields[so6Rank])
	}
	return s, nil
}

func so6Number(text string) (float64, error) {
	// SO6 has no thousands marks, so a comma is a decimal one.
	value, err := textfile.ParseNumber(strings.Replace(text, ",", ".", 1), '.')
	if err != nil {
		if value, ok := notFinite(err); ok {
			return value, nil
		}
	}
	return value, err
}

// time reads YYMMDD and HHMMSS, with or without their leading zeros.
func (p *so6Parser) time(date, clock string) (unit.Time, error) {
	if date != p.date || date == "" {
		n, err := strconv.Atoi(date)
		year := n / 10000
		if len(date) <= 6 {
			year = stamp.FullYear(year)
		}
		midnight, dateErr := stamp.Midnight(year, n/100%100, n%100)
		if err != nil || dateErr != nil {
			return 0, fmt.Errorf("%.40q is not a date as YYMMDD", date)
		}
		p.date, p.midnight = date, midnight
	}
	n, err := strconv.Atoi(clock)
	if err != nil || n < 0 || n > 240000 || n/100%100 > 59 || n%100 > 60 {
		return 0, fmt.Errorf("%.40q is not a time as HHMMSS", clock)
	}
	return p.midnight.Add(unit.Seconds(n/10000*3600 + n/100%100*60 + n%100)), nil
}

// so6ID returns the flight's number, or the id that output.SO6 has put in the
// segment's name because it is no number.
func so6ID(fields []string) string {
	from, to, _ := strings.Cut(fields[0], "_")
	if len(from) > 1 && from[0] == '~' && strings.HasPrefix(to, "~") {
		if id, err := url.QueryUnescape(from[1:]); err == nil && utf8.ValidString(id) {
			return strings.Clone(id)
		}
	}
	return strings.Clone(fields[so6Flight])
}

// isSO6Comment accepts a line that is no segment: a blank one, a comment, or a
// title or header above the first segment. A damaged segment has more numbers.
func isSO6Comment(line string, atTop bool) bool {
	line = strings.Trim(line, " \t;,`\x00\x1a")
	words := strings.FieldsFunc(line[:min(len(line), 1<<10)], func(r rune) bool { return strings.ContainsRune(" \t;,", r) })
	numbers := slices.DeleteFunc(words, func(word string) bool { return strings.Trim(word, "-.0123456789") != "" })
	return line == "" || line[0] == '#' || atTop && len(numbers) < 6
}
