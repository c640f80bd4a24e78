// Package report builds the self-contained pages of runs, studies and batches.
//
// Templates write what a reader needs first, so that it shows even where
// scripts are off. Maps, charts and long tables are drawn by the modules under
// web/js, from data embedded in the page.
package report

import (
	"bytes"
	"encoding/json"
	"html/template"
	"io"

	"github.com/klauspost/compress/gzip"

	"atmsim/internal/words"
	"atmsim/sim/answer"
)

// header is the top of every page.
type header struct {
	// Kind says what the page reports, and Title which one.
	Kind, Title string
	Subtitle    string
	Version     string
	Synthetic   bool
	Warnings    []string
	// BatchPage leads from a day back to its batch.
	BatchPage string
}

// figure is one of the large numbers on a page's first screen.
type figure struct {
	// Key names the figure for programs, as its source file does.
	Key, Label  string
	Value, Unit string
	Note        string
	Tone        answer.Tone
}

// fact is a line of a list of names and values.
type fact struct{ Name, Value string }

// render writes the named template inside the layout that all pages share.
func render[View any](w io.Writer, name string, view View) error {
	page, err := template.New("layout.html").Funcs(template.FuncMap{
		"program": program, "styles": styles, "outlines": outlines, "licences": licences,
		"count": words.Count, "plural": words.Plural, "counted": words.Counted,
		"warning": words.Warning, "terms": words.Terms, "explain": explainer{}.explain,
	}).ParseFS(assets, "web/templates/layout.html", "web/templates/answer.html", "web/templates/"+name+".html")
	if err != nil {
		return err
	}
	return page.Execute(w, view)
}

// pack compresses data into a block.
func pack(id string, data []byte) (template.HTML, error) {
	var gzipped bytes.Buffer
	out := gzip.NewWriter(&gzipped)
	if _, err := out.Write(data); err != nil {
		return "", err
	}
	if err := out.Close(); err != nil {
		return "", err
	}
	return block(id, gzipped.Bytes()), nil
}

// packJSON makes the block that a page's main module reads.
func packJSON[Data any](data Data) (template.HTML, error) {
	text, err := json.Marshal(data)
	if err != nil {
		return "", err
	}
	return pack("data", text)
}
