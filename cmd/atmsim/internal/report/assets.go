package report

import (
	"embed"
	"encoding/base64"
	"encoding/json"
	"html/template"
	"io/fs"
	"path"
	"regexp"
	"strings"
)

//go:embed web/css web/js web/templates web/third_party
var assets embed.FS

// importClause finds what a module of ours imports. The type check allows only
// "#folder/file.js", for our files, and the names of libraries.
var importClause = regexp.MustCompile(`(?m)^(?:import .*|\}) from "([^"]+)";$`)

// loader makes an import map of the modules in the block "program", and then
// runs the one that its own element names.
const loader = `(async ({ dataset }) => {
  const bytes = Uint8Array.from(atob(document.getElementById("program").textContent), (letter) => letter.charCodeAt(0));
  const sources = await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
  const imports = Object.fromEntries(Object.entries(sources).map(([name, source]) => [name, "data:text/javascript;charset=utf-8," + encodeURIComponent(source)]));
  document.body.append(Object.assign(document.createElement("script"), { type: "importmap", textContent: JSON.stringify({ imports }) }));
  await import(dataset.entry);
})(document.currentScript);`

// program returns the script elements that run the named module. They carry it
// and all that it imports, compressed but as written, so building needs no bundler.
func program(entry string) (template.HTML, error) {
	sources := map[string]string{}
	for queue := []string{entry}; len(queue) > 0; queue = queue[1:] {
		name := queue[0]
		if sources[name] != "" {
			continue
		}
		file := "web/third_party/" + name + ".js"
		if own, ok := strings.CutPrefix(name, "#"); ok {
			file = "web/js/" + own
		}
		source, err := assets.ReadFile(file)
		if err != nil {
			return "", err
		}
		for _, match := range importClause.FindAllSubmatch(source, -1) {
			queue = append(queue, string(match[1]))
		}
		sources[name] = string(source) + "\n//# sourceURL=" + file // names the file in stack traces
	}
	text, err := json.Marshal(sources)
	if err != nil {
		return "", err
	}
	modules, err := pack("program", text)
	return modules + template.HTML("\n"+`<script data-entry="`+entry+`">`+loader+"</script>"), err
}

// styles joins the library's style sheet and ours, that for print last.
func styles() (template.CSS, error) {
	var all strings.Builder
	for _, name := range []string{"third_party/uplot", "css/page", "css/answer", "css/tables", "css/charts", "css/replay", "css/sectors", "css/study", "css/print"} {
		sheet, err := assets.ReadFile("web/" + name + ".css")
		if err != nil {
			return "", err
		}
		all.Write(sheet)
	}
	return template.CSS(all.String()), nil
}

// block returns an element that carries gzipped bytes to the page's scripts.
// In base64, no text of a user's can end the element.
func block(id string, gzipped []byte) template.HTML {
	return template.HTML(`<script type="application/gzip" id="` + id + `">` + base64.StdEncoding.EncodeToString(gzipped) + "</script>")
}

// outlines returns the block of the world's countries at a Natural Earth scale.
func outlines(scale string) (template.HTML, error) {
	gzipped, err := assets.ReadFile("web/third_party/countries-" + scale + ".json.gz")
	return block("countries-"+scale, gzipped), err
}

// licences returns each library's licence, by name and version.
func licences() (map[string]string, error) {
	files, err := fs.Glob(assets, "web/third_party/licences/*.txt")
	if err != nil {
		return nil, err
	}
	texts := map[string]string{}
	for _, file := range files {
		text, err := assets.ReadFile(file)
		if err != nil {
			return nil, err
		}
		texts[strings.TrimSuffix(path.Base(file), ".txt")] = string(text)
	}
	return texts, nil
}
