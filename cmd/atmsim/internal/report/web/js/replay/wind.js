import { fromLonLat } from "#day/sphere.js";
import { stroke } from "#lib/canvas.js";

/** @import { WindLayer } from "#day/types.js" */

// The wind is shown at this altitude, in feet, while the reader has chosen none.
const CRUISE = 34000;
const PIXELS_A_KNOT = 0.35;

/** The layer nearest to the levels shown, and then to the time. @param {WindLayer[]} wind @param {import("#replay/scene.js").Choices} choices */
export function windAt(wind, { levels: { low, high }, time }) {
  const alt = Math.min(high, Math.max(low, CRUISE));
  return wind.toSorted((a, b) => Math.abs(a.alt - alt) - Math.abs(b.alt - alt) || Math.abs(a.time - time) - Math.abs(b.time - time)).at(0);
}

/** Draws arrows that fly with the wind, as long as it is strong. @param {import("#lib/canvas.js").Pen} pen @param {import("#map/view.js").View} view @param {WindLayer} layer */
export function paintWind(pen, view, { arrows }) {
  stroke(pen, { colour: "#56b4e9", width: 1.5 }, () => {
    for (const [lon, lat, east, north] of arrows) {
      const [here, northward] = [fromLonLat([lon, lat]), fromLonLat([lon, lat + 0.01])];
      if (!view.shows(here, 30)) continue;
      const [x, y] = [view.x(here), view.y(here)];
      const heading = Math.atan2(view.y(northward) - y, view.x(northward) - x) + Math.atan2(east, north);
      const half = (PIXELS_A_KNOT * Math.hypot(east, north)) / 2;
      const [tipX, tipY] = [x + half * Math.cos(heading), y + half * Math.sin(heading)];
      pen.moveTo(2 * x - tipX, 2 * y - tipY);
      pen.lineTo(tipX, tipY);
      for (const barb of [heading - 0.45, heading + 0.45]) {
        pen.moveTo(tipX, tipY);
        pen.lineTo(tipX - Math.min(5, half) * Math.cos(barb), tipY - Math.min(5, half) * Math.sin(barb));
      }
    }
  });
}
