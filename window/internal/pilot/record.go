package pilot

import (
	"slices"

	"atmsim/traffic/unit"
	"atmsim/window/internal/separation"
	"atmsim/window/internal/track"
)

// Manoeuvres ends a flight, and returns those that it has flown.
func (p *Pilots) Manoeuvres(f int) []Manoeuvre {
	a := p.flying[f]
	if p.flying[f] = nil; a == nil {
		return nil
	}
	a.account(a.path.Track.End(), a.track.End())
	return a.manoeuvres
}

// Blame tells whether a loss of separation came from a missed clearance, or from calls that had
// to wait: that is, whether the pair would have kept apart had its clearances been flown, or been on time.
func (p *Pilots) Blame(loss separation.Conflict) (missed, late bool) {
	config := p.Link.Window.Config()
	recent := func(h *Heard) bool {
		return h.FlownAt.Add(-h.Waited) < loss.Start && h.FlownAt > loss.Start.Add(-config.Length)
	}
	// apartWith flies the pair again, with each recent clearance that is faulty flown so much sooner.
	apartWith := func(faulty func(*Heard) bool, sooner func(*Heard) unit.Seconds) bool {
		mended := func(h *Heard) bool { return recent(h) && faulty(h) }
		if !slices.ContainsFunc(p.heard[loss.A], mended) && !slices.ContainsFunc(p.heard[loss.B], mended) {
			return false
		}
		fly := func(f int) track.Track {
			a := p.newFlying(f, p.Link.Aircraft.Undisturbed(f))
			last := a.track.Start()
			for _, h := range p.heard[f] {
				at := h.FlownAt
				if mended(h) {
					at = at.Add(-sooner(h))
				}
				if last = max(last, at); (mended(h) || !h.Missed) && last.Add(2*track.MinLeg) < a.track.End() {
					a.follow(h, last)
				}
			}
			return a.track
		}
		return !config.Legal.Lost(fly(loss.A), fly(loss.B), loss.Start.Add(-unit.Minute), loss.End.Add(unit.Minute))
	}
	missed = apartWith(func(h *Heard) bool { return h.Missed }, func(*Heard) unit.Seconds { return 0 })
	late = apartWith(func(h *Heard) bool { return h.Waited > 0 && !h.Missed }, func(h *Heard) unit.Seconds { return h.Waited })
	return missed, late
}
