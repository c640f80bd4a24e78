/**
 * @import { Track } from "#day/track.js"
 * @import { View } from "#map/view.js"
 * @typedef {ReturnType<typeof place>} Placed
 */

/** Where an aircraft is on the map, and which way it points there. @param {View} view @param {Track} track @param {number} time */
export function place(view, track, time) {
  const { pos, alt, climb, leg } = track.at(time);
  const x = view.x(pos);
  const y = view.y(pos);
  const step = time + 1 <= track.end ? 1 : -1;
  const next = track.at(time + step).pos;
  return { pos, alt, climb, leg, x, y, heading: Math.atan2(step * (view.y(next) - y), step * (view.x(next) - x)) };
}

/** Adds an aircraft's symbol to the pen's path. @param {CanvasRenderingContext2D} pen @param {Placed} aircraft @param {number} size */
export function dart(pen, { x, y, heading }, size) {
  const [dx, dy] = [size * Math.cos(heading), size * Math.sin(heading)];
  pen.moveTo(x + dx, y + dy);
  pen.lineTo(x - 0.8 * dx - 0.65 * dy, y - 0.8 * dy + 0.65 * dx);
  pen.lineTo(x - 0.4 * dx, y - 0.4 * dy);
  pen.lineTo(x - 0.8 * dx + 0.65 * dy, y - 0.8 * dy - 0.65 * dx);
}
