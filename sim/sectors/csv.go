package sectors

import (
	"bufio"
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"
	"strings"

	"atmsim/internal/cell"
	"atmsim/traffic/unit"
)

// header lists the columns of sectors.csv. Later releases only append to it.
var header = []string{
	"sector", "name", "hour", "entries", "peak_occupancy", "flight_time_s",
	"conflicts", "manoeuvres", "residuals", "workload_percent",
	"capacity_entries", "capacity_occupancy", "capacity_workload_percent",
	"capacity_used_percent", "over_capacity",
	"radio_percent", "longest_wait_s", "phone_percent", "position_entries", "conflicts_worked",
}

// released counts the columns that every sectors.csv has.
const released = 15

// WriteCSV writes sectors.csv.
func WriteCSV(w io.Writer, loads []Load) error {
	out := bufio.NewWriterSize(w, 1<<16) // it keeps the first error for Flush
	_, _ = out.WriteString(strings.Join(header, ",") + "\n")
	// A day has few sectors and hours, and many rows.
	var names bytes.Buffer
	quoting, hours := csv.NewWriter(&names), map[unit.Time]string{}
	for i, l := range loads {
		if i == 0 || l.Sector != loads[i-1].Sector || l.Name != loads[i-1].Name {
			names.Reset()
			if err := quoting.WriteAll([][]string{{cell.Escape(l.Sector), cell.Escape(l.Name)}}); err != nil {
				return err
			}
			names.Truncate(names.Len() - len("\n"))
		}
		hour, known := hours[l.Hour]
		if !known {
			hour = "," + l.Hour.String()
			hours[l.Hour] = hour
		}
		_, _ = out.Write(l.appendFigures(append(append(out.AvailableBuffer(), names.Bytes()...), hour...)))
	}
	return out.Flush()
}

// appendFigures appends the rest of a row, from the comma after its hour.
func (l *Load) appendFigures(row []byte) []byte {
	for _, value := range [...]float64{
		float64(l.Entries), float64(l.PeakOccupancy), float64(l.FlightTime),
		float64(l.Conflicts), float64(l.Manoeuvres), float64(l.Residuals), float64(l.Workload),
	} {
		row = appendDecimal(append(row, ','), value)
	}
	for i, capacity := range [...]float64{l.Capacity.Entries, l.Capacity.Occupancy, float64(l.Capacity.Workload)} {
		if row = append(row, ','); capacity != 0 || i == 0 && l.Capacity.Closed {
			row = appendDecimal(row, capacity)
		}
	}
	if use, declared := l.Use(); declared {
		row = strconv.AppendFloat(append(row, ','), float64(use), 'f', 1, 64)
		row = strconv.AppendBool(append(row, ','), use > 100)
	} else {
		row = append(row, ",,"...)
	}
	s := &l.Spoken
	for _, value := range [...]float64{float64(s.Radio), float64(s.LongestWait), float64(s.Phone), float64(s.Entries), float64(s.Conflicts)} {
		if row = append(row, ','); s.Counted {
			row = appendDecimal(row, value)
		}
	}
	return append(row, '\n')
}

func appendDecimal(dst []byte, value float64) []byte {
	if whole := int32(value); float64(whole) == value {
		return strconv.AppendInt(dst, int64(whole), 10)
	}
	return strconv.AppendFloat(dst, value, 'f', -1, 64)
}

func decimal(value float64) string { return strconv.FormatFloat(value, 'f', -1, 64) }

// ReadFile reads a sectors.csv, and names it in any error.
func ReadFile(path string) ([]Load, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	loads, err := ReadCSV(file)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return loads, nil
}

// ReadCSV reads what WriteCSV wrote.
func ReadCSV(r io.Reader) ([]Load, error) {
	in := csv.NewReader(r)
	in.ReuseRecord = true
	first, err := in.Read()
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	if len(first) < released || !slices.Equal(first[:released], header[:released]) {
		return nil, errors.New("line 1: not the header of a sectors.csv")
	}
	spoken := len(first) >= len(header) && slices.Equal(first[:len(header)], header)
	var loads []Load
	for {
		row, err := in.Read()
		if errors.Is(err, io.EOF) {
			return loads, nil
		} else if err != nil {
			return nil, err
		}
		load, err := parseLoad(row, spoken)
		if err != nil {
			line, _ := in.FieldPos(0)
			return nil, fmt.Errorf("line %d: %w", line, err)
		}
		loads = append(loads, load)
	}
}

func parseLoad(row []string, spoken bool) (Load, error) {
	var hour unit.Time
	err := hour.UnmarshalText([]byte(row[2]))
	number := func(column int) float64 {
		value, failure := strconv.ParseFloat(row[column], 64)
		if failure != nil {
			err = fmt.Errorf("%s is %q: want a number", header[column], row[column])
		}
		return value
	}
	capacity := func(column int) float64 {
		if row[column] == "" {
			return 0
		}
		return number(column)
	}
	load := Load{
		Sector: cell.Unescape(row[0]), Name: cell.Unescape(row[1]), Hour: hour,
		Entries: int(number(3)), PeakOccupancy: int(number(4)), FlightTime: unit.Seconds(number(5)),
		Conflicts: int(number(6)), Manoeuvres: int(number(7)), Residuals: int(number(8)),
		Workload: unit.Percent(number(9)),
		Capacity: Capacity{Entries: capacity(10), Occupancy: capacity(11), Workload: unit.Percent(capacity(12)), Closed: row[10] == "0"},
	}
	if spoken && row[released] != "" {
		load.Spoken = Spoken{true, int(number(18)), int(number(19)), unit.Percent(number(15)), unit.Percent(number(17)), unit.Seconds(number(16))}
	}
	return load, err
}
