package inspect

import (
	"fmt"
	"slices"
	"strings"
	"text/tabwriter"

	"atmsim/internal/words"
	"atmsim/traffic/input"
)

// String gives the description as text that is safe for a terminal.
func (d *Description) String() string {
	var parts []string
	if d.Traffic != nil {
		parts = append(parts, d.Traffic.text())
	}
	if d.Airspace != nil {
		parts = append(parts, d.Airspace.text())
	}
	return words.Printable(strings.Join(parts, "\n"))
}

func (t *Traffic) text() string {
	var out strings.Builder
	for _, file := range t.Files {
		fmt.Fprintf(&out, "File      %s\nFormat    %s\n", file.Name, file.Format)
	}
	fmt.Fprintf(&out, "Flights   %d, with %d points\n", t.Flights, t.Points)
	fmt.Fprintf(&out, "Period    %v to %v\n", t.Period.Start, t.Period.End)
	fmt.Fprintf(&out, "Extent    latitude %.2f to %.2f, longitude %.2f to %.2f\n", t.Extent.South, t.Extent.North, t.Extent.West, t.Extent.East)
	fmt.Fprintf(&out, "Altitude  %.0f to %.0f ft\n", t.Lowest, t.Highest)
	fmt.Fprintf(&out, "Quality   %v\n", t.Quality)
	if t.Quality.Coarse() {
		out.WriteString("Warning   it is too coarse to show most losses of separation for certain: a run marks those as uncertain\n")
	}
	for _, warning := range t.Warnings {
		fmt.Fprintf(&out, "Warning   %s\n", warning)
	}
	if !listRepairs(&out, "Repairs", t.Repairs, false) {
		out.WriteString("Repairs   none\n")
	}
	listRepairs(&out, "Routine steps", t.Repairs, true)
	return out.String()
}

// listRepairs writes the routine repairs or the others, and reports whether there were any.
func listRepairs(out *strings.Builder, title string, repairs []input.Repair, routine bool) (listed bool) {
	for _, r := range repairs {
		if r.Routine != routine {
			continue
		}
		if !listed {
			fmt.Fprintf(out, "\n%s\n", title)
		}
		listed = true
		fmt.Fprintf(out, "%8d  %s\n", r.Count, r.Description)
		for _, example := range r.Examples {
			fmt.Fprintf(out, "%12s%s\n", "", example)
		}
	}
	return listed
}

func (a *Airspace) text() string {
	var out strings.Builder
	fmt.Fprintf(&out, "File      %s\nFormat    %s\nAreas     %d\n\n", strings.Join(a.Files, ", "), strings.Join(slices.Compact(slices.Clone(a.Formats)), ", "), len(a.Areas))
	table := tabwriter.NewWriter(&out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "Code\tLevels\tVolumes\tLatitude\tLongitude\tName")
	for _, area := range a.Areas {
		e := area.Extent
		fmt.Fprintf(table, "%s\tFL%03.0f-FL%03.0f\t%d\t%.2f to %.2f\t%.2f to %.2f\t%s\n",
			area.Code, area.Floor, area.Ceiling, area.Volumes, e.South, e.North, e.West, e.East, area.Name)
	}
	_ = table.Flush() // a Builder never fails
	for _, g := range a.Groups {
		fmt.Fprintf(&out, "Group     %s: %s\n", g.Code, strings.Join(g.Members, ", "))
	}
	for _, warning := range a.Warnings {
		fmt.Fprintf(&out, "Warning   %s\n", warning)
	}
	return out.String()
}
