package study

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"go.yaml.in/yaml/v3"

	"atmsim/sim/job"
	"atmsim/traffic"
	"atmsim/traffic/input"
)

// sampledDay is one of the days that a study takes as its sample: its own files, or a
// date of the baseline's.
type sampledDay struct {
	name  string
	line  int
	files []traffic.Source
	date  string
}

func (d sampledDay) applyTo(spec *job.Spec) {
	if d.date != "" {
		spec.Reading.Date = d.date
	} else {
		spec.Traffic = slices.Clone(d.files)
	}
}

// key is the setting that the day takes the place of.
func (d sampledDay) key() string {
	if d.date != "" {
		return dateKey
	}
	return trafficKey
}

func (r *reader) readDays(e entry) {
	listed := map[string]bool{}
	faults := len(r.faults)
	for _, item := range items(e) {
		for _, d := range r.daysOf(item) {
			if listed[d.name] {
				r.failf(item.line, "day %s is listed twice, which would narrow the intervals falsely", d.name)
			}
			listed[d.name], d.line = true, item.line
			r.days = append(r.days, d)
		}
		if len(r.days) > maxDays {
			r.failf(e.line, "days names over %d days: want fewer", maxDays)
		}
		if r.full() || len(r.days) > maxDays {
			break
		}
	}
	if len(r.faults) > faults {
		r.days = nil
	} else if len(r.days) == 0 {
		r.failf(e.line, "days is empty: want traffic files, a folder, a pattern such as days/*.csv, or dates")
	}
}

// daysOf reads an item of days: a date, a file, the files of one day in
// brackets, or a folder or pattern with a day in each file.
func (r *reader) daysOf(item entry) []sampledDay {
	var paths []string
	for _, part := range items(item) {
		text, ok := r.text(part)
		if !ok {
			return nil
		}
		if !filepath.IsAbs(text) {
			text = filepath.Join(r.base, text)
		}
		paths = append(paths, text)
	}
	if item.value.Kind == yaml.ScalarNode {
		info, err := os.Stat(paths[0])
		_, notDate := time.Parse(time.DateOnly, item.value.Value)
		switch {
		case err != nil && notDate == nil:
			return []sampledDay{{name: item.value.Value, date: item.value.Value}}
		case err == nil && info.IsDir():
			return r.daysMatching(item, filepath.Join(literal(paths[0]), "*"))
		case err != nil && filepath.IsAbs(item.value.Value) && strings.ContainsAny(item.value.Value, "*?["):
			return r.daysMatching(item, item.value.Value)
		case err != nil && strings.ContainsAny(item.value.Value, "*?["):
			return r.daysMatching(item, filepath.Join(literal(r.base), item.value.Value))
		}
	}
	for _, path := range paths {
		if err := checkFile(item.key, path); err != nil {
			r.failf(item.line, "%v", err)
			return nil
		}
	}
	if len(paths) == 0 {
		r.failf(item.line, "days: a day has no file")
		return nil
	}
	return []sampledDay{r.dayOfFiles(paths...)}
}

// literal is the pattern that matches a path alone.
func literal(path string) string {
	return strings.NewReplacer("*", "[*]", "?", "[?]", "[", "[[]").Replace(path)
}

// daysMatching leaves out folders and hidden files. An archive's parts are one day.
func (r *reader) daysMatching(item entry, pattern string) (days []sampledDay) {
	paths, err := filepath.Glob(pattern)
	archives := map[string]bool{}
	for _, path := range paths {
		archive, _, isPart := input.PartOf(path)
		if strings.HasPrefix(filepath.Base(path), ".") || checkFile(item.key, path) != nil || isPart && archives[archive] {
			continue
		}
		if isPart {
			archives[archive] = true
		}
		if days = append(days, r.dayOfFiles(path)); len(days) > maxDays {
			break
		}
	}
	if err != nil {
		r.failf(item.line, "days: %s: %v", item.value.Value, err)
	} else if len(days) == 0 {
		r.failf(item.line, "days: %s gives no file (paths start from the study file's folder)", item.value.Value)
	}
	return days
}

func (r *reader) dayOfFiles(paths ...string) sampledDay {
	var d sampledDay
	var names []string
	for _, path := range paths {
		d.files = append(d.files, traffic.Source{Name: filepath.Base(path), Path: path})
		if within, err := filepath.Rel(r.base, path); err == nil && filepath.IsLocal(within) {
			path = within
		}
		names = append(names, filepath.ToSlash(path))
	}
	d.name = strings.Join(names, ", ")
	return d
}

// checkDays refuses the settings that the days would override.
func (r *reader) checkDays(settings []setting) {
	for _, d := range r.days {
		if set := find(settings, d.key()); set != nil {
			r.failf(set.line, "%s would be overridden by the days on line %d: give one or the other", d.key(), r.days[0].line)
			return
		}
		if d.date != "" && find(settings, trafficKey) == nil {
			r.failf(d.line, "days lists a date, which picks from a traffic file: give the baseline the key traffic")
			return
		}
	}
}
