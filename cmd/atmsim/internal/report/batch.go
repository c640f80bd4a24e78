package report

import (
	"html/template"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"atmsim/internal/words"
	"atmsim/sim/answer"
	"atmsim/sim/batch"
	"atmsim/sim/batch/index"
	figures "atmsim/sim/figure"
	"atmsim/sim/hotspots"
	"atmsim/sim/runfolder"
)

// batchView is what the template of a batch shows.
type batchView struct {
	header
	Answer answer.Answer
	// NotDone are the days that want a look, the last first.
	NotDone []index.Day
	Spots   hotspots.Spots
	// Changes are those since the week before.
	WeekBefore *index.WeekBefore
	Changes    []hotspots.Kind
	Radius     string
	Data       template.HTML
}

// batchData is what web/js/pages/batch.js reads.
type batchData struct {
	// Started is when the last batch did, if that is known.
	Started time.Time      `json:"started,omitzero"`
	Figures []batchFigure  `json:"figures"`
	Days    []batchDay     `json:"days"`
	Spots   hotspots.Spots `json:"spots"`
	// SpotDays names the days that Spots counts by.
	SpotDays []string   `json:"spotDays"`
	Region   []areaData `json:"region"`
	Shapes   []areaData `json:"shapes"`
}

// batchFigure is a figure that some day has. Watched ones are shown first.
type batchFigure struct {
	Key     string `json:"key"`
	Title   string `json:"title"`
	Unit    string `json:"unit"`
	Watched bool   `json:"watched"`
}

// batchDay is a row of the index, with what the page adds to it.
type batchDay struct {
	Row index.Day `json:"row"`
	// Link is Report as a relative address.
	Link string `json:"link,omitempty"`
	// Oddities tells Unusual in words.
	Oddities string `json:"oddities,omitempty"`
}

// hotSpotDays is how many of the latest days the hot spots are taken from: a
// season, with each weekday equally often. It also bounds the nightly reading.
const hotSpotDays = 91

// Batch writes the page of the batch in dir, whose index is x.
func Batch(w io.Writer, dir string, x index.Index) (err error) {
	known := index.ByDate(x.Days)
	alike := slices.DeleteFunc(slices.Clone(known), func(d index.Day) bool { return len(d.OtherSettings) > 0 })
	alike = alike[max(0, len(alike)-hotSpotDays):]
	folders := mapSlice(alike, func(d index.Day) string { return filepath.Join(dir, d.Name) })
	view := batchView{
		header: header{Kind: "Batch", Title: batchTitle(known), Version: x.Version},
		Answer: batch.Answer(dir, x), Spots: hotspots.Find(folders), Radius: words.NM(hotspots.Radius),
	}
	if view.WeekBefore = x.WeekBefore; x.WeekBefore != nil {
		before, _ := x.Day(x.WeekBefore.Against)
		latest, _ := x.Day(x.WeekBefore.Day)
		view.Changes = x.WeekBefore.Kinds(batch.DayLink(before), batch.DayLink(latest))
	}
	for _, day := range slices.Backward(x.Days) {
		if day.Status != index.Done {
			view.NotDone = append(view.NotDone, day)
		}
	}
	data := batchData{Days: mapSlice(x.Days, newBatchDay), Spots: view.Spots, SpotDays: mapSlice(alike, func(d index.Day) string { return d.Name })}
	for _, f := range figures.All() {
		if !f.Alias && slices.ContainsFunc(known, func(d index.Day) bool { _, has := d.Values[f.Key]; return has }) {
			data.Figures = append(data.Figures, batchFigure{f.Key, f.Title(), f.Unit, f.Notable > 0})
		}
	}
	if x.Last != nil {
		data.Started = x.Last.Started
	}
	data.addOutlines(folders)
	if view.Data, err = packJSON(data); err != nil {
		return err
	}
	return render(w, "batch", view)
}

// addOutlines takes the latest day's. Without them, the maps show coasts alone,
// which is better than no page for the night.
func (d *batchData) addOutlines(folders []string) {
	d.Region, d.Shapes = []areaData{}, []areaData{}
	if len(folders) == 0 {
		return
	}
	latest := folders[len(folders)-1]
	if region, err := readAreas(filepath.Join(latest, runfolder.RegionFile)); err == nil {
		d.Region = mapSlice(region, newSketchData)
	}
	if len(d.Spots.Sectors) == 0 {
		return
	}
	if shapes, err := readAreas(filepath.Join(latest, runfolder.SectorShapesFile)); err == nil {
		d.Shapes = mapSlice(shapes, newSketchData)
	}
}

// batchTitle takes the days that have figures, by date.
func batchTitle(days []index.Day) string {
	if len(days) == 0 {
		return "No day is done"
	}
	return "Traffic of " + strings.Join(slices.Compact([]string{days[0].Date, days[len(days)-1].Date}), " to ")
}

func newBatchDay(day index.Day) batchDay {
	row := batchDay{Row: day, Link: batch.DayLink(day)}
	if day.Figures != nil {
		row.Oddities = batch.Oddities(day.Unusual)
	}
	return row
}
