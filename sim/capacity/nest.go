package capacity

import (
	"fmt"
	"regexp"
	"strings"
	"time"

	"atmsim/internal/textfile"
	"atmsim/internal/timetable"
	"atmsim/traffic/unit"
)

// configuration names one of a centre's ways to open, in NEST's files.
type configuration struct{ centre, name string }

// nestScheme is a .cos file, with lines of date;centre;from;to;configuration;…,
// and a .cfg file, with lines of centre;configuration;sector.
type nestScheme struct {
	periods []nestPeriod
	sectors map[configuration][]string
	rows    int
}

type nestPeriod struct {
	configuration
	unit.Interval
	file string
	line int
}

var cosLine = regexp.MustCompile(`(?m)^\s*\d{1,2}/\d{1,2}/\d{4}\s*;`)

// readNEST keeps the centres that open any of the layout's sectors or groups.
func (l *layout) readNEST(files []*textfile.File) (s Scheme, err error) {
	n := nestScheme{sectors: map[configuration][]string{}}
	for _, file := range files {
		for _, member := range file.Members {
			if err := n.read(member); err != nil {
				return nil, err
			}
		}
	}
	name := files[0].Name()
	if len(n.periods) == 0 {
		return nil, fmt.Errorf("%s is no opening scheme: want the columns start, end and sector, or a NEST .cos file", name)
	} else if len(n.sectors) == 0 {
		return nil, fmt.Errorf("%s names configurations, and no .cfg file lists their sectors", name)
	}
	ours := map[string]bool{}
	for c, codes := range n.sectors {
		for _, code := range codes {
			if _, known := l.byCode[code]; known {
				ours[c.centre] = true
			}
		}
	}
	for _, p := range n.periods {
		if !ours[p.centre] {
			continue
		}
		if len(n.sectors[p.configuration]) == 0 {
			return nil, fmt.Errorf("%s:%d: the .cfg file has no configuration %q for %s", p.file, p.line, p.name, p.centre)
		}
		for _, code := range n.sectors[p.configuration] {
			if _, known := l.byCode[code]; !known {
				return nil, fmt.Errorf("%s:%d: configuration %q opens %q, which is %s", p.file, p.line, p.name, code, l.unknown())
			}
			if s = append(s, Spell{code, p.Interval}); len(s) > mostRows {
				return nil, fmt.Errorf("%s:%d: the scheme has over %d spells", p.file, p.line, mostRows)
			}
		}
	}
	if len(s) == 0 {
		return nil, fmt.Errorf("%s: none of its centres opens any of the sectors or groups", name)
	}
	return s, nil
}

// read tells the two kinds of file by their content. It passes over comments,
// and lines with no semicolon, such as a count of the lines.
func (n *nestScheme) read(member *textfile.Member) error {
	lines, err := member.Lines(textfile.Dialect{})
	if err != nil {
		return err
	}
	defer lines.Close()
	isCos := cosLine.MatchString(lines.Peek())
	for lines.Next() {
		fields := strings.Split(lines.Text(), ";")
		for i := range fields {
			fields[i] = strings.TrimSpace(fields[i])
		}
		switch n.rows++; {
		case n.rows > mostRows:
			return lines.Errorf("the files have over %d lines", mostRows)
		case len(fields) == 1 || strings.HasPrefix(fields[0], "#") || strings.Join(fields, "") == "":
		case isCos:
			if err := n.readPeriod(lines, member.Name, fields); err != nil {
				return err
			}
		case len(fields) < 3 || fields[2] == "":
			return lines.Errorf("want centre;configuration;sector in a .cfg file, or the columns start, end and sector")
		default:
			c := configuration{fields[0], fields[1]}
			n.sectors[c] = append(n.sectors[c], fields[2])
		}
	}
	return lines.Err()
}

func (n *nestScheme) readPeriod(lines *textfile.Lines, file string, fields []string) error {
	const form = "want DD/MM/YYYY;centre;HH:MM;HH:MM;configuration"
	if len(fields) < 5 {
		return lines.Errorf(form)
	}
	date, err := time.Parse("2/1/2006", fields[0])
	from, fromOK := timetable.Clock(fields[2])
	last, lastOK := timetable.Clock(fields[3])
	if err != nil || !fromOK || !lastOK || from == unit.Day {
		return lines.Errorf(form)
	}
	until := min(last+unit.Minute, unit.Day) // the last minute is included
	if last < from {
		until += unit.Day
	}
	period := unit.Interval{Start: unit.At(date).Add(from), End: unit.At(date).Add(until)}
	n.periods = append(n.periods, nestPeriod{configuration{fields[1], fields[4]}, period, file, lines.Line()})
	return nil
}
