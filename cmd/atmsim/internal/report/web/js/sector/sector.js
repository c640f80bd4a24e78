import { inRegion } from "#day/region.js";
import { toLonLat } from "#day/sphere.js";
import { HOUR } from "#lib/format.js";

/**
 * @import { Day, Flight, Sector } from "#day/types.js"
 * @typedef {{start: number, value: number, limit?: number, over: boolean}} Count
 * @typedef {{label: string, stepped?: boolean, note: string, counts: (sector: Sector) => Count[]}} Measure
 */

// A run with no list of entries has its flights looked at this often.
const SAMPLE = 20; // seconds

/** @param {number} start @param {number} value @param {number} [limit] @returns {Count} */
const count = (start, value, limit) => ({ start, value, limit, over: value > (limit ?? Infinity) });

const STEPPED = "A cell holds the highest of the three hours that start at :00, :20 and :40, while the sector is open.";

/** The ways to count a day's load, that of the first screen first. @param {Day} day @returns {Measure[]} */
export function measuresOf({ sectors, delays }) {
  /** @type {(Measure | false)[]} */
  const all = [
    { label: "Entries an hour", stepped: true, note: STEPPED, counts: (s) => s.steps.map((c) => count(c.start, c.entries, c.capacity)) },
    delays.length > 0 &&
      { label: "Entries before regulation", stepped: true, note: STEPPED, counts: (s) => s.steps.map((c) => count(c.start, c.demand, c.capacity)) },
    { label: "Occupancy (aircraft)", stepped: true, note: "The most aircraft inside at once, as planned.",
      counts: (s) => s.steps.map((c) => ({ ...count(c.start, c.occupancy, c.occupancyLimit), over: c.tooFull ?? false })) },
    { label: "Entries by clock hour, as flown", note: "A flight that comes back counts again.", counts: (s) => s.hours.map((c) => count(c.start, c.entries, c.capacity)) },
    !sectors.some((s) => s.steps.length > 0) &&
      { label: "Occupancy (aircraft)", note: "The most aircraft inside in one minute.", counts: (s) => s.hours.map((c) => count(c.start, c.occupancy, c.occupancyLimit)) },
    { label: "Workload (% of the hour)", note: "From assumed task times.", counts: (s) => s.hours.map((c) => count(c.start, c.workload, c.workloadLimit)) },
    { label: "Losses of separation, as planned", note: "Where and when each pair is closest.", counts: (s) => s.hours.map((c) => count(c.start, c.conflicts)) },
  ];
  return all.filter((measure) => measure !== false).filter((measure) => sectors.some((s) => measure.counts(s).length > 0));
}

/** Orders counts by how near their limit they are, or else by value. @param {Count} a @param {Count} b */
export const byStrain = (a, b) =>
  Number(b.over) - Number(a.over) || b.value / (b.limit ?? Infinity) - a.value / (a.limit ?? Infinity) || b.value - a.value;

/** The count that is furthest over its limit, or else the highest. @param {Count[]} counts @returns {Count | undefined} */
export const worstOf = (counts) => counts.toSorted(byStrain)[0];

/** The code, and the name where it adds to it. @param {Sector} sector */
export function titleOf({ code, name, members }) {
  if (members) return `${code} (${members.join(", ")})`;
  return name && name !== code ? `${code} · ${name}` : code;
}

/**
 * The flights that count as a sector's entries in an hour. Where the run kept no list of them, those that are inside it then.
 * @param {Day} day @param {Sector} sector @param {number} start
 * @returns {{flight: Flight, from: number, to: number}[]}
 */
export function flightsIn(day, sector, start) {
  const found = [];
  if (sector.steps.length > 0) {
    for (let i = 0, from = 0; i < sector.entries.length; i += 3) {
      from += sector.entries[i + 1];
      if (from >= start && from < start + HOUR) found.push({ flight: day.flights[sector.entries[i]], from, to: from + sector.entries[i + 2] });
    }
    return found;
  }
  for (const flight of sector.areas.length > 0 ? day.flights : []) {
    const inside = [];
    for (let time = Math.max(start, flight.flown.start); time < Math.min(start + HOUR, flight.flown.end); time += SAMPLE) {
      const { pos, alt } = flight.flown.at(time);
      if (inRegion(sector.areas, toLonLat(pos), alt)) inside.push(time);
    }
    if (inside.length > 0) found.push({ flight, from: inside[0], to: inside[inside.length - 1] });
  }
  return found.sort((a, b) => a.from - b.from);
}
