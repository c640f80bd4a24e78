package index

import (
	"path/filepath"
	"slices"
	"strings"
	"time"

	"atmsim/sim/hotspots"
	"atmsim/sim/job"
	"atmsim/traffic"
)

// markOtherSettings picks the Reference day, and notes how each other day's settings differ from its.
func (x *Index) markOtherSettings() {
	days := ByDate(x.Days)
	if ran := ByDate(x.Review().Ran); len(ran) > 0 {
		days = ran
	} else if len(days) == 0 {
		return
	}
	reference := days[len(days)-1]
	x.Reference = reference.Name
	theirs := sharedByDays(reference.settings)
	for _, day := range ByDate(x.Days) {
		own := sharedByDays(day.settings)
		for _, d := range job.Differences(&own, &theirs) {
			day.OtherSettings = append(day.OtherSettings, d.Name+": "+d.A+", not "+d.B)
		}
	}
}

// sharedByDays leaves out of a job what each day has of its own, and what changes no figure.
func sharedByDays(spec job.Spec) job.Spec {
	spec.Traffic, spec.Reading.Date, spec.Output = []traffic.Source{{Name: "a file"}}, "", job.Output{}
	for _, air := range []*job.Air{&spec.Wind.Planned, &spec.Wind.Refly} {
		if air.File.Name != "" {
			air.File = traffic.Source{Name: "a file"}
		}
	}
	return spec
}

// settingsKey is equal for days that ran with the same settings.
func (d Day) settingsKey() string { return strings.Join(d.OtherSettings, "; ") }

// WeekBefore sets the latest day beside the nearest earlier one of the same
// weekday and settings. In Changes, that one is A.
type WeekBefore struct {
	Day     string `json:"day"`
	Against string `json:"against"`
	hotspots.Changes
}

// mostWeeks is how far back a day of the same weekday is looked for. Beyond that, the season differs.
const mostWeeks = 4

func (x Index) weekBefore(dir string) *WeekBefore {
	days := ByDate(x.Days)
	if len(days) == 0 {
		return nil
	}
	latest := days[len(days)-1]
	date, _ := latest.date()
	for weeks := 1; weeks <= mostWeeks; weeks++ {
		wanted := date.AddDate(0, 0, -7*weeks).Format(time.DateOnly)
		i := slices.IndexFunc(days, func(d Day) bool { return d.Date == wanted && d.settingsKey() == latest.settingsKey() })
		if i < 0 {
			continue
		}
		// The page tells of a day whose files cannot be read, with its hot spots.
		if changes, err := hotspots.Compare(filepath.Join(dir, days[i].Name), filepath.Join(dir, latest.Name), true); err == nil {
			return &WeekBefore{latest.Name, days[i].Name, changes}
		}
	}
	return nil
}
