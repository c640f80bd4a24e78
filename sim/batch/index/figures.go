package index

import (
	"os"
	"path"
	"path/filepath"
	"time"

	"atmsim/sim/runfolder"
	"atmsim/traffic/unit"
)

// Figures describe a day's run. One that the run did not work out is nil, never zero.
type Figures struct {
	// Date is the UTC date, as 2006-01-02, at the middle of the day's traffic.
	Date          string       `json:"date"`
	Flights       int          `json:"flights"`
	PlannedPairs  int          `json:"planned_pairs"`
	ResidualPairs int          `json:"residual_pairs"`
	MovedFlights  int          `json:"moved_flights"`
	Manoeuvres    int          `json:"manoeuvres"`
	Added         unit.NM      `json:"added_nm"`
	Delay         unit.Seconds `json:"delay_s"`
	// Fuel is what all flights burn, and AddedFuel what resolution adds, in kg.
	Fuel      *float64 `json:"fuel_kg,omitempty"`
	AddedFuel *float64 `json:"added_fuel_kg,omitempty"`
	// OverloadedSectorHours, ExcessEntries and Worst need declared capacities.
	OverloadedSectorHours *float64  `json:"overloaded_sector_hours,omitempty"`
	ExcessEntries         *float64  `json:"excess_entries,omitempty"`
	Worst                 *Overload `json:"worst_overload,omitempty"`
	// SectorHours sums the time for which each sector or group is open.
	SectorHours *float64 `json:"sector_hours,omitempty"`
	// ATFMDelay, in minutes, and ATFMDelayedFlights need a regulation.
	ATFMDelay          *float64 `json:"atfm_delay_min,omitempty"`
	ATFMDelayedFlights *int     `json:"atfm_delayed_flights,omitempty"`
	// Repairs counts what reading mended or dropped.
	Repairs  int      `json:"repairs"`
	Warnings []string `json:"warnings,omitempty"`
	// Version is that of the program that ran the day, and Ran is when it did.
	Version string    `json:"version,omitempty"`
	Ran     time.Time `json:"ran,omitzero"`
	// Elapsed is the run's wall time, in seconds.
	Elapsed float64 `json:"elapsed_s"`
	// Report is the path of the day's page from the batch's folder, with
	// slashes and not escaped. It is empty if the day has none.
	Report string `json:"report,omitempty"`
	// Unusual lists the figures that are far from those of the days around.
	Unusual []Deviation `json:"unusual,omitempty"`
}

// Overload is an hour in which more flights enter a sector than it is declared to take.
type Overload struct {
	Sector   string    `json:"sector"`
	Hour     time.Time `json:"hour"`
	Entries  int       `json:"entries"`
	Capacity float64   `json:"capacity"`
}

func (o Overload) excess() float64 { return float64(o.Entries) - o.Capacity }

// Deviation is a figure far from the usual.
type Deviation struct {
	// Figure is a column of the index, such as planned_pairs.
	Figure string  `json:"figure"`
	Value  float64 `json:"value"`
	// Usual is the median of the days around.
	Usual float64 `json:"usual"`
}

// readFigures reads the run in the folder name of the batch in dir.
func readFigures(dir, name string) (*Figures, error) {
	folder := filepath.Join(dir, name)
	s, err := runfolder.ReadSummary(folder)
	if err != nil {
		return nil, err
	}
	f := &Figures{
		Date:    s.Period.Start.Add(s.Period.Duration() / 2).UTC().Format(time.DateOnly),
		Flights: s.Flights, PlannedPairs: s.PlannedPairs, ResidualPairs: s.ResidualPairs,
		MovedFlights: s.MovedFlights, Manoeuvres: s.Manoeuvres, Added: s.Added, Delay: s.Delay,
		Warnings: s.Warnings, Version: s.Version, Elapsed: s.Elapsed,
	}
	f.OverloadedSectorHours, f.ExcessEntries, f.SectorHours = s.OverloadedSectorHours, s.ExcessEntries, s.SectorHours
	if len(s.Overloads) > 0 {
		worst := s.Overloads[0]
		f.Worst = &Overload{worst.Sector, worst.Start.UTC(), worst.Entries, worst.Capacity}
	}
	if s.Fleet != nil {
		f.Fuel, f.AddedFuel = new(float64(s.Fuel)), new(float64(s.AddedFuel))
	}
	if s.Regulation != nil {
		f.ATFMDelay, f.ATFMDelayedFlights = new(float64(s.ATFMDelay)), &s.ATFMDelayedFlights
	}
	for _, repair := range s.Repairs {
		f.Repairs += repair.Count
	}
	if info, err := os.Stat(filepath.Join(folder, runfolder.SummaryFile)); err == nil {
		f.Ran = info.ModTime().UTC().Truncate(time.Second)
	}
	if _, err := os.Stat(filepath.Join(folder, runfolder.ReportFile)); err == nil {
		f.Report = path.Join(name, runfolder.ReportFile)
	}
	return f, nil
}
