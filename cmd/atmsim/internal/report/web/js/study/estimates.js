/** @import { Estimate, Metric } from "#study/types.js" */

/** @param {{label: string, unit?: string}} quantity */
export const withUnit = ({ label, unit }) => (unit ? `${label} (${unit})` : label);

/** Names the axis of a metric. A label too long for it is left to the chart's title. @param {Metric} metric */
export const axisOf = (metric) => (withUnit(metric).length <= 28 ? withUnit(metric) : (metric.unit ?? "Number"));

/** Splits estimates into the lists that a series needs. @param {(Estimate | undefined)[]} estimates */
export function columnsOf(estimates) {
  return {
    values: estimates.map((e) => e?.mean ?? null),
    low: estimates.map((e) => e?.interval?.low ?? null),
    high: estimates.map((e) => e?.interval?.high ?? null),
  };
}
