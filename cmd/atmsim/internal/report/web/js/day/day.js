import { trackReader } from "#day/track.js";
import { embedded, rowsOf } from "#lib/embedded.js";
import { least, most } from "#lib/numbers.js";

/** @import { Conflict, ConflictData, Day, DayData, Flight, FlightData, Measure, MeasureData, Version } from "#day/types.js" */

/** Reads the run that the page carries. @returns {Promise<Day>} */
export async function loadDay() {
  const [packed, tracks] = await Promise.all([embedded("data").json(), embedded("tracks").arrayBuffer()]);
  for (const table of ["flights", "conflicts", "residuals", "close", "manoeuvres", "clearances", "clusters", "delays", "reroutes", "moves", "complexity"]) packed[table] = rowsOf(packed[table]);
  /** @type {DayData} */
  const data = packed;
  for (const c of [...data.conflicts, ...data.residuals, ...data.close]) Object.assign(c, { end: c.start + c.end, closest: c.start + c.closest });
  for (const m of data.manoeuvres) Object.assign(m, { start: m.decided + m.start, end: m.decided + m.end });
  const nextTracks = trackReader(new Uint8Array(tracks));
  const names = namesOf(data.flights);
  /** @type {Flight[]} */
  const flights = data.flights.map((flight, i) =>
    ({ added: 0, time: 0, ...flight, ...nextTracks(), name: names[i], manoeuvres: [], reroutes: [] }));
  for (const manoeuvre of data.manoeuvres) flights[manoeuvre.flight].manoeuvres.push(manoeuvre);
  for (const reroute of data.reroutes) flights[reroute.flight]?.reroutes.push(reroute);
  for (const delay of data.delays) flights[delay.flight].atfm = delay;
  for (const move of data.moves) if (move.restriction === 0) flights[move.flight].move = move;
  const shapes = new Map(data.shapes.map((area) => [area.code, area]));
  const sectors = data.sectors.map((sector) => ({
    entries: [], open: [], regulations: [], ...sector,
    areas: (sector.members ?? [sector.code]).flatMap((code) => shapes.get(code) ?? []),
  }));

  /** @param {ConflictData[]} rows @param {string} prefix @param {Version} version @returns {Conflict[]} */
  const link = (rows, prefix, version) => rows.map((row, i) =>
    ({ ...row, version, key: prefix + (i + 1), pair: [flights[row.a], flights[row.b]], flownAs: row.flownRow ? residuals[row.flownRow - 1] : undefined }));
  /** @type {Conflict[]} */
  const residuals = link(data.residuals, "r", "flown");
  const conflicts = link(data.conflicts, "c", "planned");
  return {
    ...data,
    restrictions: data.restrictions ?? [],
    flights,
    sectors,
    measures: data.measures.map(unpackMeasure),
    conflicts,
    residuals,
    outcomes: [residuals, link(data.close, "m", "flown").map((c) => ({ ...c, uncertain: false })), conflicts.filter((c) => !c.flownAs)].flatMap((some) => some.toSorted(bySeverity)),
    start: least(flights.map((flight) => Math.min(flight.planned.start, flight.flown.start))),
    end: most(flights.map((flight) => Math.max(flight.planned.end, flight.flown.end))),
  };
}

/** @param {Conflict} a @param {Conflict} b */
const bySeverity = (a, b) => Number(a.uncertain ?? false) - Number(b.uncertain ?? false) || (a.kept ?? 0) - (b.kept ?? 0) || a.distance - b.distance;

/** A flight goes by its callsign, or else its id. Those that share one are numbered, as in "AFR12/2". @param {FlightData[]} flights */
function namesOf(flights) {
  /** @type {Map<string, number>} */
  const uses = new Map();
  const numbered = flights.map(({ callsign, id }) => {
    const name = callsign || id;
    uses.set(name, (uses.get(name) ?? 0) + 1);
    return { name, number: uses.get(name) };
  });
  return numbered.map(({ name, number }) => (uses.get(name) === 1 ? name : `${name}/${number}`));
}

/** @param {MeasureData} measure @returns {Measure} */
function unpackMeasure({ series, ...measure }) {
  const counts = new Map(Object.entries(series).map(([code, { steps, values, limits = {}, over = [] }]) => {
    let start = 0;
    return [code, values.map((value, i) => ({ start: (start += steps[i] * measure.step), value, limit: limits[i], over: over.includes(i) }))];
  }));
  return { ...measure, counts: ({ code }) => counts.get(code) ?? [] };
}
