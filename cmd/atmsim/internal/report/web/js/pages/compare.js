import { showLoads } from "#compare/loads.js";
import { cornersOf } from "#day/region.js";
import { fromLonLat } from "#day/sphere.js";
import { address } from "#lib/address.js";
import { circle, fill, stroke } from "#lib/canvas.js";
import { byId, el, start } from "#lib/dom.js";
import { embedded } from "#lib/embedded.js";
import { level, MINUTE, signed } from "#lib/format.js";
import { colour } from "#lib/palette.js";
import { Table } from "#lib/table.js";
import { Basemap } from "#map/basemap.js";
import { addStillMap } from "#map/still.js";

/**
 * These mirror the types of package compare, and comparisonData in comparison.go.
 * @import { Area, LonLat } from "#day/types.js"
 * @typedef {{stage: string, appeared: boolean, names: string[], time: string, pos: LonLat, alt: number, row: number}} Conflict
 * @typedef {{id: string, name: string, rerouted?: boolean, instructions: number, distance: number, time: number, atfm: number, fuel?: number}} Flight
 * @typedef {{pages: string[], loads?: import("#compare/loads.js").Load[], conflicts?: Conflict[], flights?: Flight[], region: Area[], shapes: Area[], closed: Area[]}} Data
 */

await start(async () => {
  /** @type {Data} */
  const data = await embedded("data").json();
  const basemap = await Basemap.load({ ...data, shapes: [] });
  if (data.loads) showLoads(data.loads, basemap, data.shapes);
  if (!document.getElementById("flights")) return;
  showConflicts(data.conflicts ?? [], basemap, data);
  listFlights(data.flights ?? [], data.pages[1]);
});

/** Leads to a place on a run's page, if the run has one. @param {string} page @param {string} place @param {string} text */
function linked(page, place, text) {
  return page ? el("a", { href: `${page}#${place}` }, text) : text;
}

/** @param {Conflict[]} conflicts @param {Basemap} basemap @param {Data} data */
function showConflicts(conflicts, basemap, { pages, region, shapes }) {
  const stage = byId("stage", HTMLSelectElement);
  if (conflicts.length > 0 && conflicts.every((c) => c.stage === "left")) stage.value = "left";
  const shown = () => conflicts.filter((c) => c.stage === stage.value);
  const around = conflicts.flatMap(({ pos: [lon, lat] }) => [[lon - 1, lat - 1], [lon + 1, lat + 1]]);
  const home = [cornersOf(region), around, cornersOf(shapes), [[0, 0], [180, 0]]].find((points) => points.length > 0) ?? [];
  const draw = addStillMap(byId("conflict-map"), basemap, home.map(fromLonLat), (pen, view) => {
    const radius = shown().length > 500 ? 2 : 3.5;
    const marks = (/** @type {boolean} */ appeared) => () => shown().filter((c) => c.appeared === appeared).map((c) => fromLonLat(c.pos))
      .filter((p) => view.shows(p)).forEach((p) => circle(pen, view.x(p), view.y(p), radius));
    stroke(pen, { colour: colour.blue, width: 1.3 }, marks(false));
    fill(pen, colour.vermilion, marks(true));
  });
  const changeOf = (/** @type {Conflict} */ c) => (c.appeared ? "Appeared" : "Went");
  /** @type {Table<Conflict>} */
  const table = new Table(byId("change-table"), {
    columns: [
      { title: "Change", key: changeOf, cell: (c) => el("span", { className: c.appeared ? "status bad" : "status" }, changeOf(c)) },
      { title: "Flights", key: (c) => c.names[0], cell: (c) => linked(pages[Number(c.appeared)], `conflict=${c.stage === "left" ? "r" : "c"}${c.row}`, c.names.join(" · ")) },
      { title: "Time", number: true, key: (c) => c.time, cell: (c) => c.time.slice(11, 16) },
      { title: "FL", number: true, key: (c) => c.alt, cell: (c) => level(c.alt) },
    ],
    pageSize: 25, noun: "conflict", empty: "Both runs have the same pairs.", rankedBy: "time",
  });
  address.bind(stage, "stage", () => {
    table.show(shown());
    draw();
  });
}

/** @param {Flight[]} flights by the time that they lose @param {string} page that of run B */
function listFlights(flights, page) {
  /** @param {string} title @param {(flight: Flight) => number | undefined} value @param {(value: number) => string} format */
  const column = (title, value, format) =>
    (flights.some(value) ? [{ title, number: true, key: (/** @type {Flight} */ f) => value(f) ?? 0, cell: (/** @type {Flight} */ f) => format(value(f) ?? 0) }] : []);
  const tenths = (/** @type {number} */ value) => signed(value, 1);
  /** @type {Table<Flight>} */
  const table = new Table(byId("flight-table"), {
    columns: [
      { title: "Flight", key: (f) => f.name, cell: (f) => el("span", {}, linked(page, `flight=${encodeURIComponent(f.id)}`, f.name), " ", f.rerouted ? el("span", { className: "status" }, "Rerouted") : "") },
      ...column("ATFM delay (min)", (f) => f.atfm / MINUTE, signed),
      ...column("Flight time (min)", (f) => f.time / MINUTE, tenths),
      ...column("Distance (NM)", (f) => f.distance, tenths),
      ...column("Fuel (kg)", (f) => f.fuel, signed),
      ...column("Instructions", (f) => f.instructions, signed),
    ],
    pageSize: 15, noun: "flight", empty: flights.length > 0 ? "No flight matches." : "Every flight of both runs pays the same.",
    rankedBy: "time lost, on the ground and in the air", search: { field: byId("cost-search", HTMLInputElement), text: (f) => `${f.name} ${f.id}` },
  });
  table.show(flights);
}
