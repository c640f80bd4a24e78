import { trackReader } from "#day/track.js";
import { embedded, rowsOf } from "#lib/embedded.js";
import { least, most } from "#lib/numbers.js";

/** @import { Conflict, ConflictData, Day, DayData, Flight } from "#day/types.js" */

/** Reads the run that the page carries. @returns {Promise<Day>} */
export async function loadDay() {
  const [packed, tracks] = await Promise.all([embedded("data").json(), embedded("tracks").arrayBuffer()]);
  for (const table of ["flights", "conflicts", "residuals", "close", "manoeuvres", "clusters", "delays", "reroutes"]) packed[table] = rowsOf(packed[table]);
  /** @type {DayData} */
  const data = packed;
  for (const c of [...data.conflicts, ...data.residuals, ...data.close]) Object.assign(c, { end: c.start + c.end, closest: c.start + c.closest });
  for (const m of data.manoeuvres) Object.assign(m, { start: m.decided + m.start, end: m.decided + m.end });
  const nextTracks = trackReader(new Uint8Array(tracks));
  /** @type {Flight[]} */
  const flights = data.flights.map((flight) =>
    ({ added: 0, time: 0, ...flight, ...nextTracks(), name: flight.callsign || flight.id, manoeuvres: [], reroutes: [] }));
  for (const manoeuvre of data.manoeuvres) flights[manoeuvre.flight].manoeuvres.push(manoeuvre);
  for (const reroute of data.reroutes) flights[reroute.flight]?.reroutes.push(reroute);
  for (const delay of data.delays) flights[delay.flight].atfm = delay;
  const shapes = new Map(data.shapes.map((area) => [area.code, area]));
  const sectors = data.sectors.map((sector) => ({
    hours: [], steps: [], entries: [], open: [], regulations: [], ...sector,
    areas: (sector.members ?? [sector.code]).flatMap((code) => shapes.get(code) ?? []),
  }));

  /** @param {ConflictData[]} rows @param {string} prefix @returns {Conflict[]} */
  const link = (rows, prefix) => rows.map((row, i) => ({ ...row, key: prefix + (i + 1), pair: [flights[row.a], flights[row.b]] }));
  const conflicts = link(data.conflicts, "c");
  const residuals = link(data.residuals, "r");
  const close = link(data.close, "m").map((c) => ({ ...c, close: true }));
  matchResiduals(conflicts, residuals, data.settings.step_s + data.settings.departure_error_s);
  return {
    ...data,
    flights,
    sectors,
    conflicts,
    residuals,
    outcomes: [...residuals, ...close, ...conflicts.filter((c) => !c.flownAs).sort((a, b) => a.closest - b.closest)],
    start: least(flights.map((flight) => Math.min(flight.planned.start, flight.flown.start))),
    end: most(flights.map((flight) => Math.max(flight.planned.end, flight.flown.end))),
  };
}

/**
 * Gives each conflict of the plan its pair's residual conflict at about the same time, if there is one.
 * @param {Conflict[]} conflicts @param {Conflict[]} residuals @param {number} slack in seconds
 */
function matchResiduals(conflicts, residuals, slack) {
  /** @type {Map<string, Conflict[]>} */
  const byPair = new Map();
  for (const r of residuals) byPair.set(`${r.a} ${r.b}`, [...(byPair.get(`${r.a} ${r.b}`) ?? []), r]);
  for (const c of conflicts) {
    const near = byPair.get(`${c.a} ${c.b}`)?.filter((r) => r.start <= c.end + slack && c.start <= r.end + slack);
    c.flownAs = near?.sort((p, q) => Math.abs(p.closest - c.closest) - Math.abs(q.closest - c.closest))[0];
  }
}
