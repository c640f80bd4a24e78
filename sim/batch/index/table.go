package index

import (
	"encoding/csv"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"atmsim/internal/cell"
	"atmsim/sim/figure"
)

// Scripts may count the columns of index.csv, so these keep the places and the
// decimals that they were released with. All other figures follow them.
var (
	releasedColumns = strings.Fields(`day input status reason date flights planned_pairs residual_pairs moved_flights
		added_nm delay_s repairs warnings elapsed_s unusual report stale manoeuvres fuel_kg added_fuel_kg
		overloaded_sector_hours excess_entries sector_hours atfm_delay_min atfm_delayed_flights version`)
	releasedDecimals = map[string]int{
		"added_nm": 3, "delay_s": 1, "fuel_kg": 0, "added_fuel_kg": 1, "overloaded_sector_hours": 2, "excess_entries": 2, "sector_hours": 2, "atfm_delay_min": 1,
	}
)

func (x Index) writeCSV(w io.Writer) error {
	header := slices.Clone(releasedColumns)
	for _, f := range figure.All() {
		if !slices.Contains(header, f.Key) {
			header = append(header, f.Key)
		}
	}
	rows := [][]string{header}
	for _, day := range x.Days {
		cells, row := day.cells(), make([]string, len(header))
		for i, column := range header {
			row[i] = cells[column]
		}
		rows = append(rows, row)
	}
	return csv.NewWriter(w).WriteAll(rows)
}

// cells leaves out what the day lacks.
func (d Day) cells() map[string]string {
	cells := map[string]string{"day": cell.Escape(d.Name), "input": cell.Escape(d.Input), "status": string(d.Status), "reason": cell.Escape(d.Reason)}
	if d.Figures == nil {
		return cells
	}
	for key, value := range d.Values {
		cells[key] = cell.Number(value)
		if decimals, released := releasedDecimals[key]; released {
			cells[key] = strconv.FormatFloat(value, 'f', decimals, 64)
		}
	}
	var unusual []string
	for _, deviation := range d.Unusual {
		unusual = append(unusual, deviation.Figure)
	}
	cells["date"], cells["stale"], cells["unusual"] = d.Date, strconv.FormatBool(d.Stale), strings.Join(unusual, " ")
	cells["repairs"], cells["warnings"] = strconv.Itoa(d.Repairs), cell.Escape(strings.Join(d.Warnings, "; "))
	cells["elapsed_s"], cells["report"], cells["version"] = fmt.Sprintf("%.2f", d.Elapsed), cell.Escape(d.Report), cell.Escape(d.Version)
	return cells
}
