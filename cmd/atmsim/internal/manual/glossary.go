package manual

import (
	"fmt"
	"slices"
	"strings"

	"atmsim/internal/words"
)

// manualTerms are the terms that the manual uses, and the pages do not.
var manualTerms = []words.Term{
	{Name: "ADS-B", Meaning: "The position reports that aircraft broadcast, and that anyone with a receiver can record."},
	{Name: "Batch", Meaning: "Many days that are each run with the same settings, and an index of their results."},
	{Name: "Close pair", Meaning: "A pair of flights that was flown inside a margin. Every conflict that is left is a close pair too."},
	{Name: "Closure", Meaning: "An area that flights must go round, all day or for some hours."},
	{Name: "Configuration", Meaning: "The sectors and groups that are open at one time. It covers each sector once."},
	{Name: "Floor", Meaning: "The lowest level of an area. The floor of a run is the level under which conflicts are not counted."},
	{Name: "Flow measure", Meaning: "A delay, level cap or reroute that keeps a flight out of a full sector."},
	{Name: "Flown", Meaning: "Where the flights really went in the simulation, with their manoeuvres and errors. It is stored in `flown.csv`."},
	{Name: "Group", Meaning: "Sectors that one position can work together."},
	{Name: "Induced", Meaning: "Said of a conflict that was flown, between two flights that had none in the plan."},
	{Name: "Manoeuvre", Meaning: "The path that a flight takes because of one instruction, from leaving its plan to rejoining it."},
	{Name: "Needless", Meaning: "Said of an instruction that was given because of an uncertain prediction, and that hindsight shows was not needed."},
	{Name: "Overload", Meaning: "A time in which an open sector or group is over its capacity."},
	{Name: "Plan", Meaning: "Where and when the flights would fly with no instruction and no error, after any what-if change and regulation. It is stored in `planned.csv`."},
	{Name: "Published method", Meaning: "The default settings: turns only, no margin and perfect prediction, after the paper that [Method](method.md) cites."},
	{Name: "Referee", Meaning: "A separate program that counts conflicts from a run's files. It shares no code with atmsim."},
	{Name: "Region", Meaning: "The airspace in which a run counts and resolves conflicts."},
	{Name: "Repair", Meaning: "Something that reading changed or dropped in a faulty input. Each is counted and reported."},
	{Name: "Residual", Meaning: "A loss of separation that is left after resolution. Each has a [cause](run.md#causes)."},
	{Name: "Roster", Meaning: "How many positions can be staffed, at each time of the day."},
	{Name: "Run", Meaning: "One simulation of one day, and the folder that it writes."},
	{Name: "Stale", Meaning: "Said of a day in a batch whose figures come from an earlier version, setting or input."},
	{Name: "Stepped hour", Meaning: "A period of 60 minutes that starts on the hour, or 20 or 40 minutes past it."},
	{Name: "Study", Meaning: "Many runs that answer one question, such as what a change does, with intervals."},
	{Name: "UIR", Meaning: "Upper information region: a country's airspace at high levels. The French one starts at FL195."},
	{Name: "Uncertain", Meaning: "Said of a recorded conflict that the time between points, or an offset in altitudes, could explain."},
	{Name: "What-if change", Meaning: "A change to the plan before it is flown, such as growth, direct routes or a closure."},
}

// Glossary is the page of terms. Those that the HTML pages explain have the same words there.
func Glossary() string {
	terms := slices.Concat(words.Terms(), manualTerms)
	slices.SortFunc(terms, func(a, b words.Term) int { return strings.Compare(strings.ToLower(a.Name), strings.ToLower(b.Name)) })
	var page strings.Builder
	page.WriteString(`# Glossary

<!-- Written from the code by "make reference". Do not edit. -->

The manual, the terminal and the pages use each of these terms in this sense.

| Term | Meaning |
|---|---|
`)
	for _, t := range terms {
		fmt.Fprintf(&page, "| %s | %s |\n", t.Name, t.Meaning)
	}
	return page.String()
}
