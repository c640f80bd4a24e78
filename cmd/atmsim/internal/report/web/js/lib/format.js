export const MINUTE = 60;
export const HOUR = 3600;

/** @type {Intl.NumberFormat[]} */
const formats = [];

/** @param {number} value */
export function fixed(value, decimals = 0) {
  formats[decimals] ??= new Intl.NumberFormat("en", { minimumFractionDigits: decimals, maximumFractionDigits: decimals });
  return formats[decimals].format(value).replace(/^-(?=[0.]*$)/, "").replace("-", "−");
}

/** @param {number} value */
export const signed = (value, decimals = 0) => plus(fixed(value, decimals));

/** Formats about three digits, and all those before the point. @param {number} value */
export function brief(value) {
  const shown = Math.abs(value) >= 100 ? Math.round(value) : Number(value.toPrecision(3));
  return shown.toLocaleString("en", { maximumFractionDigits: 6 }).replace("-", "−");
}

/** Formats a total as words.Amount does: whole from 100 up, and to a tenth below that. @param {number} value */
export const amount = (value) => (Math.abs(value) >= 100 ? fixed(value) : fixed(value, 1).replace(/\.0$/, ""));

/** Puts a plus before a formatted number that is over zero. @param {string} number */
export const plus = (number) => (/^[^−]*[1-9]/.test(number) ? `+${number}` : number);

/** Rounds down, so that a distance just under the minimum never reads as the minimum. @param {number} nm */
export const distance = (nm) => fixed(Math.floor(nm * 100 + 1e-6) / 100, 2);

/** Rounds down too. @param {number} percent */
export const share = (percent) => `${Math.floor(percent)}%`;

/** @param {number} n @param {string} noun */
export const plural = (n, noun) => `${fixed(n)} ${noun}${n === 1 ? "" : "s"}`;

/** @param {number} feet */
export const level = (feet) => String(Math.max(0, Math.round(feet / 100))).padStart(3, "0");

/** @param {number} time in seconds since 1970 */
export const iso = (time) => new Date(Math.floor(time) * 1000).toISOString().replace(".000", "");

/** Keeps the milliseconds, for an address. @param {number} time */
export const exact = (time) => new Date(Math.round(time * 1000)).toISOString().replace(".000", "");

/** @param {number} time */
export const date = (time) => iso(time).slice(0, 10);

/** @param {number} time */
export const minute = (time) => iso(time).slice(11, 16);

/** The date before a time of day, where that time comes twice between first and last. @param {number} time @param {number} first @param {number} last */
export const dateIfTwice = (time, first, last) => (time - first >= 24 * HOUR || last - time >= 24 * HOUR ? `${date(time)} ` : "");

/** @param {number} start @param {number} end */
export const hours = (start, end) => `${minute(start)}–${minute(end)}`;

/** @param {number} time */
export const second = (time) => iso(time).slice(11, 19);
