package options

import (
	"github.com/spf13/pflag"

	"atmsim/scenarios"
	"atmsim/sim/job"
)

func whatIf(f *pflag.FlagSet, w *job.WhatIf, base string) {
	flow := &w.GrowthFlow
	f.Var(number(&w.Growth, "FACTOR"), "growth", "multiply the number of flights: 1.4 adds 40%, 0.8 removes 20%")
	f.Var(&words{target: &flow.Airports, kind: "CODES"}, "growth-airport", "grow only flights from or to these airports, such as LFPG,LFPO or EG*")
	f.Var(&words{target: &flow.Origins, kind: "CODES"}, "growth-origin", "grow only flights from these airports")
	f.Var(&words{target: &flow.Destinations, kind: "CODES"}, "growth-destination", "grow only flights to these airports")
	f.Var(&words{target: &flow.Types, kind: "CODES"}, "growth-type", "grow only these aircraft types, such as A32*,B738")
	f.Var(&hours{target: &flow.Hours}, "growth-hours", "grow only flights that start in these hours UTC, such as 06:00-09:30")
	f.Var(duration{&w.Scatter}, "scatter", "shift each flight at random, by up to this either way")
	f.BoolVar(&w.Direct, "direct", w.Direct, "fly straight from entering the region to leaving it")
	airspaceFlags(f, &w.Close, base, "close", "airspace that flights must go round")
	f.Var(&hours{target: &w.CloseHours}, "close-hours", "when it is closed, in UTC, such as 10:00-14:00 (default: all day)")
	f.Var(number(&w.CloseMargin, "NM"), "close-margin", "distance that routes keep from it")
}

// hours are ranges given with commas, or by repeating the option.
type hours struct {
	target  *scenarios.Hours
	changed bool
}

func (h *hours) Type() string   { return "HOURS" }
func (h *hours) String() string { return h.target.String() }

func (h *hours) Set(text string) error {
	if h.changed {
		text = h.String() + "," + text
	}
	h.changed = true
	return h.target.UnmarshalText([]byte(text))
}
