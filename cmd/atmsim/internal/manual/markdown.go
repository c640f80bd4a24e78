package manual

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"atmsim/sim/study"
)

// Reference is the page of every command, flag, study key and metric. The flags
// of run that have a topic stand once, and other commands refer to them.
func Reference(run *cobra.Command) string {
	var page strings.Builder
	page.WriteString(`# Reference

<!-- Written from the code by "make reference". Do not edit. -->

This page lists every command and flag, the [options of a run](#options-of-a-run), and the [keys](#keys-of-a-study) and [metrics](#metrics-of-a-study) of a study. ` + "`atmsim COMMAND --help` and `man atmsim-COMMAND`" + ` say the same. If you are new to atmsim, start with the [tutorial](tutorial.md).

Flags may follow file names. Results go to standard output, and progress and logs to standard error. The exit status is 0 when done, 1 on a failure, 2 for wrong usage, and 3 when done but over a limit that you set.

## Commands

| Command | What it does |
|---|---|
`)
	var listed []*cobra.Command
	for _, cmd := range commands(run.Root())[1:] {
		if !cmd.HasAvailableSubCommands() {
			listed = append(listed, cmd)
			fmt.Fprintf(&page, "| [`%s`](#%s) | %s |\n", cmd.CommandPath(), pageName(cmd), markdown(cmd.Short))
		}
	}
	for _, cmd := range listed {
		writeCommand(&page, cmd, run)
	}

	page.WriteString("\n## Options of a run\n\nThese are flags of `run` and `batch`. Without their dashes they are also the settings of a study, except `--seed`, whose place the study's `seeds` takes.\n")
	for _, s := range sections(run, nil) {
		if hasTopic(s.flags[0]) {
			fmt.Fprintf(&page, "\n### %s\n", s.title)
			writeFlags(&page, s.flags)
		}
	}

	page.WriteString("\n## Keys of a study\n\nUnder `baseline`, `variants` and `sweep` stand `traffic` and the [options of a run](#options-of-a-run). [Studies](studies.md) shows how the keys work together.\n\n| Key | Default | Meaning |\n|---|---|---|\n")
	for _, key := range study.Keys() {
		fmt.Fprintf(&page, "| `%s` | %s | %s |\n", key.Key, markdown(key.Default), markdown(key.Description))
	}
	page.WriteString("\n## Metrics of a study\n\n| Metric | Unit | Meaning |\n|---|---|---|\n")
	for _, metric := range study.Metrics() {
		fmt.Fprintf(&page, "| `%s` | %s | %s |\n", metric.Key, markdown(metric.Unit), markdown(metric.Description))
	}
	return page.String()
}

func writeCommand(page *strings.Builder, cmd, run *cobra.Command) {
	var own []*pflag.Flag
	var shared []string
	for _, s := range sections(cmd, nil) {
		for _, f := range s.flags {
			if option := run.Flags().Lookup(f.Name); option != nil && hasTopic(option) && usages(0, option) == usages(0, f) {
				shared = append(shared, "`--"+f.Name+"`")
			} else if f.Name != "help" {
				own = append(own, f)
			}
		}
	}
	fmt.Fprintf(page, "\n### %s\n\n```text\n%s\n```\n", cmd.CommandPath(), cmd.UseLine())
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
	switch {
	case len(sections(cmd, nil)) > 1:
		page.WriteString("\nIt also takes all the [options of a run](#options-of-a-run).\n")
	case len(shared) > 0:
		fmt.Fprintf(page, "\nOf the [options of a run](#options-of-a-run), it takes %s.\n", strings.Join(shared, ", "))
	}
}

func writeFlags(page *strings.Builder, flags []*pflag.Flag) {
	if len(flags) > 0 {
		page.WriteString("\n| Flag | Meaning |\n|---|---|\n")
	}
	for _, f := range flags {
		syntax, meaning := describe(f)
		fmt.Fprintf(page, "| `%s` | %s |\n", strings.ReplaceAll(syntax, "|", `\|`), markdown(meaning))
	}
}

func outdent(text string) string {
	return strings.ReplaceAll("\n"+text, "\n  ", "\n")[1:]
}

// markdown puts plain text on one line, and keeps its signs from being read as markup.
var markdown = strings.NewReplacer("\n", " ", `\`, `\\`, "|", `\|`, "*", `\*`, "<", `\<`).Replace
