import { along, apart, toLonLat } from "#day/sphere.js";
import { addCanvas, circle, fill, stroke, wipe, write } from "#lib/canvas.js";
import { watchSize } from "#lib/dom.js";
import { brief, level, MINUTE } from "#lib/format.js";
import { colour } from "#lib/palette.js";
import { dart, place } from "#map/aircraft.js";
import { drawScale } from "#map/basemap.js";
import { View } from "#map/view.js";

/** @import { Conflict, Version } from "#day/types.js" */

const REACH = 15 * MINUTE;

/**
 * Draws the pair at one instant, with the minimum as a ring around the first.
 * @param {HTMLElement} box
 * @param {{conflict: Conflict, version: Version, time: number, separation: number, lost: boolean}} what
 */
export function drawCloseUp(box, { conflict, version, time, separation, lost }) {
  const pen = addCanvas(box);
  const hue = lost ? colour.vermilion : colour.blue;
  watchSize(box, () => {
    const view = new View().resize(wipe(pen));
    const [a, b] = conflict.pair.map((flight) => flight[version].at(time).pos);
    view.lookAt(toLonLat(along(a, b, 0.5)));
    view.zoomTo(view.height / Math.max(4 * separation, apart(a, b) + 2.4 * separation));
    const aircraft = conflict.pair.map((flight) => place(view, flight[version], time));

    const ring = () => circle(pen, aircraft[0].x, aircraft[0].y, separation * view.scale);
    fill(pen, `${hue}1c`, ring);
    stroke(pen, { colour: hue }, ring);
    for (const { planned, flown } of conflict.pair) {
      if (version === "flown") stroke(pen, { colour: colour.blue, width: 2 }, () => view.trace(pen, flown.between(time - REACH, time + REACH)));
      stroke(pen, { colour: colour.quiet, width: 1.2, dash: [4, 3] }, () => view.trace(pen, planned.between(time - REACH, time + REACH)));
    }
    aircraft.forEach((own, i) => {
      const other = aircraft[1 - i];
      const [right, below] = [own.x > other.x, own.y > other.y || (own.y === other.y && i === 1)];
      fill(pen, colour.ink, () => dart(pen, own, 8));
      write(pen, `${conflict.pair[i].name} FL${level(own.alt)}`, own.x + (right ? 4 : -4), own.y + (below ? 20 : -12),
        { colour: colour.ink, bold: true, align: right ? "left" : "right" });
    });
    write(pen, `ring: ${brief(separation)} NM`, view.width - 8, view.height - 8, { colour: hue, align: "right" });
    drawScale(pen, view);
  });
}
