package job

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"atmsim/traffic"
	"atmsim/traffic/unit"
)

var (
	// datePlace matches {date}, and spellings such as {yyyymmdd} or {dd.mm.yy}.
	datePlace = regexp.MustCompile(`(?i)\{(date|(yyyy|yy|mm|dd)([-_./]?(yyyy|yy|mm|dd))*)\}`)
	// dateLayout turns such a place into a layout of package time.
	dateLayout = strings.NewReplacer("{", "", "}", "", "date", time.DateOnly, "yyyy", "2006", "yy", "06", "mm", "01", "dd", "02")
	// dateInName matches 2026-07-17, 2026_07_17, 20260717 and adsb.lol's v2026.07.17 as whole words.
	dateInName = regexp.MustCompile(`\bv?((?:19|20)\d\d)[-.]?(\d\d)[-.]?(\d\d)\b`)
)

// airFile is the air of the GRIB file at path. A path with a place for the
// date, such as wind/{date}.grib2, names a file for each day.
func airFile(path string) Air {
	if datePlace.MatchString(path) {
		return Air{Daily: true, Pattern: path}
	}
	return Air{File: traffic.Source{Name: filepath.Base(path), Path: path}}
}

func fillDate(pattern string, date time.Time) string {
	return datePlace.ReplaceAllStringFunc(pattern, func(place string) string {
		// Each part is formatted alone, as package time reads "_2" as a day.
		parts := strings.Split(dateLayout.Replace(strings.ToLower(place)), "_")
		for i, layout := range parts {
			parts[i] = date.Format(layout)
		}
		return strings.Join(parts, "_")
	})
}

// Matches reports whether path is the wind file of some day.
func (w *Wind) Matches(path string) bool {
	// Filling in two dates that differ in every digit shows which characters of the path are the date's.
	a, b := time.Date(1999, 12, 31, 0, 0, 0, 0, time.UTC), time.Date(2000, 1, 2, 0, 0, 0, 0, time.UTC)
	path = realPath(path)
	return slices.ContainsFunc([]Air{w.Planned, w.Refly}, func(air Air) bool {
		if air.Pattern == "" {
			return false
		}
		one, other := realPath(fillDate(air.Pattern, a)), realPath(fillDate(air.Pattern, b))
		same := len(path) == len(one) && len(one) == len(other)
		for i := 0; same && i < len(path); i++ {
			same = path[i] == one[i] || one[i] != other[i] && '0' <= path[i] && path[i] <= '9'
		}
		return same
	})
}

// realPath spells a file's folder in one way, if it exists.
func realPath(path string) string {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	if dir, err := filepath.EvalSymlinks(filepath.Dir(path)); err == nil {
		return filepath.Join(dir, filepath.Base(path))
	}
	return path
}

// WithDayWind returns the job with its day's date put into each wind pattern.
// Call it once the traffic is set, and before the job is digested. It reads the
// traffic if neither the options nor the file's name tell the date. The error
// for a wind file that is not there wraps fs.ErrNotExist.
func (s *Spec) WithDayWind(ctx context.Context) (Spec, error) {
	dated := *s
	err := dated.dateWind(func() ([]traffic.Flight, error) {
		// As a run reads them, so that a worldwide day is cut to its region.
		r := &run{spec: *s}
		r.summary.Synthetic = len(s.Traffic) == 0
		if err := r.loadRegion(ctx); err != nil {
			return nil, err
		}
		day, err := r.readDay(ctx)
		if err != nil {
			return nil, err
		}
		return day.Flights, nil
	})
	return dated, err
}

// WithNamedWind is WithDayWind for a job whose options or file names tell the
// date. It reads no file, and returns any other job as it is.
func (s *Spec) WithNamedWind() Spec {
	dated := *s
	if dated.dateWindBy(nil) != nil {
		return *s
	}
	return dated
}

// dateWindBy is WithDayWind, in place, for a job whose flights are read already.
func (s *Spec) dateWindBy(flights []traffic.Flight) error {
	return s.dateWind(func() ([]traffic.Flight, error) { return flights, nil })
}

func (s *Spec) dateWind(flights func() ([]traffic.Flight, error)) error {
	if !s.Wind.Planned.Daily && !s.Wind.Refly.Daily {
		return nil
	}
	date, origin, err := s.date(flights)
	if err != nil {
		return err
	}
	for _, air := range []*Air{&s.Wind.Planned, &s.Wind.Refly} {
		if !air.Daily {
			continue
		}
		if air.Pattern == "" {
			return errors.New("the job wants each day's own wind file, but was handed on without one")
		}
		path := fillDate(air.Pattern, date)
		if _, err := os.Stat(path); err != nil {
			return fmt.Errorf("no wind file for %s, the date %s: %w", date.Format(time.DateOnly), origin, err)
		}
		*air = Air{File: traffic.Source{Name: filepath.Base(path), Path: path}}
	}
	return nil
}

// date returns the UTC date of the job's day, and words on where it was found.
func (s *Spec) date(read func() ([]traffic.Flight, error)) (date time.Time, origin string, err error) {
	if date, err := time.Parse(time.DateOnly, s.Reading.Date); err == nil {
		return date, "that was asked for", nil
	}
	var named []time.Time
	for _, source := range s.Traffic {
		name := strings.ReplaceAll(filepath.Base(source.Name), "_", "-")
		for _, parts := range dateInName.FindAllStringSubmatch(name, -1) {
			if date, err := time.Parse("20060102", strings.Join(parts[1:], "")); err == nil {
				named = append(named, date)
			}
		}
	}
	if named = slices.Compact(named); len(named) == 1 {
		return named[0], "in the traffic file's name", nil
	}
	flights, err := read()
	if err != nil {
		return date, "", err
	}
	if len(flights) == 0 {
		return date, "", errors.New("no flight tells the date of the wind file")
	}
	middles := make([]unit.Time, len(flights))
	for i, f := range flights {
		middles[i] = f.Period().Start.Add(f.Period().Duration() / 2)
	}
	slices.Sort(middles)
	return middles[len(middles)/2].UTC(), "of the day's middle flight", nil
}
