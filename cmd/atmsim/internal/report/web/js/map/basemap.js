import { geoGraticule10, geoPath } from "d3-geo";
import { feature } from "topojson-client";

import { apart, fromLonLat, middle } from "#day/sphere.js";
import { fill, stroke, write } from "#lib/canvas.js";
import { embedded } from "#lib/embedded.js";
import { brief } from "#lib/format.js";
import { most, roundStep } from "#lib/numbers.js";
import { colour } from "#lib/palette.js";
import { densify, paintAreas } from "#map/areas.js";

/**
 * @import { Area } from "#day/types.js"
 * @import { Pen } from "#lib/canvas.js"
 * @import { View } from "#map/view.js"
 * @typedef {ReturnType<typeof toShape>} Shape
 * @typedef {{region: Area[], shapes: Area[], closed?: Area[]}} Airspace shapes are the sectors
 */

// Under this many pixels to the NM, the coarse outlines look as good as the fine.
const COARSE_SCALE = 0.15;

/** What lies under the traffic: coasts, borders, the region, the sectors and closed airspace. */
export class Basemap {
  /** @param {Airspace} airspace */
  static async load(airspace) {
    return new Basemap(airspace, await loadCountries("50m"), await loadCountries("110m"));
  }

  /** @param {Airspace} airspace @param {Shape[]} fine @param {Shape[]} coarse */
  constructor(airspace, fine, coarse) {
    this.fine = fine;
    this.coarse = coarse;
    this.region = areaShapes(airspace.region);
    this.sectors = areaShapes(airspace.shapes);
    this.closed = airspace.closed ?? [];
  }

  /**
   * @param {Pen} pen @param {View} view
   * @param {{low: number, high: number}} [sectorLevels] the altitudes whose sectors to draw, if any
   */
  draw(pen, view, sectorLevels) {
    const path = geoPath(view.projection(), pen);
    const near = (/** @type {Shape} */ shape) => apart(shape.centre, view.centre) < shape.reach + view.reach;
    const trace = (/** @type {Shape[]} */ shapes) => () => shapes.filter(near).forEach((shape) => path(shape.geometry));

    fill(pen, "#fbfaf6", trace(view.scale < COARSE_SCALE ? this.coarse : this.fine));
    Object.assign(pen, { strokeStyle: "#c3ccd3", lineWidth: 0.8 }).stroke();
    if (view.scale < COARSE_SCALE) {
      stroke(pen, { colour: "#5a687722" }, () => path(geoGraticule10()));
      stroke(pen, { colour: colour.faint }, () => path({ type: "Sphere" }));
    }
    if (sectorLevels) {
      const sectors = this.sectors.filter((s) => s.floor <= sectorLevels.high && s.ceiling > sectorLevels.low && near(s));
      stroke(pen, { colour: "#b5dccf", width: Math.min(0.8, view.scale) }, trace(sectors));
      nameSectors(pen, view, sectors);
    }
    stroke(pen, { colour: "#5a6877b0", width: 1.3 }, trace(this.region));
    paintAreas(pen, view, this.closed, colour.ink);
    drawScale(pen, view);
  }
}

/** Draws a bar of a round number of NM in the lower left corner. @param {Pen} pen @param {View} view */
export function drawScale(pen, view) {
  const length = roundStep(40 / view.scale);
  const [left, right, bottom] = [10, 10 + length * view.scale, view.height - 9];
  stroke(pen, { colour: colour.quiet }, () => [[left, bottom - 4], [left, bottom], [right, bottom], [right, bottom - 4]].forEach(([x, y]) => pen.lineTo(x, y)));
  write(pen, `${brief(length)} NM`, right + 5, bottom + 1, { colour: colour.quiet });
}

/**
 * Names the sectors that are large on the map. Stacked sectors get a line each.
 * @param {Pen} pen @param {View} view @param {ReturnType<typeof areaShapes>} shapes
 */
function nameSectors(pen, view, shapes) {
  const named = new Set();
  /** @type {number[][]} */
  const taken = [];
  for (const { code, centre, reach } of shapes) {
    if (named.has(code) || reach * view.scale < 140 || !view.shows(centre)) continue;
    const spot = [view.x(centre), view.y(centre)];
    while (taken.some(([x, y]) => Math.abs(x - spot[0]) < 60 && Math.abs(y - spot[1]) < 12)) spot[1] += 12;
    write(pen, code, spot[0], spot[1], { colour: "#4f9c86", align: "center" });
    named.add(code);
    taken.push(spot);
  }
}

/** @param {string} scale */
async function loadCountries(scale) {
  const topology = await embedded(`countries-${scale}`).json();
  const countries = /** @type {GeoJSON.FeatureCollection<GeoJSON.Polygon | GeoJSON.MultiPolygon>} */ (
    /** @type {unknown} */ (feature(topology, topology.objects.countries)));
  return countries.features.flatMap(({ geometry }) => (geometry.type === "Polygon" ? [geometry.coordinates] : geometry.coordinates))
    .map((coordinates) => toShape({ type: "Polygon", coordinates }));
}

/**
 * Adds a circle around a geometry, which tells cheaply when it is out of sight.
 * @param {GeoJSON.Polygon | GeoJSON.MultiLineString} geometry
 */
function toShape(geometry) {
  const corners = geometry.coordinates.flat().map(fromLonLat);
  const centre = middle(corners);
  return { geometry, centre, reach: most(corners.map((corner) => apart(corner, centre))) };
}

/** @param {Area[]} areas */
function areaShapes(areas) {
  return areas.flatMap(({ code, volumes }) =>
    volumes.flatMap(({ shape, floor, ceiling }) => shape.map((rings) =>
      ({ ...toShape({ type: "MultiLineString", coordinates: rings.map(densify) }), code, floor, ceiling }))));
}
