import { inRegion } from "#day/region.js";
import { fromLonLat, toLonLat } from "#day/sphere.js";
import { place } from "#map/aircraft.js";

/**
 * @import { Day, Flight, Selection, Version } from "#day/types.js"
 * @import { Placed } from "#map/aircraft.js"
 * @import { View } from "#map/view.js"
 *
 * @typedef {object} Choices what the reader has set
 * @property {number} time
 * @property {Version} version
 * @property {{low: number, high: number}} levels in feet
 * @property {{ahead: boolean, clusters: boolean, paths: boolean, sectors: boolean, wind: boolean}} layers
 * @property {Selection} selection
 *
 * @typedef {"minor" | "plain" | "instructed" | "loss"} Role minor: under the floor or outside the region
 * @typedef {Placed & {flight: Flight, role: Role, selected: boolean}} Aircraft
 * @typedef {ReturnType<typeof sceneOf>} Scene
 */

/** Works out what the map shows at one instant. @param {Day} day @param {View} view @param {Choices} choices */
export function sceneOf(day, view, { time, version, levels, selection }) {
  const { window_s: window, step_s: step, floor_ft: floor } = day.settings;
  const within = (/** @type {number} */ alt) => alt >= levels.low && alt <= levels.high;
  /** @type {Flight[]} */
  const selected = selection.conflict?.pair ?? (selection.flight ? [selection.flight] : []);
  const losses = (version === "flown" ? day.residuals : day.conflicts).filter((c) => c.start <= time && time <= c.end);
  const tooClose = new Set(losses.flatMap((c) => c.pair));

  /** @param {Flight} flight @param {Placed} placed @returns {Role} */
  function roleOf(flight, { pos, alt }) {
    if (tooClose.has(flight)) return "loss";
    if (version === "flown" && flight.manoeuvres.some((m) => m.start <= time && time <= m.end)) return "instructed";
    return alt >= floor && inRegion(day.region, toLonLat(pos), alt) ? "plain" : "minor";
  }

  /** @type {Map<Flight, Aircraft>} */
  const aircraft = new Map();
  let airborne = 0;
  for (const flight of day.flights) {
    const track = flight[version];
    if (time < track.start || time > track.end) continue;
    const placed = place(view, track, time);
    const isSelected = selected.includes(flight);
    if (!within(placed.alt) && !isSelected) continue;
    airborne++;
    // The margin keeps those whose lines may reach into the map: up to 10 NM a minute.
    if (view.shows(placed.pos, (view.scale * window) / 6)) {
      aircraft.set(flight, Object.assign(placed, { flight, role: roleOf(flight, placed), selected: isSelected }));
    }
  }
  const clusters = day.clusters.filter((c) => c.decided <= time && time < c.decided + step);
  const ahead = day.conflicts.filter((c) => time <= c.end && c.start <= time + window && within(c.alt));
  return {
    aircraft: [...aircraft.values()],
    airborne,
    selected,
    clusters: clusters.map((c) => c.flights.flatMap((i) => aircraft.get(day.flights[i]) ?? [])),
    ahead: ahead.map((c) => ({ conflict: c.flownAs ?? c, pos: fromLonLat(c.pos) })),
  };
}
