import { addChart } from "#charts/chart.js";
import { byId } from "#lib/dom.js";
import { fixed, HOUR, minute } from "#lib/format.js";
import { colour } from "#lib/palette.js";
import { Table } from "#lib/table.js";
import { openSector } from "#sector/sector.js";

/** @import { Day, Score } from "#day/types.js" */

/** @type {["vertical" | "horizontal" | "speed", string, string][]} */
const PARTS = [["vertical", "Vertical", colour.orange], ["horizontal", "Horizontal", colour.blue], ["speed", "Speed", colour.green]];

/** Charts the region's complexity by hour, and ranks the sectors by theirs over the day. @param {Day} day */
export function showComplexity({ complexity, sectors }) {
  const hourly = complexity.filter((s) => !s.sector && s.hour);
  addChart(byId("complexity-chart"), {
    title: "The region, by hour", note: "Minutes of interaction for each flight-hour, as planned. The three parts add up to the score", height: 250,
    x: { label: "Hour (UTC)", values: hourly.map((s) => s.hour + HOUR / 2), time: true, pad: HOUR / 2, format: (time) => `From ${minute(time - HOUR / 2)}` },
    y: { label: "Score" },
    series: [
      { label: "Score", values: hourly.map((s) => s.score), colour: "#c5d0db", shape: "bars" },
      ...PARTS.map(([part, label, hue]) => ({ label, colour: hue, values: hourly.map((s) => s.density * s[part]) })),
    ],
  });
  /** @param {string} title @param {Exclude<keyof Score, "sector">} field */
  const column = (title, field, decimals = 2) =>
    ({ title, number: true, key: (/** @type {Score} */ s) => s[field], cell: (/** @type {Score} */ s) => fixed(s[field], decimals) });
  /** @type {Table<Score>} */
  const table = new Table(byId("complexity-table"), {
    columns: [
      { title: "Sector", key: (s) => s.sector, cell: (s) => s.sector },
      column("Score", "score"), column("Flight-hours", "flightHours", 1), column("Density", "density"), ...PARTS.map(([part, title]) => column(title, part)),
    ],
    pageSize: 8, noun: "sector", empty: "No flight entered a sector.", rankedBy: "the day's score, which is the density times the sum of the three shares",
    pick: (s) => sectors.filter(({ code }) => code === s.sector).forEach((sector) => openSector(sector, "complexity")),
  });
  table.show(complexity.filter((s) => s.sector && !s.hour).sort((a, b) => b.score - a.score));
}
