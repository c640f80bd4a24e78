import { showSpots } from "#batch/spots.js";
import { addChart } from "#charts/chart.js";
import { address } from "#lib/address.js";
import { byId, el, start } from "#lib/dom.js";
import { embedded } from "#lib/embedded.js";
import { amount, fixed, HOUR, plural } from "#lib/format.js";
import { least, most } from "#lib/numbers.js";
import { colour } from "#lib/palette.js";
import { Table } from "#lib/table.js";

/**
 * A batchDay of batch.go. Only a day that was once done has a date and figures.
 * @typedef {{day: string, input: string, status: string, stale?: boolean, date?: string, link?: string, oddities?: string, repairs?: number,
 *   unusual?: {figure: string}[], other_settings?: string[], values: Partial<Record<string, number>>}} Day
 * @typedef {{key: string, title: string, unit: string, watched: boolean}} Figure mirrors batchFigure
 */

// A nightly batch has missed a night once its last start is this old.
const OVERDUE = 30 * HOUR;

await start(async () => {
  /** @type {{started?: string, spotDays: string[], figures: Figure[] | null, days: {row: Day & Day["values"], link?: string, oddities?: string}[]} & Parameters<typeof showSpots>[0]} */
  const data = await embedded("data").json();
  const days = data.days.map(({ row, link, oddities }) => ({ ...row, link, oddities, values: row }));
  warnIfOverdue(data.started);
  const known = days.filter((day) => day.date).sort((a, b) => timeOf(a) - timeOf(b));
  const figures = data.figures ?? [];
  const watched = figures.filter((figure) => figure.watched);
  const every = byId("every-figure", HTMLInputElement);
  if (known.length > 0) address.bind(every, "every-figure", () => chartTrend(known, every.checked ? figures : watched));
  else byId("trend").hidden = true;
  listDays([...days.filter((day) => !day.date), ...known.toReversed()], watched);
  await showSpots(data, data.spotDays.flatMap((name) => days.filter((day) => day.day === name)));
});

/** A batch that did not run wrote no page, so only the reader's clock can tell. @param {string} [started] */
function warnIfOverdue(started = "") {
  const age = (Date.now() - Date.parse(started)) / 1000;
  if (!(age > OVERDUE)) return;
  const told = age < 48 * HOUR ? plural(Math.floor(age / HOUR), "hour") : plural(Math.floor(age / HOUR / 24), "day");
  Object.assign(byId("overdue"), { hidden: false }).append(
    el("b", {}, `The last batch that this page knows of started ${told} ago.`), " If one should run every night, last night's did not, or this is an old copy.");
}

/** @param {Day} day */
function timeOf(day) {
  return Date.parse(day.date ?? "") / 1000;
}

/** @param {Day} day @param {string} key */
function isUnusual(day, key) {
  return day.unusual?.some(({ figure }) => figure === key) ?? false;
}

/** @param {number[]} values */
function rangeOf(values) {
  const [low, high] = [least(values), most(values)].map(amount);
  return low === high ? `${low} on every day` : `From ${low} to ${high} a day`;
}

/** Charts by date, so that a missing day leaves a gap; where dates repeat, one day after another. @param {Day[]} days @param {Figure[]} figures */
function chartTrend(days, figures) {
  const dated = new Set(days.map((day) => day.date)).size === days.length;
  const step = dated ? 24 * HOUR : 1;
  const values = days.map((day, i) => (dated ? timeOf(day) / step : i + 1));
  const x = {
    label: dated ? "Date (month-day)" : "Day, in order of date and name", values, pad: 0.7, whole: true,
    tick: (/** @type {number} */ at) => (dated ? new Date(at * step * 1000).toISOString().slice(5, 10) : fixed(at)),
    format: (/** @type {number} */ at) => days[values.indexOf(at)]?.day ?? "",
  };
  const idle = figures.filter(({ key }) => days.every((day) => !day.values[key]));
  byId("idle").textContent = idle.length > 0 ? `Zero on every day: ${idle.map(({ title }) => title).join(", ")}.` : "";
  byId("trend-charts").replaceChildren();
  for (const { key, title, unit } of figures.filter((figure) => !idle.includes(figure))) {
    const valuesIf = (/** @type {boolean} */ unusual) => days.map((day) => (isUnusual(day, key) === unusual && !day.other_settings ? (day.values[key] ?? null) : null));
    const odd = valuesIf(true);
    const others = days.map((day) => (day.other_settings ? (day.values[key] ?? null) : null));
    const unlisted = odd.every((value) => value === null);
    addChart(byId("trend-charts"), {
      title, note: rangeOf(days.flatMap((day) => day.values[key] ?? [])), x, y: { label: unit || "Number" },
      series: [
        { label: unit || "Number", values: valuesIf(false), colour: colour.blue, shape: "bars" },
        { label: "Far from the usual", values: odd, colour: colour.orange, shape: "bars", unlisted },
        { label: "Other settings", values: others, colour: colour.faint, shape: "bars", unlisted: others.every((value) => value === null) },
        { label: "", values: odd, colour: colour.ink, shape: "dots", unlisted: true },
      ],
    });
  }
}

/** @param {Day[]} days @param {Figure[]} figures */
function listDays(days, figures) {
  const statusOf = (/** @type {Day} */ day) => (day.stale ? `${day.status}, stale` : day.other_settings ? "other settings" : day.oddities ? "unusual" : day.status);
  const toneOf = (/** @type {Day} */ day) => (day.status === "failed" ? "bad" : day.stale || day.oddities ? "odd" : "");
  /** @type {Table<Day>} */
  const table = new Table(byId("day-table"), {
    columns: [
      { title: "Day", key: (day) => day.day, cell: (day) => (day.link ? el("a", { href: day.link }, day.day) : day.day) },
      { title: "Date", key: (day) => day.date ?? "", cell: (day) => day.date ?? "" },
      { title: "Status", key: statusOf, cell: (day) => el("span", { className: `status ${toneOf(day)}`, title: day.other_settings?.join("; ") ?? day.oddities ?? "" }, statusOf(day)) },
      ...figures.map(({ key, title }) => ({
        title, number: true,
        key: (/** @type {Day} */ day) => day.values[key] ?? -1,
        cell: (/** @type {Day} */ day) => (day.values[key] === undefined ? "" : el(isUnusual(day, key) ? "mark" : "span", {}, amount(day.values[key]))),
      })),
      { title: "Repairs", number: true, key: (day) => day.repairs ?? -1, cell: (day) => (day.repairs === undefined ? "" : fixed(day.repairs)) },
    ],
    pageSize: 100,
    noun: "day",
    empty: "No day matches.",
    rankedBy: "date, the latest first, after the days that have no figures",
    search: { field: byId("day-search", HTMLInputElement), text: (day) => [day.day, day.input, day.date, statusOf(day)].join(" ") },
  });
  table.show(days);
}
