package answer

import (
	"cmp"
	"net/url"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"atmsim/internal/words"
	"atmsim/sim/batch/index"
	"atmsim/sim/figure"
	"atmsim/sim/runfolder"
)

// mostDays is how many days a finding tells of. The page's table has them all.
const mostDays = 3

// batch is what the sentences of a batch are made from.
type batch struct {
	index.Review
	index.Index
}

// OfBatch answers the morning's questions about the batch in dir: did it run,
// what failed or is missing, was anything unusual, and what did it find.
func OfBatch(dir string, x index.Index) Answer {
	b := batch{x.Review(), x}
	a := Answer{Findings: []Finding{b.night(), b.problems()}}
	if b.Latest == nil {
		return a
	}
	a.Findings = slices.Concat(a.Findings, said(b.repeated(), b.otherSettings(), b.unusual()), b.found(), said(b.weekBefore()))
	// The index holds no settings. A day whose folder is gone has none to tell.
	reference, _ := x.Day(x.Reference)
	folder := filepath.Join(dir, reference.Name)
	if summary, err := runfolder.ReadSummary(folder); err == nil {
		if r, err := readRun(folder, summary); err == nil {
			a.Findings = append(a.Findings, r.routeChanges(reference)...)
			r.assumeSettings(&a)
			r.assumeSectors(&a)
		}
	}
	return a
}

func (b batch) repeated() Finding {
	n := len(b.Repeated)
	f := Finding{Key: "repeated", Topic: "Same date", Figure: words.Plural(n, "date"), Caption: "counted more than once", Tone: Bad}
	if n > 0 {
		days := b.Repeated[n-1]
		f.Add(Say("{} in several files. "+words.Agree(n, "It", "The latest")+" is {}, in {}. Each file counts as a day, so if they are releases of the same traffic, keep one, and delete the folders of the others.",
			Strong(words.Plural(n, "date")+words.Agree(n, " is", " are")).To("#days"), Plain(days[0].Date), Plain(words.Some(latestNames(days), mostDays))))
	}
	return f
}

func (b batch) otherSettings() Finding {
	days := index.ByDate(b.OtherSettings)
	f := Finding{Key: "other_settings", Topic: "Settings", Figure: words.Plural(len(days), "day"), Caption: "with other settings"}
	if reference, _ := b.Day(b.Reference); len(days) > 0 {
		last := days[len(days)-1]
		f.Add(Say("{} ran with other settings than {}, and {} left out of the hot spots. For {}: {}.", counted(len(days), "day").To("#days"), named(reference),
			agree(len(days), "is", "are"), named(last), Plain(strings.Join(last.OtherSettings, "; "))))
	}
	return f
}

func (b batch) weekBefore() Finding {
	f := Finding{Key: "week_before", Topic: "Week before"}
	if b.WeekBefore == nil {
		return f
	}
	day, _ := b.Day(b.WeekBefore.Day)
	before, _ := b.Day(b.WeekBefore.Against)
	date, _ := time.Parse(time.DateOnly, before.Date) // the index wrote it
	change := func(key string) string { return words.Plus(words.Amount(day.Values[key] - before.Values[key])) }
	f.Figure, f.Caption = change("planned_pairs"), "conflicts planned, against "+date.Weekday().String()+" "+words.Date(date)
	f.Add(Say("{} against {}, also a {}: flights {}, conflicts planned {}. Some of any change is chance.",
		named(day), named(before), Plain(date.Weekday().String()), Strong(change("flights")), Strong(f.Figure)))
	f.Sentences = append(f.Sentences, Changed(b.WeekBefore.Changes, DayLink(before), DayLink(day))...)
	return f
}

func latestNames(days []index.Day) (names []string) {
	for _, day := range slices.Backward(days) {
		names = append(names, day.Name)
	}
	return names
}

// DayLink is the address of a day's page from that of its batch, if it has one.
func DayLink(day index.Day) string {
	if day.Figures == nil || day.Report == "" {
		return ""
	}
	parts := strings.Split(day.Report, "/")
	for i, part := range parts {
		parts[i] = url.PathEscape(part)
	}
	// The leading dot keeps a name with a colon from reading as a scheme.
	return "./" + strings.Join(parts, "/")
}

func named(day index.Day) Phrase { return Plain(day.Name).To(DayLink(day)) }

func instant(t time.Time) string { return words.Date(t) + " at " + t.UTC().Format("15:04 UTC") }

func (b batch) night() Finding {
	f := Finding{Key: "night", Topic: "Last batch"}
	if n := b.Last; n != nil {
		f.Figure, f.Caption, f.Tone = "Ran", "on "+words.Date(n.Started), Good
		s := Say("The last batch started on {}, and ", Strong(instant(n.Started)))
		switch {
		case n.Interrupted:
			f.Figure, f.Tone, s = "Stopped", Bad, s.And("{}.", Strong("was interrupted"))
		case n.Ended.IsZero():
			f.Figure, f.Tone, s = "Not ended", Bad, s.And("{}: it is still running, or was killed.", Strong("has not ended"))
		default:
			s = s.And("ran to its end.")
		}
		s = s.And(" It simulated {}", counted(len(n.Ran), "day"))
		if n.Skipped > 0 {
			s = s.And("; {} needed no new run", Plain(words.Count(n.Skipped)))
		}
		f.Add(s.And("."))
	}
	done := len(b.Days) - len(b.Failed) - len(b.Waiting) - len(b.Unfinished)
	s := Say("The folder has {}.", Plain(words.Count(done)+" of "+words.Plural(len(b.Days), "day")+" done").To("#days"))
	if b.Latest != nil {
		s = s.And(" The latest traffic is of {}", Plain(b.Latest.Date))
		if b.Behind > 0 && b.Last != nil && b.Behind <= nightly {
			f.Tone, s = Bad, s.And(": {} after it {} no figures", counted(b.Behind, "day"), agree(b.Behind, "has", "have"))
		}
		s = s.And(".")
	}
	f.Add(s)
	return f
}

