import { routeOf } from "#day/words.js";
import { byId, el } from "#lib/dom.js";
import { fixed, minute } from "#lib/format.js";
import { visit } from "#replay/address.js";

/** @import { Flight } from "#day/types.js" */

const SHOWN = 8;

/** Offers the flights whose callsign or id holds what is typed. @param {Flight[]} flights */
export function addSearch(flights) {
  const field = byId("flight-search", HTMLInputElement);
  const list = byId("flight-matches");
  const finder = /** @type {HTMLElement} */ (field.parentElement);

  /** @param {Flight} flight */
  const offer = (flight) => el("button", {
    onclick: () => {
      list.hidden = true;
      visit({ flight });
    },
  }, el("b", {}, flight.name), el("span", { className: "quiet" }, ` ${minute(flight.flown.start)} ${routeOf(flight)}`));

  field.oninput = field.onfocus = () => {
    const text = field.value.trim().toLowerCase();
    const found = text ? matching(flights, text) : [];
    list.replaceChildren(...found.slice(0, SHOWN).map(offer));
    if (found.length === 0) list.append(el("p", { className: "quiet" }, "No such flight"));
    if (found.length > SHOWN) list.append(el("p", { className: "quiet" }, `and ${fixed(found.length - SHOWN)} more`));
    list.hidden = !text;
  };
  finder.onkeydown = (event) => {
    const stops = [field, ...list.querySelectorAll("button")];
    const here = stops.findIndex((stop) => stop === event.target);
    if (event.key === "ArrowDown") stops[here + 1]?.focus();
    else if (event.key === "ArrowUp") stops[here - 1]?.focus();
    else if (event.key === "Enter" && here === 0 && !list.hidden) stops[1]?.click();
    else if (event.key === "Escape") byId("map").focus();
    else return;
    event.stopPropagation();
    event.preventDefault();
  };
  list.onmousedown = (event) => event.preventDefault(); // Safari gives a clicked button no focus
  finder.addEventListener("focusout", (event) => {
    if (!(event.relatedTarget instanceof Node && finder.contains(event.relatedTarget))) list.hidden = true;
  });
}

/** Whole matches come first, then beginnings. @param {Flight[]} flights @param {string} text in lower case */
function matching(flights, text) {
  const rank = (/** @type {Flight} */ flight) => {
    const names = [flight.name, flight.callsign, flight.id].map((name) => name.toLowerCase());
    return [names.includes(text), names[0].startsWith(text), names.some((name) => name.includes(text))].indexOf(true);
  };
  return flights.filter((flight) => rank(flight) >= 0).sort((a, b) => rank(a) - rank(b) || a.flown.start - b.flown.start);
}
