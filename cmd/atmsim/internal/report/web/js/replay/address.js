import { iso } from "#lib/format.js";

/** @import { Day, Selection } from "#day/types.js" */

/** Keeps a selection and a time in the page's address. @param {Selection} selection @param {number} time */
export function writeAddress({ conflict, flight, sector }, time) {
  const parts = [
    conflict && `conflict=${conflict.key}`, flight && `flight=${encodeURIComponent(flight.id)}`,
    sector && `sector=${encodeURIComponent(sector.code)}`, `t=${iso(time)}`,
  ];
  try {
    history.replaceState(null, "", `#${parts.filter(Boolean).join("&")}`);
  } catch {
    // A sandboxed preview has no address to change, and the page works without one.
  }
}

/** What the address holds. A time is the replay's, and an hour and a measure are those of a sector's load. @param {Day} day */
export function readAddress(day) {
  const parts = new URLSearchParams(location.hash.slice(1));
  const named = [...day.outcomes, ...day.conflicts].find((c) => c.key === parts.get("conflict"));
  const conflict = named?.flownAs ?? named;
  const flight = conflict ? undefined : day.flights.find((f) => f.id === parts.get("flight"));
  const sector = day.sectors.find((s) => s.code === parts.get("sector"));
  const [time, hour] = ["t", "hour"].map((key) => Date.parse(parts.get(key) ?? "") / 1000).map((parsed) => (Number.isNaN(parsed) ? undefined : parsed));
  return { selection: { conflict, flight, sector }, time, hour, measure: parts.get("measure") ?? undefined };
}
