package main

import (
	"errors"
	"io"

	"github.com/spf13/cobra"

	"atmsim/scenarios"
	"atmsim/sim"
	"atmsim/traffic/airspace"
	"atmsim/traffic/airspace/areafile"
	"atmsim/traffic/output"
)

func newGenerateDayCommand() *cobra.Command {
	var out, regionOut string
	var seed uint64
	cmd := &cobra.Command{
		Use:   "day",
		Short: "Write the built-in synthetic French day as a trajectory CSV",
		Long: `Write the day that "atmsim run" simulates when it is given no file: 10,000
flights over France between real airports. It is synthetic: its timetable,
airways and callsigns are invented, and its region is approximate.`,
		Example: `  atmsim generate day > day.csv
  atmsim generate day --seed 2 --out day.csv --region-out france.geojson`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if regionOut == out {
				return usageError(errors.New("--out and --region-out name the same place"))
			}
			if regionOut != "" {
				if err := writeTo(cmd, regionOut, func(w io.Writer) error { return areafile.WriteGeoJSON(w, []airspace.Area{airspace.France()}) }); err != nil {
					return err
				}
			}
			return writeTo(cmd, out, func(w io.Writer) error { return output.CSV(w, scenarios.FrenchDay(seed)) })
		},
	}
	cmd.Flags().StringVar(&out, "out", "-", "write the flights to `FILE`; - is standard output")
	cmd.Flags().StringVar(&regionOut, "region-out", "", "also write the day's region to `FILE`, as GeoJSON")
	cmd.Flags().Uint64Var(&seed, "seed", sim.DefaultSettings().Seed, "seed `N` of the day")
	return cmd
}
