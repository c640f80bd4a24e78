package runfolder

import (
	"bytes"
	"errors"
	"fmt"

	"atmsim/sim/capacity"
	"atmsim/traffic/airspace/areafile"
)

// CentreFiles returns the files of invented sectors, by name: sectors.geojson,
// capacities.csv and, if there are any groups, groups.csv.
func CentreFiles(centre capacity.Centre) (map[string][]byte, error) {
	var sectors, groups bytes.Buffer
	err := errors.Join(areafile.WriteGeoJSON(&sectors, centre.Sectors), WriteGroups(&groups, centre.Groups))
	files := map[string][]byte{"sectors.geojson": sectors.Bytes(), "capacities.csv": fmt.Appendf(nil, "sector,entries\n*,%v\n", centre.Capacities.Of("*").Entries)}
	if len(centre.Groups) > 0 {
		files["groups.csv"] = groups.Bytes()
	}
	return files, err
}
