package areafile

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/project"
)

func asItIs(p orb.Point) orb.Point { return p }

var systemCode = regexp.MustCompile(`(?i)(?:^|[:/#=])(\d{4,6}|CRS:?84h?|WGS ?84G?|LAMB93|RGF93LAMB93)$`)

// systemNamed returns the way from a coordinate system, such as
// urn:ogc:def:crs:EPSG::2154, to longitude and latitude on WGS 84.
func systemNamed(name, file string) (orb.Projection, error) {
	var code string
	if match := systemCode.FindStringSubmatch(strings.TrimSpace(name)); match != nil {
		code = keyOf(match[1])
	}
	switch code {
	// WGS 84 itself, then ETRS89, RGF93, NAD83 and GDA94, which are within 2 m of it.
	case "crs84", "crs84h", "wgs84", "wgs84g", "4326", "4979", "4258", "4171", "4269", "4283":
		return asItIs, nil
	case "2154", "lamb93", "rgf93lamb93":
		return fromLambert93, nil
	case "3857", "900913", "102100":
		return project.Mercator.ToWGS84, nil
	case "4807", "4275", "27572":
		name += " (NTF)"
	}
	return nil, unknownSystem(name, file)
}

var wktName = regexp.MustCompile(`^\s*(\w+)\s*[\[(]\s*"([^"]*)"`)

// systemDescribed is systemNamed for the WKT of a shapefile's .prj.
func systemDescribed(wkt, file string) (orb.Projection, error) {
	match := wktName.FindStringSubmatch(wkt)
	if match == nil {
		return systemNamed(wkt, file)
	}
	kind, name, text := strings.ToUpper(match[1]), keyOf(match[2]), keyOf(wkt)
	has := func(in string, words ...string) bool {
		return slices.ContainsFunc(words, func(word string) bool { return strings.Contains(in, word) })
	}
	// Other datums mention WGS 84 too, in a shift to it.
	datum := strings.ReplaceAll(text, "towgs84", "")
	switch {
	case strings.HasPrefix(kind, "GEOG") && has(text, "degree") && !has(text, "grad") && has(name, "wgs1984", "wgs84", "crs84", "etrs", "rgf", "nad83", "northamerican1983", "gda"),
		strings.HasPrefix(kind, "GEOG") && has(text, "degree") && has(datum, "datumdwgs1984", "datumwgs1984"):
		return asItIs, nil
	case strings.HasPrefix(kind, "PROJ") && has(name, "lambert93"):
		return fromLambert93, nil
	case strings.HasPrefix(kind, "PROJ") && has(name, "pseudomercator", "webmercator"):
		return project.Mercator.ToWGS84, nil
	}
	return nil, unknownSystem(match[2], file)
}

func unknownSystem(name, file string) error {
	return fmt.Errorf("its coordinates are in the system %.80q, which is not read: convert it with GDAL: %s", name, conversion("", file))
}

var inArchive = regexp.MustCompile(`(?i)(\.zip/|\.kmz/)|(\.tar/|\.tgz/|\.tar\.gz/)|(\.gz$)|(^.*\.7z/|\.bz2$|\.zst$)`)

// conversion is a command that makes GeoJSON of a file, which may lie in an archive.
func conversion(flags, file string) string {
	var first string
	switch kind := inArchive.FindStringSubmatch(file); {
	case kind == nil:
	case kind[1] != "":
		file = "/vsizip/" + file
	case kind[2] != "":
		file = "/vsitar/" + file
	case kind[3] != "":
		file = "/vsigzip/" + file
	default: // GDAL does not open it
		first, file = "unpack it, and run ", strings.Replace(file, kind[4], "", 1)
	}
	if strings.ContainsFunc(file, func(c rune) bool {
		return !unicode.IsLetter(c) && !unicode.IsDigit(c) && !strings.ContainsRune("./_-", c)
	}) {
		file = "'" + strings.ReplaceAll(file, "'", `'\''`) + "'"
	}
	return first + "ogr2ogr -f GeoJSON " + flags + "-t_srs EPSG:4326 converted.geojson " + file
}

// Lambert-93 is France's conformal conic projection of the GRS 80 ellipsoid, with
// standard parallels 44° and 49°, and 700,000 m east, 6,600,000 m north at 3°E, 46.5°N.
const (
	grs80Radius       = 6378137 // metres
	grs80Eccentricity = 0.0818191910428158
	degree            = math.Pi / 180
)

// isometric is the northing of a latitude, in radians, on Mercator's map of the ellipsoid.
func isometric(lat float64) float64 {
	return math.Atanh(math.Sin(lat)) - grs80Eccentricity*math.Atanh(grs80Eccentricity*math.Sin(lat))
}

// A parallel lies lambertScale·exp(−lambertCone·isometric) metres from the cone's apex.
var lambertCone, lambertScale = func() (cone, scale float64) {
	radius := func(lat float64) float64 {
		return grs80Radius * math.Cos(lat) / math.Sqrt(1-math.Pow(grs80Eccentricity*math.Sin(lat), 2))
	}
	const south, north = 44 * degree, 49 * degree
	cone = math.Log(radius(south)/radius(north)) / (isometric(north) - isometric(south))
	return cone, radius(south) / cone * math.Exp(cone*isometric(south))
}()

var lambertApex = orb.Point{700_000, 6_600_000 + lambertScale*math.Exp(-lambertCone*isometric(46.5*degree))}

func fromLambert93(p orb.Point) orb.Point {
	east, south := p[0]-lambertApex[0], lambertApex[1]-p[1]
	northing, sine := -math.Log(math.Hypot(east, south)/lambertScale)/lambertCone, 0.0
	for range 6 { // each round gains over two digits
		sine = math.Tanh(northing + grs80Eccentricity*math.Atanh(grs80Eccentricity*sine))
	}
	return orb.Point{3 + math.Atan2(east, south)/lambertCone/degree, math.Asin(sine) / degree}
}

// placeShape puts a shape on the globe, in place.
func placeShape(shape orb.MultiPolygon, system orb.Projection, file string) (err error) {
	for _, polygon := range shape {
		for _, ring := range polygon {
			for i, p := range ring {
				if ring[i], err = onGlobe(system(p)); err != nil {
					return fmt.Errorf("vertex %d: %w: the format wants degrees, longitude first. If they are metres of Lambert-93, say, convert them: %s",
						i+1, err, conversion("-s_srs EPSG:2154 ", file))
				}
			}
		}
	}
	return nil
}
