package manual

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"atmsim/sim/figure"
	"atmsim/sim/runfolder"
	"atmsim/sim/setting"
	"atmsim/sim/study"
)

// Reference is the page of every command, flag, study key, figure and column. The flags
// of run that have a topic stand once, and other commands refer to them.
func Reference(run *cobra.Command) string {
	var page strings.Builder
	page.WriteString(`# Reference

<!-- Written from the code by "make reference". Do not edit. -->

This page lists every command and flag, the [options](#options-of-a-run), [figures](#figures-of-a-run) and [files](#files-of-a-run) of a run, and the [keys of a study](#keys-of-a-study). ` + "`atmsim help COMMAND` and `man atmsim-COMMAND`" + ` give a command's part of it.

Flags may follow file names. Results go to standard output, and progress and logs to standard error. The exit status is 0 when done, 1 on a failure, 2 for wrong usage, and 3 when done but over a limit that you set.

## Commands
`)
	told := map[string]string{}
	for _, cmd := range commands(run.Root())[1:] {
		if !cmd.HasAvailableSubCommands() {
			writeCommand(&page, cmd, run, told)
		}
	}

	page.WriteString("\n## Options of a run\n\nThese are flags of `run`, `batch` and `step`. Without their dashes they are also the settings of a study, which has `seeds` in place of `seed`.\n")
	for _, s := range sections(run, nil) {
		if hasTopic(s.flags[0]) {
			fmt.Fprintf(&page, "\n### %s\n", s.title)
			writeFlags(&page, s.flags)
		}
	}

	page.WriteString("\n### Presets\n\n| Preset | Sets |\n|---|---|\n")
	for _, preset := range setting.Presets()[1:] {
		var values []string
		for _, v := range preset.Values {
			values = append(values, "`--"+v.Name+"="+v.Text+"`")
		}
		fmt.Fprintf(&page, "| `%s` | %s |\n", preset.Name, strings.Join(values, " "))
	}

	page.WriteString("\n## Keys of a study\n\nUnder `baseline`, `variants` and `sweep` stand `traffic` and the [options of a run](#options-of-a-run). [Studies](studies.md) shows how the keys work together.\n\n| Key | Default | Meaning |\n|---|---|---|\n")
	for _, key := range study.Keys() {
		fmt.Fprintf(&page, "| `%s` | %s | %s |\n", key.Key, markdown(key.Default), markdown(key.Description))
	}
	writeFigures(&page)
	page.WriteString("\n## Files of a run\n\nA run writes those that apply to it. Times are UTC.\n\n| File | Holds | Columns |\n|---|---|---|\n")
	for _, f := range runfolder.Layout() {
		fmt.Fprintf(&page, "| `%s` | %s | %s |\n", f.Name, markdown(f.Meaning), columns(f))
	}
	return page.String()
}

// writeFigures gives each figure one row, with all its keys.
func writeFigures(page *strings.Builder) {
	page.WriteString("\n## Figures of a run\n\nThese are the metrics of a study, the columns of a batch's index, and the rows of a comparison. Where a figure has several keys, each is in the unit that ends it.\n\n| Key | Meaning |\n|---|---|\n")
	keys, meanings := map[string][]string{}, []string{}
	for _, f := range figure.All() {
		if keys[f.Meaning] = append(keys[f.Meaning], f.Key); len(keys[f.Meaning]) == 1 {
			meanings = append(meanings, f.Meaning)
		}
	}
	for _, meaning := range meanings {
		fmt.Fprintf(page, "| %s | %s |\n", code(keys[meaning]), markdown(meaning))
	}
}

// columns lists a file's columns, or how they differ from those of an earlier file that has most of them.
func columns(f runfolder.File) string {
	without := func(a, b []string) []string {
		return slices.DeleteFunc(slices.Clone(a), func(name string) bool { return slices.Contains(b, name) })
	}
	for _, earlier := range runfolder.Layout() {
		more, less := without(f.Columns, earlier.Columns), without(earlier.Columns, f.Columns)
		if earlier.Name == f.Name {
			break
		} else if 3*(len(more)+len(less)) < len(f.Columns) {
			text := "Those of `" + earlier.Name + "`"
			if len(less) > 0 {
				text += ", less " + code(less)
			}
			if len(more) > 0 {
				text += ", plus " + code(more)
			}
			return text
		}
	}
	return code(f.Columns)
}

// code lists names that programs read.
func code(names []string) string {
	if len(names) == 0 {
		return ""
	}
	return "`" + strings.Join(names, "`, `") + "`"
}

// writeCommand lists each flag once: told holds, by a flag's help, the command under which it stands.
func writeCommand(page *strings.Builder, cmd, run *cobra.Command, told map[string]string) {
	var own []*pflag.Flag
	var shared []string
	repeated := map[string][]string{}
	for _, s := range sections(cmd, nil) {
		for _, f := range s.flags {
			if option := run.Flags().Lookup(f.Name); option != nil && hasTopic(option) && usages(0, option) == usages(0, f) {
				shared = append(shared, "--"+f.Name)
			} else if earlier := told[usages(0, f)]; earlier != "" {
				repeated[earlier] = append(repeated[earlier], "--"+f.Name)
			} else if f.Name != "help" {
				own, told[usages(0, f)] = append(own, f), cmd.CommandPath()
			}
		}
	}
	fmt.Fprintf(page, "\n### %s\n\n`%s`\n", cmd.CommandPath(), strings.TrimSuffix(cmd.UseLine(), " [flags]"))
	for _, paragraph := range paragraphs(cmd) {
		if verbatim(paragraph) {
			fmt.Fprintf(page, "\n```text\n%s\n```\n", outdent(paragraph))
		} else {
			fmt.Fprintf(page, "\n%s\n", markdown(paragraph))
		}
	}
	if cmd.Example != "" {
		fmt.Fprintf(page, "\n```sh\n%s\n```\n", outdent(cmd.Example))
	}
	writeFlags(page, own)
	for _, earlier := range slices.Sorted(maps.Keys(repeated)) {
		fmt.Fprintf(page, "\nIt takes %s as `%s` does.\n", code(repeated[earlier]), earlier)
	}
	switch {
	case len(sections(cmd, nil)) > 1:
		page.WriteString("\nIt also takes all the [options of a run](#options-of-a-run).\n")
	case len(shared) > 0:
		fmt.Fprintf(page, "\nOf the [options of a run](#options-of-a-run), it takes %s.\n", code(shared))
	}
}

func writeFlags(page *strings.Builder, flags []*pflag.Flag) {
	if len(flags) > 0 {
		page.WriteString("\n| Flag | Meaning |\n|---|---|\n")
	}
	for _, f := range flags {
		syntax, meaning := describe(f)
		if s, _ := setting.Find(f.Name); hasTopic(f) && s.Range() != "" {
			meaning += ". Limits: " + s.Range()
		}
		fmt.Fprintf(page, "| `%s` | %s |\n", strings.ReplaceAll(syntax, "|", `\|`), markdown(meaning))
	}
}

func outdent(text string) string {
	return strings.ReplaceAll("\n"+text, "\n  ", "\n")[1:]
}

// markdown puts plain text on one line, and keeps its signs from being read as markup.
var markdown = strings.NewReplacer("\n", " ", `\`, `\\`, "|", `\|`, "*", `\*`, "<", `\<`).Replace
