package options

import (
	"strings"
	"testing"

	"github.com/spf13/pflag"

	"atmsim/sim"
	"atmsim/sim/job"
)

func TestAnyOtherFlagWinsOverAPreset(t *testing.T) {
	lighter := sim.OperationalSettings()
	lighter.Margin, lighter.Manoeuvres = 0, "turn,speed"
	for line, want := range map[string]sim.Settings{
		"--preset operational":                                                   sim.OperationalSettings(),
		"--preset operational --preset paper":                                    sim.DefaultSettings(),
		"--margin 0 --manoeuvres Speed,turn --preset operational":                lighter,
		"--preset operational --margin 0nm --manoeuvres speed --manoeuvres turn": lighter,
	} {
		spec, flags := job.DefaultSpec(), pflag.NewFlagSet("", pflag.ContinueOnError)
		for _, group := range For(&spec, "") {
			flags.AddFlagSet(group.Flags)
		}
		if err := flags.Parse(strings.Fields(line)); err != nil || spec.Settings != want {
			t.Errorf("%s gives %+v, %v", line, spec.Settings, err)
		}
	}
}
