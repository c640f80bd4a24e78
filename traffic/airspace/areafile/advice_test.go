package areafile

import (
	"math"
	"path/filepath"
	"strings"
	"testing"

	"atmsim/internal/testenv"
	"atmsim/traffic"
)

// Each command that a message advises is run, and must give the area that the file was made of.
func TestAdvisedConversionsWork(t *testing.T) {
	const square = `{"type":"FeatureCollection","features":[{"type":"Feature","properties":{"code":"WEST","min_fl":195,"max_fl":365},
		"geometry":{"type":"Polygon","coordinates":[[[1,45],[3,45],[3,47],[1,47],[1,45]]]}}]}`
	const ring = `[[1,45],[1,47],[3,47],[3,45],[1,45]]`
	for name, command := range map[string]string{
		"ntf.geojson":    "ogr2ogr -t_srs EPSG:27572 ntf.geojson square.geojson",
		"it's.geojson":   `ogr2ogr -t_srs EPSG:32631 "it's.geojson" square.geojson`,
		"utm.geojson.gz": "ogr2ogr -t_srs EPSG:32631 utm.geojson square.geojson && gzip utm.geojson",
		"bare.geojson":   "ogr2ogr -t_srs EPSG:2154 named.geojson square.geojson && grep -v '\"crs\"' named.geojson > bare.geojson",
		"utm.shp":        "ogr2ogr -t_srs EPSG:32631 utm.shp square.geojson",
		"utm.zip":        "ogr2ogr -t_srs EPSG:32631 utm.shp square.geojson && 7z a utm.zip utm.*",
		"utm.tar":        "ogr2ogr -t_srs EPSG:32631 utm.shp square.geojson && tar cf utm.tar utm.*",
		"a.7z":           "ogr2ogr a.kml square.geojson && 7z a a.7z a.kml",
		"a.kml":          "ogr2ogr a.kml square.geojson",
		"a.kmz":          "ogr2ogr doc.kml square.geojson && 7z a -tzip a.kmz doc.kml",
		"a.gpkg":         "ogr2ogr a.gpkg square.geojson",
		"a.topojson":     `printf '{"type":"Topology","arcs":[` + ring + `],"objects":{"a":{"type":"GeometryCollection","geometries":[{"type":"Polygon","arcs":[[0]],"properties":{"code":"WEST"}}]}}}' > a.topojson`,
		"esri.json": `printf '{"geometryType":"esriGeometryPolygon","spatialReference":{"wkid":4326},"fields":[{"name":"code","type":"esriFieldTypeString"}],` +
			`"features":[{"attributes":{"code":"WEST"},"geometry":{"rings":[` + ring + `]}}]}' > esri.json`,
		"square.geojson": "",
	} {
		t.Run(name, func(t *testing.T) {
			dir := t.TempDir()
			path, converted := filepath.Join(dir, name), filepath.Join(dir, "converted.geojson")
			testenv.Write(t, filepath.Join(dir, "square.geojson"), square)
			if command == "" {
				converted = testenv.FollowAdvice(t, simplifyAdvice, path, "simple.geojson")
			} else {
				testenv.Shell(t, dir, command)
				_, err := Read(Sources(path)...)
				if err == nil || !strings.Contains(err.Error(), "ogr2ogr") {
					t.Fatalf("got %v", err)
				}
				_, arguments, _ := strings.Cut(err.Error(), "ogr2ogr")
				testenv.Shell(t, dir, "ogr2ogr"+arguments)
			}
			set, err := Read(traffic.Source{Path: converted})
			testenv.Check(t, err)
			if box := set.Areas[0].Volumes[0].Shape.Bound(); set.Areas[0].Code != "WEST" || math.Abs(box.Left()-1)+math.Abs(box.Top()-47) > 1e-3 {
				t.Errorf("got %s in %v", set.Areas[0].Code, box)
			}
		})
	}
}
