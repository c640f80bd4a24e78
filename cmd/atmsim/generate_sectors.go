package main

import (
	"fmt"
	"path/filepath"

	"github.com/spf13/cobra"

	"atmsim/internal/words"
	"atmsim/sim/capacity"
	"atmsim/sim/capacity/invent"
	"atmsim/sim/job"
	"atmsim/sim/runfolder"
	"atmsim/sim/setting"
)

func newGenerateSectorsCommand() *cobra.Command {
	spec, n := job.DefaultSpec(), 30
	cmd := &cobra.Command{
		Use:   "sectors [FILE...]",
		Short: "Invent balanced sectors, groups and capacities for a day's traffic",
		Long: `Cut a region into compact sectors that about as many flights cross, stacked up
to three high. With no file, the traffic is the built-in day, over France.

It writes sectors.geojson, groups.csv and capacities.csv, for the flags of the
same names. They are invented: they show how load and delay move with traffic,
and say nothing of any real centre.`,
		Example: `  atmsim generate sectors --out invented
  atmsim generate sectors day.csv.gz --region france --count 60 --out invented`,
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.Var(count{&n, 1}, "count", "the number of sectors")
	out := flags.String("out", "atmsim-sectors", "`DIR` for the three files")
	force := flags.Bool("force", false, "replace files in DIR that differ")
	addSettingFlags(cmd, &spec, func(s setting.Setting) bool {
		return s.Topic == "Region" || s.Topic == "Reading" || s.Name == "floor" || s.Name == "seed"
	})
	flags.Lookup("region").Usage = "the airspace to cut: france (approximate) or an airspace file\n(default: a box around a file's traffic, france for the built-in day)"
	flags.Lookup("floor").Usage = "the floor of the lowest sectors"
	flags.Lookup("seed").Usage = "seed `N` of the built-in day"
	cobra.CheckErr(cmd.MarkFlagDirname("out"))

	cmd.RunE = func(cmd *cobra.Command, files []string) error {
		spec.Traffic = sourcesAsTyped(files)
		if n > invent.MostSectors {
			return usageError(fmt.Errorf("--count %d: want 1 to %d", n, invent.MostSectors))
		}
		if err := spec.Validate(); err != nil {
			return usageError(err)
		}
		centre, warnings, err := job.InventSectors(cmd.Context(), spec, n)
		if err != nil {
			return err
		}
		printWarnings(cmd, warnings...)
		use, err := writeCentre(*out, centre, *force)
		if err != nil {
			return err
		}
		_, err = fmt.Fprintf(cmd.OutOrStdout(), `Invented %d sectors and %d groups. Each has a capacity of %v entries an hour, the
mean of the sectors' busiest hours on this day. Real sectors take about 25 to 50.
Use them with:
  %s
`, len(centre.Sectors), len(centre.Groups), centre.Capacities.Of("*").Entries, words.Printable(use))
		return err
	}
	return cmd
}

// writeCentre writes a centre's files, and returns the flags that read them.
func writeCentre(dir string, centre capacity.Centre, force bool) (flags string, err error) {
	files, err := runfolder.CentreFiles(centre)
	if err != nil {
		return "", err
	}
	flags = "--sectors " + filepath.Join(dir, "sectors.geojson") + " --capacities " + filepath.Join(dir, "capacities.csv")
	if len(centre.Groups) > 0 {
		flags += " --groups " + filepath.Join(dir, "groups.csv")
	}
	return flags, writeEditable(dir, files, force)
}
