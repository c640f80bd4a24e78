// Rebuilds third_party/ from the versions that package-lock.json pins.
import { copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";

import { build } from "esbuild";

// What the pages use of each library. The rest is left out of its bundle.
const libraries = {
  "uplot": "default",
  "d3-geo": "geoGraticule10, geoOrthographic, geoPath",
  "topojson-client": "feature",
};

process.chdir(import.meta.dirname);
rmSync("third_party", { recursive: true, force: true });
mkdirSync("third_party/licences", { recursive: true });

const packages = new Set(["world-atlas"]);
for (const [name, exports] of Object.entries(libraries)) {
  const { metafile } = await build({
    stdin: { contents: `export { ${exports} } from "${name}";`, resolveDir: "." },
    outfile: `third_party/${name}.js`,
    bundle: true,
    minify: true,
    format: "esm",
    metafile: true,
  });
  for (const input of Object.keys(metafile.outputs[`third_party/${name}.js`].inputs)) {
    const [top, owner] = input.split("/");
    if (top === "node_modules") packages.add(owner);
  }
}

copyFileSync("node_modules/uplot/dist/uPlot.min.css", "third_party/uplot.css");
for (const scale of ["50m", "110m"]) {
  const { objects, ...topology } = JSON.parse(readFileSync(`node_modules/world-atlas/countries-${scale}.json`, "utf8"));
  const countries = JSON.stringify({ ...topology, objects: { countries: objects.countries } });
  writeFileSync(`third_party/countries-${scale}.json.gz`, gzipSync(countries, { level: 9 }));
}

for (const name of packages) {
  const { version } = JSON.parse(readFileSync(`node_modules/${name}/package.json`, "utf8"));
  copyFileSync(`node_modules/${name}/LICENSE`, `third_party/licences/${name}-${version}.txt`);
}
