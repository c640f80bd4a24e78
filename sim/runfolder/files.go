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

// Layout lists every file that a run may write, the summary last. A new file
// needs its entry here, which also puts it in the reference.
func Layout() []File {
	return []File{
		{PlannedFile, "Each flight's points, after what-if changes and regulation", flightsHeader},
		{FlownFile, "The same, as flown", flightsHeader},
		{ConflictsFile, "Each loss of separation in the plan", names(conflictColumns(), laterConflictColumns()...)},
		{ResidualsFile, "Each one that was flown", names(residualColumns(), laterResidualColumns()...)},
		{CloseFile, "With a margin: each stay inside it", names(conflictColumns(), encounterColumns(asPlanned)...)},
		{FlowsFile, "Each pair of flows that meet in the plan, and where they meet most", names(flowColumns())},
		{ComplexityFile, "The plan's complexity, by sector and hour. An empty sector is the region, and an empty hour the day", names(complexityColumns())},
		{ManoeuvresFile, "Each instruction, with its return to the plan", names(manoeuvreColumns(), instructionColumns()...)},
		{ClearancesFile, "With a voice controller: each clearance, returns included", names(clearanceColumns())},
		{PositionsFile, "What each of its positions did, by sector and clock hour", names(positionColumns())},
		{ClustersFile, "Each cluster of each window", names(clusterColumns())},
		{CostsFile, "Each flight's fuel and delay", names(costColumns())},
		{SectorsFile, "Load by sector and clock hour, as flown", header(func(w io.Writer) error { return sectors.WriteCSV(w, nil) })},
		{OpeningFile, "Each spell of an open sector or group", names(spellColumns())},
		{SteppedLoadFile, "The plan's load, in hours that start every 20 minutes", names(steppedLoadColumns(), laterLoadColumns()...)},
		{SectorEntriesFile, "Each entry that counts in those hours", names(sectorEntryColumns())},
		{OpenGroupsFile, "The sectors of each group that opens", names(groupMemberColumns())},
		{RosterFile, "The positions that a roster allows, through the day", names(shiftColumns())},
		{RegulationsFile, "Each regulation", names(regulationColumns())},
		{ATFMDelaysFile, "Each delayed flight", names(atfmDelayColumns())},
		{SectorDelaysFile, "ATFM delay by sector and clock hour", names(sectorDelayColumns())},
		{FlowMeasuresFile, "Each flight that is capped or rerouted", names(flowMeasureColumns())},
		{RestrictionsFile, "The short list of restrictions, as --restrictions reads it", names(restrictionColumns())},
		{RestrictedFlightsFile, "The flights that each of those would change", names(restrictedFlightColumns())},
		{ReroutedFile, "Each flight that a closure or direct routes affect", names(rerouteColumns)},
		{WindFile, "A coarse picture of the air", names(windColumns())},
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

func names[T any](columns []column[T], added ...later[T]) (all []string) {
	for _, c := range columns {
		all = append(all, c.name)
	}
	for _, c := range added {
		all = append(all, c.name)
	}
	return all
}

// header returns the columns of a table that another package writes.
func header(writeEmpty func(io.Writer) error) []string {
	var line strings.Builder
	_ = writeEmpty(&line) // writing to memory cannot fail
	return strings.Split(strings.TrimSpace(line.String()), ",")
}
