package textfile

import (
	"bufio"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/klauspost/compress/zip"
	"github.com/xuri/excelize/v2"
)

// Limits on a workbook, in bytes. A full sheet, a million rows of ten columns,
// unpacks to about 450 MB from 50 MB.
const (
	maxWorkbook = 256 << 20 // as stored: excelize holds it in memory
	maxSheets   = 1 << 30   // all the sheets and their texts, which are streamed
	maxOthers   = 64 << 20  // styles, pictures and the rest, which are not
)

// addSheets makes a member of each visible sheet of an .xlsx workbook that is
// not empty. The member is the sheet as CSV, one line a row, so that every
// reader of tables reads workbooks, and a message's line is the sheet's row.
func (f *File) addSheets(m *Member) error {
	sheets, err := f.convertWorkbook(m)
	switch {
	case f.ctx.Err() != nil:
		return f.ctx.Err()
	case err != nil:
		return m.explain(err)
	case len(sheets) == 0:
		return fmt.Errorf("%s: the workbook is empty", m.Name)
	case len(sheets) == 1:
		sheets[0].Name = m.Name
	}
	f.Members = append(f.Members, sheets...)
	return nil
}

func (f *File) convertWorkbook(m *Member) (sheets []*Member, err error) {
	stored, err := m.Seekable()
	if err != nil {
		return nil, err
	}
	archive, parts, err := sheetParts(stored)
	if err != nil {
		return nil, err
	}
	byPart, err := f.scanSheets(parts)
	if err != nil {
		return nil, err
	}
	names, err := partNames(archive)
	if err != nil {
		return nil, err
	}
	merged := func(sheet string) []mergedCells { return byPart[names[sheet]] }
	failure := guardWorkbook(func() error {
		sheets, err = f.convertSheets(m.Name, io.NewSectionReader(stored, 0, stored.Size()), merged)
		return err
	})
	return sheets, failure
}

// sheetParts checks the sizes that the workbook states, which the zip reader
// then holds it to, and returns the parts that are sheets.
func sheetParts(stored *io.SectionReader) (archive *zip.Reader, parts []*zip.File, err error) {
	tooLarge := func(what string, limit uint64) error {
		return fmt.Errorf("%s over the limit of %d MiB: save the sheet as CSV", what, limit>>20)
	}
	if stored.Size() > maxWorkbook {
		return nil, nil, tooLarge("the workbook is", maxWorkbook)
	}
	archive, err = zip.NewReader(stored, stored.Size())
	if err != nil {
		return nil, nil, damagedWorkbook(err)
	}
	var streamed, held uint64
	for _, part := range archive.File {
		size := min(part.UncompressedSize64, maxSheets+1)
		switch name := strings.ToLower(part.Name); {
		case strings.HasPrefix(name, "xl/worksheets/") && strings.HasSuffix(name, ".xml"):
			parts, streamed = append(parts, part), streamed+size
		case name == "xl/sharedstrings.xml":
			streamed += size
		default:
			held += size
		}
	}
	if limit := uint64(min(maxSheets, max(maxOthers, 50*stored.Size()))); streamed > limit {
		return nil, nil, tooLarge("the sheets unpack to", limit)
	} else if held > maxOthers {
		return nil, nil, tooLarge("the workbook's styles and pictures are", maxOthers)
	}
	return archive, parts, nil
}

// scanSheets returns the merged cells of each part, by its file name. It also
// finds the faults at which excelize would end a sheet without a word.
func (f *File) scanSheets(parts []*zip.File) (map[string][]mergedCells, error) {
	merged := map[string][]mergedCells{}
	for _, part := range parts {
		r, err := part.Open()
		if err != nil {
			return nil, damagedWorkbook(err)
		}
		for decoder, name := xml.NewDecoder(r), baseName(part.Name); err == nil && f.ctx.Err() == nil; {
			var token xml.Token
			token, err = decoder.Token()
			if element, ok := token.(xml.StartElement); ok && element.Name.Local == "mergeCell" {
				var block mergedCells
				block, err = parseMerged(element)
				merged[name] = append(merged[name], block)
			}
		}
		_ = r.Close() // it was only read
		if !errors.Is(err, io.EOF) {
			return nil, damagedWorkbook(err)
		}
	}
	return merged, nil
}

// damagedWorkbook reports a damaged workbook. It does not wrap the cause, as an EOF in it would be taken for a
// truncated download.
func damagedWorkbook(cause any) error { return fmt.Errorf("the workbook is damaged: %v", cause) }

// guardWorkbook runs calls into the library, which panics on some damaged files.
func guardWorkbook(call func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = damagedWorkbook(cause)
		}
	}()
	return call()
}

func (f *File) convertSheets(name string, stored io.Reader, merged func(sheet string) []mergedCells) (sheets []*Member, err error) {
	book, err := excelize.OpenReader(stored, excelize.Options{UnzipSizeLimit: maxSheets + maxOthers, UnzipXMLSizeLimit: 16 << 20})
	if book != nil {
		defer book.Close() // it removes temporary files
	}
	if err != nil {
		return nil, damagedWorkbook(err)
	}
	cells := newCellWriter(book)
	for _, sheet := range book.GetSheetList() {
		if visible, _ := book.GetSheetVisible(sheet); !visible {
			continue
		}
		r, w := io.Pipe()
		written := make(chan struct{})
		go func() {
			defer close(written)
			_ = w.CloseWithError(guardWorkbook(func() error { return f.writeSheet(w, book, sheet, cells, newUnmerger(merged(sheet))) }))
		}()
		text, err := f.spool(r)
		_ = r.Close() // a pipe's Close never fails
		if <-written; err != nil {
			return nil, err
		}
		if text.Size() > 0 {
			sheets = append(sheets, f.stored(name+"/"+sheet, text))
		}
	}
	return sheets, nil
}

// writeSheet writes nothing for a sheet with no value.
func (f *File) writeSheet(w io.Writer, book *excelize.File, sheet string, cells cellWriter, merged *unmerger) error {
	rows, err := book.Rows(sheet)
	if err != nil {
		return damagedWorkbook(err)
	}
	defer rows.Close()
	out := bufio.NewWriterSize(w, 64<<10)
	line := []byte("\ufeff") // the mark of UTF-8, which --encoding does not override
	for size := 0; rows.Next() && f.ctx.Err() == nil; {
		values, err := rows.Columns()
		if err != nil {
			return damagedWorkbook(err)
		}
		values = merged.fill(values)
		for _, value := range values {
			line = append(cells.append(line, value), ',')
		}
		if len(values) == 0 {
			line = append(line, '\n')
			continue
		}
		line[len(line)-1] = '\n'
		if size += len(line); size > maxSheets {
			return fmt.Errorf("sheet %q is over the limit of %d MiB", sheet, maxSheets>>20)
		}
		if _, err := out.Write(line); err != nil {
			return err
		}
		line = line[:0]
	}
	if err := rows.Error(); err != nil {
		return damagedWorkbook(err)
	}
	return out.Flush()
}