// A batch whose latest traffic is more days behind than this replays the past,
// and is not a nightly one that lacks its files.
const nightly = 31

func (b batch) problems() Finding {
	f := Finding{Key: "problems", Topic: "Problems"}
	total := 0
	for _, kind := range []struct {
		days         []index.Day
		one, several string
	}{
		{b.Failed, "failed", "failed"},
		{b.Unfinished, "is unfinished", "are unfinished"},
		{b.Waiting, "waits for its file", "wait for their files"},
	} {
		if n := len(kind.days); n > 0 {
			total += n
			f.Add(Say("{}: ", Strong(words.Plural(n, "day")+" "+words.Agree(n, kind.one, kind.several)).To("#not-done")).reasons(kind.days))
		}
	}
	if n := len(b.Stale); n > 0 {
		f.Add(Say("{} {} figures from an earlier run, marked as stale.", counted(n, "day").To("#not-done"), agree(n, "keeps", "keep")))
	}
	missing, dates := 0, []string{}
	for _, gap := range slices.Backward(b.Missing) {
		missing, dates = missing+gap.Days, append(dates, strings.Join(slices.Compact([]string{gap.From, gap.To}), " to "))
	}
	if missing > 0 {
		total += missing
		f.Add(Say("{}, with no file: {}.", Strong(words.Plural(missing, "date")+words.Agree(missing, " is", " are")+" missing"), Plain(words.Some(dates, mostDays))))
	}
	if b.Last != nil && len(b.Last.Absent) > 0 {
		total += len(b.Last.Absent)
		f.Add(Say("The batch {} {}.", Strong("could not find"), Plain(words.Some(b.Last.Absent, mostDays))))
	}
	f.Figure, f.Caption, f.Tone = words.Count(total), "failed or missing", GoodIfZero(total)
	if total == 0 {
		f.Figure = "None"
		f.Add(Say("{}, and no date is missing.", Strong("No day failed")))
	}
	return f
}

// reasons ends a sentence with the latest days' names, and the first line of
// why the latest is not done.
func (s Sentence) reasons(days []index.Day) Sentence {
	s = s.And("{}.", Plain(words.Some(latestNames(days), mostDays)))
	if reason, _, _ := strings.Cut(days[len(days)-1].Reason, "\n"); reason != "" {
		const longest = 200 // characters, or two lines of the page
		if runes := []rune(reason); len(runes) > longest {
			reason = string(runes[:longest]) + "…"
		}
		s = s.And(" "+words.Agree(len(days), "The reason", "The latest reason")+": {}", Plain(reason))
		if !strings.HasSuffix(reason, ".") && !strings.HasSuffix(reason, "…") {
			s = s.And(".")
		}
	}
	return s
}

func (b batch) unusual() Finding {
	f := Finding{Key: "unusual", Topic: "Unusual"}
	if known := index.ByDate(b.Days); len(b.Unusual) == 0 && len(known) < index.FewestDays {
		f.Add(Say("It takes {} to tell what is usual, and the folder has figures for {}.", Plain(words.Plural(index.FewestDays, "day")), Plain(words.Count(len(known)))))
		return f
	}
	recent := slices.DeleteFunc(slices.Clone(b.Unusual), func(d index.Day) bool {
		return d.Name != b.Latest.Name && !slices.ContainsFunc(b.Ran, func(ran index.Day) bool { return ran.Name == d.Name })
	})
	slices.SortStableFunc(recent, func(a, b index.Day) int { return cmp.Compare(b.Date, a.Date) })
	f.Figure, f.Caption, f.Tone = words.Plural(len(recent), "day"), "far from the days around", GoodIfZero(len(recent))
	if len(recent) == 0 {
		f.Figure, f.Caption = "No", "like the days around"
		f.Add(Say("{}: the latest figures are close to those of the days around.", Strong("Nothing is unusual")))
	}
	told := recent[:min(mostDays, len(recent))]
	for _, day := range told {
		f.Add(Say("{} {}: {}.", named(day), Strong("is unusual"), Plain(Oddities(day.Unusual))))
	}
	if n := len(b.Unusual) - len(told); n > 0 {
		f.Add(Say("{} {} unusual.", Plain(words.Plural(n, "other day")).To("#days"), agree(n, "is", "are")))
	}
	return f
}

// Oddities tells in words which of a day's figures are far from the usual.
func Oddities(deviations []index.Deviation) string {
	told := make([]string, len(deviations))
	for i, d := range deviations {
		f, _ := figure.Find(d.Figure)
		told[i] = words.Lower(f.Title()) + " " + words.Amount(d.Value) + ", usually " + words.Amount(d.Usual)
	}
	return strings.Join(told, "; ")
}
