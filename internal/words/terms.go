package words

// Term is a word of the pages that a newcomer may not know.
type Term struct {
	// Name heads its explanation, and Forms are how it is spelt in a sentence.
	Name    string
	Forms   []string
	Meaning string
}

// Terms returns the pages' terms, in the order of the alphabet. Each is used in
// this one sense.
func Terms() []Term {
	return []Term{
		{"ATFM delay", []string{"ATFM delay"}, "The time that a flight waits on the ground because a sector on its way is full. ATFM is air traffic flow management."},
		{"Baseline", []string{"baseline"}, "The case of a study with no change made, which the other cases are measured against."},
		{"Capacity", []string{"capacity", "capacities"}, "The most that a sector is declared to take: entries in an hour, aircraft inside at once, or workload."},
		{"Clearance", []string{"clearance", "clearances"}, "What a controller says to one pilot: a heading, a direct, a level, a speed, or to resume. The return to the plan is a clearance of its own."},
		{"Cluster", []string{"cluster", "clusters"}, "Aircraft whose conflicts are linked, and so are resolved together."},
		{"Complexity", []string{"complexity"}, "The minutes for which aircraft interact, for each hour flown, as EUROCONTROL's Performance Review Unit counts them."},
		{"Conflict", []string{"conflict", "conflicts"}, "A pair of flights that come closer than the minima, side to side and in height at once. A pair counts once, however often it does so. A conflict is planned if the plan has it, and left if it was flown."},
		{"Coverage gap", []string{"coverage gap", "coverage gaps"}, "A part of a flight that no receiver recorded, and that was filled with a straight line. A conflict there may never have happened."},
		{"Entries", []string{"entries"}, "Flights that come into a sector within 60 minutes. A new count starts every 20 minutes, so that a peak between two clock hours is not missed."},
		{"Excess entries", []string{"excess entries"}, "The entries over capacity, summed over the day. Each counts once, though the hours that are counted overlap."},
		{"Flight level", []string{"flight level"}, "Pressure altitude in hundreds of feet: FL350 is 35,000 ft."},
		{"Headroom", []string{"headroom"}, "How many times today's traffic fits before a stated limit is passed."},
		{"Instruction", []string{"instruction", "instructions"}, "One order to one flight, to avoid a conflict: a turn, a level change or a speed change. The return to the plan belongs to it."},
		{"Interval", []string{"interval", "intervals"}, "The range that holds the true mean with 95% confidence. It covers chance in the runs, and not errors in what they assume."},
		{"Loss of separation", []string{"loss of separation", "losses of separation"}, "One unbroken spell in which a pair is closer than the minima. One conflict can have several."},
		{"Margin", []string{"margin", "margins"}, "Room that resolution keeps beyond the minima, in distance or in time. Conflicts are still counted at the minima."},
		{"Minima", []string{"minima"}, "The least distance and the least height that must part two aircraft. Keeping either one is enough."},
		{"NM", []string{"NM"}, "Nautical miles, of 1,852 m."},
		{"Occupancy", []string{"occupancy"}, "The aircraft that are inside a sector at one time."},
		{"Opening scheme", []string{"opening scheme"}, "Which sectors are worked alone and which as groups, at each time of the day."},
		{"Position", []string{"position", "positions"}, "A controllers' working position. Each open sector or group takes one."},
		{"Regulation", []string{"regulation", "regulations"}, "A limit on the rate of entries to a sector for some hours, kept by delaying departures."},
		{"Resolution", []string{"resolution"}, "The simulator's search for instructions that keep flights apart."},
		{"Restriction", []string{"restriction", "restrictions"}, "A level cap or a reroute for all flights between some airports, during some hours."},
		{"Route extension", []string{"route extension", "KEA"}, "How much longer flights are in the region than the progress they make there. The Performance Review calls it KEA."},
		{"Sector", []string{"sector", "sectors"}, "A volume of airspace that one team of controllers can work. Sectors that are worked together form a group."},
		{"Sector-hour", []string{"sector-hour", "sector-hours"}, "One sector or group for one hour. Open sector-hours measure staffing; overloaded ones measure how long sectors are over capacity."},
		{"Seed", []string{"seed", "seeds"}, "The number that fixes every random draw, so that a run can be repeated."},
		{"Stand-in type", []string{"stand-in type", "stand-in types"}, "The aircraft type whose figures are used for a flight when the table of aircraft lacks its own."},
		{"Window", []string{"window"}, "How far ahead each decision sees."},
		{"Workload", []string{"workload"}, "The share of an hour that a controller's tasks take, from assumed task times."},
	}
}
