package grib

import (
	"cmp"
	"fmt"
	"math"

	"atmsim/traffic/unit"
)

// isobaric is the code of a pressure level in both editions.
const isobaric = 100

// edition2 indexes a message of edition 2. Each of its data sections is a
// field, described by the latest section of each other number.
func (s *scanner) edition2(head octets, rest span) (end int64, err error) {
	size := head.uint(9, 8)
	if err := s.closes(rest, size); err != nil {
		return 0, err
	}
	end = rest.start + size
	if head.uint(7, 1) != 0 { // the discipline is not meteorology
		return end, nil
	}
	var latest [8]octets
	var bitmap span
	for at := rest.start + 16; at < end-4; {
		text, err := s.head(span{at, end - 4 - at})
		if err != nil {
			return 0, err
		}
		part, number := span{at, text.uint(1, 4)}, text.uint(5, 1)
		if part.size < 5 || part.size > end-4-at || number < 1 || number > 7 {
			return 0, errDamaged
		}
		at, latest[number] = at+part.size, text[:min(int64(len(text)), part.size)]
		switch {
		case number == 6 && part.size > 6 && text.uint(6, 1) == 0:
			bitmap = span{part.start + 6, part.size - 6}
		case number == 7:
			if err := s.field2(&latest, bitmap, span{part.start + 5, part.size - 5}); err != nil {
				return 0, err
			}
		}
	}
	return end, nil
}

var (
	// parameters2 is by category and number: code table 4.2.
	parameters2  = map[[2]int64]Quantity{{2, 2}: East, {2, 3}: North, {0, 0}: Temperature}
	stepSeconds2 = map[int64]int64{13: 1}
)

func (s *scanner) field2(sections *[8]octets, bitmap, data span) (err error) {
	origin, product := sections[1], sections[4]
	if len(origin) < 21 || len(sections[3]) < 14 || len(product) < 11 || len(sections[5]) < 11 || len(sections[6]) < 6 {
		return errDamaged
	}
	quantity, wanted := parameters2[[2]int64{product.uint(10, 1), product.uint(11, 1)}]
	if !wanted {
		return nil
	}
	// Templates 4.0, 4.1 and 4.2 are an instant of a model, of a member of an
	// ensemble, and of a statistic of it, where 0 and 1 are its mean.
	template := product.uint(8, 2)
	instant := template <= 1 || template == 2 && product.uint(35, 1) <= 1
	if !instant || product.uint(23, 1) != isobaric || product.uint(29, 1) == isobaric && product.uint(31, 4) != math.MaxUint32 {
		s.passOver(quantity)
		return nil
	}
	f := Field{Quantity: quantity, data: data}
	f.Pressure = unit.Pascals(float64(product.uint(25, 4)) / math.Pow10(int(product.int(24, 1))))
	date := [6]int64{origin.uint(13, 2), origin.uint(15, 1), origin.uint(16, 1), origin.uint(17, 1), origin.uint(18, 1), origin.uint(19, 1)}
	if f.Issued, f.Valid, err = times(date, product.uint(18, 1), product.int(19, 4), stepSeconds2); err != nil {
		return err
	}
	var badGrid, badPacking error
	f.Grid, badGrid = grid2(sections[3])
	f.packing, badPacking = packing2(sections[5])
	f.Refusal, f.AlongAxes = cmp.Or(badGrid, badPacking), sections[3].uint(55, 1)&alongAxes != 0
	switch indicator := sections[6].uint(6, 1); {
	case (indicator == 0 || indicator == 254) && bitmap.size > 0: // its own, or the one before
		f.bitmap = bitmap
	case indicator != 255:
		f.Refusal = errPredefinedBitmap
	}
	return s.add(f)
}

func (s *scanner) passOver(q Quantity) {
	if q != Temperature {
		s.OtherWinds++
	}
}

func grid2(g octets) (Grid, error) {
	switch template := g.uint(13, 2); {
	case template == 50:
		return Grid{}, refuseSpectral()
	case g.uint(11, 1) != 0:
		return Grid{}, refuseReducedGrid()
	case template != 0:
		names := map[int64]string{1: "rotated", 10: "Mercator", 20: "polar stereographic", 30: "Lambert conformal", 40: "Gaussian", 41: "rotated Gaussian", 101: "unstructured"}
		return Grid{}, refuseGrid(fmt.Sprintf("%s (template 3.%d)", cmp.Or(names[template], "of another kind"), template), bearing2(g))
	case len(g) < 72 || g.uint(7, 4) != g.uint(31, 4)*g.uint(35, 4):
		return Grid{}, errDamaged
	}
	angle, parts := g.uint(39, 4), g.uint(43, 4)
	if angle == 0 || angle == math.MaxUint32 || parts == 0 || parts == math.MaxUint32 {
		angle, parts = 1, 1e6
	}
	degrees := func(first int) float64 { return float64(g.int(first, 4)) * float64(angle) / float64(parts) }
	return newGrid(g.uint(31, 4), g.uint(35, 4), degrees(47), degrees(51), degrees(56), degrees(60), g.uint(72, 1))
}

func packing2(d octets) (packing, error) {
	template := d.uint(10, 2)
	length, known := map[int64]int{0: 20, 2: 47, 3: 49, 42: 25}[template]
	if !known {
		names := map[int64]string{4: "IEEE floating point", 40: "JPEG 2000", 41: "PNG", 61: "logarithmic", 200: "run-length", 50002: "second-order"}
		return packing{}, refusePacking(fmt.Sprintf("%s (template 5.%d)", cmp.Or(names[template], "of another kind"), template))
	}
	if len(d) < length {
		return packing{}, errDamaged
	}
	p, err := newPacking(float64(math.Float32frombits(uint32(d.uint(12, 4)))), d.int(16, 2), d.int(18, 2), d.uint(20, 1))
	p.template, p.count, p.section = template, d.uint(6, 4), d
	return p, err
}
