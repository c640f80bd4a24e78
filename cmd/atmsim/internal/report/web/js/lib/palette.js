// The hues are from Okabe and Ito's palette, as in css/page.css.
export const colour = {
  ink: "#1b2733",
  quiet: "#5a6877",
  faint: "#a9b6c3",
  rule: "#e6ebef",
  blue: "#0072b2",
  sky: "#56b4e9",
  orange: "#e69f00",
  vermilion: "#c44e00",
  green: "#009e73",
  purple: "#b5569a",
};

const series = [colour.quiet, colour.blue, colour.orange, colour.green, colour.purple, colour.sky, colour.vermilion];

/** Tells curves apart by colour, and by dashes once the colours are used up. @param {number} i */
export function seriesStyle(i) {
  const round = Math.floor(i / series.length);
  return { colour: series[i % series.length], dash: round > 0 ? [3 * round, 3] : undefined };
}

/** A shade of blue that darkens as share goes from 0 to 1. @param {number} share */
export const shade = (share) => `hsl(204 72% ${96 - 70 * share}%)`;

/** A shade of orange that deepens as share goes from 0 to 1, and stays light enough for dark text. @param {number} share */
export const warmth = (share) => `hsl(28 92% ${94 - 34 * share}%)`;

/** @param {number} size in pixels */
export const font = (size, weight = 400) => `${weight} ${size}px -apple-system, "Segoe UI", Roboto, "Helvetica Neue", Arial, sans-serif`;
