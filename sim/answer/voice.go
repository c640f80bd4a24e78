package answer

import (
	"atmsim/internal/words"
	"atmsim/sim"
	"atmsim/sim/runfolder"
)

// saturated is the share of the hour on the radio, in percent, from which a frequency is taken to be full. It is a rule of thumb.
const saturated = 60

// clearances tells what the voice controllers said, and how busy that made them.
func (r run) clearances() Finding {
	v := r.Voice
	if v == nil || r.Clearances == 0 && v.Busiest == nil {
		return Finding{}
	}
	f := Finding{Key: "clearances", Topic: "Clearances", Figure: words.Count(r.Clearances), Caption: "spoken, returns included"}
	s := Say("Controllers speak {}, returns included.", counted(r.Clearances, "clearance"))
	if v.Missed > 0 {
		s = s.And(" Pilots miss {}.", Plain(words.Count(v.Missed)))
	}
	if v.Coordinated > 0 {
		s = s.And(" {} {} coordinated with the next position.", Plain(words.Count(v.Coordinated)), agree(v.Coordinated, "is", "are"))
	}
	f.Add(s)
	if v.Busiest == nil {
		return f
	}
	during := func(h *runfolder.PositionHour) Phrase {
		return Plain(h.Position + " from " + words.Clock(h.Start)).To("#radio")
	}
	s = Say("The busiest frequency, {}, is in use for {} of the hour", during(v.Busiest), Strong(words.Fixed(float64(v.Busiest.Radio), 0)+"%"))
	if v.Busiest.Radio >= saturated {
		s = s.And(", which is saturated")
	}
	if s = s.And("."); v.Slowest.LongestWait >= 1 {
		s = s.And(" The longest wait for a turn is {}, at {}.", Strong(words.Fixed(float64(v.Slowest.LongestWait), 0)+" s"), during(v.Slowest))
	}
	f.Add(s)
	return f
}

func (r run) assumeVoice(a *Answer) {
	if r.Settings.Controller == sim.Voice {
		a.Assume("Aircraft fly only what a controller says. Over FL410 the vertical minimum is at least 2,000 ft.")
	}
}
