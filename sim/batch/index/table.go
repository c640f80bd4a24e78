package index

import (
	"encoding/csv"
	"fmt"
	"io"
	"strconv"
	"strings"

	"atmsim/internal/cell"
)

// writeCSV writes index.csv. New columns go last, as scripts may count them.
func (x Index) writeCSV(w io.Writer) error {
	header := []string{
		"day", "input", "status", "reason", "date", "flights", "planned_pairs", "residual_pairs",
		"moved_flights", "added_nm", "delay_s", "repairs", "warnings", "elapsed_s", "unusual", "report",
		"stale", "manoeuvres", "fuel_kg", "added_fuel_kg", "overloaded_sector_hours", "excess_entries",
		"sector_hours", "atfm_delay_min", "atfm_delayed_flights", "version",
	}
	rows := [][]string{header}
	for _, day := range x.Days {
		cells := []string{cell.Escape(day.Name), cell.Escape(day.Input), string(day.Status), cell.Escape(day.Reason)}
		if day.Figures != nil {
			cells = append(cells, day.cells()...)
		}
		rows = append(rows, append(cells, make([]string, len(header)-len(cells))...))
	}
	return csv.NewWriter(w).WriteAll(rows)
}

func (d Day) cells() []string {
	var unusual []string
	for _, deviation := range d.Unusual {
		unusual = append(unusual, deviation.Figure)
	}
	return []string{
		d.Date, strconv.Itoa(d.Flights), strconv.Itoa(d.PlannedPairs), strconv.Itoa(d.ResidualPairs),
		strconv.Itoa(d.MovedFlights), fmt.Sprintf("%.3f", d.Added), fmt.Sprintf("%.1f", d.Delay),
		strconv.Itoa(d.Repairs), cell.Escape(strings.Join(d.Warnings, "; ")),
		fmt.Sprintf("%.2f", d.Elapsed), strings.Join(unusual, " "), cell.Escape(d.Report),
		strconv.FormatBool(d.Stale), strconv.Itoa(d.Manoeuvres), optional(d.Fuel, 0), optional(d.AddedFuel, 1),
		optional(d.OverloadedSectorHours, 2), optional(d.ExcessEntries, 2), optional(d.SectorHours, 2),
		optional(d.ATFMDelay, 1), optional(d.ATFMDelayedFlights, 0), cell.Escape(d.Version),
	}
}

// optional is empty for a figure that the day lacks.
func optional[T int | float64](value *T, decimals int) string {
	if value == nil {
		return ""
	}
	return strconv.FormatFloat(float64(*value), 'f', decimals, 64)
}
