package areafile

import (
	"bufio"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/paulmach/orb"

	"atmsim/internal/textfile"
)

// The layouts here are those of ESRI's Shapefile Technical Description (1998).
// They are read directly so that each count is checked before room is made for it.

// beside returns the file with the same name as member but another extension, or nil.
func (r *reader) beside(member *textfile.Member, extension string) *textfile.Member {
	stem, _ := splitName(member.Name)
	return r.members[stem+extension]
}

// isShapefilePart reports whether a member is one of those that go with an .shp.
func (r *reader) isShapefilePart(member *textfile.Member) bool {
	_, extension := splitName(member.Name)
	return slices.Contains(strings.Fields(".dbf .prj .cpg .shx .sbn .sbx .qix"), extension) && r.beside(member, ".shp") != nil
}

func isShapefile(member *textfile.Member) bool {
	if _, extension := splitName(member.Name); extension != ".shp" { // an index starts alike
		return false
	}
	head, _ := member.Head(4) // reading it as text reports the fault
	return string(head) == "\x00\x00\x27\x0a"
}

func (r *reader) readShapefile(member *textfile.Member) error {
	system, err := r.systemOfShapefile(member)
	if err != nil {
		return err
	}
	rows, err := r.openAttributes(member)
	if err != nil {
		return err
	}
	defer rows.Close()
	file, err := member.Open()
	if err != nil {
		return err
	}
	defer file.Close()
	explain := func(f feature, err error) error { return fmt.Errorf("%s: feature %d: %w", r.file, f.number, err) }
	in, l := &binaryReader{in: bufio.NewReader(file)}, r.newLayer()
	size := 2 * int64(binary.BigEndian.Uint32(in.next(100)[24:]))
	for number := 1; in.offset < size || in.err != nil; number++ {
		if err := r.readRecord(in, rows, l); err != nil {
			return explain(feature{number: number}, err)
		}
	}
	switch {
	case rows.left > 0:
		return fmt.Errorf("%s: has fewer shapes than its .dbf has rows: are they of one shapefile?", r.file)
	case len(l.features) == 0:
		return fmt.Errorf("%s: holds no polygon", r.file)
	}
	return r.addLayer(l, system, explain)
}

func (r *reader) systemOfShapefile(member *textfile.Member) (orb.Projection, error) {
	var text string
	if prj := r.beside(member, ".prj"); prj != nil {
		var err error
		if text, err = prj.TextHead(textfile.Dialect{}, 16<<10); err != nil {
			return nil, err
		}
	}
	if strings.TrimSpace(text) == "" {
		r.warn("has no .prj file beside it, so its coordinates are taken as longitude and latitude on WGS 84")
		return asItIs, nil
	}
	system, err := systemDescribed(text, r.file)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", r.file, err)
	}
	return system, nil
}

// readRecord adds the next shape, with its row, to the layer.
func (r *reader) readRecord(in *binaryReader, rows *attributes, l *layer) error {
	size := 2 * int64(binary.BigEndian.Uint32(in.next(8)[4:]))
	end := in.offset + size
	var shape orb.MultiPolygon
	var err error
	if kind := in.count(); kind == 5 || kind == 15 || kind == 25 { // a polygon: plain, with Z or with M
		if shape, err = r.readPolygon(in, end); err != nil {
			return cmp.Or(in.err, err)
		}
	}
	if in.err == nil && (in.offset > end || end > mostFileBytes) {
		return errDamaged
	}
	in.skip(end - in.offset)
	if err := cmp.Or(in.err, r.countFeature()); err != nil {
		return err
	}
	ps, deleted, err := rows.next()
	if err != nil || deleted {
		return err
	}
	return l.add(ps, "", shape, 0)
}

var errDamaged = errors.New("its counts do not fit its size: the file is damaged")

func (r *reader) readPolygon(in *binaryReader, end int64) (orb.MultiPolygon, error) {
	in.skip(32) // its box
	parts, points := in.count(), in.count()
	if parts < 0 || points < 0 || 4*int64(parts)+16*int64(points) > end-in.offset {
		return nil, errDamaged
	}
	if err := cmp.Or(r.countVertices(points), r.countOutlines(parts)); err != nil {
		return nil, err
	}
	starts := make([]int, parts+1)
	for i := range parts {
		starts[i] = in.count()
	}
	starts[parts] = points
	vertices := make(orb.Ring, points)
	for i := 0; i < points && in.err == nil; i++ {
		b := in.next(16)
		vertices[i] = orb.Point{math.Float64frombits(binary.LittleEndian.Uint64(b)), math.Float64frombits(binary.LittleEndian.Uint64(b[8:]))}
	}
	var loops []loop
	for i, from := range starts[:parts] {
		to := starts[i+1]
		if from < 0 || from > to || to > points {
			return nil, errDamaged
		} else if from < to {
			loops = append(loops, loopOf(vertices[from:to:to]))
		}
	}
	// Outer rings run clockwise, and holes the other way.
	shape, _, err := r.nest(loops, true)
	return shape, err
}

// binaryReader keeps its first error, and gives zeros from then on.
type binaryReader struct {
	in     *bufio.Reader
	offset int64
	buffer []byte
	err    error
}

// next returns n bytes, which last until the next call.
func (b *binaryReader) next(n int) []byte {
	b.buffer = append(b.buffer[:0], make([]byte, n)...)
	if b.err == nil {
		_, err := io.ReadFull(b.in, b.buffer)
		b.advance(int64(n), err)
	}
	return b.buffer
}

func (b *binaryReader) count() int { return int(int32(binary.LittleEndian.Uint32(b.next(4)))) }

func (b *binaryReader) skip(n int64) {
	if b.err == nil {
		_, err := b.in.Discard(int(n))
		b.advance(n, err)
	}
}

func (b *binaryReader) advance(n int64, err error) {
	if b.offset, b.err = b.offset+n, err; errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		b.err = errors.New("the file is truncated: copy or download it again")
	}
}
