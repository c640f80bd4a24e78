package main

import (
	"encoding/json"
	"fmt"

	"github.com/spf13/cobra"

	"atmsim/cmd/atmsim/internal/inspect"
	"atmsim/sim/job"
	"atmsim/traffic"
	"atmsim/traffic/airspace/areafile"
)

func newInspectCommand() *cobra.Command {
	var spec job.Spec
	var levels areafile.Levels
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "inspect FILE...",
		Short: "Say what a file holds, and what reading it repaired or dropped",
		Long: `For traffic, inspect gives the format, flights, period and extent, and every
repair and warning, with example lines. Several files are read as one day, as
"atmsim run" reads them. For airspace, it lists the codes and their levels.

The format is told by content. "-" is standard input.`,
		Example: `  atmsim inspect day.so6.7z
  atmsim inspect 201903.zip --date 2019-03-15 --points actual
  atmsim inspect radar.csv --column id=TRACK,lat=Y,lon=X,altitude=H --altitude-unit m
  atmsim inspect vols.xlsx --time-zone Europe/Paris
  atmsim inspect firs.geojson`,
		Args: cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			description, err := inspect.Files(cmd.Context(), sourcesAsTyped(args), spec.Reading, levels)
			if err != nil {
				return err
			}
			if asJSON {
				out := json.NewEncoder(cmd.OutOrStdout())
				out.SetIndent("", "  ")
				return out.Encode(description)
			}
			_, err = fmt.Fprint(cmd.OutOrStdout(), description)
			return err
		},
	}
	cmd.Flags().SortFlags = false
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	addSettingFlags(cmd, &spec, howToRead)
	cmd.Flags().Func("levels", "properties `FLOOR,CEILING[,UNIT]` of an airspace file that hold its levels; or just their unit (fl, ft or m); or none",
		func(text string) error { return levels.UnmarshalText([]byte(text)) })
	return cmd
}

// sourcesAsTyped names each file by the path that the user gave.
func sourcesAsTyped(paths []string) []traffic.Source {
	sources := make([]traffic.Source, len(paths))
	for i, path := range paths {
		sources[i] = traffic.Source{Name: path, Path: path}
	}
	return sources
}
