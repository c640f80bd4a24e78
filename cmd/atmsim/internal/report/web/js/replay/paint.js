import { fromLonLat } from "#day/sphere.js";
import { circle, fill, stroke, strokeEach, write } from "#lib/canvas.js";
import { fixed, level } from "#lib/format.js";
import { clamp } from "#lib/numbers.js";
import { colour } from "#lib/palette.js";
import { dart } from "#map/aircraft.js";

/**
 * @import { Settings } from "#day/types.js"
 * @import { Pen } from "#lib/canvas.js"
 * @import { View } from "#map/view.js"
 * @import { Aircraft, Choices, Role, Scene } from "#replay/scene.js"
 * @typedef {{pen: Pen, view: View, scene: Scene, choices: Choices, settings: Settings}} Frame
 */

/** In the order of drawing. @type {Record<Role, string>} */
const ROLES = { minor: colour.faint, plain: "#46566a", instructed: colour.blue, loss: colour.vermilion };
/** @type {Record<import("#day/types.js").Kind, import("#lib/canvas.js").Line>} */
const KINDS = { turn: { colour: "#0072b2a0" }, level: { colour: "#009e7370", width: 3.5 }, speed: { colour: colour.ink, width: 2, dash: [2, 3] } };
const PLANNED = { colour: colour.quiet, dash: [4, 3] };

// The opacity of the other flights' lines while some are selected.
const BACKGROUND = 0.4;

// All aircraft get labels from this many pixels to the NM.
const LABEL_SCALE = 2.5;

/** Draws one instant of the traffic. @param {Frame} frame */
export function paint(frame) {
  const { layers } = frame.choices;
  frame.pen.globalAlpha = frame.scene.selected.length > 0 ? BACKGROUND : 1;
  if (layers.ahead) paintAhead(frame);
  if (layers.paths) paintManoeuvres(frame);
  if (layers.clusters) paintClusters(frame);
  paintConflictsAhead(frame);
  frame.pen.globalAlpha = 1;
  paintSelection(frame);
  paintAircraft(frame);
  paintLabels(frame);
}

/** @param {Frame} frame */
function paintAhead({ pen, view, scene, choices: { time, version }, settings }) {
  strokeEach(pen, { colour: "#7d8fa14d", width: 0.6 }, scene.aircraft.filter((a) => a.role !== "minor"), ({ flight }) =>
    view.trace(pen, flight[version].between(time, time + settings.window_s)));
}

/** @param {Frame} frame */
function paintManoeuvres({ pen, view, scene, choices: { time } }) {
  const given = scene.aircraft.flatMap(({ flight }) =>
    flight.manoeuvres.filter((m) => m.decided <= time && time <= m.end).map(({ kind, start, end }) => ({ planned: flight.planned, flown: flight.flown, kind, start, end })));
  for (const [kind, line] of Object.entries(KINDS)) {
    strokeEach(pen, line, given.filter((m) => m.kind === kind), ({ flown, start, end }) => view.trace(pen, flown.between(start, end)));
  }
  strokeEach(pen, { ...PLANNED, width: 0.8 }, given.filter((m) => m.kind === "turn"), ({ planned, flown, start, end }) =>
    view.trace(pen, planned.between(planned.abreast(flown, start), planned.abreast(flown, end))));
}

/** @param {Frame} frame */
function paintClusters({ pen, scene }) {
  for (const members of scene.clusters) {
    const x = members.reduce((total, m) => total + m.x, 0) / members.length;
    const y = members.reduce((total, m) => total + m.y, 0) / members.length;
    stroke(pen, { colour: "#e69f0080" }, () => members.forEach((m) => {
      pen.moveTo(x, y);
      pen.lineTo(m.x, m.y);
    }));
    stroke(pen, { colour: colour.orange, width: 1.5 }, () => members.forEach((m) => circle(pen, m.x, m.y, 7)));
  }
}

/** @param {Frame} frame */
function paintConflictsAhead({ pen, view, scene }) {
  stroke(pen, { colour: colour.purple, width: 1.3 }, () => {
    for (const { pos } of scene.ahead.filter((c) => view.shows(c.pos))) {
      const [x, y] = [view.x(pos), view.y(pos)];
      pen.moveTo(x - 4, y);
      pen.lineTo(x, y - 4);
      pen.lineTo(x + 4, y);
      pen.lineTo(x, y + 4);
      pen.closePath();
    }
  });
}

