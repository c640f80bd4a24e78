import { least, most } from "#lib/numbers.js";

/** @import { Area, LonLat } from "#day/types.js" */

/**
 * Whether a place lies in the region, by the simulator's rules. No area at all means everywhere.
 * @param {Area[]} region @param {LonLat} pos @param {number} alt
 */
export function inRegion(region, pos, alt) {
  return region.length === 0 || region.some(({ volumes }) => {
    const around = volumes.filter((v) => alt >= v.floor && alt < v.ceiling && v.shape.some((rings) => inPolygon(rings, pos)));
    // In each part, the last volume decides.
    return around.some((v, i) => !v.subtract && around[i + 1]?.part !== v.part);
  });
}

/** Each polygon's west, south, east and north. @type {WeakMap<LonLat[][], number[]>} */
const bounds = new WeakMap();

/** @param {LonLat[][]} rings */
function boundsOf(rings) {
  let box = bounds.get(rings);
  if (!box) {
    const [lons, lats] = [0, 1].map((axis) => rings[0].map((corner) => corner[axis]));
    box = [least(lons), least(lats), most(lons), most(lats)];
    bounds.set(rings, box);
  }
  return box;
}

/** The replay asks this of each aircraft in each frame. @param {LonLat[][]} rings @param {LonLat} pos */
function inPolygon(rings, pos) {
  const x = pos[0];
  const y = pos[1];
  const box = boundsOf(rings);
  if (x < box[0] || y < box[1] || x > box[2] || y > box[3]) return false;
  let inside = false;
  for (const ring of rings) {
    for (let i = 1; i < ring.length; i++) {
      const a = ring[i - 1];
      const b = ring[i];
      if (a[1] > y !== b[1] > y && x < a[0] + ((y - a[1]) / (b[1] - a[1])) * (b[0] - a[0])) inside = !inside;
    }
  }
  return inside;
}

/** The corners of all the areas. @param {Area[]} areas */
export const cornersOf = (areas) => areas.flatMap((area) => area.volumes.flatMap((volume) => volume.shape.flat(2)));
