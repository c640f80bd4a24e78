package job

import (
	"context"
	"fmt"

	"atmsim/traffic"
	"atmsim/traffic/airspace"
	"atmsim/traffic/airspace/areafile"
)

// Airspace names areas: built in, or picked from files.
type Airspace struct {
	Builtin string           `json:"builtin,omitempty"`
	Files   []traffic.Source `json:"files,omitempty"`
	// Codes picks areas of the files; with none, all count.
	Codes []string `json:"codes,omitempty"`
	// Levels names the properties that hold the files' levels, where the usual names fail.
	Levels areafile.Levels `json:"levels,omitzero"`
}

func (a *Airspace) empty() bool { return a.Builtin == "" && len(a.Files) == 0 }

// builtinFrance names the approximate outline of the French upper airspace.
const builtinFrance = "france"

// readAs returns the areas, or none for an empty Airspace, and warnings for the
// user. option is the one that named the airspace, such as "close".
func (a *Airspace) readAs(ctx context.Context, option string) (areas []airspace.Area, warnings []string, err error) {
	var set *areafile.Set
	name := a.Builtin
	switch {
	case a.empty() && len(a.Codes) > 0:
		return nil, nil, fmt.Errorf("the code %q picks from an airspace file, but none is given", a.Codes[0])
	case a.empty() && a.Levels != areafile.Levels{}:
		return nil, nil, fmt.Errorf("--%s-levels names the levels of an airspace file, but none is given", option)
	case a.empty():
		return nil, nil, nil
	case a.Builtin == builtinFrance:
		set = &areafile.Set{Areas: []airspace.Area{airspace.France()}}
	case a.Builtin != "":
		return nil, nil, fmt.Errorf("no built-in airspace is called %q: there is only %s", a.Builtin, builtinFrance)
	default:
		name = a.Files[0].Name
		if set, err = areafile.ReadWith(ctx, areafile.Options{Levels: a.Levels, LevelsOption: "--" + option + "-levels"}, a.Files...); err != nil {
			return nil, nil, err
		}
	}
	if areas, err = set.Pick(a.Codes...); err != nil {
		return nil, nil, fmt.Errorf("%s: %w", name, err)
	}
	return areas, set.Warnings, nil
}

func (a Airspace) check(setting string) error {
	_, _, err := a.readAs(context.Background(), setting)
	if err != nil && len(a.Codes) > 0 {
		a.Codes = nil
		if _, _, whole := a.readAs(context.Background(), setting); whole == nil {
			setting += "-code"
		}
	}
	return unusable(setting, err)
}
