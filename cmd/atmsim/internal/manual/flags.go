// Package manual describes the program's commands from their definitions: as
// help, as manual pages, and as the reference in Markdown.
package manual

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// The annotations that place a flag in its command's help.
const (
	topicKey = "manual-topic"
	leadKey  = "manual-lead"
)

// File lists a flag of cmd under "TOPIC flags".
func File(cmd *cobra.Command, flag, topic string) {
	cobra.CheckErr(cmd.Flags().SetAnnotation(flag, topicKey, []string{topic}))
	cmd.SetUsageFunc(writeUsage)
}

// Lead lists a flag of a command with topics before those that do not lead.
func Lead(cmd *cobra.Command, flag string) {
	if cmd.Annotations == nil {
		cmd.Annotations = map[string]string{}
	}
	cmd.Annotations[leadKey] += " " + flag
}

// section is a heading and the flags under it.
type section struct {
	title string
	flags []*pflag.Flag
}

// sections lists each flag of cmd once: those that lead, those with no topic,
// and then each topic.
func sections(cmd *cobra.Command, lead []string) []section {
	var all []section
	add := func(title string, f *pflag.Flag) {
		i := slices.IndexFunc(all, func(s section) bool { return s.title == title })
		if i < 0 {
			i, all = len(all), append(all, section{title: title})
		}
		all[i].flags = append(all[i].flags, f)
	}
	cmd.InitDefaultHelpFlag()
	plain := "Flags"
	for _, name := range lead {
		add("Main flags", cmd.Flags().Lookup(name))
		plain = "General flags"
	}
	for _, withTopic := range []bool{false, true} {
		cmd.Flags().VisitAll(func(f *pflag.Flag) {
			switch {
			case f.Hidden || slices.Contains(lead, f.Name) || hasTopic(f) != withTopic:
			case withTopic:
				add(f.Annotations[topicKey][0]+" flags", f)
			default:
				add(plain, f)
			}
		})
	}
	return all
}

func hasTopic(f *pflag.Flag) bool { return f.Annotations[topicKey] != nil }

func leadOf(cmd *cobra.Command) []string { return strings.Fields(cmd.Annotations[leadKey]) }

// width is that of the help, in characters.
const width = 100

// writeUsage lists every flag for "atmsim help COMMAND". For --help, it keeps to one screen.
func writeUsage(cmd *cobra.Command) error {
	var text strings.Builder
	fmt.Fprintf(&text, "Usage:\n  %s\n\nExamples:\n%s\n", cmd.UseLine(), cmd.Example)
	all := sections(cmd, leadOf(cmd))
	if !cmd.Flags().Changed("help") {
		for _, s := range all {
			fmt.Fprintf(&text, "\n%s:\n%s", s.title, usages(width, s.flags...))
		}
	} else {
		fmt.Fprintf(&text, "\n%s:\n%s\nFor all the flags, run \"%s help %s\".\n", all[0].title, usages(width, all[0].flags...), cmd.Root().Name(), cmd.Name())
	}
	_, err := fmt.Fprint(cmd.OutOrStderr(), text.String())
	return err
}

// usages wraps its lines at a width, unless that is zero.
func usages(width int, flags ...*pflag.Flag) string {
	set := pflag.NewFlagSet("", pflag.ContinueOnError)
	set.SortFlags = false
	for _, f := range flags {
		set.AddFlag(f)
	}
	return set.FlagUsagesWrapped(width)
}

// describe splits a flag's entry in the help: "--floor FL", and what it does, with its default.
func describe(f *pflag.Flag) (syntax, meaning string) {
	syntax, meaning, _ = strings.Cut(strings.TrimSpace(usages(0, f)), "  ")
	return syntax, strings.Join(strings.Fields(meaning), " ")
}

// commands lists cmd and those under it that the help offers.
func commands(cmd *cobra.Command) []*cobra.Command {
	all := []*cobra.Command{cmd}
	for _, sub := range cmd.Commands() {
		if sub.IsAvailableCommand() {
			all = append(all, commands(sub)...)
		}
	}
	return all
}

// paragraphs splits a command's description. An indented paragraph is to be
// shown as it is typed.
func paragraphs(cmd *cobra.Command) []string {
	if cmd.Long == "" {
		return []string{cmd.Short + "."}
	}
	return strings.Split(strings.TrimSpace(cmd.Long), "\n\n")
}

func verbatim(paragraph string) bool {
	return strings.HasPrefix(paragraph, " ") || strings.HasPrefix(paragraph, "\t")
}
