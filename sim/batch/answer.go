package batch

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"atmsim/internal/words"
	"atmsim/sim/answer"
	"atmsim/sim/batch/index"
	"atmsim/sim/figure"
)

// mostDays is how many days a finding tells of. The page's table has them all.
const mostDays = 3

// morning is what the sentences of a batch are made from.
type morning struct {
	index.Review
	index.Index
}

// Answer answers the morning's questions about the batch in dir: did it run,
// what failed or is missing, was anything unusual, and what did it find.
func Answer(dir string, x index.Index) answer.Answer {
	b := morning{x.Review(), x}
	a := answer.Answer{Findings: []answer.Finding{b.night(), b.problems()}}
	if b.Latest == nil {
		return a
	}
	a.Findings = slices.Concat(a.Findings, []answer.Finding{b.repeated(), b.otherSettings(), b.unusual()}, b.found(), []answer.Finding{b.weekBefore()})
	a.Findings = slices.DeleteFunc(a.Findings, func(f answer.Finding) bool { return len(f.Sentences) == 0 })
	// The index holds no settings. A day whose folder is gone has none to tell.
	reference, _ := x.Day(x.Reference)
	if told, err := answer.OfSettings(filepath.Join(dir, reference.Name)); err == nil {
		a.Findings, a.Assumptions = append(a.Findings, routeChanges(told.Findings, reference)...), told.Assumptions
	}
	return a
}

var say, plain, strong = answer.Say, answer.Plain, answer.Strong

func counted(n int, noun string) answer.Phrase { return strong(words.Plural(n, noun)) }

func agree(n int, one, several string) answer.Phrase { return plain(words.Agree(n, one, several)) }

func (b morning) repeated() answer.Finding {
	n := len(b.Repeated)
	f := answer.Finding{Key: "repeated", Topic: "Same date", Figure: words.Plural(n, "date"), Caption: "counted more than once", Tone: answer.Bad}
	if n > 0 {
		days := b.Repeated[n-1]
		f.Add(say("{} in several files. "+words.Agree(n, "It", "The latest")+" is {}, in {}. Each file counts as a day, so if they are releases of the same traffic, keep one, and delete the folders of the others.",
			strong(words.Plural(n, "date")+words.Agree(n, " is", " are")).To("#days"), plain(days[0].Date), plain(words.Some(latestNames(days), mostDays))))
	}
	return f
}

func (b morning) otherSettings() answer.Finding {
	days := index.ByDate(b.OtherSettings)
	f := answer.Finding{Key: "other_settings", Topic: "Settings", Figure: words.Plural(len(days), "day"), Caption: "with other settings"}
	if reference, _ := b.Day(b.Reference); len(days) > 0 {
		last := days[len(days)-1]
		f.Add(say("{} ran with other settings than {}, and {} left out of the hot spots. For {}: {}.", counted(len(days), "day").To("#days"), named(reference),
			agree(len(days), "is", "are"), named(last), plain(strings.Join(last.OtherSettings, "; "))))
	}
	return f
}

func (b morning) weekBefore() answer.Finding {
	f := answer.Finding{Key: "week_before", Topic: "Week before"}
	if b.WeekBefore == nil {
		return f
	}
	day, _ := b.Day(b.WeekBefore.Day)
	before, _ := b.Day(b.WeekBefore.Against)
	date, _ := time.Parse(time.DateOnly, before.Date) // the index wrote it
	change := func(key string) string { return words.Plus(words.Amount(day.Values[key] - before.Values[key])) }
	f.Figure, f.Caption = change("planned_pairs"), "conflicts planned, against "+date.Weekday().String()+" "+words.Date(date)
	f.Add(say("{} against {}, also a {}: flights {}, conflicts planned {}. Some of any change is chance.",
		named(day), named(before), plain(date.Weekday().String()), strong(change("flights")), strong(f.Figure)))
	f.Sentences = append(f.Sentences, answer.Changed(b.WeekBefore.Changes, DayLink(before), DayLink(day))...)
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
	return answer.FileLink(day.Report)
}

func named(day index.Day) answer.Phrase { return plain(day.Name).To(DayLink(day)) }

func instant(t time.Time) string { return words.Date(t) + " at " + t.UTC().Format("15:04 UTC") }

