import { fromLonLat } from "#day/sphere.js";
import { stroke } from "#lib/canvas.js";

/**
 * @import { Area, LonLat } from "#day/types.js"
 * @import { Pen } from "#lib/canvas.js"
 * @import { View } from "#map/view.js"
 */

/** An area's edges are straight in longitude and latitude, and so curve on the globe. @param {LonLat[]} ring */
export function densify(ring) {
  return ring.flatMap(([lon, lat], i) => {
    const [nextLon, nextLat] = ring[i + 1] ?? ring[i];
    const steps = Math.max(1, Math.ceil(4 * Math.abs(nextLon - lon)));
    return Array.from({ length: steps }, (_, k) => [lon + ((nextLon - lon) * k) / steps, lat + ((nextLat - lat) * k) / steps]);
  });
}

/** @type {WeakMap<LonLat[], import("#day/sphere.js").Vec[]>} */
const outlines = new WeakMap();

/** Tints areas and outlines them. @param {Pen} pen @param {View} view @param {Area[]} areas @param {string} hue @param {string} tint */
export function paintAreas(pen, view, areas, hue, tint = `${hue}38`) {
  for (const rings of areas.flatMap((area) => area.volumes.flatMap((volume) => (volume.subtract ? [] : volume.shape)))) {
    pen.beginPath();
    const trace = () => rings.forEach((ring) => {
      const points = outlines.get(ring) ?? densify(ring).map(fromLonLat);
      outlines.set(ring, points);
      view.trace(pen, points);
    });
    trace();
    pen.fillStyle = tint;
    pen.fill("evenodd");
    stroke(pen, { colour: hue, width: 1.2 }, trace);
  }
}
