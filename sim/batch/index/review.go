package index

import (
	"regexp"
	"slices"
	"time"
)

// Review holds the facts that someone needs who comes to a batch in the
// morning. Its lists are in the order of the days' names.
type Review struct {
	// Ran are the days that the last batch simulated.
	Ran []Day
	// Failed, Waiting and Unfinished are all the days that are not Done. Stale
	// are those of them that keep earlier figures.
	Failed, Waiting, Unfinished, Stale []Day
	Unusual                            []Day
	// OtherSettings are the days that ran with other settings than the Reference day.
	OtherSettings []Day
	// Repeated has the days of each date that several share, by date.
	Repeated [][]Day
	// Missing are the dates that have no day, in a batch that has one for most.
	Missing []Gap
	// Latest is the day of the latest date that has figures, if there is one.
	Latest *Day
	// Behind counts the dates after Latest's, up to the eve of the last batch.
	Behind int
}

// Gap is a stretch of dates, with both ends.
type Gap struct {
	From, To string
	Days     int
}

const oneDay = 24 * time.Hour

// Review sorts the index's days by what they need.
func (x Index) Review() Review {
	r := Review{Missing: gaps(x.Days), Repeated: repeated(x.Days)}
	byStatus := map[Status]*[]Day{Failed: &r.Failed, Waiting: &r.Waiting, Unfinished: &r.Unfinished}
	for _, day := range x.Days {
		if list := byStatus[day.Status]; list != nil {
			*list = append(*list, day)
		}
		if day.Stale {
			r.Stale = append(r.Stale, day)
		}
		if day.Figures != nil && len(day.Unusual) > 0 {
			r.Unusual = append(r.Unusual, day)
		}
		if day.Figures != nil && len(day.OtherSettings) > 0 {
			r.OtherSettings = append(r.OtherSettings, day)
		}
		if day.Status == Done && day.Figures != nil && x.Last != nil && slices.Contains(x.Last.Ran, day.Name) {
			r.Ran = append(r.Ran, day)
		}
	}
	if known := ByDate(x.Days); len(known) > 0 {
		r.Latest = &known[len(known)-1]
		asOf := x.Built
		if x.Last != nil {
			asOf = x.Last.Started
		}
		if date, ok := r.Latest.date(); ok {
			r.Behind = max(int(asOf.Sub(date)/oneDay)-1, 0)
		}
	}
	return r
}

func repeated(days []Day) (all [][]Day) {
	for days = ByDate(days); len(days) > 0; {
		n := 1
		for n < len(days) && days[n].Date == days[0].Date {
			n++
		}
		if n > 1 {
			all = append(all, days[:n])
		}
		days = days[n:]
	}
	return all
}

// Day finds a day by its name.
func (x Index) Day(name string) (Day, bool) {
	if i := slices.IndexFunc(x.Days, func(d Day) bool { return d.Name == name }); i >= 0 {
		return x.Days[i], true
	}
	return Day{}, false
}

var dateInName = regexp.MustCompile(`(?:^|\D)((?:19|20)\d\d)[-._]?(\d\d)[-._]?(\d\d)(?:\D|$)`)

// date is that of the day's traffic, or else the one in its name.
func (d Day) date() (time.Time, bool) {
	var text string
	if d.Figures != nil {
		text = d.Date
	} else if parts := dateInName.FindStringSubmatch(d.Name); parts != nil {
		text = parts[1] + "-" + parts[2] + "-" + parts[3]
	}
	date, err := time.Parse(time.DateOnly, text)
	return date, err == nil
}

// gaps finds nothing in a batch of chosen days, such as each month's peak: only
// where half of the days are followed by the next date is one expected every day.
func gaps(days []Day) (missing []Gap) {
	var dates []time.Time
	for _, day := range days {
		if date, ok := day.date(); ok {
			dates = append(dates, date)
		}
	}
	slices.SortFunc(dates, time.Time.Compare)
	dates = slices.CompactFunc(dates, time.Time.Equal)
	for i := 1; i < len(dates); i++ {
		if between := int(dates[i].Sub(dates[i-1])/oneDay) - 1; between > 0 {
			missing = append(missing, Gap{dates[i-1].Add(oneDay).Format(time.DateOnly), dates[i].Add(-oneDay).Format(time.DateOnly), between})
		}
	}
	if 2*len(missing) > len(dates)-1 {
		return nil
	}
	return missing
}
