package textfile

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"atmsim/internal/testenv"
	"atmsim/traffic"
)

// workbookOf saves what fill puts in a new workbook.
func workbookOf(tb testing.TB, fill func(book *excelize.File)) []byte {
	tb.Helper()
	book := excelize.NewFile()
	fill(book)
	saved, err := book.WriteToBuffer()
	testenv.Check(tb, err)
	return saved.Bytes()
}

func openWorkbook(tb testing.TB, content []byte) (*File, error) {
	tb.Helper()
	path := testenv.File(tb, "anonymous", content)
	file, err := Open(tb.Context(), traffic.Source{Name: "book", Path: path})
	if err == nil {
		tb.Cleanup(file.Close)
	}
	return file, err
}

func TestCellsAreReadForTheirValues(t *testing.T) {
	instant := time.Date(2026, 7, 17, 9, 6, 1, 250e6, time.UTC)
	for _, c := range []struct {
		value  any
		format any // a built-in number, or a code
		want   string
	}{
		{48.123456, 2, "48.123456"},
		{-2.125, 0, "-2.1250"},
		{"35.000", 0, "35.000"},
		{35000, 3, "35000"},
		{350, `"FL"000`, "350"},
		{35000, `[Red]0\ "feet, days"`, "35000"},
		{1784278800123, 11, "1784278800123"},
		{0.705, 9, "70.5%"},
		{instant, 22, "2026-07-17 09:06:01.25"},
		{instant, 14, "2026-07-17 09:06:01.25"},
		{instant, "hh:mm", "2026-07-17 09:06:01.25"},
		{46220, "[$-40C]dd/mm/yyyy", "2026-07-17"},
		{46220, "dd/mm/yyyy hh:mm", "2026-07-17 00:00:00"},
		{0.375, 20, "09:00:00"},
		{1.0625, "[h]:mm", "25:30:00"},
		{"09h00", 22, "09h00"},
		{"a,\"b\"\nc", 0, `"a,""b"" c"`},
	} {
		for _, from1904 := range []bool{false, true} {
			if _, isDay := c.value.(int); isDay && from1904 {
				continue
			}
			file, err := openWorkbook(t, workbookOf(t, func(book *excelize.File) {
				_ = book.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: &from1904})
				style := &excelize.Style{}
				if code, ok := c.format.(string); ok {
					style.CustomNumFmt = &code
				} else {
					style.NumFmt = c.format.(int)
				}
				id, _ := book.NewStyle(style)
				_ = book.SetCellValue("Sheet1", "B3", c.value)
				_ = book.SetCellStyle("Sheet1", "B3", "B3", id)
			}))
			testenv.Check(t, err)
			if got, _ := file.Members[0].TextHead(Dialect{Encoding: "latin1"}, 100); got != "\n\n,"+c.want+"\n" {
				t.Errorf("%v as %v: got %q, want %q", c.value, c.format, got, c.want)
			}
		}
	}
}

func twoSheets(first string) func(*excelize.File) {
	return func(book *excelize.File) {
		_ = book.SetCellValue("Sheet1", "A1", first)
		for _, name := range []string{"Empty", "Hidden", "Summer"} {
			_, _ = book.NewSheet(name)
		}
		_ = book.SetSheetCol("Hidden", "A1", &[]string{"sector", "OLD"})
		_ = book.SetSheetVisible("Hidden", false)
		_ = book.SetSheetCol("Summer", "A2", &[]string{"sector", "WEST"})
	}
}

func TestTheSheetWithTheHeaderIsTheTable(t *testing.T) {
	hasSector := func(h Header) bool { return h.Has("sector") }
	file, err := openWorkbook(t, workbookOf(t, twoSheets("Notes")))
	testenv.Check(t, err)
	table, err := file.Table(Dialect{}, hasSector)
	testenv.Check(t, err)
	defer table.Close()
	if !table.Next() || table.Field(0) != "WEST" || table.Errorf("here").Error() != "book/Summer:3: here" {
		t.Errorf("got %q, %v", table.Field(0), table.Errorf("here"))
	}
	file, _ = openWorkbook(t, workbookOf(t, twoSheets("Sector")))
	if _, err := file.Table(Dialect{}, hasSector); err == nil || !strings.Contains(err.Error(), "book/Sheet1 and book/Summer") {
		t.Errorf("two tables gave %v", err)
	}
}

// withPart returns a workbook with one of its parts rewritten.
func withPart(tb testing.TB, name string, change func(string) string) []byte {
	tb.Helper()
	content := workbookOf(tb, twoSheets("Notes"))
	archive, _ := zip.NewReader(bytes.NewReader(content), int64(len(content)))
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	for _, part := range archive.File {
		r, _ := part.Open()
		text, _ := io.ReadAll(r)
		if part.Name == name {
			text = []byte(change(string(text)))
		}
		entry, _ := w.Create(part.Name)
		_, _ = entry.Write(text)
	}
	_ = w.Close()
	return out.Bytes()
}

func TestFaultyWorkbooksAreRefused(t *testing.T) {
	const sheet = "xl/worksheets/sheet4.xml"
	pad := func(s string) string { return s + strings.Repeat(" ", maxOthers) }
	for want, content := range map[string][]byte{
		"book: the workbook is empty":       workbookOf(t, func(*excelize.File) {}),
		"book: the workbook is damaged":     withPart(t, sheet, func(s string) string { return strings.Replace(s, `<row r="3"`, `<<row r="3"`, 1) }),
		"book: the sheets unpack to over":   withPart(t, sheet, pad),
		"styles and pictures are over the ": withPart(t, "xl/styles.xml", pad),
	} {
		if _, err := openWorkbook(t, content); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func FuzzSheet(f *testing.F) {
	f.Add(`<worksheet><sheetData><row r="2"><c r="B2" t="s"><v>0</v></c><c s="1"><v>46220.5</v></c></row></sheetData></worksheet>`)
	f.Fuzz(func(t *testing.T, sheet string) {
		content := withPart(t, "xl/worksheets/sheet1.xml", func(string) string { return sheet })
		if _, err := openWorkbook(t, content); err != nil && !strings.HasPrefix(err.Error(), "book") {
			t.Errorf("the error does not name the file: %v", err)
		}
	})
}

func TestMergedCellsAllHaveTheirValue(t *testing.T) {
	file, err := openWorkbook(t, workbookOf(t, func(book *excelize.File) {
		_ = book.SetCellValue("Sheet1", "A1", "Notes")
		_ = book.MergeCell("Sheet1", "A1", "A9")
		_, _ = book.NewSheet("Summer")
		_ = book.MoveSheet("Summer", "Sheet1")
		for i, row := range [][]string{
			{"Capacities"},
			{"sector", "morning", "evening"},
			{},
			{"W", "8", "9"},
			{"M"},
			{"E", "7"},
			{"", "5", "6"},
		} {
			_ = book.SetSheetRow("Summer", fmt.Sprint("A", i+1), &row)
		}
		for block := range strings.FieldsSeq("A1:C1 A2:A3 B2:B3 C2:C3 B4:B5 C4:C5 B6:C6 A6:A7") {
			_ = book.MergeCell("Summer", block[:2], block[3:])
		}
	}))
	testenv.Check(t, err)
	const want = "Capacities\nsector,morning,evening\n\nW,8,9\nM,8,9\nE,7,7\nE,5,6\n"
	if got, _ := file.Members[0].TextHead(Dialect{}, 200); got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
