// The replay's part of the address: the selection, the time, and the place that is looked at.
import { instantOf } from "#conflict/encounter.js";
import { cornersOf } from "#day/region.js";
import { apart, fromLonLat, middle, toLonLat } from "#day/sphere.js";
import { address, reveal } from "#lib/address.js";
import { byId } from "#lib/dom.js";
import { exact, MINUTE } from "#lib/format.js";
import { most } from "#lib/numbers.js";
import { homeOf } from "#map/home.js";

/**
 * @import { Conflict, Day, Selection } from "#day/types.js"
 * @import { Replay } from "#replay/replay.js"
 */

// The replay frames this much of each flight on both sides of a conflict.
const APPROACH = 3 * MINUTE;
const SELECTION = ["conflict", "flight", "outline"];

/** @param {Selection} selection */
const keysOf = ({ conflict, flight, sector }) => ({ outline: sector?.code, flight: flight?.id, conflict: conflict?.key });

/** Takes the reader to a selection in the replay. @param {Selection} selection @param {number} [time] */
export function visit(selection, time) {
  address.go({ view: undefined, t: time === undefined ? undefined : exact(time), ...keysOf(selection) });
  reveal(byId("replay"));
}

/**
 * Makes the replay follow the address, and returns the ways to write to it.
 * @param {Replay} replay @param {(selection: Selection) => void} show is called with each selection
 */
export function followAddress(replay, show) {
  const { day, choices, box } = replay;
  const opening = choices.time;
  // While the replay writes what it already shows, it has nothing to follow.
  let writing = false;
  /** @param {() => void} write */
  function record(write) {
    writing = true;
    write();
    writing = false;
  }

  address.watch(box, SELECTION, () => {
    replay.update({ selection: readSelection(day) });
    show(choices.selection);
  });
  address.watch(box, [...SELECTION, "t", "version"], () => {
    if (writing) return;
    const [asked, own] = [address.time("t"), timeOf(replay)];
    if (asked !== undefined && (asked <= day.start - 1 || asked >= day.end + 1)) address.refuse("t", "no flight of this run is in the air then");
    replay.play(false);
    // A loss can last less than a second, so a rounded time would miss it.
    replay.seek(asked === undefined || Math.abs(asked - (own ?? Infinity)) < 1 ? own ?? opening : asked);
  });
  address.watch(box, [...SELECTION, "view", "version"], () => {
    if (writing) return;
    const view = address.get("view");
    const [lat, lon, span] = (view ?? "").split(",").map(Number);
    if (span > 0 && Number.isFinite(lat + lon)) return replay.look([lon, lat], span);
    if (view !== undefined && view !== "all") address.refuse("view", "that is not a latitude, a longitude and a size in NM");
    if (view !== "all" && choices.selection.conflict) return lookAtPair(replay, choices.selection.conflict);
    replay.frame((view === "all" ? undefined : pointsOf(replay)) ?? homeOf(day));
  });

  const place = () => `${replay.view.lat.toFixed(4)},${replay.view.lon.toFixed(4)},${replay.span.toFixed(1)}`;
  return {
    /** Selects, and leaves the clock and the view alone. @param {Selection} selection */
    picked: (selection) => record(() => {
      replay.moved();
      address.go({ view: place(), t: exact(choices.time), ...keysOf(selection) });
    }),
    settled: () => record(() => address.replace({ t: exact(choices.time) })),
    moved: () => record(() => {
      replay.moved();
      address.replace({ view: place() });
    }),
    home: () => address.replace({ view: choices.selection.conflict || pointsOf(replay) ? "all" : undefined }),
  };
}

/** @param {Day} day @returns {Selection} */
function readSelection(day) {
  const named = address.find("conflict", [...day.outcomes, ...day.conflicts], (c) => c.key);
  const flight = address.find("flight", day.flights, (f) => f.id);
  return { conflict: named?.flownAs ?? named, flight: named ? undefined : flight, sector: address.find("outline", day.sectors, (s) => s.code) };
}

/** The instant that shows the selection best. @param {Replay} replay */
function timeOf({ day, choices: { selection: { conflict, flight }, version } }) {
  if (conflict) return instantOf(day, conflict, version);
  return flight && (flight.manoeuvres[0]?.start ?? (flight.flown.start + flight.flown.end) / 2);
}

/** Puts the pair at the centre, where no control hides it. @param {Replay} replay @param {Conflict} conflict */
function lookAtPair(replay, conflict) {
  const { day, choices: { version } } = replay;
  const time = instantOf(day, conflict, version);
  const tracks = conflict.pair.map((flight) => flight[version]);
  const centre = middle(tracks.map((track) => track.at(time).pos));
  const reach = most(tracks.flatMap((track) => track.between(time - APPROACH, time + APPROACH)).map((point) => apart(point, centre)));
  replay.look(toLonLat(centre), 2 * Math.max(reach, 3 * day.settings.separation_nm));
}

/** What the map must show of a selected flight or sector. @param {Replay} replay */
function pointsOf({ choices: { selection: { flight, sector } } }) {
  if (flight) return flight.flown.between(flight.flown.start, flight.flown.end);
  return sector?.areas.length ? cornersOf(sector.areas).map(fromLonLat) : undefined;
}
