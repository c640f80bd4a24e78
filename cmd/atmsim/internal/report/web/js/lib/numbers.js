/** @param {number} value @param {number} low @param {number} high */
export const clamp = (value, low, high) => Math.min(high, Math.max(low, value));

/** Unlike Math.max, this takes a list of any length. @param {number[]} values */
export const most = (values) => values.reduce((a, b) => Math.max(a, b), -Infinity);

/** @param {number[]} values */
export const least = (values) => values.reduce((a, b) => Math.min(a, b), Infinity);

/** @param {number[]} values */
export const sum = (values) => values.reduce((a, b) => a + b, 0);

/** The distinct hours in order, with the short gaps between them filled. @param {number[]} hours in seconds */
export function everyHour(hours) {
  const [hour, longestGap] = [3600, 12];
  return [...new Set(hours)].sort((a, b) => a - b).flatMap((start, i, all) => {
    const gap = ((all[i + 1] ?? start) - start) / hour;
    return Array.from({ length: gap > longestGap ? 1 : Math.max(1, gap) }, (_, k) => start + k * hour);
  });
}

/** The least of 1, 2, 5, 10, 20… (or their tenths) that is no less than value. @param {number} value */
export function roundStep(value) {
  const power = 10 ** Math.floor(Math.log10(value));
  return power * ([1, 2, 5].find((factor) => factor * power >= value) ?? 10);
}

/** Bins of equal width that cover low to high, with edges at multiples of the width. */
export class Bins {
  /** @param {number} low @param {number} high @param {number} width */
  constructor(low, high, width) {
    const first = Math.floor(low / width);
    this.width = width;
    this.starts = Array.from({ length: Math.floor(high / width) - first + 1 }, (_, i) => (first + i) * width);
    this.first = first;
  }

  /** Counts the values in each bin; those beyond the ends count there. @param {number[]} values */
  count(values) {
    const counts = this.starts.map(() => 0);
    for (const value of values) counts[this.indexOf(value)]++;
    return counts;
  }

  /** Counts the intervals that reach into each bin. @param {{start: number, end: number}[]} intervals */
  countSpans(intervals) {
    const counts = this.starts.map(() => 0);
    for (const { start, end } of intervals) {
      for (let i = this.indexOf(start), last = this.indexOf(end); i <= last; i++) counts[i]++;
    }
    return counts;
  }

  /** @param {number} value */
  indexOf(value) {
    return clamp(Math.floor(value / this.width) - this.first, 0, this.starts.length - 1);
  }
}