func (b morning) night() answer.Finding {
	f := answer.Finding{Key: "night", Topic: "Last batch"}
	if n := b.Last; n != nil {
		f.Figure, f.Caption, f.Tone = "Ran", "on "+words.Date(n.Started), answer.Good
		s := say("The last batch started on {}, and ", strong(instant(n.Started)))
		switch {
		case n.Interrupted:
			f.Figure, f.Tone, s = "Stopped", answer.Bad, s.And("{}.", strong("was interrupted"))
		case n.Ended.IsZero():
			f.Figure, f.Tone, s = "Not ended", answer.Bad, s.And("{}: it is still running, or was killed.", strong("has not ended"))
		default:
			s = s.And("ran to its end.")
		}
		s = s.And(" It simulated {}", counted(len(n.Ran), "day"))
		if n.Skipped > 0 {
			s = s.And("; {} needed no new run", plain(words.Count(n.Skipped)))
		}
		f.Add(s.And("."))
	}
	done := len(b.Days) - len(b.Failed) - len(b.Waiting) - len(b.Unfinished)
	s := say("The folder has {}.", plain(words.Count(done)+" of "+words.Plural(len(b.Days), "day")+" done").To("#days"))
	if b.Latest != nil {
		s = s.And(" The latest traffic is of {}", plain(b.Latest.Date))
		if b.Behind > 0 && b.Last != nil && b.Behind <= nightly {
			f.Tone, s = answer.Bad, s.And(": {} after it {} no figures", counted(b.Behind, "day"), agree(b.Behind, "has", "have"))
		}
		s = s.And(".")
	}
	f.Add(s)
	return f
}

// A batch whose latest traffic is more days behind than this replays the past,
// and is not a nightly one that lacks its files.
const nightly = 31

func (b morning) problems() answer.Finding {
	f := answer.Finding{Key: "problems", Topic: "Problems"}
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
			f.Add(reasons(say("{}: ", strong(words.Plural(n, "day")+" "+words.Agree(n, kind.one, kind.several)).To("#not-done")), kind.days))
		}
	}
	if n := len(b.Stale); n > 0 {
		f.Add(say("{} {} figures from an earlier run, marked as stale.", counted(n, "day").To("#not-done"), agree(n, "keeps", "keep")))
	}
	missing, dates := 0, []string{}
	for _, gap := range slices.Backward(b.Missing) {
		missing, dates = missing+gap.Days, append(dates, strings.Join(slices.Compact([]string{gap.From, gap.To}), " to "))
	}
	if missing > 0 {
		total += missing
		f.Add(say("{}, with no file: {}.", strong(words.Plural(missing, "date")+words.Agree(missing, " is", " are")+" missing"), plain(words.Some(dates, mostDays))))
	}
	if b.Last != nil && len(b.Last.Absent) > 0 {
		total += len(b.Last.Absent)
		f.Add(say("The batch {} {}.", strong("could not find"), plain(words.Some(b.Last.Absent, mostDays))))
	}
	f.Figure, f.Caption, f.Tone = words.Count(total), "failed or missing", answer.GoodIfZero(total)
	if total == 0 {
		f.Figure = "None"
		f.Add(say("{}, and no date is missing.", strong("No day failed")))
	}
	return f
}

// reasons ends a sentence with the latest days' names, and the first line of
// why the latest is not done.
func reasons(s answer.Sentence, days []index.Day) answer.Sentence {
	s = s.And("{}.", plain(words.Some(latestNames(days), mostDays)))
	if reason, _, _ := strings.Cut(days[len(days)-1].Reason, "\n"); reason != "" {
		const longest = 200 // characters, or two lines of the page
		if runes := []rune(reason); len(runes) > longest {
			reason = string(runes[:longest]) + "…"
		}
		s = s.And(" "+words.Agree(len(days), "The reason", "The latest reason")+": {}", plain(reason))
		if !strings.HasSuffix(reason, ".") && !strings.HasSuffix(reason, "…") {
			s = s.And(".")
		}
	}
	return s
}

func (b morning) unusual() answer.Finding {
	f := answer.Finding{Key: "unusual", Topic: "Unusual"}
	if known := index.ByDate(b.Days); len(b.Unusual) == 0 && len(known) < index.FewestDays {
		f.Add(say("It takes {} to tell what is usual, and the folder has figures for {}.", plain(words.Plural(index.FewestDays, "day")), plain(words.Count(len(known)))))
		return f
	}
	recent := slices.DeleteFunc(slices.Clone(b.Unusual), func(d index.Day) bool {
		return d.Name != b.Latest.Name && !slices.ContainsFunc(b.Ran, func(ran index.Day) bool { return ran.Name == d.Name })
	})
	slices.SortStableFunc(recent, func(a, b index.Day) int { return cmp.Compare(b.Date, a.Date) })
	f.Figure, f.Caption, f.Tone = words.Plural(len(recent), "day"), "far from the days around", answer.GoodIfZero(len(recent))
	if len(recent) == 0 {
		f.Figure, f.Caption = "No", "like the days around"
		f.Add(say("{}: the latest figures are close to those of the days around.", strong("Nothing is unusual")))
	}
	told := recent[:min(mostDays, len(recent))]
	for _, day := range told {
		f.Add(say("{} {}: {}.", named(day), strong("is unusual"), plain(Oddities(day.Unusual))))
	}
	if n := len(b.Unusual) - len(told); n > 0 {
		f.Add(say("{} {} unusual.", plain(words.Plural(n, "other day")).To("#days"), agree(n, "is", "are")))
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
