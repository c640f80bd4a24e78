package areafile

import (
	"encoding/binary"
	"fmt"
	"maps"
	"math"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"atmsim/internal/testenv"
	"atmsim/traffic"
)

// shp writes a record for each list of rings.
func shp(records ...[]orb.Ring) string {
	little, big := binary.LittleEndian, binary.BigEndian
	file := append([]byte("\x00\x00\x27\x0a"), make([]byte, 96)...)
	for i, rings := range records {
		var starts, points []byte
		for _, ring := range rings {
			starts = little.AppendUint32(starts, uint32(len(points)/16))
			for _, p := range ring {
				points = little.AppendUint64(little.AppendUint64(points, math.Float64bits(p[0])), math.Float64bits(p[1]))
			}
		}
		body := append(little.AppendUint32(nil, 15), make([]byte, 32)...)
		body = little.AppendUint32(little.AppendUint32(body, uint32(len(rings))), uint32(len(points)/16))
		body = append(append(append(body, starts...), points...), make([]byte, 16+len(points)/2)...) // heights
		file = append(big.AppendUint32(big.AppendUint32(file, uint32(i+1)), uint32(len(body)/2)), body...)
	}
	big.PutUint32(file[24:], uint32(len(file)/2))
	return string(file)
}

// dbf writes rows whose fields have bars between them. The first row names them.
func dbf(rows ...string) string {
	const width = 12
	names := strings.Split(rows[0], "|")
	file := make([]byte, 32)
	binary.LittleEndian.PutUint32(file[4:], uint32(len(rows)-1))
	binary.LittleEndian.PutUint16(file[8:], uint16(33+32*len(names)))
	binary.LittleEndian.PutUint16(file[10:], uint16(1+width*len(names)))
	for _, name := range names {
		field := make([]byte, 32)
		copy(field, name)
		field[11], field[16] = 'N', width
		file = append(file, field...)
	}
	file = append(file, '\r')
	for _, row := range rows[1:] {
		file = append(file, ' ')
		for value := range strings.SplitSeq(row, "|") {
			file = append(file, (value + strings.Repeat(" ", width))[:width]...)
		}
	}
	return string(file)
}

const geographic = `GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137,298.257223563]],PRIMEM["Greenwich",0],UNIT["Degree",0.0174532925199433]]`

// sampleShapefile draws what the other samples do, with the hole first.
func sampleShapefile(changes files) files {
	f := files{
		"a.SHP": shp(
			[]orb.Ring{{{0.5, 44.5}, {1.5, 44.5}, {1, 45.5}, {0.5, 44.5}}, {{0, 44}, {0, 46}, {2, 46}, {2, 44}, {0, 44}}},
			[]orb.Ring{{{2, 44}, {2, 46}, {4, 46}, {4, 44}, {2, 44}}}),
		"a.dbf": dbf("AV_AIRSPAC|AV_NAME|MIN_FLIGHT|MAX_FLIGHT", "WEST||100.000|300.000", "EAST|\x8Ad\x82|200|999"),
		"a.prj": geographic, "a.cpg": "OEM 850", "a.shx": "\x00\x00\x27\x0a",
	}
	maps.Copy(f, changes)
	maps.DeleteFunc(f, func(_, text string) bool { return text == "" })
	return f
}

