package runfolder

import (
	"io"
	"strings"

	"atmsim/sim/sectors"
)

// File describes one file that a run may write.
type File struct {
	Name, Meaning string
	// Columns is empty for a file that is no table.
	Columns []string
}

// Layout lists every file that a run may write, the summary last. Only
// these can be written, sent through the queue, or shown in the reference.
func Layout() []File {
	return []File{
		{PlannedFile, "Each flight's points, after what-if changes and regulation", flightsHeader},
		{FlownFile, "The same, as flown", flightsHeader},
		Conflicts.file(),
		Residuals.file(),
		ClosePairs.file(),
		Flows.file(),
		Complexity.file(),
		Manoeuvres.file(),
		Clearances.file(),
		Positions.file(),
		Clusters.file(),
		Costs.file(),
		{SectorsFile, "Load by sector and clock hour, as flown", header(func(w io.Writer) error { return sectors.WriteCSV(w, nil) })},
		Opening.file(),
		SteppedLoad.file(),
		SectorEntries.file(),
		OpenGroups.file(),
		Roster.file(),
		Regulations.file(),
		ATFMDelays.file(),
		SectorDelays.file(),
		FlowMeasures.file(),
		Restrictions.file(),
		RestrictedFlights.file(),
		Reroutes.file(),
		Wind.file(),
		{RegionFile, "The region's shape", nil},
		{SectorShapesFile, "The sectors' shapes", nil},
		{ClosedFile, "The closed airspace", nil},
		{EventsFile, "The log of each window, cluster and conflict left", nil},
		{ReportFile, "The page", nil},
		{SummaryFile, "The figures, warnings, settings and digests. It is written last", nil},
	}
}

// Files lists the names in Layout.
func Files() (all []string) {
	for _, f := range Layout() {
		all = append(all, f.Name)
	}
	return all
}

// header returns the columns of a table that another package writes.
func header(writeEmpty func(io.Writer) error) []string {
	var line strings.Builder
	_ = writeEmpty(&line) // writing to memory cannot fail
	return strings.Split(strings.TrimSpace(line.String()), ",")
}
