import { addChart } from "#charts/chart.js";
import { band, lines } from "#charts/marks.js";
import { cornersOf } from "#day/region.js";
import { fromLonLat } from "#day/sphere.js";
import { routeOf } from "#day/words.js";
import { address } from "#lib/address.js";
import { strokeEach } from "#lib/canvas.js";
import { addFigure, byId, el } from "#lib/dom.js";
import { fixed, level, plural, signed } from "#lib/format.js";
import { least, most, sum } from "#lib/numbers.js";
import { colour } from "#lib/palette.js";
import { Table } from "#lib/table.js";
import { paintAreas } from "#map/areas.js";
import { addStillMap } from "#map/still.js";
import { visit } from "#replay/address.js";

/**
 * @import { Day, Move } from "#day/types.js"
 * @import { Basemap } from "#map/basemap.js"
 * @typedef {{key: string, text: string, saved?: number, moves: Move[]}} Choice
 */

// Profiles and routes are drawn this far on both sides of the sector.
const AROUND = 200; // NM
const BEFORE = { colour: `${colour.orange}c0`, dash: [4, 3] };
const AFTER = { colour: `${colour.blue}b0` };

/** Lists the restrictions, and shows the flights of one before and after. @param {Day} day @param {Basemap} basemap */
export function showAdvice(day, basemap) {
  const movesOf = (/** @type {number} */ row) => day.moves.filter((move) => move.restriction === row);
  /** @type {Choice[]} */
  const choices = day.restrictions.map((r, i) => ({ key: String(i + 1), text: r.text, saved: r.saved_min, moves: movesOf(i + 1) }));
  if (movesOf(0).length > 0) choices.push({ key: "all", text: "Every cap and reroute of this run's plan", moves: movesOf(0) });
  /** @type {import("#lib/table.js").Column<Choice>} */
  const saved = { title: "Delay saved (min)", key: (c) => c.saved ?? 0, cell: (c) => (c.saved === undefined ? "" : fixed(c.saved)), number: true };
  /** @type {Table<Choice>} */
  const table = new Table(byId("restriction-table"), {
    columns: [
      { title: "Restriction", key: (c) => c.text, cell: (c) => c.text },
      { title: "Flights", key: (c) => c.moves.length, cell: (c) => fixed(c.moves.length), number: true },
      ...(choices.some((c) => c.saved !== undefined) ? [saved] : []),
    ],
    pageSize: 50, noun: "row", empty: "No flight is capped or rerouted.",
    rankedBy: day.restrictions.some((r) => r.given) ? "your list, then any that are suggested" : "the delay that each saved when it joined the list",
    pick({ key }) {
      address.go({ restriction: key });
      const { top, bottom } = byId("restriction").getBoundingClientRect();
      if (top < 0 || bottom > innerHeight) byId("restrictions").scrollIntoView();
    },
  });
  table.show(choices);
  address.watch(byId("restriction"), ["restriction"], () => {
    const choice = address.find("restriction", choices, (c) => c.key) ?? choices.at(0);
    table.mark(choice);
    byId("restriction").hidden = !choice;
    if (choice) showMoves(day, basemap, choice);
  });
}

/** @param {Day} day @param {Basemap} basemap @param {Choice} choice */
function showMoves(day, basemap, { key, text, moves }) {
  const restriction = key === "all" ? undefined : day.restrictions[Number(key) - 1];
  const leaving = moves.filter((m) => m.leaves).length;
  const facts = moves.length === 0 ? "It changes no flight." : [
    `${plural(moves.length, "flight")}: ${signed(sum(moves.map((m) => m.added)))} NM and ${signed(sum(moves.map((m) => m.fuel)))} kg of fuel in all.`,
    leaving > 0 && `Load for a neighbour that is not counted: ${fixed(leaving)} of them.`,
    restriction && !restriction.given && "This is what the whole list would do to them; the run flew its own plan.",
  ].filter(Boolean).join(" ");
  const panels = el("div", { className: "panels" });
  byId("restriction").replaceChildren(el("div", { className: "bar" }, el("h3", {}, text)), el("p", { className: "story" }, facts), panels);
  if (moves.length === 0) return;
  const capped = moves.filter((m) => m.cap > 0);
  if (capped.length > 0 && restriction?.kind !== "avoid") chartProfiles(panels, capped);
  mapRoutes(panels, day, basemap, moves);
  listMoves(panels, day, moves);
}

