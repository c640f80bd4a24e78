package study

// Key describes a key of the study file, in one line.
type Key struct {
	// Key is dotted where it stands under another, as in capacity.limit.
	Key                  string
	Default, Description string
}

// Keys lists the study file's own keys. Under baseline, variants and sweep
// stand the options of a run, and traffic.
func Keys() []Key {
	key := func(name, byDefault, description string) Key {
		return Key{Key: name, Default: byDefault, Description: description}
	}
	return []Key{
		key("format-version", "1", "The version of the file's format. A newer one than the program knows is refused"),
		key("title", "the file's name", "Heads the answer and the page"),
		key("seeds", "5, or 1 with several days", "A count, for seeds 1 to N, or a list such as [7, 42]"),
		key("days", "none", "The days to take as the sample: traffic files, a folder, a pattern, or dates of the baseline's traffic"),
		key("invent-sectors", "none", "Cuts the baseline's region into this many invented sectors, with groups and capacities"),
		key("baseline", "as atmsim run", "The settings that the other cases are measured against"),
		key("variants", "none", "Named sets of settings, each laid over the baseline"),
		key("sweep", "none", "Settings with a list of values. The baseline and each variant run at every combination"),
		key("focus", "chosen by what moved", "The metrics that the answer leads with, up to four"),
		key("capacity", "none", "Searches for the headroom: the growth at which a metric passes a limit"),
		key("capacity.metric", "required", "The metric that is watched"),
		key("capacity.limit", "required", "The most that the metric may be"),
		key("capacity.from", "0.5", "The least growth to try, as a factor on the input"),
		key("capacity.to", "4", "The most growth to try"),
		key("capacity.step", "0.5", "Growth climbs by this much, until every day and seed has passed the limit"),
		key("capacity.precision", "0.05", "The step in which the limit is passed is then halved, down to this width"),
		key("fuel", "the fuel model", "How fuel and CO₂ are counted"),
		key("fuel.kg-per-nm", "none", "Counts this many kilograms for each NM flown, in place of the fuel model"),
		key("fuel.co2-per-kg", "3.15", "The kilograms of CO₂ that a kilogram of fuel gives"),
		key("keep", "figures", "What each run's folder holds: figures, tables (all but trajectories and the page) or all"),
	}
}
