import { cornersOf } from "#day/region.js";
import { fromLonLat, middle } from "#day/sphere.js";
import { address } from "#lib/address.js";
import { write } from "#lib/canvas.js";
import { el } from "#lib/dom.js";
import { level } from "#lib/format.js";
import { colour } from "#lib/palette.js";
import { paintAreas } from "#map/areas.js";
import { addStillMap } from "#map/still.js";

/**
 * @import { Area } from "#day/types.js"
 * @typedef {{code: string, areas: Area[], text: string, fill: string, minor?: boolean}} Patch a minor one has no label, and may lie off the map
 */

/**
 * Maps a figure by sector. Sectors lie on top of each other, so the map is a cut at one level, which the reader can choose.
 * It returns the function that shows some patches, the most important first.
 * @param {HTMLElement} card @param {import("#map/basemap.js").Basemap} basemap @param {Area[]} shapes @param {...Node} controls
 */
export function addSectorMap(card, basemap, shapes, ...controls) {
  const floors = [...new Set(shapes.flatMap((area) => area.volumes.map((v) => Math.max(0, v.floor))))].sort((a, b) => b - a);
  const choice = el("select", { ariaLabel: "Level of the map", hidden: floors.length < 2 },
    ...floors.map((floor) => el("option", { value: String(floor) }, floor > 0 ? `At FL${level(floor)}` : "At the ground")));
  const box = el("div", { className: "map medium", role: "img", ariaLabel: "Map of the sectors; the table holds the same figures" });
  card.append(el("div", { className: "bar" }, choice, ...controls), box);

  /** @param {Area[]} areas @param {number} alt */
  const cut = (areas, alt) => areas.map((area) => ({ ...area, volumes: area.volumes.filter((v) => v.floor <= alt && alt < v.ceiling) }));
  /** @type {Patch[]} */
  let patches = [];
  const home = cornersOf(shapes).map(fromLonLat);
  let framed = home;
  const draw = addStillMap(box, basemap, () => framed, (pen, view) => {
    const alt = Number(choice.value);
    paintAreas(pen, view, cut(shapes, alt), colour.faint, "#0000");
    const shown = patches.map((patch) => ({ ...patch, areas: cut(patch.areas, alt) })).filter((patch) => cornersOf(patch.areas).length > 0);
    for (const { areas, fill } of shown.toReversed()) paintAreas(pen, view, areas, colour.quiet, fill);
    paintAreas(pen, view, basemap.closed, colour.ink, "#0000"); // the patches hid it
    /** @type {number[][]} */
    const taken = [];
    for (const { code, text, areas } of shown.filter(({ minor }) => !minor)) {
      const centre = middle(cornersOf(areas).map(fromLonLat));
      const [x, y] = [view.x(centre), view.y(centre)];
      if (taken.some(([u, v]) => Math.abs(u - x) < 56 && Math.abs(v - y) < 25)) continue;
      taken.push([x, y]);
      write(pen, code, x, y - 2, { colour: colour.ink, align: "center" });
      write(pen, text, x, y + 10, { colour: colour.ink, align: "center", bold: true });
    }
  });
  const key = `${card.id}.level`;
  choice.onchange = () => address.replace({ [key]: choice.value });
  function follow() {
    // Until the reader chooses, the cut is where the most important sector is widest.
    const size = (/** @type {number} */ alt) => cornersOf(cut(patches[0]?.areas ?? [], alt)).length;
    choice.value = String(floors.find((floor) => String(floor) === address.get(key)) ?? floors.toSorted((a, b) => size(b) - size(a))[0]);
    draw();
  }
  address.watch(choice, [key], follow);
  return (/** @type {Patch[]} */ shown) => {
    patches = shown;
    const major = cornersOf(shown.flatMap((patch) => (patch.minor ? [] : patch.areas)));
    framed = major.length > 0 ? major.flatMap(([lon, lat]) => [fromLonLat([lon - 0.5, lat - 0.3]), fromLonLat([lon + 0.5, lat + 0.3])]) : home;
    follow();
  };
}
