package prediction

import (
	"atmsim/traffic/unit"
	"atmsim/window/internal/intent"
	"atmsim/window/internal/separation"
)

// Tier numbers the separations that a resolver tries for, from the widest to the least: the
// whole margin, half of it, the legal minima whatever the errors, and those minima if the
// prediction holds. Tiers that the settings make alike count once.
type Tier int

// tier is the minima of one Tier.
type tier struct {
	// asPlanned judges two flights that were never moved, and asMoved any others.
	asPlanned, asMoved separation.Minima
	solving            separation.Minima
	// nominal is asMoved with no uncertainty, and solving what a manoeuvre is fitted to.
	nominal separation.Minima
	margin  separation.Margin
}

// Tiers counts the tiers.
func (w *Window) Tiers() Tier { return Tier(len(w.tiers)) }

// LegalTier is the first tier with no margin.
func (w *Window) LegalTier() Tier {
	if w.config.Margin == (separation.Margin{}) {
		return 0
	}
	return 2
}

// widest is the minima with the whole margin and the greatest uncertainty. A pair that keeps them keeps all others.
func (w *Window) widest() *separation.Minima { return &w.tiers[0].asMoved }

func (w *Window) setTiers(now unit.Time) {
	c := &w.config
	var unsure separation.Uncertainty
	if w.erring {
		unsure = c.worstCase(now)
	}
	w.tiers = w.tiers[:0]
	add := func(margin separation.Margin, u separation.Uncertainty) {
		m := c.Legal.With(margin)
		nominal := m.Watching()
		m.Uncertainty = u
		w.tiers = append(w.tiers, tier{m, m.Watching(), m.Solving(), nominal, margin})
	}
	if w.LegalTier() > 0 {
		add(c.Margin, unsure)
		add(separation.Margin{Lateral: c.Margin.Lateral / 2, Time: c.Margin.Time / 2}, unsure)
	}
	add(separation.Margin{}, unsure)
	if w.erring {
		add(separation.Margin{}, separation.Uncertainty{})
	}
}

// between returns the minima with the uncertainty of two routes. If that takes a copy, room holds it.
func between(m, room *separation.Minima, a, b *intent.Route) *separation.Minima {
	if m.Uncertainty.Horizon == 0 {
		return m
	}
	*room = *m
	room.Uncertainty.Own = [2]separation.SpeedError{a.Uncertainty.Speed, b.Uncertainty.Speed}
	return room
}

// Solving returns the minima that a manoeuvre between two routes is fitted to.
func (w *Window) Solving(tier Tier, a, b *intent.Route) (m separation.Minima) {
	return *between(&w.tiers[tier].solving, &m, a, b)
}
