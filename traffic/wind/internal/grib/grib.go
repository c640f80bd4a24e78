// Package grib finds wind and temperature on pressure levels in a file of GRIB
// edition 1 or 2 (WMO Manual on Codes, FM 92), and unpacks them one field at a
// time. Comments and calls count a section's octets from 1, as the manual does.
package grib

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"atmsim/traffic/unit"
)

// Limits, each checked before memory is taken for it.
const (
	// maxPoints is the most points of a field. The globe at 0.1° has 6.5 million.
	maxPoints = 1 << 25
	// maxFields is the most fields of wind and temperature. A month of ERA5, at
	// every hour and level, has 83,000.
	maxFields = 200_000
	// maxFiller is the most bytes before a message, such as a bulletin's header.
	maxFiller = 1 << 16
)

// Quantity is what a field holds.
type Quantity int

// The quantities that are read: the wind in m/s, and the temperature in kelvins.
const (
	East Quantity = iota
	North
	Temperature
)

// String is the quantity's short name in ecCodes.
func (q Quantity) String() string { return [...]string{"u", "v", "t"}[q] }

// Field is one quantity at one pressure and time, not yet unpacked.
type Field struct {
	// Message counts the file's messages from 1.
	Message  int
	Quantity Quantity
	Pressure unit.Pascals
	// Valid is the time that the field describes, and Issued that of its model run.
	Valid, Issued time.Time
	Grid          Grid
	// AlongAxes says that the file marks u and v as running along a grid's axes.
	// Those of Grid run east and north, but a file that was remapped keeps the
	// mark, and the wind, of the grid that it had before.
	AlongAxes bool
	// Refusal says why the field's grid or packing cannot be read, or is nil.
	Refusal error

	packing packing
	// bitmap is empty if every point has a value.
	bitmap, data span
}

// span is a stretch of the file.
type span struct{ start, size int64 }

// Index lists what a file holds.
type Index struct {
	Fields   []Field
	Messages int
	// OtherWinds counts the fields of wind that are on no pressure level, or are
	// means over a period.
	OtherWinds int
}

// Scan reads the headers of a file, and skips its values.
func Scan(ctx context.Context, file io.ReaderAt, size int64) (Index, error) {
	s := scanner{file: file}
	if err := otherFormat(file); err != nil {
		return Index{}, err
	}
	for at := int64(0); ctx.Err() == nil; {
		start, found, err := s.next(at, size)
		switch {
		case err != nil:
			return Index{}, err
		case !found && s.Messages == 0:
			return Index{}, errors.New("it is not a GRIB file")
		case !found:
			return s.Index, nil
		}
		s.Messages++
		if at, err = s.message(span{start, size - start}); err != nil {
			return Index{}, fmt.Errorf("message %d, at byte %d: %w", s.Messages, start, err)
		}
	}
	return Index{}, ctx.Err()
}

// netCDF is the advice for that format. cdo wants time as the first dimension,
// which NCO's ncpdq sees to, and would write floats in a packing that is not read.
const netCDF = "NetCDF: download it as GRIB, or convert it with: " +
	"ncpdq -O -a valid_time,time,pressure_level,level,plev,latitude,lat,longitude,lon IN ordered.nc && " +
	"cdo -a -f grb2 -b P16 selstdname,eastward_wind,northward_wind,air_temperature ordered.nc OUT"

// otherFormat names the files that are often taken for GRIB.
func otherFormat(file io.ReaderAt) error {
	var head [4]byte
	n, _ := file.ReadAt(head[:], 0) // a fault shows when the first message is sought
	for _, other := range [][2]string{
		{"CDF", netCDF},
		{"\x89HDF", netCDF},
		{"\x1f\x8b", "compressed: unpack it with: gunzip < IN > OUT"},
		{"BZh", "compressed: unpack it with: bunzip2 < IN > OUT"},
		{"\x28\xb5\x2f\xfd", "compressed: unpack it with: unzstd < IN > OUT"},
		{"PK\x03\x04", "a zip archive: unpack it with: unzip -p IN > OUT"},
	} {
		if bytes.HasPrefix(head[:n], []byte(other[0])) {
			return errors.New("it is " + other[1])
		}
	}
	return nil
}

type scanner struct {
	file io.ReaderAt
	Index
}

var (
	errCutShort = errors.New("the file is cut short: fetch it again")
	errDamaged  = errors.New("its sections do not fit together: the file is damaged")
)

// next finds the first message from a byte on.
func (s *scanner) next(at, size int64) (start int64, found bool, err error) {
	var text octets
	for _, reach := range []int64{4, 256, maxFiller} {
		if text, err = read(s.file, span{at, min(reach, size-at)}); err != nil {
			return 0, false, err
		}
		if i := bytes.Index(text, []byte("GRIB")); i >= 0 {
			return at + int64(i), true, nil
		}
	}
	if s.Messages > 0 && size-at > maxFiller {
		return 0, false, fmt.Errorf("what follows message %d, from byte %d, is not GRIB: the file is damaged", s.Messages, at)
	}
	return 0, false, nil
}

// message indexes the message at the start of rest, and returns where it ends.
func (s *scanner) message(rest span) (end int64, err error) {
	head, err := read(s.file, span{rest.start, 16})
	if err != nil {
		return 0, err
	}
	switch edition := head.uint(8, 1); edition {
	case 1:
		return s.edition1(head, rest)
	case 2:
		return s.edition2(head, rest)
	default:
		return 0, fmt.Errorf("it is of GRIB edition %d: want 1 or 2", edition)
	}
}

// closes checks that a message of some size ends with its mark.
func (s *scanner) closes(rest span, size int64) error {
	if size > rest.size {
		return errCutShort
	}
	if size < 16 {
		return errDamaged
	}
	mark, err := read(s.file, span{rest.start + size - 4, 4})
	if err == nil && string(mark) != "7777" {
		return errDamaged
	}
	return err
}

func (s *scanner) add(f Field) error {
	if len(s.Fields) == maxFields {
		return errTooManyFields
	}
	if !(f.Pressure > 0 && f.Pressure <= 120_000) {
		return fmt.Errorf("its pressure of %g hPa is impossible", f.Pressure/100)
	}
	f.Message = s.Messages
	s.Fields = append(s.Fields, f)
	return nil
}

// head reads as much of a section as any header that is understood here takes.
func (s *scanner) head(section span) (octets, error) {
	return read(s.file, span{section.start, min(section.size, 96)})
}

func read(file io.ReaderAt, part span) (octets, error) {
	data := make([]byte, part.size)
	n, err := file.ReadAt(data, part.start)
	switch {
	case n == len(data):
		return data, nil
	case errors.Is(err, io.EOF):
		return nil, errCutShort
	}
	return nil, err
}

var errTooManyFields = fmt.Errorf("the file has over %d fields of wind and temperature: keep one day with: grib_copy -w validityDate=YYYYMMDD IN OUT", maxFields)
