package options

import (
	"errors"
	"math"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"atmsim/traffic"
	"atmsim/traffic/unit"
)

// number is an option that holds a finite quantity. It accepts its unit as a
// suffix, as in 3NM or 2%.
func number[T ~float64](target *T, unitName string) pflag.Value { return quantity[T]{target, unitName} }

type quantity[T ~float64] struct {
	target *T
	unit   string
}

func (q quantity[T]) Type() string   { return q.unit }
func (q quantity[T]) String() string { return strconv.FormatFloat(float64(*q.target), 'g', -1, 64) }

func (q quantity[T]) Set(text string) error {
	suffix := map[string]string{"NM": "nm", "FEET": "ft", "PERCENT": "%", "KT": "kt"}[q.unit]
	value, err := finite(strings.TrimSuffix(strings.ToLower(text), suffix))
	if err == nil {
		*q.target = T(value)
	}
	return err
}

func finite(text string) (float64, error) {
	value, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	if err != nil || math.IsNaN(value) || math.IsInf(value, 0) {
		return 0, errors.New("want a number, such as 5 or 0.3")
	}
	return value, nil
}

// level is an altitude given as a flight level, with or without "FL".
type level struct{ target *unit.Feet }

func (l level) Type() string   { return "FL" }
func (l level) String() string { return strconv.FormatFloat(float64(*l.target/unit.FL), 'g', -1, 64) }

func (l level) Set(text string) error {
	value, err := finite(strings.TrimPrefix(strings.ToUpper(text), "FL"))
	if err != nil {
		return errors.New("want a flight level, such as 195")
	}
	*l.target = unit.Feet(value) * unit.FL
	return nil
}

// duration is a simulated duration in Go's notation, such as 20m or 90s.
type duration struct{ target *unit.Seconds }

func (d duration) Type() string { return "DURATION" }

func (d duration) String() string {
	if *d.target == 0 {
		return "0"
	}
	text := time.Duration(float64(*d.target) * float64(time.Second)).String()
	if strings.HasSuffix(text, "m0s") {
		return strings.TrimSuffix(text, "0s")
	}
	return text
}

func (d duration) Set(text string) error {
	value, err := time.ParseDuration(text)
	if err != nil {
		return errors.New("want a duration with its unit, such as 20m or 90s")
	}
	*d.target = unit.Seconds(value.Seconds())
	return nil
}

// file is an option that names one file. A relative path is taken from base.
type file struct {
	target *traffic.Source
	base   string
}

func (f file) Type() string   { return "FILE" }
func (f file) String() string { return f.target.Name }

func (f file) Set(path string) error {
	if path == "" || path == "-" {
		return errors.New("want a file")
	}
	if !filepath.IsAbs(path) {
		path = filepath.Join(f.base, path)
	}
	*f.target = traffic.Source{Name: filepath.Base(path), Path: path}
	return nil
}
