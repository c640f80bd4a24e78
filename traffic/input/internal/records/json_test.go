package records

import (
	"bytes"
	"encoding/json"
	"fmt"
	"runtime/debug"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"

	"atmsim/internal/testenv"
	"atmsim/internal/textfile"
	"atmsim/traffic"
)

// columnsAB reads the columns a and b of a file, as "1 2;3 4;".
func columnsAB(tb testing.TB, content []byte) (string, error) {
	tb.Helper()
	path := testenv.File(tb, "anonymous", content)
	file, err := textfile.Open(tb.Context(), traffic.Source{Name: "file", Path: path})
	if err != nil {
		return "", err
	}
	defer file.Close()
	var rows Rows
	if bytes.HasPrefix(content, []byte("PAR1")) {
		rows, err = Parquet(file.Members[0])
	} else {
		rows, err = JSON(file.Members[0], textfile.Dialect{})
	}
	if err != nil {
		return "", err
	}
	defer rows.Close()
	var out strings.Builder
	for a, b := rows.Columns().Column("a"), rows.Columns().Column("b"); out.Len() < 1<<20 && rows.Next(); {
		fmt.Fprintf(&out, "%s %s;", rows.Field(a), rows.Field(b))
	}
	return out.String(), rows.Err()
}

var jsonLayouts = []string{
	`[{"a":1,"b":"x\u00e9"},{"b":null,"a":-Infinity},{"a":3,"b":NaN,"c":{"a":[9]}}]`,
	"{\"c\":[0],\"a\":1,\"b\":\"xé\"}\n{\"a\":-Infinity}\n{\"a\":3,\"b\":NaN}\n",
	`{"a":{"9":1,"2":-Infinity,"5":3},"b":{"9":"xé","2":null,"5":NaN}}`,
	`{"b": {"8": "xé", "10": NaN }, "a": { "8": 1, "9": -Infinity, "10": 3}}`,
	`{"a":[1,-Infinity,3],"b":["xé",null,NaN]}`,
}

func TestJSONLayouts(t *testing.T) {
	for _, content := range jsonLayouts {
		if got, err := columnsAB(t, []byte(content)); got != "1 xé;-Infinity ;3 NaN;" || err != nil {
			t.Errorf("%s: got %q, %v", content, got, err)
		}
	}
	for content, want := range map[string]string{
		`{"a":{"0":1,"1":2},"b":{"1":3,"0":4}}`: "different orders",
		`{"a":[1 2]}`:                           "record 1: column a",
		`{"a":1}{"a" 2}`:                        "record 2",
	} {
		if got, err := columnsAB(t, []byte(content)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %q, %v, want %q", content, got, err, want)
		}
	}
}

func TestColumnsMustFitTheMemoryAtHand(t *testing.T) {
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(170 << 20))
	if _, err := columnsAB(t, []byte(`{"a":["`+strings.Repeat("x", 18<<20)+`"]}`)); err == nil || !strings.Contains(err.Error(), "limit of 17 MiB") {
		t.Errorf("got %v", err)
	}
}

func smallParquet(tb testing.TB) []byte {
	type row struct {
		A float64 `parquet:"a"`
		B string  `parquet:"b,dict,snappy"`
	}
	var out bytes.Buffer
	testenv.Check(tb, parquet.Write(&out, []row{{1, "x"}, {2, "y"}, {3, "z"}, {4, "z"}}))
	return out.Bytes()
}

func TestAParquetPageIsMeasuredBeforeItIsRead(t *testing.T) {
	content := smallParquet(t)
	const start = len("PAR1")
	var page format.PageHeader
	r := new(thrift.CompactProtocol).NewReaderFromBytes(content[start:])
	testenv.Check(t, thrift.NewDecoder(r).Decode(&page))
	size := r.BytesRead()
	// The longer header takes the room of some of the page's data.
	page.UncompressedPageSize, page.CompressedPageSize = 2<<29+1, page.CompressedPageSize-4
	forged, err := thrift.Marshal(new(thrift.CompactProtocol), &page)
	if err != nil || len(forged) != size+4 {
		t.Fatalf("a header of %d bytes became one of %d: %v", size, len(forged), err)
	}
	copy(content[start:], forged)
	if _, err := columnsAB(t, content); err == nil || !strings.Contains(err.Error(), "over the limit of 1024 MiB") {
		t.Errorf("got %v", err)
	}
}

// FuzzRows also checks an array of records against encoding/json.
func FuzzRows(f *testing.F) {
	for _, content := range append(jsonLayouts, `[{"a":"1","b":"\n"}]`) {
		f.Add([]byte(content))
	}
	f.Add(smallParquet(f))
	f.Fuzz(func(t *testing.T, content []byte) {
		got, err := columnsAB(t, content)
		if err != nil && !strings.HasPrefix(err.Error(), "file") {
			t.Errorf("the error does not name the file: %v", err)
		}
		var records []map[string]string
		if err != nil || json.Unmarshal(content, &records) != nil || !bytes.Equal(content, bytes.ToValidUTF8(content, nil)) {
			return
		}
		want := ""
		for _, r := range records {
			for key := range r {
				if key != "a" && key != "b" {
					return // it may be another spelling of these
				}
			}
			want += r["a"] + " " + r["b"] + ";"
		}
		if got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	})
}