/** @param {Frame} frame */
function paintSelection({ pen, view, scene, settings }) {
  for (const { planned, flown, reroutes, move } of scene.selected) {
    strokeEach(pen, { ...PLANNED, colour: colour.orange, width: 2 }, [...reroutes.map((r) => r.before), move?.routes[0]], (before = []) => view.trace(pen, before.map(fromLonLat)));
    stroke(pen, { colour: colour.blue, width: 2.2 }, () => view.trace(pen, flown.between(flown.start, flown.end)));
    stroke(pen, { ...PLANNED, colour: colour.ink, width: 1.2 }, () => view.trace(pen, planned.between(planned.start, planned.end)));
  }
  const ringed = scene.aircraft.filter((a) => a.role === "loss" || a.flight === scene.selected[0]);
  for (const { x, y, role } of ringed) {
    const hue = role === "loss" ? colour.vermilion : colour.blue;
    const ring = () => circle(pen, x, y, settings.separation_nm * view.scale);
    fill(pen, `${hue}1c`, ring);
    stroke(pen, { colour: hue }, ring);
  }
}

/** @param {Frame} frame */
function paintAircraft({ pen, view, scene }) {
  const size = clamp(3 + view.scale, 3.4, 6);
  for (const [role, hue] of Object.entries(ROLES)) {
    pen.fillStyle = hue;
    for (const aircraft of scene.aircraft) {
      if (aircraft.role !== role || !view.shows(aircraft.pos, 10)) continue;
      pen.beginPath();
      dart(pen, aircraft, aircraft.selected || role === "loss" ? size + 3 : size);
      pen.fill();
    }
  }
}

/** Labels the aircraft that matter first, and leaves out a label that finds no free corner. @param {Frame} frame */
function paintLabels({ pen, view, scene, choices }) {
  const rank = (/** @type {Aircraft} */ a) => (a.selected ? 9 : Object.keys(ROLES).indexOf(a.role));
  const labelled = scene.aircraft.filter((a) => (a.selected || view.scale >= LABEL_SCALE) && view.shows(a.pos));
  const [width, height] = [78, 25];
  /** @type {number[][]} */
  const taken = [];
  for (const a of labelled.sort((p, q) => rank(q) - rank(p))) {
    const corners = [[a.x + 9, a.y - 16], [a.x + 9, a.y + 16], [a.x - width, a.y - 16], [a.x - width, a.y + 16]];
    const partner = a.selected && labelled.find((other) => other.selected && other !== a);
    // The labels of a pair point away from each other.
    if (partner) corners.sort((p, q) => Math.hypot(q[0] + width / 2 - partner.x, q[1] - partner.y) - Math.hypot(p[0] + width / 2 - partner.x, p[1] - partner.y));
    const spot = corners.find(([x, y]) => x >= 0 && x + width - 9 <= view.width && !taken.some(([u, v]) => Math.abs(u - x) < width && Math.abs(v - y) < height));
    if (!spot) continue;
    taken.push(spot);
    const muted = !a.selected && a.role !== "loss" && (a.role === "minor" || scene.selected.length > 0);
    const hue = muted ? "#8593a1" : a.role === "minor" ? ROLES.plain : ROLES[a.role];
    const trend = Math.abs(a.climb) < 100 ? "" : a.climb > 0 ? "↑" : "↓";
    write(pen, a.flight.name, spot[0], spot[1], { colour: hue, bold: a.selected });
    write(pen, `${level(a.alt)}${trend} ${fixed(a.flight[choices.version].speed(a.leg))} kt`, spot[0], spot[1] + 12, { colour: hue });
    const told = !muted && a.role === "instructed" && a.flight.manoeuvres.find((m) => m.kind !== "turn" && m.start <= choices.time && choices.time <= m.end);
    if (!told) continue;
    write(pen, told.text ?? "", spot[0], spot[1] + 24, { colour: hue, bold: true });
    taken.push([spot[0], spot[1] + 12]);
  }
}
