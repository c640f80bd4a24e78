package index

import (
	"fmt"
	"io"
	"math"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"atmsim/traffic/unit"
)

// gauges gathers metrics in Prometheus's text format. Each is labelled with the
// batch's folder, so that one collector can read several batches. Days are not
// labels: each would start a time series of its own.
type gauges struct {
	strings.Builder
	batch string
}

func (g *gauges) describe(name, help string) {
	fmt.Fprintf(g, "# HELP atmsim_batch_%s %s\n# TYPE atmsim_batch_%[1]s gauge\n", name, help)
}

// add leaves out a value that is not known, which is NaN.
func (g *gauges) add(name, help string, value float64) {
	if !math.IsNaN(value) {
		g.describe(name, help)
		fmt.Fprintf(g, "atmsim_batch_%s{batch=\"%s\"} %s\n", name, g.batch, strconv.FormatFloat(value, 'f', -1, 64))
	}
}

func (g *gauges) byStatus(name, help string, counts map[Status]int) {
	g.describe(name, help)
	for _, status := range []Status{Done, Failed, Waiting, Unfinished} {
		fmt.Fprintf(g, "atmsim_batch_%s{batch=\"%s\",status=\"%s\"} %d\n", name, g.batch, status, counts[status])
	}
}

// writeMetrics leaves out, if strict, the names that end in "days". The lint of
// promtool takes that for a unit of time, but users' alerts rely on them.
func (x Index) writeMetrics(w io.Writer, dir string, strict bool) error {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return err
	}
	g := &gauges{batch: strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\n`).Replace(strings.ToValidUTF8(dir, "?"))}
	r, counts, missing := x.Review(), map[Status]int{}, 0
	for _, day := range x.Days {
		counts[day.Status]++
	}
	for _, gap := range r.Missing {
		missing += gap.Days
	}
	status, unusual := "Days in the index, by status.", "Days with a figure far from the usual."
	if !strict {
		g.byStatus("days", status, counts)
		g.add("unusual_days", unusual, float64(len(r.Unusual)))
	}
	g.byStatus("runs", status, counts)
	g.add("unusual_runs", unusual, float64(len(r.Unusual)))
	g.add("stale_runs", "Days whose figures are those of an earlier input, settings or version.", float64(len(r.Stale)))
	g.add("missing_dates", "Dates with no day, between the first and the latest.", float64(missing))
	g.add("last_run_timestamp_seconds", "When the index was last built.", float64(x.Built.Unix()))
	if last := r.Last; last != nil {
		g.add("last_start_timestamp_seconds", "When the last batch started.", float64(last.Started.Unix()))
		g.add("last_complete", "1 if the last batch came to its end by itself.", oneIf(!last.Ended.IsZero() && !last.Interrupted))
	}
	if r.Latest != nil {
		g.latest(*r.Latest)
	}
	_, err = io.WriteString(w, g.String())
	return err
}

// latest adds the figures of the latest day, in Prometheus's base units.
func (g *gauges) latest(d Day) {
	const metresPerNM, gramsPerKg = 1852, 1000
	if date, err := time.Parse(time.DateOnly, d.Date); err == nil {
		g.add("latest_day_timestamp_seconds", "Start of the latest date that has figures.", float64(date.Unix()))
	}
	g.add("latest_stale", "1 if the latest day's figures are stale.", oneIf(d.Stale))
	for _, figure := range []struct {
		name, what string
		value      float64
	}{
		{"flights", "flights", float64(d.Flights)},
		{"planned_pairs", "pairs in conflict as planned", float64(d.PlannedPairs)},
		{"residual_pairs", "pairs left in conflict", float64(d.ResidualPairs)},
		{"manoeuvres", "instructions", float64(d.Manoeuvres)},
		{"added_nm", "distance added by resolution, in nautical miles", float64(d.Added)},
		{"added_meters", "distance added by resolution", math.Round(float64(d.Added) * metresPerNM)},
		{"delay_seconds", "delay added by resolution", float64(d.Delay)},
		{"fuel_grams", "fuel burnt", math.Round(orNaN(d.Fuel) * gramsPerKg)},
		{"added_fuel_grams", "fuel added by resolution", math.Round(orNaN(d.AddedFuel) * gramsPerKg)},
		{"overloads", "sector-hours over capacity", orNaN(d.OverloadedSectorHours)},
		{"excess_entries", "entries over capacity", orNaN(d.ExcessEntries)},
		{"sector_open_seconds", "time for which sectors are open, summed", orNaN(d.SectorHours) * float64(unit.Hour)},
		{"atfm_delay_seconds", "delay on the ground by regulations", orNaN(d.ATFMDelay) * float64(unit.Minute)},
		{"atfm_delayed_flights", "flights delayed by regulations", orNaN(d.ATFMDelayedFlights)},
		{"unusual_figures", "figures that are far from the usual", float64(len(d.Unusual))},
		{"duration_seconds", "wall time", d.Elapsed},
	} {
		g.add("latest_"+figure.name, "The latest day's "+figure.what+".", figure.value)
	}
}

func oneIf(yes bool) float64 {
	if yes {
		return 1
	}
	return 0
}
