package textfile

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"atmsim/internal/testenv"
)

// readTable returns "line:name=number" for each row under a header with Name and Size.
func readTable(tb testing.TB, content string, d Dialect) (string, error) {
	tb.Helper()
	file, err := Open(tb.Context(), testenv.Source(tb, "file", content))
	if err != nil {
		return "", err
	}
	defer file.Close()
	lines, err := file.Members[0].Lines(d)
	if err != nil {
		return "", err
	}
	defer lines.Close()
	table, err := NewTable(lines, func(h Header) bool { return h.Has("name", "size_nm") })
	if err != nil {
		return "", err
	}
	name, size := table.Header.Column("name"), table.Header.Column("size_nm")
	var rows []string
	for table.Next() {
		value, err := table.Number(size)
		if err != nil {
			return "", err
		}
		rows = append(rows, fmt.Sprintf("%d:%s=%v", table.Line(), table.Field(name), value))
	}
	return strings.Join(rows, " "), table.Err()
}

var tables = []struct {
	content string
	dialect Dialect
	want    string
}{
	{content: "name,size_nm\na,1.5\nb,2", want: "2:a=1.5 3:b=2"},
	{content: "Title\r\n\r\n Size (NM) ;NAME\r\n1,5; a \r\n;\r\n2.000;b\r\n", want: "4:a=1.5 6:b=2000"},
	{content: "name\tsize_nm\ra\t1.5\r", want: "2:a=1.5"},
	{content: "sep=|\nname|size_nm\na|1\nname|size_nm\nb|2|\n", want: "3:a=1 5:b=2"},
	{content: "name,size_nm\n\" a,\"\"\nb\",1.5\nc,\"1,234\"\n", want: "2: a,\"\nb=1.5 4:c=1234"},
	{content: "name;size_nm\na;1.234.567\nb;1.100\n", want: "2:a=1.234567e+06 3:b=1100"},
	{content: "name,size_nm\n\xd2,1\n", dialect: Dialect{Encoding: "cp1251"}, want: "2:Т=1"},
	{content: "name,size_nm\na,\"1,234\"\n", dialect: Dialect{Decimal: ','}, want: "2:a=1.234"},
	{content: "name,size_nm\na,\"1,234\"\n", want: `file:2: column size_nm: "1,234" may have decimals or thousands: set --decimal comma or --decimal point`},
	{content: "name,size_nm\na,1,5\n", want: "file:2: 3 fields under a header of 2: a value that holds ',' needs quotes"},
	{content: "size_nm,name\n1,a\n2", want: "file:3: the file is truncated: its last row has 1 of 2 fields"},
	{content: "name,size_nm\n\"a,1\nb,2\n", want: "file:2: a quote is never closed"},
	{content: "name,width\n", want: "file: no header row"},
}

func TestTablesAsPeopleSaveThem(t *testing.T) {
	for _, c := range tables {
		got, err := readTable(t, c.content, c.dialect)
		if err != nil {
			got = err.Error()
		}
		if got != c.want {
			t.Errorf("%q: got %q, want %q", c.content, got, c.want)
		}
	}
}

func TestLinesAcrossBlocks(t *testing.T) {
	long := strings.Repeat("x", 3*blockSize)
	for _, end := range []string{"\n", "\r\n", "\r"} {
		got, err := readTable(t, "name,size_nm"+end+strings.Repeat("é,1"+end, 50_000)+long+",2"+end, Dialect{})
		if err != nil || strings.Count(got, "é=1") != 50_000 || !strings.HasSuffix(got, " 50002:"+long+"=2") {
			t.Errorf("line end %q: wrong rows, or %v", end, err)
		}
	}
	_, err := readTable(t, "name,size_nm\n"+strings.Repeat("x", 2*MaxLine), Dialect{})
	if err == nil || !strings.HasPrefix(err.Error(), "file:2: line is over the limit") {
		t.Errorf("an endless line: %v", err)
	}
}

func TestSplitAgreesWithEncodingCSV(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for trial := range 5000 {
		alphabet := []rune(`ab1-é¬,"`)[:6+2*(trial%2)] // the last byte of ¬ is a comma with its top bit set
		want := make([]string, 2+rng.IntN(9))
		for i := range want {
			for range rng.IntN(12) {
				want[i] += string(alphabet[rng.IntN(len(alphabet))])
			}
		}
		var row bytes.Buffer
		testenv.Check(t, csv.NewWriter(&row).WriteAll([][]string{want}))
		if got, whole := split(nil, chomp(row.String()), ','); !whole || !slices.Equal(got, want) {
			t.Fatalf("%q: got %q", row.String(), got)
		}
	}
}

func TestNumbers(t *testing.T) {
	for text, want := range map[string]float64{
		"0": 0, "-1,5": -1.5, "+2": 2, "1e3": 1000, "1,5E2": 150, "1.234": 1.234, "1,234.5": 1234.5, "1.234,5": 1234.5,
		"1\u00a0234,5": 1234.5, "1'234": 1234, "１２.５": 12.5, "−3": -3, "0,123": 0.123, "1,234,567": 1234567, ".5": 0.5,
	} {
		if got, err := ParseNumber(text, 0); err != nil || got != want {
			t.Errorf("%q: got %v, %v", text, got, err)
		}
	}
	for _, text := range []string{"", "NA", "NaN", "null", "#N/A"} {
		if _, err := ParseNumber(text, 0); !errors.Is(err, ErrMissing) {
			t.Errorf("%q: got %v, want a missing value", text, err)
		}
	}
	for _, text := range []string{"inf", "1e999", "0x10", "1_0", "1 2", "1,2,3", "1.2.3", ".", "12 ft"} {
		if got, err := ParseNumber(text, 0); err == nil || errors.Is(err, ErrMissing) {
			t.Errorf("%q: got %v, %v", text, got, err)
		}
	}
}

func TestNumbersAgreeWithStrconv(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for range 100_000 {
		text := strconv.FormatFloat(rng.NormFloat64()*math.Pow(10, float64(rng.IntN(12))), 'f', rng.IntN(18), 64)
		want, _ := strconv.ParseFloat(text, 64)
		if got, err := ParseNumber(text, '.'); err != nil || got != want {
			t.Fatalf("%s: got %v, %v", text, got, err)
		}
	}
}

func FuzzNumber(f *testing.F) {
	for _, seed := range []string{"1.5", "-1.234,5", "1 000", "1e5", "NaN", "9007199254740993"} {
		f.Add(seed, byte(','))
	}
	f.Fuzz(func(t *testing.T, text string, decimal byte) {
		if got, err := ParseNumber(text, decimal); err == nil && (math.IsNaN(got) || math.IsInf(got, 0)) {
			t.Errorf("got %v", got)
		}
		if got, ok := parsePlain(text); ok {
			if want, err := strconv.ParseFloat(text, 64); err != nil || got != want {
				t.Errorf("got %v; strconv gives %v, %v", got, want, err)
			}
		}
	})
}

func FuzzTable(f *testing.F) {
	for _, c := range tables {
		f.Add(c.content)
	}
	f.Fuzz(func(t *testing.T, content string) {
		if _, err := readTable(t, content, Dialect{}); err != nil && !strings.HasPrefix(err.Error(), "file") {
			t.Errorf("the error does not name the file: %v", err)
		}
	})
}
