package areafile

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/go-json-experiment/json/jsontext"
	"github.com/paulmach/orb"

	"atmsim/internal/textfile"
)

func isGeoJSON(head string) bool {
	return strings.HasPrefix(strings.TrimSpace(head), "{") && (strings.Contains(head, `"Feature`) || strings.Contains(head, `"coordinates"`))
}

// geoJSON is a file being read. orb/geojson is of no use here: it reads a
// missing or null coordinate as zero, has no limits, and its errors have no position.
type geoJSON struct {
	jsonStream
	layer *layer
	// system is the name of the coordinate system, if the file states one.
	system string
}

// object is any GeoJSON object.
type object struct {
	kind, id   string
	properties properties
	// shape holds the polygons of the object and of its geometries.
	shape       orb.MultiPolygon
	hasFeatures bool
}

// featureError is a fault of the feature that starts at an offset.
type featureError struct {
	number, at int
	error
}

func (e featureError) Unwrap() error { return e.error }

func (r *reader) readGeoJSON(member *textfile.Member) error {
	text, err := member.Text(textfile.Dialect{})
	if err != nil {
		return err
	}
	defer text.Close()
	g := &geoJSON{jsonStream: jsonStream{tally: &r.tally, text: text}, layer: r.newLayer()}
	g.Decoder = newDecoder(&g.jsonStream)
	explain := func(f feature, err error) error {
		return place{r.file, lineAt(member, int64(f.at))}.errorf("feature %d: %w", f.number, err)
	}
	// Some programs write one feature after another, with no collection.
	for err == nil && g.PeekKind() != 0 {
		err = g.readFeature()
	}
	if err == nil {
		_, err = g.ReadToken()
	}
	if g.fault != nil {
		return g.fault
	} else if errors.Is(err, errLongValue) {
		return place{r.file, lineAt(member, g.InputOffset())}.errorf("%w", errLongValue)
	} else if errors.Is(err, errLongFile) {
		return fmt.Errorf("%s: %w", r.file, errLongFile)
	} else if syntax, ok := errors.AsType[*jsontext.SyntacticError](err); ok {
		return place{r.file, lineAt(member, syntax.ByteOffset)}.errorf("broken JSON: %w", syntax.Err)
	} else if f, ok := errors.AsType[featureError](err); ok {
		return explain(feature{number: f.number, at: f.at}, f.error)
	}
	if len(g.layer.features) == 0 {
		return fmt.Errorf("%s: holds no GeoJSON Polygon or MultiPolygon", r.file)
	}
	system, err := systemNamed(cmp.Or(g.system, "CRS84"), r.file)
	if err != nil {
		return fmt.Errorf("%s: %w", r.file, err)
	}
	return r.addLayer(g.layer, system, explain)
}

// readFeature reads a feature, a bare geometry or a collection of features.
func (g *geoJSON) readFeature() error {
	var o object
	at := -1
	err := g.readObject(&o, &at)
	if at < 0 {
		at = int(g.InputOffset())
	}
	if _, placed := errors.AsType[featureError](err); placed || err == nil && o.hasFeatures {
		return err
	}
	number := g.layer.count + 1
	if err = cmp.Or(err, g.countFeature()); err == nil {
		err = g.layer.add(o.properties, o.id, o.shape, at)
	}
	if err != nil {
		return featureError{number, at, err}
	}
	return nil
}

// readObject reads a GeoJSON object, whose keys may have any letter case. If *at is negative, it is set to the
// object's offset in the file.
func (g *geoJSON) readObject(o *object, at *int) error {
	var own coordinates
	err := g.each('{', func() error {
		if *at < 0 {
			*at = int(g.InputOffset())
		}
		name, err := readText(g.Decoder)
		if err != nil {
			return err
		}
		geometry := func() error {
			var inner object
			err := g.readObject(&inner, at)
			o.shape = append(o.shape, inner.shape...)
			return err
		}
		switch strings.ToLower(name) {
		case "type":
			o.kind, err = readText(g.Decoder)
		case "id":
			o.id, err = readText(g.Decoder)
			o.id = strings.TrimSpace(o.id)
		case "properties":
			o.properties, err = g.readProperties()
		case "crs":
			err = g.readSystem()
		case "features":
			o.hasFeatures, err = true, g.each('[', g.readFeature)
		case "geometry":
			err = geometry()
		case "geometries":
			err = g.each('[', geometry)
		case "coordinates":
			own, err = g.readCoordinates()
		default:
			err = g.SkipValue()
		}
		return err
	})
	switch depth := polygonDepths[strings.ToLower(o.kind)]; {
	case err != nil || depth == 0 || own.depth == 0:
		return err
	case own.depth != depth:
		return fmt.Errorf("the coordinates are not those of a %s", o.kind)
	}
	o.shape = append(o.shape, own.shape...)
	return own.fault
}

var polygonDepths = map[string]int{"polygon": 3, "multipolygon": 4}

func (g *geoJSON) readProperties() (properties, error) {
	value, err := g.ReadValue()
	if err != nil || value.Kind() != '{' {
		return nil, err
	}
	return properties{}.withMembers("", value)
}

// readSystem reads the "crs" of the GeoJSON of 2008, which GDAL still writes.
func (g *geoJSON) readSystem() error {
	text, err := readText(g.Decoder)
	if err != nil || text == "" {
		return err
	}
	name := cmp.Or(properties{}.with("crs", text).first("crs", "crspropertiesname", "crspropertiescode", "crspropertieshref"), text)
	if g.system != "" && g.system != name {
		return fmt.Errorf("the file mixes the coordinate systems %.80q and %.80q", g.system, name)
	}
	g.system = name
	return nil
}

// addLayer adds the features of GeoJSON or a shapefile, whose edges are drawn as they are given.
func (r *reader) addLayer(l *layer, system orb.Projection, explain func(feature, error) error) error {
	for _, f := range l.features {
		if err := cmp.Or(r.ctx.Err(), placeShape(f.shape, system, r.file)); err != nil {
			return explain(f, err)
		}
	}
	if skipped := l.count - len(l.features); skipped > 0 {
		r.warn("skipped %d of %d features, which hold no polygon", skipped, l.count)
	}
	pieces, err := r.settle(l, explain)
	if err != nil {
		return err
	}
	for _, p := range pieces {
		if hasLeap(p.Shape) {
			r.note("an edge over 180° long is drawn the long way round: to cross longitude 180, split the polygon there", p.code)
		}
		if p.Shape, err = r.tidy(p.Shape, p.code); err != nil {
			return fmt.Errorf("%s: %s: %w", r.file, p.code, err)
		}
		r.add(p.code, p.name, p.Volume)
	}
	return nil
}

func hasLeap(shape orb.MultiPolygon) bool {
	for _, polygon := range shape {
		for i := 1; i < len(polygon[0]); i++ {
			if leaps(polygon[0][i-1], polygon[0][i]) {
				return true
			}
		}
	}
	return false
}
