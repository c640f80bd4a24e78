import { el } from "#lib/dom.js";
import { font } from "#lib/palette.js";

/** @typedef {CanvasRenderingContext2D} Pen */

/** Adds a canvas that fills box, and returns its context. @param {HTMLElement} box */
export function addCanvas(box) {
  return /** @type {Pen} */ (box.appendChild(el("canvas")).getContext("2d"));
}

/** Empties a canvas and fits it to its box, in CSS pixels. @param {Pen} pen */
export function wipe(pen) {
  const { canvas } = pen;
  const { clientWidth: width, clientHeight: height } = canvas.parentElement ?? canvas;
  const [across, down] = [Math.round(width * devicePixelRatio), Math.round(height * devicePixelRatio)];
  if (canvas.width !== across || canvas.height !== down) Object.assign(canvas, { width: across, height: down });
  pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  pen.clearRect(0, 0, width, height);
  pen.lineJoin = "round";
  return { width, height };
}

/** @typedef {{colour: string, width?: number, dash?: number[]}} Line */

/** Strokes what trace adds to a new path. @param {Pen} pen @param {Line} line @param {() => void} trace */
export function stroke(pen, line, trace) {
  strokeEach(pen, line, [undefined], trace);
}

/**
 * Strokes a path for each item. Many short paths are drawn faster than one that crosses itself.
 * @template Item
 * @param {Pen} pen @param {Line} line @param {Item[]} items @param {(item: Item) => void} trace
 */
export function strokeEach(pen, { colour, width = 1, dash = [] }, items, trace) {
  pen.strokeStyle = colour;
  pen.lineWidth = width;
  pen.setLineDash(dash);
  for (const item of items) {
    pen.beginPath();
    trace(item);
    pen.stroke();
  }
  pen.setLineDash([]);
}

/** Fills what trace adds to a new path. @param {Pen} pen @param {string} colour @param {() => void} trace */
export function fill(pen, colour, trace) {
  pen.beginPath();
  trace();
  pen.fillStyle = colour;
  pen.fill();
}

/** @param {Pen} pen @param {number} x @param {number} y @param {number} radius */
export function circle(pen, x, y, radius) {
  pen.moveTo(x + radius, y);
  pen.arc(x, y, radius, 0, 2 * Math.PI);
}

/**
 * Writes text on a white halo, which keeps it legible over lines.
 * @param {Pen} pen @param {string} text @param {number} x @param {number} y
 * @param {{colour: string, bold?: boolean, align?: CanvasTextAlign}} style
 */
export function write(pen, text, x, y, { colour, bold = false, align = "left" }) {
  Object.assign(pen, { font: font(11, bold ? 700 : 400), textAlign: align, fillStyle: colour, strokeStyle: "#ffffffd0", lineWidth: 3 });
  pen.strokeText(text, x, y);
  pen.fillText(text, x, y);
}