func TestShapefiles(t *testing.T) {
	whole := sampleShapefile(nil)
	if set := whole.mustRead(t); set.Areas[1].Name != "èdé" {
		t.Errorf("the name is %q", set.Areas[1].Name)
	}
	if got := sampleShapefile(files{"a.prj": ""}).mustRead(t).Warnings; len(got) != 1 || !strings.Contains(got[0], "no .prj") {
		t.Errorf("warnings are %q", got)
	}
	huge := []byte(whole["a.SHP"])
	binary.LittleEndian.PutUint32(huge[148:], 1<<30)
	for want, changes := range map[string]files{
		"needs the .dbf":               {"a.dbf": ""},
		"feature 2: the file is trunc": {"a.SHP": whole["a.SHP"][:len(whole["a.SHP"])-9]},
		"a.dbf: the file is truncated": {"a.dbf": whole["a.dbf"][:len(whole["a.dbf"])-9]},
		"feature 1: its counts do not": {"a.SHP": string(huge)},
		"no row for it":                {"a.dbf": dbf("NAME", "A")},
		"fewer shapes":                 {"a.dbf": dbf("NAME", "A", "B", "C")},
		`"ED50", which is not read`:    {"a.prj": `GEOGCS["ED50",DATUM["European_Datum_1950",TOWGS84[-87,-98,-121]],UNIT["degree",0.01745]]`},
		"ogr2ogr -f GeoJSON -t_srs":    {"a.prj": `PROJCS["WGS_1984_UTM_Zone_31N",` + geographic + `,UNIT["Meter",1]]`},
	} {
		if _, err := sampleShapefile(changes).read(t); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestCoordinateSystems(t *testing.T) {
	// The first vertex of each is at 0.5°E, 45.75°N.
	lambert, mercator := orb.Ring{{505671.116264, 6519787.783156}, {5e5, 67e5}, {7e5, 66e5}}, orb.Ring{{55659.745397, 5740377.693}, {0, 6e6}, {3e5, 6e6}}
	stated := func(crs string, ring orb.Ring) files {
		return files{"a": fmt.Sprintf(`{"type": "Polygon", "coordinates": [[[%f,%f],[%f,%f],[%f,%f]]], "crs": %s}`,
			ring[0][0], ring[0][1], ring[1][0], ring[1][1], ring[2][0], ring[2][1], crs)}
	}
	for name, f := range map[string]files{
		"CRS84":    stated(`{"type": "name", "properties": {"name": "urn:ogc:def:crs:OGC:1.3:CRS84"}}`, orb.Ring{{0.5, 45.75}, {1, 46}, {2, 45}}),
		"by code":  stated(`{"type": "EPSG", "properties": {"code": 2154}}`, lambert),
		"Mercator": stated(`"EPSG:3857"`, mercator),
		"PostGIS":  {"a": "code,wkt\nA,\"SRID=2154;POLYGON((505671.116264 6519787.783156, 5e5 67e5, 7e5 66e5))\""},
		"prj":      {"a.SHP": shp([]orb.Ring{lambert}), "a.dbf": dbf("NAME", "A"), "a.prj": `PROJCS["RGF_1993_Lambert_93",GEOGCS["GCS_RGF_1993"]]`},
	} {
		if p := f.mustRead(t).Areas[0].Volumes[0].Shape[0][0][0]; math.Hypot(p[0]-0.5, p[1]-45.75) > 1e-5 {
			t.Errorf("%s: the first vertex is at %v", name, p)
		}
	}
	for want, f := range map[string]files{
		`"EPSG:32631", which is not read: convert it with GDAL: ogr2ogr`: stated(`"EPSG:32631"`, lambert),
		"-s_srs EPSG:2154": stated("null", lambert),
		"This is KML":      {"a": "<?xml version=\"1.0\"?>\n<kml>"},
		"This is OpenAir":  {"a": "AC R\nAN X\nAH FL65\n"},
	} {
		if _, err := f.read(t); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestARealShapefile(t *testing.T) {
	set, err := Read(traffic.Source{Name: "firs.zip", Path: testenv.Shared(t, "samples/firs-shapefile.zip")})
	testenv.Check(t, err)
	if low, high := codesAt(set.Areas, 1.2, 45.8, 100), codesAt(set.Areas, 1.2, 45.8, 350); low != "LFBBFIR" || high != "LFFFUIR" || len(set.Warnings) > 0 {
		t.Errorf("%q and %q lie over Limoges; warnings %q", low, high, set.Warnings)
	}
}

func FuzzShapefile(f *testing.F) {
	whole := sampleShapefile(nil)
	f.Add(whole["a.SHP"], whole["a.dbf"], geographic, "88591")
	f.Fuzz(func(t *testing.T, shp, dbf, prj, cpg string) {
		if set, err := (files{"a.SHP": shp, "a.dbf": dbf, "a.prj": prj, "a.cpg": cpg}).read(t); err == nil {
			checkUsable(t, set)
		}
	})
}
