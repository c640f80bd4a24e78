import { strokeEach } from "#lib/canvas.js";
import { colour, font } from "#lib/palette.js";

/**
 * @import uPlot from "uplot"
 * @import { Series } from "#charts/chart.js"
 * @typedef {(plot: uPlot) => void} Mark draws over a chart
 */

/**
 * Makes a mark that is clipped to the plot and drawn in CSS pixels.
 * @param {(pen: CanvasRenderingContext2D, at: {x: (value: number) => number, y: (value: number) => number, width: number, height: number}) => void} draw
 * @returns {Mark}
 */
function mark(draw) {
  return (plot) => {
    const { ctx: pen, bbox } = plot;
    const [width, height] = [bbox.width / devicePixelRatio, bbox.height / devicePixelRatio];
    pen.save();
    pen.translate(bbox.left, bbox.top);
    pen.scale(devicePixelRatio, devicePixelRatio);
    pen.beginPath();
    pen.rect(0, 0, width, height);
    pen.clip();
    pen.beginPath();
    pen.setLineDash([]);
    Object.assign(pen, { lineWidth: 1.2, font: font(11, 600), textBaseline: "alphabetic", textAlign: "left" });
    draw(pen, { x: (value) => plot.valToPos(value, "x"), y: (value) => plot.valToPos(value, "y"), width, height });
    pen.restore();
  };
}

/** A labelled line across the plot. Labels of upright lines go on the given row. @param {"x" | "y"} axis @param {number} value @param {string} label */
export function rule(axis, value, label, hue = colour.vermilion, row = 0) {
  return mark((pen, { x, y, width, height }) => {
    pen.strokeStyle = pen.fillStyle = hue;
    if (axis === "y") {
      pen.moveTo(0, y(value));
      pen.lineTo(width, y(value));
      pen.fillText(label, 4, y(value) + (y(value) < 16 ? 13 : -4));
    } else {
      const flip = x(value) + pen.measureText(label).width + 8 > width;
      pen.moveTo(x(value), 0);
      pen.lineTo(x(value), height);
      pen.textAlign = flip ? "right" : "left";
      pen.fillText(label, x(value) + (flip ? -4 : 4), 12 + 14 * row);
    }
    pen.stroke();
  });
}

/** A tinted band across the plot. @param {"x" | "y"} axis @param {number} low @param {number} high @param {string} hue */
export function band(axis, low, high, hue) {
  return mark((pen, { x, y, width, height }) => {
    pen.fillStyle = `${hue}20`;
    if (axis === "x") pen.fillRect(x(low), 0, x(high) - x(low), height);
    else pen.fillRect(0, y(high), width, y(low) - y(high));
  });
}

/** Lines through points that share no x values. @param {number[][][]} all @param {import("#lib/canvas.js").Line} line */
export function lines(all, line) {
  return mark((pen, { x, y }) => strokeEach(pen, line, all, (points) => points.forEach((point) => pen.lineTo(x(point[0]), y(point[1])))));
}

/** Whiskers for a series' intervals, and a tinted ribbon along them if its dots are joined. @param {number[]} xs @param {Series} series */
export function intervals(xs, { low = [], high = [], colour: hue, shape }) {
  const known = xs.map((at, i) => ({ at, low: low[i] ?? NaN, high: high[i] ?? NaN })).filter((p) => p.high >= p.low);
  return mark((pen, { x, y }) => {
    if (shape === "joined dots") {
      known.forEach((p) => pen.lineTo(x(p.at), y(p.high)));
      known.toReversed().forEach((p) => pen.lineTo(x(p.at), y(p.low)));
      pen.fillStyle = `${hue}24`;
      pen.fill();
      pen.beginPath();
    }
    for (const p of known) {
      pen.moveTo(x(p.at), y(p.low));
      pen.lineTo(x(p.at), y(p.high));
      for (const end of [p.low, p.high]) {
        pen.moveTo(x(p.at) - 3, y(end));
        pen.lineTo(x(p.at) + 3, y(end));
      }
    }
    pen.strokeStyle = hue;
    pen.stroke();
  });
}

/** A thin line through some points, with a small dot at each. @param {number[][]} points as [x, y] @param {string} hue */
export function trace(points, hue) {
  return mark((pen, { x, y }) => {
    Object.assign(pen, { strokeStyle: `${hue}80`, fillStyle: hue, lineWidth: 1 });
    points.forEach(([at, value]) => pen.lineTo(x(at), y(value)));
    pen.stroke();
    points.forEach(([at, value]) => pen.fillRect(x(at) - 1.5, y(value) - 1.5, 3, 3));
  });
}
