package study

import (
	"strings"
	"testing"

	"atmsim/sim/job"
	"atmsim/traffic/unit"
)

func TestTheFocusGoesBeforeTheHeadroom(t *testing.T) {
	for focus, want := range map[string]string{"": "s Headroom", "\nfocus: atfm_delay_per_flight_min": "s ATFM delay With 10% more traffic"} {
		if text := said(t, finishWith(t, &formula{adjust: regulated}, t.TempDir(), delayStudy+focus)); !strings.HasPrefix(text, want) || !strings.Contains(text, "The headroom") {
			t.Errorf("want %q first in:\n%s", want, text)
		}
	}
}

func TestAFindingLeadsWithACaseThatMoved(t *testing.T) {
	s, _ := finish(t, t.TempDir(), "focus: [residual_pairs, planned_pairs]\nvariants: {high: {floor: 200}, tight: {separation: 3}}")
	expect(t, said(t, s), "In every case, conflicts left stay at 0.", "Conflicts With “tight”, conflicts planned fall", "high: no change")
}

func TestAChangeTooSmallToShowDidNotMove(t *testing.T) {
	runner := &formula{adjust: func(spec job.Spec, r *invented) {
		r.RouteExtension = new(unit.Percent(2 + spec.Settings.Separation/1000))
	}}
	if text := said(t, finishWith(t, runner, t.TempDir(), tight)); strings.Contains(text, "KEA") {
		t.Error(text)
	}
}

func TestAGrownBaselineIsSaidToBe(t *testing.T) {
	s, _ := finish(t, t.TempDir(), "baseline: {growth: 0.3}")
	expect(t, said(t, s), "The baseline has 70% less traffic than the day itself.")
}

func TestSweptSettingsAreToldInWords(t *testing.T) {
	runner := func() *formula {
		return &formula{adjust: func(spec job.Spec, r *invented) {
			if spec.WhatIf.Direct || spec.Settings.DepartureError > 0 || spec.Sectors.Regulation.Method != "" || spec.Settings.Floor > 20000 {
				r.PlannedPairs++
			}
		}}
	}
	for sweep, want := range map[string]string{
		"direct: [true]":        "With direct routes,",
		"departure-error: [5m]": "With take-off error 5 min,",
		"regulate: [fpfs]":      "With regulation (first planned, first served),",
		"floor: [245]":          "With floor FL245,",
		"separation: [3]":       "With lateral minimum 3 NM,",
	} {
		expect(t, said(t, finishWith(t, runner(), t.TempDir(), "seeds: 1\nbaseline: {sector-capacity: 40}\nsweep: {"+sweep+"}")), want)
	}
}

func TestASectorsChangeInsideItsIntervalMayBeChance(t *testing.T) {
	runner := &formula{adjust: func(spec job.Spec, r *invented) {
		r.loads[0].Entries, r.loads[1].Entries = 100, 100
		if seed := int(spec.Settings.Seed); spec.Settings.Separation == 3 {
			r.loads[0].Entries, r.loads[1].Entries = 50+seed, 100+10*(seed-1)
		}
	}}
	expect(t, said(t, finishWith(t, runner, t.TempDir(), "seeds: 3"+tight)), "Gaining most: A (−48 ± 2.5).", "Losing most: B (+10 ± 24.8), which may be chance.")
}

func TestAFocusThatNoRunHasIsWarnedOf(t *testing.T) {
	s, _ := finish(t, t.TempDir(), "seeds: 1\nfocus: clearances")
	expect(t, strings.Join(s.Warnings, "; "), "the focus clearances is left out")
}
