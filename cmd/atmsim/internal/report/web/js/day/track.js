import { along, apart, fromLonLat } from "#day/sphere.js";
import { HOUR } from "#lib/format.js";
import { clamp, sum } from "#lib/numbers.js";

/** @import { Vec } from "#day/sphere.js" */

// A longer leg is drawn in pieces, as a great circle curves on the map.
const LONGEST_PIECE = 240; // seconds

/** A 4D trajectory: great circles flown at constant speed, with altitude linear in time. */
export class Track {
  /** The NM flown up to each point, once asked for. @type {number[] | undefined} */
  #distances;

  /** @param {number[]} times @param {Vec[]} points @param {number[]} altitudes */
  constructor(times, points, altitudes) {
    this.times = times;
    this.points = points;
    this.altitudes = altitudes;
    this.start = times[0];
    this.end = times[times.length - 1];
  }

  /** The index of the leg flown at a time, or of the nearest leg. @param {number} time */
  #leg(time) {
    let [low, high] = [0, this.times.length - 2];
    while (low < high) {
      const mid = (low + high + 1) >> 1;
      if (this.times[mid] <= time) low = mid;
      else high = mid - 1;
    }
    return low;
  }

  /** The state at a time, or at the nearer end. @param {number} time */
  at(time) {
    const { times, points, altitudes } = this;
    const i = this.#leg(time);
    const share = clamp((time - times[i]) / (times[i + 1] - times[i]), 0, 1);
    return {
      pos: along(points[i], points[i + 1], share),
      alt: altitudes[i] + share * (altitudes[i + 1] - altitudes[i]),
      climb: altitudes[i + 1] - altitudes[i],
      leg: i,
    };
  }

  get #flown() {
    let total = 0;
    return (this.#distances ??= this.points.map((p, i) => (total += apart(this.points[Math.max(0, i - 1)], p))));
  }

  /** When this track has gone as far as another has at a time. @param {Track} other @param {number} time */
  abreast(other, time) {
    if (other === this) return time;
    const { pos, leg } = other.at(time);
    const distance = other.#flown[leg] + apart(other.points[leg], pos);
    const i = this.#flown.findIndex((total) => total > distance);
    if (i < 0) return this.end;
    return this.times[i] - ((this.times[i] - this.times[i - 1]) * (this.#flown[i] - distance)) / (this.#flown[i] - this.#flown[i - 1]);
  }

  /** The ground speed on a leg, in knots. @param {number} leg */
  speed(leg) {
    return (HOUR * apart(this.points[leg], this.points[leg + 1])) / (this.times[leg + 1] - this.times[leg]);
  }

  /** The points to draw for the part flown between two times. @param {number} from @param {number} to */
  between(from, to) {
    const end = Math.min(to, this.end);
    let time = Math.max(from, this.start);
    const path = [this.at(time).pos];
    for (let next = this.#leg(time) + 1; time < end; ) {
      time = Math.min(end, this.times[next], time + LONGEST_PIECE);
      path.push(time === this.times[next] ? this.points[next++] : this.at(time).pos);
    }
    return path;
  }
}

/** Returns a function that reads the next signed varint. @param {Uint8Array} bytes @param {{offset: number}} at */
function varints(bytes, at) {
  // Times need more than the 32 bits of JavaScript's shifts.
  return () => {
    let value = 0;
    for (let scale = 1; ; scale *= 128) {
      const byte = bytes[at.offset++];
      value += (byte & 127) * scale;
      if (!(byte & 128)) return value % 2 ? -(value + 1) / 2 : value / 2;
    }
  };
}

// For time, longitude, latitude and altitude, as in tracks.go.
const DIGITS = [1e3, 1e6, 1e6, 1e2];
const GRAINS = [100, 100, 100, 1000];

/**
 * Returns a function that decodes the next flight of what encodeTracks, in tracks.go, wrote.
 * @param {Uint8Array} bytes
 */
export function trackReader(bytes) {
  const start = { offset: 0 };
  const lengths = Array.from({ length: 4 }, varints(bytes, start));
  const [head, time, place, altitude] = lengths.map((_, i) => varints(bytes, { offset: start.offset + sum(lengths.slice(0, i)) }));
  const changes = [time, place, place, altitude];

  function track() {
    const count = head();
    if (count === 0) return undefined;
    /** @type {number[][]} */
    const columns = [[], [], [], []];
    for (let i = 0; i < count; i++) {
      for (let k = 0; k < 4; k++) columns[k].push((columns[k].at(-1) ?? 0) + changes[k]() * GRAINS[k]);
    }
    for (let left = head(), i = 0; left > 0; left--) {
      i += head();
      for (const column of columns) column[i] += head();
    }
    const [times, lons, lats, altitudes] = columns.map((column, k) => column.map((value) => value / DIGITS[k]));
    return new Track(times, lons.map((lon, i) => fromLonLat([lon, lats[i]])), altitudes);
  }

  return () => {
    const planned = /** @type {Track} */ (track());
    return { planned, flown: track() ?? planned };
  };
}
