import { addChart } from "#charts/chart.js";
import { band } from "#charts/marks.js";
import { routeOf } from "#day/words.js";
import { addFigure, byId, el } from "#lib/dom.js";
import { amount, fixed, HOUR, hours, level, minute, MINUTE, plural } from "#lib/format.js";
import { least, most } from "#lib/numbers.js";
import { colour } from "#lib/palette.js";
import { Table } from "#lib/table.js";
import { paintAreas } from "#map/areas.js";
import { homeOf } from "#map/home.js";
import { addStillMap } from "#map/still.js";
import { flightsIn, titleOf, worstOf } from "#sector/sector.js";

/**
 * @import { Day, Flight, Sector } from "#day/types.js"
 * @import { Basemap } from "#map/basemap.js"
 * @import { Count, Measure } from "#sector/sector.js"
 * @typedef {{day: Day, basemap: Basemap, sector: Sector, measure: Measure, start?: number}} Shown
 * @typedef {{hour: (start: number) => void, replay: (time: number) => void, flight: (flight: Flight, time: number) => void}} Actions
 */

const STEP = 20 * MINUTE;
// No aircraft flies this high: a ceiling over it is none.
const UNLIMITED = 66000; // feet

/** Shows one sector: its load over the day against its capacity, where it lies, and its flights in one hour. @param {Shown} shown @param {Actions} on */
export function showSector({ day, basemap, sector, measure, start }, on) {
  const counts = measure.counts(sector);
  const nearest = start === undefined ? undefined : counts.toSorted((a, b) => Math.abs(a.start - start) - Math.abs(b.start - start))[0];
  const chosen = nearest ?? worstOf(counts);
  const box = byId("sector");
  box.hidden = !chosen;
  if (!chosen) return;
  const choice = el("select", { id: "sector-hour", ariaLabel: "Hour", onchange: () => on.hour(Number(choice.value)) },
    ...counts.map((c) => el("option", { value: String(c.start), selected: c === chosen }, `${hours(c.start, c.start + HOUR)}: ${loadOf(c)}`)));
  const panels = el("div", { className: "panels" });
  box.replaceChildren(el("div", { className: "bar" },
    el("h2", {}, titleOf(sector)), choice,
    el("button", { id: "sector-replay", className: "primary", onclick: () => on.replay(chosen.start) }, `Replay from ${minute(chosen.start)}`)), panels);

  chartLoad(panels, sector, measure, chosen);
  const map = el("div", { className: "map", role: "img", ariaLabel: `Map of ${sector.code}` });
  addFigure(panels, "Where it lies", levelsOf(sector), map);
  addStillMap(map, basemap, homeOf(day.shapes.length > 0 ? { ...day, region: day.shapes } : day), (pen, view) => paintAreas(pen, view, sector.areas, colour.blue));
  listFlights(panels, day, sector, chosen.start, on);
  const regulations = sector.regulations.map((r) => `${hours(r.start, r.end)} at ${fixed(r.rate)} an hour (${plural(r.flights, "flight")}, ${fixed(r.minutes)} min)`);
  if (regulations.length > 0) box.append(el("p", { className: "story" }, el("b", {}, "Regulated: "), `${regulations.join("; ")}.`));
}

/** @param {Count} count */
const loadOf = ({ value, limit }) => (limit ? `${amount(value)} of ${amount(limit)}` : amount(value));

/** @param {Sector} sector */
function levelsOf({ areas }) {
  const volumes = areas.flatMap((area) => area.volumes);
  if (volumes.length === 0) return "";
  const [floor, ceiling] = [least(volumes.map((v) => v.floor)), most(volumes.map((v) => v.ceiling))];
  return `From ${floor > 0 ? `FL${level(floor)}` : "the ground"} ${ceiling < UNLIMITED ? `to FL${level(ceiling)}` : "up"}`;
}

/** @param {HTMLElement} panels @param {Sector} sector @param {Measure} measure @param {Count} chosen */
function chartLoad(panels, sector, measure, chosen) {
  const counts = measure.counts(sector);
  const step = measure.stepped ? STEP : HOUR;
  const byStart = new Map(counts.map((c) => [c.start, c]));
  const starts = Array.from({ length: (counts[counts.length - 1].start - counts[0].start) / step + 1 }, (_, i) => counts[0].start + i * step);
  const values = (/** @type {(c: Count) => number | undefined} */ of) => starts.map((start) => {
    const c = byStart.get(start);
    return (c && of(c)) ?? null;
  });
  const demand = new Map(sector.steps.map((s) => [s.start, s.demand]));
  const regulated = measure.label === "Entries an hour" && sector.steps.some((s) => s.demand !== s.entries);
  /** @type {import("#charts/chart.js").Series[]} */
  const series = [
    { label: "Load", values: values((c) => (c.over ? undefined : c.value)), colour: colour.sky, shape: "bars" },
    { label: "Over capacity", values: values((c) => (c.over ? c.value : undefined)), colour: colour.vermilion, shape: "bars" },
    { label: "Before regulation", values: values((c) => (regulated ? demand.get(c.start) : undefined)), colour: colour.purple, shape: "joined dots", width: 4, gaps: true },
    { label: "Capacity", values: values((c) => c.limit), colour: colour.ink, dash: [5, 3], width: 1.5 },
  ];
  addChart(panels, {
    title: measure.label, note: `${loadOf(chosen)} from ${minute(chosen.start)}, which is shaded`, height: 230,
    x: { label: measure.stepped ? "Start of the hour (UTC), every 20 min" : "Start of the hour (UTC)", values: starts, time: true, pad: step, format: minute },
    y: { label: measure.label, whole: true },
    series: series.filter((s) => s.values.some((value) => value !== null)),
    marks: [band("x", chosen.start - step / 2, chosen.start + step / 2, colour.ink)],
  });
}

/** @param {HTMLElement} panels @param {Day} day @param {Sector} sector @param {number} start @param {Actions} on */
function listFlights(panels, day, sector, start, on) {
  const stays = flightsIn(day, sector, start);
  const listed = sector.steps.length > 0;
  const box = el("div", { className: "listing", id: "sector-flights" });
  addFigure(panels, `${plural(stays.length, "flight")} ${listed ? `enter${stays.length === 1 ? "s" : ""}` : "inside"}`,
    `${hours(start, start + HOUR)}, ${listed ? `as planned${day.delays.length > 0 ? " after regulation" : ""}` : "as flown, with those that entered earlier"}`, box);
  /** @type {Table<(typeof stays)[number]>} */
  const table = new Table(box, {
    columns: [
      { title: "Flight", key: (s) => s.flight.name, cell: (s) => s.flight.name },
      { title: "Route", key: (s) => routeOf(s.flight), cell: (s) => routeOf(s.flight) },
      { title: "Inside", key: (s) => s.from, cell: (s) => hours(s.from, s.to), number: true },
    ],
    pageSize: 200, noun: "flight", empty: "No flight in this hour.", pick: (s) => on.flight(s.flight, s.from),
  });
  table.show(stays);
}
