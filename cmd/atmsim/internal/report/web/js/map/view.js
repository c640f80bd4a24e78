import { geoOrthographic } from "d3-geo";

import { apart, DEGREE, dot, fromLonLat, middle, RADIUS, toLonLat } from "#day/sphere.js";
import { clamp, least, most } from "#lib/numbers.js";

/** @import { Vec } from "#day/sphere.js" */

const CLOSEST = 150; // pixels to the NM

/**
 * The globe seen from straight above one place, north up. Panning turns the globe, so shapes
 * are true wherever the reader looks, and neither a pole nor longitude 180 is special.
 */
export class View {
  width = 1;
  height = 1;
  /** Pixels to the NM. */
  scale = 1;
  lon = 0;
  lat = 0;
  /** @type {Vec} */ centre = [1, 0, 0];
  /** @type {Vec} */ #east = [0, 1, 0];
  /** @type {Vec} */ #north = [0, 0, 1];

  /** @param {{width: number, height: number}} size */
  resize({ width, height }) {
    this.width = width;
    this.height = height;
    return this;
  }

  /** @param {number[]} lonLat */
  lookAt([lon, lat]) {
    this.lon = lon % 360;
    this.lat = clamp(lat, -90, 90);
    this.centre = fromLonLat([this.lon, this.lat]);
    this.#east = fromLonLat([this.lon + 90, 0]);
    this.#north = fromLonLat([this.lon, this.lat + 90]);
  }

  /** Shows all the points, with a margin in pixels. @param {Vec[]} points @param {number} margin */
  fit(points, margin) {
    const centre = middle(points);
    this.lookAt(toLonLat(centre));
    if (points.some((p) => apart(p, centre) > (RADIUS * Math.PI) / 2)) return this.zoomTo(0);
    const extent = (/** @type {Vec} */ axis) => {
      const offsets = points.map((p) => RADIUS * dot(p, axis));
      return [least(offsets), most(offsets)];
    };
    const [[west, east], [south, north]] = [extent(this.#east), extent(this.#north)];
    this.zoomTo(Math.min((this.width - 2 * margin) / (east - west), (this.height - 2 * margin) / (north - south)));
    this.lookAt(this.placeAt((this.width + (west + east) * this.scale) / 2, (this.height - (south + north) * this.scale) / 2) ?? toLonLat(centre));
  }

  /** @param {number} scale */
  zoomTo(scale) {
    const wholeGlobe = (0.48 * Math.min(this.width, this.height)) / RADIUS;
    this.scale = clamp(scale, wholeGlobe, CLOSEST);
  }

  /** Zooms, and keeps in place what is under a pixel. @param {number} factor */
  zoom(factor, x = this.width / 2, y = this.height / 2) {
    const before = this.scale;
    this.zoomTo(before * factor);
    const drift = 1 - this.scale / before;
    this.pan((x - this.width / 2) * drift, (y - this.height / 2) * drift);
  }

  /** Moves the ground by some pixels. @param {number} dx @param {number} dy */
  pan(dx, dy) {
    const perPixel = 1 / (this.scale * RADIUS * DEGREE);
    this.lookAt([this.lon - (dx * perPixel) / Math.max(0.05, Math.cos(this.lat * DEGREE)), this.lat + dy * perPixel]);
  }

  /** @param {Vec} p */
  x(p) {
    return this.width / 2 + this.scale * RADIUS * dot(p, this.#east);
  }

  /** @param {Vec} p */
  y(p) {
    return this.height / 2 - this.scale * RADIUS * dot(p, this.#north);
  }

  /** Whether a point is on the near side, and within a margin of pixels of the map. @param {Vec} p */
  shows(p, margin = 0) {
    return dot(p, this.centre) > 0 &&
      Math.abs(this.x(p) - this.width / 2) <= this.width / 2 + margin &&
      Math.abs(this.y(p) - this.height / 2) <= this.height / 2 + margin;
  }

  /** The distance from the centre to the farthest place shown, in NM. */
  get reach() {
    return RADIUS * Math.asin(Math.min(1, Math.hypot(this.width, this.height) / 2 / this.scale / RADIUS));
  }

  /** @param {number} x @param {number} y */
  placeAt(x, y) {
    return this.projection().invert?.([x, y]);
  }

  /** The same view for d3-geo, which clips shapes at the horizon. */
  projection() {
    return geoOrthographic()
      .rotate([-this.lon, -this.lat])
      .scale(this.scale * RADIUS)
      .translate([this.width / 2, this.height / 2])
      .clipExtent([[-4, -4], [this.width + 4, this.height + 4]]);
  }

  /** Adds a line through the points to the pen's path. @param {CanvasRenderingContext2D} pen @param {Vec[]} points */
  trace(pen, points) {
    let down = false;
    for (const p of points) {
      const near = dot(p, this.centre) > 0;
      if (near && down) pen.lineTo(this.x(p), this.y(p));
      else if (near) pen.moveTo(this.x(p), this.y(p));
      down = near;
    }
  }
}
