//go:build unix

// Command bench measures whole atmsim processes on the real days, and prints the
// tables of docs/performance.md. Run it with "make bench".
package main

import (
	"context"
	"flag"
	"fmt"
	"io"
	"log"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"atmsim/internal/safefile"
	"atmsim/traffic"
	"atmsim/traffic/input"
	"atmsim/traffic/output"
)

func main() {
	log.SetFlags(0)
	var b bench
	flag.StringVar(&b.atmsim, "atmsim", "bin/atmsim", "the program to measure")
	flag.StringVar(&b.referee, "referee", "bin/referee", "the independent referee")
	flag.StringVar(&b.data, "data", "../shared/data", "the folder of real data")
	flag.IntVar(&b.rounds, "rounds", 9, "rounds of each race; the table of scale takes a third as many")
	flag.StringVar(&b.only, "only", "", "print only the tables named, such as speed,scale")
	floor := flag.String("floor", "", "only read the filed day and write it twice into this folder")
	flag.Parse()
	run := b.all
	if *floor != "" {
		run = func() error { return b.readAndWrite(*floor) }
	}
	if err := run(); err != nil {
		log.Fatal("bench: ", err)
	}
}

type bench struct {
	atmsim, referee, data, scratch, only string
	rounds                               int
}

func (b *bench) peak() string   { return filepath.Join(b.data, "france-peak.csv.gz") }
func (b *bench) filed() string  { return filepath.Join(b.data, "france-filed.csv.gz") }
func (b *bench) europe() string { return filepath.Join(b.data, "europe-2018-01-01.so6.7z") }
func (b *bench) region() string { return filepath.Join(b.data, "france-uir.geojson") }

func (b *bench) all() (err error) {
	if b.scratch, err = os.MkdirTemp("", "atmsim-bench"); err != nil {
		return err
	}
	defer os.RemoveAll(b.scratch)
	for _, table := range []struct {
		name  string
		print func() error
	}{{"speed", b.speed}, {"density", b.density}, {"reading", b.reading}, {"scale", b.scale}, {"quality", b.quality}, {"margins", b.margins}, {"errors", b.errors},
		{"realistic", b.realistic}, {"saturation", b.saturation}} {
		if b.only != "" && !slices.Contains(strings.Split(b.only, ","), table.name) {
			continue
		}
		if err := table.print(); err != nil {
			return err
		}
		fmt.Println()
	}
	return nil
}

func (b *bench) readFiled() ([]traffic.Flight, error) {
	day, err := input.Read(context.Background(), []traffic.Source{{Name: b.filed(), Path: b.filed()}}, input.Options{})
	if err != nil {
		return nil, err
	}
	return day.Flights, nil
}

// readAndWrite is a run with no simulation.
func (b *bench) readAndWrite(dir string) error {
	flights, err := b.readFiled()
	if err != nil {
		return err
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	var files errgroup.Group
	for _, name := range []string{"planned.csv", "flown.csv"} {
		files.Go(func() error {
			return safefile.Create(filepath.Join(dir, name), false, func(w io.Writer) error { return output.CSV(w, flights) })
		})
	}
	return files.Wait()
}
