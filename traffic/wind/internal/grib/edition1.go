package grib

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"atmsim/traffic/unit"
)

// edition1 indexes a message of edition 1, which holds one field.
func (s *scanner) edition1(head octets, rest span) (end int64, err error) {
	at := rest.start + 8
	section := func() (span, octets) {
		var text octets
		if err == nil {
			text, err = s.head(span{at, max(rest.start+rest.size-at, 3)})
		}
		part := span{at, text.uint(1, 3)}
		at += part.size
		return part, text[:min(int64(len(text)), part.size)]
	}
	var grid, mask octets
	var bitmap span
	_, product := section()
	hasGrid, hasBitmap := product.uint(8, 1)&0x80 != 0, product.uint(8, 1)&0x40 != 0
	if hasGrid {
		_, grid = section()
	}
	if hasBitmap {
		bitmap, mask = section()
	}
	data, values := section()
	if err != nil {
		return 0, err
	}
	size := head.uint(5, 3)
	// ECMWF counts a message of over 8 MB in units of 120 octets, and puts what
	// that adds in place of the length of the data.
	if size&0x800000 != 0 && data.size < 120 {
		size = size&0x7fffff*120 - data.size + 4
		data.size = rest.start + size - 4 - data.start
		if values, err = s.head(span{data.start, 11}); err != nil {
			return 0, err
		}
	}
	if err := s.closes(rest, size); err != nil {
		return 0, err
	}
	end = rest.start + size
	if len(product) < 28 || hasGrid && len(grid) < 32 || hasBitmap && len(mask) < 6 || data.size < 11 || data.start+data.size > end-4 {
		return 0, errDamaged
	}

	f, wanted, err := s.product1(product)
	if err != nil || !wanted {
		return end, err
	}
	var badGrid, badPacking error
	f.Grid, badGrid = grid1(grid)
	f.packing, badPacking = packing1(values, product.int(27, 2))
	f.Refusal, f.data = cmp.Or(badGrid, badPacking), span{data.start + 11, data.size - 11}
	f.AlongAxes = grid.uint(17, 1)&alongAxes != 0
	if hasBitmap {
		f.bitmap = span{bitmap.start + 6, bitmap.size - 6}
		if mask.uint(5, 2) != 0 || f.bitmap.size == 0 {
			f.Refusal = errPredefinedBitmap
		}
	}
	return end, s.add(f)
}

var (
	// The parameters of the WMO's tables, versions 1 to 3, and of ECMWF's table 128.
	wmoParameters   = map[int64]Quantity{33: East, 34: North, 11: Temperature}
	ecmwfParameters = map[int64]Quantity{131: East, 132: North, 130: Temperature}
	stepSeconds1    = map[int64]int64{13: 900, 14: 1800, 254: 1}
)

func (s *scanner) product1(p octets) (f Field, wanted bool, err error) {
	switch table := p.uint(4, 1); {
	case table <= 3:
		f.Quantity, wanted = wmoParameters[p.uint(9, 1)]
	case table == 128:
		f.Quantity, wanted = ecmwfParameters[p.uint(9, 1)]
	}
	if !wanted {
		return f, false, nil
	}
	// Code table 5: the ranges that stand for an instant.
	steps, instant := map[int64]int64{0: p.uint(19, 1), 1: 0, 10: p.uint(19, 2)}[p.uint(21, 1)]
	if !instant || p.uint(10, 1) != isobaric {
		s.passOver(f.Quantity)
		return f, false, nil
	}
	f.Pressure = unit.Pascals(100 * p.uint(11, 2))
	year := 100*(p.uint(25, 1)-1) + p.uint(13, 1)
	f.Issued, f.Valid, err = times([6]int64{year, p.uint(14, 1), p.uint(15, 1), p.uint(16, 1), p.uint(17, 1)}, p.uint(18, 1), steps, stepSeconds1)
	return f, true, err
}

func grid1(g octets) (Grid, error) {
	if g == nil {
		return Grid{}, refuseGrid("known by a number only", "")
	}
	switch kind := g.uint(6, 1); {
	case kind == 50:
		return Grid{}, refuseSpectral()
	case (kind == 0 || kind == 4) && g.uint(7, 2) == 0xffff:
		return Grid{}, refuseReducedGrid()
	case kind != 0:
		names := map[int64]string{1: "Mercator", 3: "Lambert conformal", 4: "Gaussian", 5: "polar stereographic", 10: "rotated", 14: "rotated Gaussian"}
		return Grid{}, refuseGrid(fmt.Sprintf("%s (type %d)", cmp.Or(names[kind], "of another kind"), kind), bearing1(g))
	}
	degrees := func(first int) float64 { return float64(g.int(first, 3)) / 1000 }
	return newGrid(g.uint(7, 2), g.uint(9, 2), degrees(11), degrees(14), degrees(18), degrees(21), g.uint(28, 1)&0xe0)
}

func packing1(d octets, decimal int64) (packing, error) {
	if d.uint(4, 1)&0xd0 != 0 {
		return packing{}, refusePacking("second-order or spectral")
	}
	// The reference is an IBM float: a sign, a power of 16, and a fraction.
	reference := math.Ldexp(float64(d.uint(8, 3)), 4*int(d.uint(7, 1)&0x7f-64)-24)
	if d.uint(7, 1)&0x80 != 0 {
		reference = -reference
	}
	return newPacking(reference, d.int(5, 2), decimal, d.uint(11, 1))
}

var errPredefinedBitmap = errors.New("its bitmap is one that only its weather centre holds: ask for the file in edition 2")
