import { cornersOf } from "#day/region.js";
import { apart, fromLonLat, middle } from "#day/sphere.js";
import { strokeEach } from "#lib/canvas.js";
import { byId, el } from "#lib/dom.js";
import { fixed, MINUTE, plural, signed } from "#lib/format.js";
import { colour } from "#lib/palette.js";
import { Table } from "#lib/table.js";
import { paintAreas } from "#map/areas.js";
import { addStillMap } from "#map/still.js";
import { visit } from "#replay/address.js";

/** @import { Day, Reroute } from "#day/types.js" */

/**
 * What the map must show. A few routes reach far, so that is a closure with the nearer three quarters of the routes' points, or else the nearer 95%.
 * @param {import("#day/sphere.js").Vec[]} closed @param {import("#day/sphere.js").Vec[]} routes
 */
function framing(closed, routes) {
  const [centre, share] = closed.length > 0 ? [middle(closed), 0.75] : [middle(routes), 0.95];
  return [...closed, ...routes.sort((a, b) => apart(a, centre) - apart(b, centre)).slice(0, Math.ceil(share * routes.length))];
}

/**
 * Maps the routes that a closure or direct routing changed, and lists their costs.
 * @param {Day} day @param {import("#map/basemap.js").Basemap} basemap
 */
export function showRoutes(day, basemap) {
  const drawn = day.reroutes.filter((r) => r.before);
  const [trapped, moved] = [true, false].map((wanted) => drawn.filter((r) => (r.trapped ?? false) === wanted));
  const home = framing(cornersOf(day.closed).map(fromLonLat), drawn.flatMap((r) => [...(r.before ?? []), ...(r.after ?? [])]).map(fromLonLat));
  const opacity = moved.length > 50 ? "70" : "e0";
  addStillMap(byId("route-map"), basemap, home, (pen, view) => {
    const lines = (/** @type {Reroute[]} */ routes, /** @type {"before" | "after"} */ side, /** @type {import("#lib/canvas.js").Line} */ line) =>
      strokeEach(pen, line, routes, (route) => view.trace(pen, (route[side] ?? []).map(fromLonLat)));
    lines(moved, "before", { colour: colour.orange + opacity, dash: [4, 3] });
    lines(moved, "after", { colour: colour.blue + opacity });
    lines(trapped, "before", { colour: colour.vermilion, width: 2, dash: [1.5, 2.5] });
    paintAreas(pen, view, day.closed, colour.ink, `${colour.ink}18`);
  });
  const key = (/** @type {string} */ style, /** @type {string} */ text) => el("span", {}, el("i", { className: `key ${style}` }), text);
  byId("route-legend").append(
    ...(day.closed.length > 0 ? [key("block closed", "Closed")] : []), key("dashed before", "Before"), key("line flown", "After"),
    ...(trapped.length > 0 ? [key("dotted trapped", "Could not avoid it")] : []),
    el("span", { className: "quiet" }, drawn.length < day.reroutes.length ? `The ${fixed(drawn.length)} largest of ${plural(day.reroutes.length, "change")} are drawn.` : ""));

  const nameOf = (/** @type {Reroute} */ r) => r.name ?? day.flights[r.flight].name;
  /** @type {Table<Reroute>} */
  const table = new Table(byId("route-table"), {
    columns: [
      { title: "Flight", key: nameOf, cell: nameOf },
      { title: "NM", number: true, key: (r) => r.added, cell: (r) => (r.trapped ? el("span", { className: "status bad" }, "Flies through") : signed(r.added, 1)) },
      { title: "Minutes", number: true, key: (r) => r.time, cell: (r) => (r.trapped ? "" : signed(r.time / MINUTE, 1)) },
      { title: "Fuel (kg)", number: true, key: (r) => r.fuel, cell: (r) => (r.trapped ? "" : signed(r.fuel)) },
    ],
    pageSize: 25, noun: "change", empty: "No route changed.", rankedBy: `${trapped.length > 0 ? "those that fly through, then " : ""}the largest change in distance`,
    pick: (r) => r.flight >= 0 && visit({ flight: day.flights[r.flight] }, r.start + MINUTE * (day.flights[r.flight].atfm?.minutes ?? 0)),
  });
  table.show(day.reroutes.toSorted((a, b) => Number(b.trapped ?? false) - Number(a.trapped ?? false) || Math.abs(b.added) - Math.abs(a.added)));
}
