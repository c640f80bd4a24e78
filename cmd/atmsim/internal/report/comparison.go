package report

import (
	"html/template"
	"io"
	"path/filepath"
	"slices"

	"atmsim/internal/version"
	"atmsim/sim/answer"
	runs "atmsim/sim/compare"
	"atmsim/sim/hotspots"
	"atmsim/sim/runfolder"
)

// comparisonView is what the template of two runs side by side shows.
type comparisonView struct {
	header
	*runs.Comparison
	Answer answer.Answer
	// Moved are the main figures that differ, Others the rest that do, and Unmoved those that do not.
	Moved, Others, Unmoved []runs.Figure
	Changes                []hotspots.Kind
	// Slight are the warnings that cannot change the answer.
	Slight []string
	Data   template.HTML
}

// comparisonData is what web/js/pages/compare.js reads.
type comparisonData struct {
	Pages     [2]string       `json:"pages"`
	Loads     []runs.Load     `json:"loads,omitempty"`
	Conflicts []runs.Conflict `json:"conflicts,omitempty"`
	Flights   []runs.Flight   `json:"flights,omitempty"`
	Region    []areaData      `json:"region"`
	Shapes    []areaData      `json:"shapes"`
	Closed    []areaData      `json:"closed"`
}

// Comparison writes the page of two runs side by side.
func Comparison(w io.Writer, c *runs.Comparison) error {
	view := comparisonView{Comparison: c, Answer: c.Answer(), Changes: c.Changed.Kinds(c.A.Page, c.B.Page), header: header{
		Kind: "Comparison", Title: "From " + folderName(c.A.Dir) + " to " + folderName(c.B.Dir),
		Version: version.String(), Synthetic: c.A.Synthetic || c.B.Synthetic,
	}}
	view.header.Warnings, view.Slight = c.Warnings()
	for _, f := range c.Figures {
		switch shown := f.Shown(); {
		case f.Alias:
		case shown.Moved && f.Headline:
			view.Moved = append(view.Moved, f)
		case shown.Moved || !shown.Both:
			view.Others = append(view.Others, f)
		default:
			view.Unmoved = append(view.Unmoved, f)
		}
	}
	data := comparisonData{Pages: [2]string{c.A.Page, c.B.Page}, Loads: c.Loads, Conflicts: c.Conflicts, Flights: c.Flights}
	var err error
	for name, areas := range map[string]*[]areaData{runfolder.RegionFile: &data.Region, runfolder.SectorShapesFile: &data.Shapes, runfolder.ClosedFile: &data.Closed} {
		if *areas, err = areasOfBoth(c, name); err != nil {
			return err
		}
	}
	if view.Data, err = packJSON(data); err != nil {
		return err
	}
	return render(w, "compare", view)
}

func folderName(dir string) string {
	if whole, err := filepath.Abs(dir); err == nil {
		dir = whole
	}
	return filepath.Base(dir)
}

// areasOfBoth reads a file of areas from both runs. Where they share a code, B's stands.
func areasOfBoth(c *runs.Comparison, name string) ([]areaData, error) {
	all, taken := []areaData{}, map[string]bool{}
	for _, dir := range []string{c.B.Dir, c.A.Dir} {
		areas, err := readAreas(filepath.Join(dir, name))
		if err != nil {
			return nil, err
		}
		all = append(all, slices.DeleteFunc(mapSlice(areas, newSketchData), func(a areaData) bool { return taken[a.Code] })...)
		for _, area := range areas {
			taken[area.Code] = true
		}
	}
	return all, nil
}
