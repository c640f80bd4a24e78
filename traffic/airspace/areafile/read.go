package areafile

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"atmsim/internal/textfile"
	"atmsim/traffic"
	"atmsim/traffic/airspace"
)

// ErrNotAirspace means that a file is in none of the formats that are read.
var ErrNotAirspace = errors.New("not an airspace file: want GeoJSON polygons, a shapefile, NEST .are, .sls or .spc, a sector CSV with a WKT column, or the R&D archive's FIR file")

// Read reads the sources as one set of areas. It tells formats by content, and
// looks inside archives, where it passes over members that hold no airspace.
func Read(sources ...traffic.Source) (*Set, error) {
	return ReadWith(context.Background(), Options{}, sources...)
}

// ReadWith is [Read] with options. It stops when ctx ends.
func ReadWith(ctx context.Context, options Options, sources ...traffic.Source) (*Set, error) {
	if len(sources) == 0 {
		return nil, errors.New("no airspace file is given")
	} else if err := options.Levels.validate(); err != nil {
		return nil, err
	}
	var files []*textfile.File
	for _, source := range sources {
		file, err := textfile.Open(ctx, source)
		if err != nil {
			return nil, err
		}
		defer file.Close()
		files = append(files, file)
	}
	r := newReader(ctx, options, files)
	for _, file := range files {
		if err := r.readFile(file); err != nil {
			return nil, err
		}
	}
	return r.finish()
}

func (r *reader) finish() (*Set, error) {
	if err := r.joinNest(); err != nil {
		return nil, err
	}
	r.warnOfNotes()
	if len(r.Areas) == 0 {
		return nil, errors.New(strings.Join(append([]string{r.file + ": holds no area"}, r.Warnings...), "\n"))
	} else if err := checkSize(r.Areas); err != nil {
		return nil, fmt.Errorf("%s: %w", r.file, err)
	}
	for _, area := range r.Areas {
		first := slices.IndexFunc(area.Volumes, func(v airspace.Volume) bool { return !v.Subtract })
		if first < 0 {
			return nil, fmt.Errorf("%s: every volume of %s is subtracted", r.file, area.Code)
		}
		// A subtraction that is listed first is meant for the volumes after it, so it moves to the end.
		copy(area.Volumes, slices.Concat(area.Volumes[first:], area.Volumes[:first]))
		names := r.volumeNames[area.Code]
		copy(names, slices.Concat(names[first:], names[:first]))
	}
	if err := r.joinGroups(); err != nil {
		return nil, err
	}
	return &r.Set, nil
}

// reader gathers a Set.
type reader struct {
	Set
	tally
	ctx     context.Context
	options Options
	// members are those of all the sources, by their names in lower case.
	members map[string]*textfile.Member
	notes   []note
	// file names the file being read.
	file   string
	byCode map[string]int
	// NEST's files refer to each other, so they are joined after all are read.
	blocks []block
	slices []slice
	groups []group
}

func newReader(ctx context.Context, options Options, files []*textfile.File) *reader {
	r := &reader{ctx: ctx, options: options, byCode: map[string]int{}, members: map[string]*textfile.Member{}}
	r.volumeNames = map[string][]string{}
	for _, file := range files {
		for _, member := range file.Members {
			stem, extension := splitName(member.Name)
			r.members[stem+extension] = member
		}
	}
	return r
}

func (r *reader) readFile(file *textfile.File) error {
	var formats []string
	for _, member := range file.Members {
		switch format, err := r.readMember(member); {
		case err != nil:
			return err
		case format == shapefilePart && len(file.Members) > 1:
		case slices.Contains(formats, format):
			r.warn("is read together with another %s of its archive: areas with the same code are joined", format)
		case format != "":
			formats = append(formats, format)
		}
	}
	if len(formats) == 0 {
		return fmt.Errorf("%s: %w%s", file.Name(), ErrNotAirspace, adviceOn(file.Members[0]))
	}
	r.Formats = append(r.Formats, strings.Join(formats, ", "))
	return nil
}

const shapefilePart = "part of a shapefile"

// readMember returns the member's format, or "" if it holds no airspace.
func (r *reader) readMember(member *textfile.Member) (format string, err error) {
	if r.isShapefilePart(member) {
		return shapefilePart, nil
	} else if isShapefile(member) {
		r.file = member.Name
		return "shapefile", r.readShapefile(member)
	}
	head, err := headOf(member)
	if err != nil {
		return "", err
	}
	previous := r.file
	r.file = member.Name
	if isGeoJSON(head) { // often one line, longer than Lines allows
		format, err = "GeoJSON", r.readGeoJSON(member)
	} else if !strings.HasPrefix(head, "{") {
		format, err = r.readLines(member, head)
	}
	if format == "" {
		r.file = previous
	} else if !utf8.ValidString(head) {
		r.warn("is not in UTF-8, so its codes and names are read as Windows-1252")
	}
	return format, err
}

// headOf returns the start of a member's text, with line feeds for line ends.
func headOf(member *textfile.Member) (string, error) {
	head, err := member.TextHead(textfile.Dialect{}, 256<<10)
	// The limit may cut a character in two.
	whole := strings.TrimRightFunc(head, func(c rune) bool { return c == utf8.RuneError })
	return strings.ReplaceAll(whole, "\r", "\n"), err
}

func (r *reader) readLines(member *textfile.Member, head string) (format string, err error) {
	lines, err := member.Lines(textfile.Dialect{})
	if err != nil {
		return "", err
	}
	defer lines.Close()
	switch {
	case isAre(head):
		return "NEST .are", r.readAre(lines)
	case isSls(head):
		return "NEST .sls", r.readSls(lines)
	case isSpc(head):
		return "NEST .spc", r.readSpc(lines)
	}
	table, err := textfile.NewTable(lines, func(h textfile.Header) bool { return isSectorTable(h) || isVertexTable(h) })
	switch {
	case errors.Is(err, textfile.ErrNoHeader):
		return "", nil
	case err != nil:
		return "", err
	case isSectorTable(table.Header):
		return "sector CSV", r.readSectors(table)
	}
	return "R&D archive FIR file", r.readVertices(table)
}

// add appends a volume to the area with the given code.
func (r *reader) add(code, name string, v airspace.Volume) {
	if len(v.Shape) == 0 {
		return
	}
	i, ok := r.byCode[code]
	if !ok {
		i, r.byCode[code] = len(r.Areas), len(r.Areas)
		r.Areas = append(r.Areas, airspace.Area{Code: code, Name: name})
	}
	r.Areas[i].Volumes = append(r.Areas[i].Volumes, v)
	r.Areas[i].Name, r.volumeNames[code] = cmp.Or(r.Areas[i].Name, name), append(r.volumeNames[code], name)
}
