package areafile

import (
	"cmp"
	"errors"
	"fmt"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/paulmach/orb"

	"atmsim/traffic/airspace"
	"atmsim/traffic/unit"
)

// layer gathers the features of a file whose properties may have any names:
// GeoJSON, a shapefile or a sector CSV. Only the whole file tells their unit.
type layer struct {
	finder   levelFinder
	features []feature
	// count includes the features that hold no polygon.
	count int
}

type feature struct {
	// number counts features from 1. at is the feature's line or offset in the file, for messages.
	number, at     int
	code, name     string
	floor, ceiling level
	subtract       bool
	part           int
	shape          orb.MultiPolygon
}

func (r *reader) newLayer() *layer { return &layer{finder: levelFinder{Levels: r.options.Levels}} }

// add counts a feature, and keeps it if it has a shape. id is a code of last resort.
func (l *layer) add(ps properties, id string, shape orb.MultiPolygon, at int) (err error) {
	if l.count++; len(shape) == 0 {
		return nil
	}
	f := feature{
		number: l.count, at: at, shape: shape, subtract: strings.EqualFold(ps.first("subtract"), "true"),
		code: clipped(cmp.Or(ps.first(codeKeys...), id, ps.first(lastCodeKeys...))), name: clipped(ps.first(nameKeys...)),
	}
	if part := ps.first("subtractpart"); part != "" {
		if f.part, err = strconv.Atoi(part); err != nil {
			return fmt.Errorf("subtract_part is %.40q: want a whole number", part)
		}
	}
	f.floor, f.ceiling, err = l.finder.find(ps)
	l.features = append(l.features, f)
	return err
}

// piece is a volume of an area.
type piece struct {
	code, name string
	airspace.Volume
}

// settle makes volumes of the features. explain puts a feature's place before an error.
func (r *reader) settle(l *layer, explain func(feature, error) error) ([]piece, error) {
	// Unnamed features are called after the file.
	stem, _, _ := strings.Cut(path.Base(r.file), ".")
	for i := range l.features {
		if f := &l.features[i]; f.code == "" && l.count > 1 {
			f.code = fmt.Sprintf("%s-%d", stem, f.number)
		} else if f.code == "" {
			f.code = stem
		}
	}
	if err := r.checkLevelsFound(l); err != nil {
		return nil, err
	}
	in := r.unitOfBare(l.features)
	var pieces []piece
	for _, f := range l.features {
		v, err := bandOf(f.floor, f.ceiling, in)
		if errors.Is(err, errFlat) {
			r.note("a volume whose floor and ceiling are the same is left out", f.code)
			continue
		} else if err != nil {
			return nil, explain(f, fmt.Errorf("%w (%s names the levels and their unit)", err, r.options.levelsOption()))
		}
		if f.floor.aboveGround || f.ceiling.aboveGround {
			r.note("a height above the ground is taken as above the sea, for want of terrain", f.code)
		}
		if f.floor.byNOTAM || f.ceiling.byNOTAM {
			r.note("a level that is set by NOTAM is taken as no limit", f.code)
		}
		if l.finder.seen[floorSide] && f.floor == (level{}) && f.ceiling.given || l.finder.seen[ceilingSide] && f.ceiling == (level{}) && f.floor.given {
			r.note("a floor or a ceiling that is left empty is taken as no limit", f.code)
		}
		v.Shape, v.Subtract, v.Part = f.shape, f.subtract, f.part
		pieces = append(pieces, piece{f.code, f.name, v})
	}
	return pieces, nil
}

// checkLevelsFound makes sure that no level is lost in silence.
func (r *reader) checkLevelsFound(l *layer) error {
	f := &l.finder
	if f.None || len(l.features) == 0 {
		return nil
	}
	advice := f.advice(r.options.levelsOption())
	for s, name := range [...]string{floorSide: f.Floor, ceilingSide: f.Ceiling} {
		if name != "" && !f.seen[s] {
			return fmt.Errorf("%s: has no property %q. %s", r.file, name, advice)
		}
	}
	lacks := func(f feature) bool { return !f.floor.given && !f.ceiling.given }
	without := slices.DeleteFunc(slices.Clone(l.features), func(f feature) bool { return !lacks(f) })
	switch {
	case len(without) == len(l.features):
		r.warn("no floor or ceiling was found, so it counts from the ground up, at every level. %s", advice)
	case len(without) > 0:
		r.warn("no floor or ceiling was found for %d of its %d volumes (such as %s), which count at every level. %s", len(without), len(l.features), without[0].code, advice)
	case !f.seen[floorSide] && !f.named() && len(f.candidates) > 0:
		r.warn("no floor was found, so it counts from the ground up. %s", advice)
	case !f.seen[ceilingSide] && !f.named() && len(f.candidates) > 0:
		r.warn("no ceiling was found, so it has none. %s", advice)
	}
	return nil
}

// unitOfBare returns the unit of the numbers for which the file gives none:
// flight levels, unless one is too large for that.
func (r *reader) unitOfBare(features []feature) unit.Feet {
	var largest float64
	// A round figure over the ground, such as 500, is as likely to be feet. So is one over all airspace.
	const lowestRound, highestLevel = 300, 660
	doubt := false
	for _, f := range features {
		if top := f.ceiling.value; f.ceiling.bare() && top < unlimited {
			doubt = doubt || top > highestLevel || f.floor.value == 0 && top >= lowestRound && int(top)%100 == 0
		}
		for _, l := range [...]level{f.floor, f.ceiling} {
			if l.bare() && !l.nines() {
				largest = max(largest, l.value)
			}
			doubt = doubt || l.unit != 0 && l.unit != unit.FL && l.value != 0
		}
	}
	switch option := r.options.levelsOption(); {
	case largest > unlimited:
		r.warn("its levels have no unit, and are taken as feet, as %v is no flight level: %s ft confirms it, and %[2]s m makes them metres", largest, option)
		return foot
	case largest > 0 && doubt:
		r.warn("some levels, such as %v, have no unit, and are taken as flight levels: if they are feet, add %s ft", largest, option)
	}
	return unit.FL
}
