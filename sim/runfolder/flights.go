package runfolder

import (
	"bufio"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"atmsim/internal/cell"
	"atmsim/traffic"
)

// flightsHeader starts planned.csv and flown.csv.
var flightsHeader = []string{"flight_id", "time", "lat", "lon", "altitude_ft", "callsign", "origin", "destination", "aircraft_type"}

// ReadFlights reads a run's PlannedFile or FlownFile as it stands. The reader
// of users' traffic would repair it, and so could split or merge its flights.
func ReadFlights(dir, name string) ([]traffic.Flight, error) {
	path := filepath.Join(dir, name)
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	in := csv.NewReader(bufio.NewReaderSize(file, 64<<10))
	in.ReuseRecord = true
	if header, err := in.Read(); err != nil || !slices.Equal(header[:min(len(header), len(flightsHeader))], flightsHeader) {
		return nil, fmt.Errorf("%s:1: want the columns %s", path, strings.Join(flightsHeader, ","))
	}
	var flights []traffic.Flight
	for id := ""; ; {
		row, err := in.Read()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		point, err := parsePoint(row)
		if err != nil {
			line, _ := in.FieldPos(0)
			return nil, fmt.Errorf("%s:%d: %w", path, line, err)
		}
		if row[0] != id || flights == nil {
			id = row[0]
			flights = append(flights, traffic.Flight{
				ID: cell.Unescape(id), Callsign: cell.Unescape(row[5]), Origin: cell.Unescape(row[6]),
				Destination: cell.Unescape(row[7]), AircraftType: cell.Unescape(row[8]), Points: make([]traffic.Point, 0, 16),
			})
		}
		last := &flights[len(flights)-1]
		last.Points = append(last.Points, point)
	}
	for _, f := range flights {
		if err := f.Validate(); err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
	}
	return flights, nil
}

func parsePoint(row []string) (p traffic.Point, err error) {
	var errs [4]error
	errs[0] = p.Time.UnmarshalText([]byte(row[1]))
	p.Pos[1], errs[1] = strconv.ParseFloat(row[2], 64)
	p.Pos[0], errs[2] = strconv.ParseFloat(row[3], 64)
	*(*float64)(&p.Alt), errs[3] = strconv.ParseFloat(row[4], 64)
	return p, errors.Join(errs[:]...)
}
