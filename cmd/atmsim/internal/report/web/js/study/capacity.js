import { addChart } from "#charts/chart.js";
import { band, rule, trace } from "#charts/marks.js";
import { brief, fixed } from "#lib/format.js";
import { most } from "#lib/numbers.js";
import { seriesStyle } from "#lib/palette.js";
import { columnsOf, withUnit } from "#study/estimates.js";

/** @import { Capacity, Search } from "#study/types.js" */

/** Marks a headroom, if one was found, on an axis of growth. @param {Capacity | undefined} capacity @param {number} i its series */
export function capacityMarks(capacity, i) {
  return capacity?.growth ? [rule("x", capacity.growth.mean, `headroom ${fixed(capacity.growth.mean, 2)}`, seriesStyle(i).colour, i)] : [];
}

/** @param {Capacity} capacity @param {number} i */
function intervalMarks({ growth }, i) {
  return growth?.interval ? [band("x", growth.interval.low, growth.interval.high, seriesStyle(i).colour)] : [];
}

/** Every run of a search as [growth, value], by day and seed. @param {Capacity} capacity */
const probesOf = ({ seeds }) => (seeds ?? []).map(({ probes }) => (probes ?? []).map(({ growth, value }) => [growth, value]));

/** Charts the criterion against growth, with its limit and each scenario's headroom. @param {HTMLElement} box @param {Search} search @param {Record<string, string>} names */
export function chartCapacity(box, { metric, limit, capacities }, names) {
  const growths = [...new Set(capacities.flatMap((c) => c.curve ?? []).map((point) => point.growth))].sort((a, b) => a - b);
  if (growths.length === 0) return;
  /** @type {import("#charts/chart.js").Series[]} */
  const series = capacities.map((c, i) => ({
    label: [c.variant, ...(c.at ?? []).map(({ key, value }) => `${names[key]} ${names[`${key}=${value}`]}`)].join(", "),
    shape: "dots",
    ...seriesStyle(i),
    ...columnsOf(growths.map((growth) => c.curve?.find((point) => point.growth === growth))),
  }));
  box.prepend(addChart(box, {
    title: `${metric.label} against growth`, note: "A line joins the runs of one day and seed. The headroom is the mean of where the lines cross the limit, and large dots are means", height: 300,
    x: { label: "Growth (× the traffic)", values: growths, pad: 0.04 * (growths[growths.length - 1] - growths[0]) || 0.1 },
    y: { label: withUnit(metric), reach: most([limit, ...capacities.flatMap(probesOf).flat().map(([, value]) => value)]) },
    series,
    marks: [
      ...capacities.flatMap(intervalMarks), ...capacities.flatMap((c, i) => probesOf(c).map((probes) => trace(probes, seriesStyle(i).colour))),
      rule("y", limit, `limit ${brief(limit)}`), ...capacities.flatMap(capacityMarks),
    ],
  }));
}
