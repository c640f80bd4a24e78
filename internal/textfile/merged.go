package textfile

import (
	"cmp"
	"encoding/xml"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/klauspost/compress/zip"
	"github.com/xuri/excelize/v2"
)

// A workbook stores the value of merged cells in the first of them only. People
// mean it for all of them, so it is copied to the others.

// mergedCells is one block of them. Rows and columns count from 1.
type mergedCells struct {
	top, bottom, left, right int
	value                    string
}

func parseMerged(element xml.StartElement) (m mergedCells, err error) {
	var reference string
	for _, attribute := range element.Attr {
		if attribute.Name.Local == "ref" {
			reference = attribute.Value
		}
	}
	first, last, _ := strings.Cut(reference, ":")
	left, top, err1 := excelize.CellNameToCoordinates(first)
	right, bottom, err2 := excelize.CellNameToCoordinates(cmp.Or(last, first))
	if err1 != nil || err2 != nil {
		return m, fmt.Errorf("it merges the cells %.40q", reference)
	}
	return mergedCells{top: min(top, bottom), bottom: max(top, bottom), left: min(left, right), right: max(left, right)}, nil
}

// partNames returns the file name of each sheet's part, by the sheet's name.
func partNames(archive *zip.Reader) (map[string]string, error) {
	var listed struct {
		Sheets []struct {
			Name string `xml:"name,attr"`
			ID   string `xml:"id,attr"`
		} `xml:"sheets>sheet"`
		Links []struct {
			ID     string `xml:"Id,attr"`
			Target string `xml:"Target,attr"`
		} `xml:"Relationship"`
	}
	for _, part := range archive.File {
		if name := baseName(part.Name); name == "workbook.xml" || name == "workbook.xml.rels" {
			r, err := part.Open()
			if err != nil {
				return nil, damagedWorkbook(err)
			}
			err = xml.NewDecoder(r).Decode(&listed)
			_ = r.Close() // it was only read
			if err != nil {
				return nil, damagedWorkbook(err)
			}
		}
	}
	targets, names := map[string]string{}, map[string]string{}
	for _, link := range listed.Links {
		targets[link.ID] = baseName(link.Target)
	}
	for _, sheet := range listed.Sheets {
		names[sheet.Name] = targets[sheet.ID]
	}
	return names, nil
}

func baseName(part string) string {
	return path.Base(strings.ToLower(strings.ReplaceAll(part, `\`, "/")))
}

// unmerger fills the merged cells of one sheet, as its rows go by.
type unmerger struct {
	row int
	// ahead are the blocks that start below the row, in order, and open those that it is in.
	ahead, open []mergedCells
}

func newUnmerger(blocks []mergedCells) *unmerger {
	slices.SortFunc(blocks, func(a, b mergedCells) int { return a.top - b.top })
	return &unmerger{ahead: blocks}
}

// fill takes the values of the next row. It leaves alone a row that has none of
// its own, which only makes the row above taller, and a title merged across a row.
func (u *unmerger) fill(values []string) []string {
	u.row++
	u.open = slices.DeleteFunc(u.open, func(m mergedCells) bool { return m.bottom < u.row })
	for ; len(u.ahead) > 0 && u.ahead[0].top == u.row; u.ahead = u.ahead[1:] {
		if m := u.ahead[0]; m.left <= len(values) {
			m.value = values[m.left-1]
			u.open = append(u.open, m)
		}
	}
	if len(u.open) == 0 {
		return values
	}
	own := 0
	for _, value := range values {
		if value != "" {
			own++
		}
	}
	if own == 0 || own == 1 && !slices.ContainsFunc(u.open, func(m mergedCells) bool { return m.top < u.row }) {
		return values
	}
	for _, m := range u.open {
		values = append(values, make([]string, max(0, m.right-len(values)))...)
		for column := m.left - 1; column < m.right; column++ {
			values[column] = m.value
		}
	}
	return values
}
