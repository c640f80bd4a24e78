package records

import (
	"path/filepath"
	"slices"
	"testing"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/deprecated"

	"atmsim/internal/testenv"
	"atmsim/internal/textfile"
	"atmsim/traffic"
)

func TestParquetTypesBecomeText(t *testing.T) {
	type row struct {
		Nanos   int64            `parquet:"nanos,timestamp(nanosecond)"`
		Micros  int64            `parquet:"micros,timestamp(microsecond)"`
		Old     deprecated.Int96 `parquet:"old"`
		Double  float64          `parquet:"double"`
		Null    *float64         `parquet:"null,optional"`
		Decimal int64            `parquet:"decimal,decimal(2:10)"`
		Flag    bool             `parquet:"flag"`
		List    []int32          `parquet:"list,list"`
		Text    string           `parquet:"text,dict"`
	}
	const count = 1500 // several batches and row groups
	path := filepath.Join(t.TempDir(), "anonymous")
	one := row{86400_5e8, 86400_5e5, deprecated.Int96{5e8, 0, 2440589}, 52.41746520996094, nil, -12345, true, []int32{1, 2}, "00e001"}
	testenv.Check(t, parquet.WriteFile(path, slices.Repeat([]row{one}, count), parquet.MaxRowsPerRowGroup(700)))
	file, err := textfile.Open(t.Context(), traffic.Source{Name: "file", Path: path})
	testenv.Check(t, err)
	defer file.Close()
	rows, err := Parquet(file.Members[0])
	testenv.Check(t, err)
	defer rows.Close()
	const when = "1970-01-02T00:00:00.5Z"
	want := map[string]string{
		"nanos": when, "micros": when, "old": when, "double": "52.41746520996094", "null": "", "decimal": "-12345e-2", "flag": "true", "text": "00e001",
	}
	for rows.Next() {
		for name, text := range want {
			if got := rows.Field(rows.Columns().Column(name)); got != text {
				t.Fatalf("record %d, %s: got %q, %v, want %q", rows.Line(), name, got, rows.Err(), text)
			}
		}
	}
	if rows.Err() != nil || rows.Line() != count {
		t.Errorf("%d records, %v", rows.Line(), rows.Err())
	}
}
