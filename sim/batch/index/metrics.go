package index

import (
	"fmt"
	"io"
	"math"
	"path/filepath"
	"strconv"
	"strings"

	"atmsim/sim/figure"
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

func (g *gauges) add(name, help string, value float64) {
	g.describe(name, help)
	fmt.Fprintf(g, "atmsim_batch_%s{batch=\"%s\"} %s\n", name, g.batch, strconv.FormatFloat(value, 'f', -1, 64))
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
	g.add("repeated_dates", "Dates that several days share.", float64(len(r.Repeated)))
	g.add("last_run_timestamp_seconds", "When the index was last built.", float64(x.Built.Unix()))
	if last := x.Last; last != nil {
		g.add("last_start_timestamp_seconds", "When the last batch started.", float64(last.Started.Unix()))
		g.add("last_complete", "1 if the last batch came to its end by itself.", oneIf(!last.Ended.IsZero() && !last.Interrupted))
	}
	if r.Latest != nil {
		g.latest(*r.Latest)
	}
	_, err = io.WriteString(w, g.String())
	return err
}

// baseUnits gives, for the ending of a figure's key, the unit that Prometheus
// wants and how many of it make one.
var baseUnits = map[string]struct {
	name  string
	scale float64
}{
	"_nm": {"_meters", 1852}, "_kg": {"_grams", 1e3}, "_t": {"_grams", 1e6}, "_percent": {"_ratio", 0.01},
	"_s": {"_seconds", 1}, "_min": {"_seconds", 60}, "_h": {"_seconds", 3600}, "_hours": {"_seconds", 3600},
}

// releasedGauges are other names that alerts rely on, by the figure's key.
var releasedGauges = map[string]struct {
	name  string
	scale float64
}{"added_nm": {"added_nm", 1}, "overloaded_sector_hours": {"overloads", 1}, "sector_hours": {"sector_open_seconds", 3600}}

// latest adds the figures of the latest day. One that the day lacks has no
// gauge, so that it cannot pass for zero.
func (g *gauges) latest(d Day) {
	if date, ok := d.date(); ok {
		g.add("latest_day_timestamp_seconds", "Start of the latest date that has figures.", float64(date.Unix()))
	}
	g.add("latest_stale", "1 if the latest day's figures are stale.", oneIf(d.Stale))
	g.add("latest_unusual_figures", "The latest day's figures that are far from the usual.", float64(len(d.Unusual)))
	g.add("latest_duration_seconds", "The latest day's wall time.", d.Elapsed)
	written := map[string]bool{} // a figure's names in two units come to one here
	for _, f := range figure.All() {
		value, has := d.Values[f.Key]
		name, scale, help := f.Key, 1.0, "On the latest day: "+f.Meaning+"."
		ending := f.Key[strings.LastIndex(f.Key, "_")+1:]
		if base, ok := baseUnits["_"+ending]; ok && (f.Unit != "" || ending == "hours") {
			name, scale = strings.TrimSuffix(name, "_"+ending)+base.name, base.scale
		}
		if !has || written[name] {
			continue
		}
		written[name] = true
		g.add("latest_"+name, help, math.Round(value*scale*1e4)/1e4)
		if old, ok := releasedGauges[f.Key]; ok {
			g.add("latest_"+old.name, help, value*old.scale)
		}
	}
}

func oneIf(yes bool) float64 {
	if yes {
		return 1
	}
	return 0
}
