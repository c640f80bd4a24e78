import { DEGREE, fromLonLat } from "#day/sphere.js";
import { address, reveal } from "#lib/address.js";
import { circle, fill, stroke } from "#lib/canvas.js";
import { byId, el } from "#lib/dom.js";
import { fixed, level } from "#lib/format.js";
import { colour, font } from "#lib/palette.js";
import { Table } from "#lib/table.js";
import { homeOf } from "#map/home.js";
import { addStillMap } from "#map/still.js";

/** @import { Day, FlowPair } from "#day/types.js" */

const [DISC, ARM] = [9, 34]; // pixels

/** Maps and lists the pairs of flows that meet most. A row leads to its conflicts. @param {Day} day @param {import("#map/basemap.js").Basemap} basemap */
export function showFlows(day, basemap) {
  const pairs = day.flows;
  const rank = (/** @type {FlowPair} */ pair) => pairs.indexOf(pair) + 1;
  addStillMap(byId("flow-map"), basemap, homeOf(day), (pen, view) => {
    const places = pairs.map(({ pos }) => [view.x(fromLonLat(pos)), view.y(fromLonLat(pos))]);
    fill(pen, `${colour.purple}70`, () => {
      const own = day.conflicts.filter((c) => pairs.some((pair) => String(c.flows?.toSorted()) === String(pair.flows)));
      for (const p of own.map((c) => fromLonLat(c.pos))) if (view.shows(p)) circle(pen, view.x(p), view.y(p), 2);
    });
    pairs.forEach(({ tracks }, i) => tracks.forEach((track) => drawArrow(pen, places[i], track)));
    /** @type {number[][]} */
    const taken = [];
    places.forEach(([x, y], i) => {
      let beside = x; // pairs that meet at one place stand side by side
      while (taken.some(([u, v]) => Math.hypot(u - beside, v - y) < 1.8 * DISC)) beside += DISC / 2;
      taken.push([beside, y]);
      fill(pen, colour.ink, () => circle(pen, beside, y, DISC));
      Object.assign(pen, { font: font(11, 700), textAlign: "center", fillStyle: "white" });
      pen.fillText(String(i + 1), beside, y + 4);
    });
  });
  const uncertain = (/** @type {FlowPair} */ p) => (p.certain < p.conflicts ? [el("small", {}, `${fixed(p.conflicts - p.certain)} uncertain`)] : []);
  /** @type {Table<FlowPair>} */
  const table = new Table(byId("flow-table"), {
    columns: [
      { title: "No.", key: rank, cell: (p) => String(rank(p)) },
      { title: "Flows", key: (p) => String(p.flows), cell: (p) => el("span", {}, p.flows[0] === p.flows[1] ? `${p.flows[0]}, with itself` : p.flows.join(" and "),
        el("small", {}, `${fixed(p.near)} within 30 NM of the mark: FL${level(p.alt)} ${p.sector}`)) },
      { title: "Pairs", key: (p) => p.conflicts, cell: (p) => el("span", {}, fixed(p.conflicts), ...uncertain(p)), number: true },
    ],
    pageSize: pairs.length, noun: "row", empty: "", rankedBy: "pairs of flights in conflict, as planned",
    pick({ flows }) {
      address.go({ "conflict-table.page": undefined, "conflict-table.search": flows.join(" meets ") });
      reveal(byId("conflicts"));
    },
  });
  table.show(pairs);
}

/** @param {import("#lib/canvas.js").Pen} pen @param {number[]} through in pixels @param {number} track in degrees */
function drawArrow(pen, [x, y], track) {
  const [dx, dy] = [Math.sin(track * DEGREE), -Math.cos(track * DEGREE)];
  const to = (/** @type {number} */ ahead, aside = 0) => pen.lineTo(x + ahead * dx - aside * dy, y + ahead * dy + aside * dx);
  stroke(pen, { colour: colour.blue, width: 2 }, () => [-ARM, ARM - 6].forEach((ahead) => to(ahead)));
  fill(pen, colour.blue, () => [[ARM, 0], [ARM - 9, 4], [ARM - 9, -4]].forEach(([ahead, aside]) => to(ahead, aside)));
}
