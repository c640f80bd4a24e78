import { fromLonLat } from "#day/sphere.js";
import { addCanvas, circle, fill, stroke, wipe } from "#lib/canvas.js";
import { addFigure, el, watchSize } from "#lib/dom.js";
import { brief } from "#lib/format.js";
import { most, roundStep } from "#lib/numbers.js";
import { colour, shade } from "#lib/palette.js";
import { homeOf } from "#map/home.js";
import { View } from "#map/view.js";

// A square is at least this many pixels wide.
const SQUARE = 7;

/** Maps where the plan's conflicts gather. @param {HTMLElement} parent @param {import("#day/types.js").Day} day @param {import("#map/basemap.js").Basemap} basemap */
export function mapDensity(parent, day, basemap) {
  const box = el("div", { className: "map", role: "img", ariaLabel: "Map of the density of conflicts" });
  const ramp = el("div", { className: "ramp" }, el("span", {}, "\u00a0"));
  const figure = addFigure(parent, "Conflict density", "\u00a0", box, ramp);
  figure.className = "tall";
  const pen = addCanvas(box);
  const [planned, left] = [day.conflicts, day.residuals].map((conflicts) => conflicts.map((c) => fromLonLat(c.pos)));
  const home = day.region.length === 0 && planned.length > 50 ? planned : homeOf(day);
  // With most conflicts left, their rings would hide the squares.
  const ringed = left.length <= 100 ? left : [];

  watchSize(box, () => {
    const view = new View().resize(wipe(pen));
    view.fit(home, 14);
    const side = roundStep(SQUARE / view.scale);
    const pixels = side * view.scale;
    const squares = countSquares(view, planned, pixels);
    // Each class holds counts up to twice those of the one before.
    const classes = Math.floor(Math.log2(Math.max(1, most(squares.map((s) => s.count))))) + 1;
    const hue = (/** @type {number} */ rank) => shade(0.2 + (0.8 * rank) / Math.max(1, classes - 1));

    basemap.draw(pen, view);
    for (const { column, row, count } of squares) {
      fill(pen, hue(Math.floor(Math.log2(count))), () => pen.rect(column * pixels, row * pixels, pixels - 0.6, pixels - 0.6));
    }
    stroke(pen, { colour: colour.vermilion, width: 2 }, () => ringed.filter((p) => view.shows(p)).forEach((p) => circle(pen, view.x(p), view.y(p), 5)));

    ramp.replaceChildren(...Array.from({ length: classes }, (_, rank) => {
      const step = el("span", {}, rank === 0 ? "1" : `${2 ** rank}–${2 ** (rank + 1) - 1}`);
      step.style.borderColor = hue(rank);
      return step;
    }));
    figure.querySelector("p")?.replaceChildren(`Planned losses of separation in each ${brief(side)} NM square${ringed.length > 0 ? `; rings mark those ${day.settings.no_resolve ? "flown" : "left"}` : ""}`);
  });
}

/** @param {View} view @param {import("#day/sphere.js").Vec[]} points @param {number} pixels */
function countSquares(view, points, pixels) {
  /** @type {Map<string, {column: number, row: number, count: number}>} */
  const squares = new Map();
  for (const point of points.filter((p) => view.shows(p))) {
    const [column, row] = [Math.floor(view.x(point) / pixels), Math.floor(view.y(point) / pixels)];
    const key = `${column} ${row}`;
    squares.set(key, { column, row, count: (squares.get(key)?.count ?? 0) + 1 });
  }
  return [...squares.values()];
}
