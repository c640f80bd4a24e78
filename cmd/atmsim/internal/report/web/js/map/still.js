import { addCanvas, wipe } from "#lib/canvas.js";
import { watchSize } from "#lib/dom.js";
import { View } from "#map/view.js";

/** @import { Vec } from "#day/sphere.js" */

/**
 * Fills box with a map that shows some points and does not move. It returns the function that draws it again.
 * @param {HTMLElement} box @param {import("#map/basemap.js").Basemap} basemap @param {Vec[] | (() => Vec[])} points
 * @param {(pen: import("#lib/canvas.js").Pen, view: View) => void} paint
 */
export function addStillMap(box, basemap, points, paint) {
  const pen = addCanvas(box);
  function draw() {
    const view = new View().resize(wipe(pen));
    view.fit(Array.isArray(points) ? points : points(), 16);
    basemap.draw(pen, view);
    paint(pen, view);
  }
  watchSize(box, draw);
  return draw;
}
