/** @typedef {[number, number, number]} Vec a direction from the Earth's centre, of length 1 */

/** The Earth's mean radius in NM, as the simulator has it. */
export const RADIUS = 6371008.8 / 1852;

export const DEGREE = Math.PI / 180;

/** @param {number[]} lonLat @returns {Vec} */
export function fromLonLat([lon, lat]) {
  const cos = Math.cos(lat * DEGREE);
  return [cos * Math.cos(lon * DEGREE), cos * Math.sin(lon * DEGREE), Math.sin(lat * DEGREE)];
}

/** @param {Vec} v @returns {[number, number]} */
export const toLonLat = ([x, y, z]) => [Math.atan2(y, x) / DEGREE, Math.atan2(z, Math.hypot(x, y)) / DEGREE];

/** @param {Vec} a @param {Vec} b */
export const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/** The great-circle distance in NM. Going by the chord keeps short distances exact. @param {Vec} a @param {Vec} b */
export function apart(a, b) {
  const chord = Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2);
  return 2 * RADIUS * Math.asin(Math.min(1, chord / 2));
}

/** The point at a share of the great circle from a to b. @param {Vec} a @param {Vec} b @param {number} share @returns {Vec} */
export function along(a, b, share) {
  const arc = apart(a, b) / RADIUS;
  if (arc < 1e-9) return a;
  const p = Math.sin((1 - share) * arc) / Math.sin(arc);
  const q = Math.sin(share * arc) / Math.sin(arc);
  return [p * a[0] + q * b[0], p * a[1] + q * b[1], p * a[2] + q * b[2]];
}

/** The point of the surface over the points' centre of mass. @param {Vec[]} points @returns {Vec} */
export function middle(points) {
  const [x, y, z] = points.reduce((s, p) => [s[0] + p[0], s[1] + p[1], s[2] + p[2]], [0, 0, 0]);
  const length = Math.hypot(x, y, z);
  return length > 0 ? [x / length, y / length, z / length] : [1, 0, 0];
}