/** @param {HTMLElement} panels @param {Move[]} moves */
function chartProfiles(panels, moves) {
  const inside = moves.map((m) => m.inside).sort((a, b) => a - b)[moves.length >> 1];
  const [before, after] = [0, 1].map((side) => moves.map((m) => m.profiles[side].map(([nm, feet]) => [nm, feet / 100])));
  addChart(panels, {
    title: "Profiles", note: "Shaded where the median flight planned to be over the sector", height: 230,
    x: { label: "NM from the planned entry into the sector", values: [-AROUND, inside + AROUND] },
    y: { label: "Flight level", least: Math.max(0, least(moves.map((m) => m.cap / 100)) - 100), most: most(before.flat().map(([, fl]) => fl)) + 15 },
    series: [{ label: "Before", colour: colour.orange, values: [null, null] }, { label: "After", colour: colour.blue, values: [null, null] }],
    marks: [band("x", 0, inside, colour.ink), lines(after, AFTER), lines(before, BEFORE)],
  }).dataset.profile = "cap";
}

/** @param {HTMLElement} panels @param {Day} day @param {Basemap} basemap @param {Move[]} moves */
function mapRoutes(panels, day, basemap, moves) {
  const areas = day.sectors.filter(({ code }) => moves.some((m) => m.sector === code)).flatMap((sector) => sector.areas);
  const box = el("div", { className: "map", role: "img", ariaLabel: "Map of the routes" });
  addFigure(panels, "Routes", moves.some((m) => m.kind === "route") ? "Dashed before, and blue after" : "A cap leaves the route as it is", box);
  const [across, up] = [AROUND / 80, AROUND / 120]; // degrees
  const corners = cornersOf(areas).flatMap(([lon, lat]) => [[lon - across, lat - up], [lon + across, lat + up]]);
  addStillMap(box, basemap, (corners.length > 0 ? corners : moves[0].routes[0]).map(fromLonLat), (pen, view) => {
    paintAreas(pen, view, areas, colour.ink, `${colour.ink}10`);
    [BEFORE, AFTER].forEach((line, side) => strokeEach(pen, line, moves, ({ routes }) =>
      view.trace(pen, (routes[side].length > 0 ? routes[side] : routes[0]).map(fromLonLat))));
  });
}

/** @param {HTMLElement} panels @param {Day} day @param {Move[]} moves */
function listMoves(panels, { flights }, moves) {
  const box = panels.appendChild(el("div", { className: "listing", id: "restricted-flights" }));
  const change = (/** @type {Move} */ m) => [m.kind === "route" && `${signed(m.added, 1)} NM`, m.cap > 0 && `FL${level(m.cap)} at most`].filter(Boolean).join(", ");
  /** @type {Table<Move>} */
  const table = new Table(box, {
    columns: [
      { title: "Flight", key: (m) => flights[m.flight].name, cell: (m) => flights[m.flight].name },
      { title: "Route", key: (m) => routeOf(flights[m.flight]), cell: (m) => routeOf(flights[m.flight]) },
      { title: "Change", key: change, cell: change },
      { title: "Fuel (kg)", key: (m) => m.fuel, cell: (m) => signed(m.fuel), number: true },
    ],
    pageSize: 5, noun: "flight", empty: "", rankedBy: "fuel added", pick: (m) => visit({ flight: flights[m.flight] }),
  });
  table.show(moves.toSorted((a, b) => b.fuel - a.fuel));
}
