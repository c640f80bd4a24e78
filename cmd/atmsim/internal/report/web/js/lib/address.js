// The address holds all that the reader has chosen, so that any view can be sent, and Back undoes a step.
// It reads "#key=value&key=value", and may end in the bare id of a part of the page. With no such id, the
// page opens at the part that the last key belongs to. Controls write to the address, and views follow it.

/** @typedef {Record<string, string | number | undefined>} Changes undefined removes a key */

// Browsers refuse to rewrite the address much more often than this.
const WRITE_GAP = 150; // milliseconds

/** @type {Map<string, string>} */
const values = new Map();
let part = "";
/** The element that each key of this page belongs to. @type {Map<string, Element | undefined>} */
const places = new Map();
/** @type {{keys: string[], show: () => void, owner: Element, shown: string}[]} */
let watchers = [];
const notice = Object.assign(document.createElement("div"), { id: "notice", className: "alert", role: "alert" });
let [lastWrite, timer] = [-Infinity, 0];

read(location.hash);

/** @param {string} hash */
function read(hash) {
  values.clear();
  part = "";
  for (const piece of hash.slice(1).split("&")) {
    for (const [key, value] of new URLSearchParams(piece)) {
      if (piece.includes("=")) values.set(key, value);
      else part = key;
    }
  }
}

/** @param {"pushState" | "replaceState"} how */
function write(how) {
  const escape = (/** @type {string} */ text) => encodeURIComponent(text).replace(/%3A|%2C/g, decodeURIComponent);
  const hash = `#${[...[...values].map((pair) => pair.map(escape).join("=")), escape(part)].filter(Boolean).join("&")}`;
  clearTimeout(timer);
  [lastWrite, timer] = [performance.now(), 0];
  try {
    history[hash === location.hash ? "replaceState" : how]("seen", "", hash);
  } catch {
    // A sandboxed preview has no address to change, and the page works without one.
  }
}

/** @param {Changes} changes */
function change(changes) {
  part = "";
  for (const [key, value] of Object.entries(changes)) {
    values.delete(key);
    if (value !== undefined) values.set(key, String(value));
  }
}

/** @param {string[]} keys */
const stateOf = (keys) => JSON.stringify(keys.map((key) => values.get(key)));

/** Brings up to date each view whose keys have changed. */
function refresh() {
  watchers = watchers.filter(({ owner }) => owner.isConnected);
  for (const watcher of [...watchers]) {
    if (!watcher.owner.isConnected || watcher.shown === stateOf(watcher.keys)) continue;
    watcher.shown = stateOf(watcher.keys);
    watcher.show();
  }
}

/** Makes a change that Back undoes. @param {() => void} make */
function step(make) {
  if (timer) write("replaceState");
  notice.replaceChildren();
  notice.remove();
  make();
  write("pushState");
  refresh();
}

/** Takes the window and the keyboard to an element. Its data-focus may name a better stop for the keyboard. @param {Element} element */
export function reveal(element) {
  for (let folded = element.closest("details"); folded; folded = folded.parentElement?.closest("details") ?? null) folded.open = true;
  element.scrollIntoView();
  const stop = document.getElementById(element.getAttribute("data-focus") ?? "") ?? element;
  if (!(stop instanceof HTMLElement)) return;
  if (stop.tabIndex < 0) stop.tabIndex = -1;
  stop.focus({ preventScroll: true });
}

/** Goes to the part of the page that the address names, or says what is wrong with the address. */
export function arrive() {
  for (const key of values.keys()) if (!places.has(key)) address.refuse(key, "this page has no such choice");
  const named = part ? document.getElementById(part) : undefined;
  if (named === null) tell(`The address asks for “${part}”, but this page has no such part.`);
  const place = notice.isConnected ? notice : named ?? places.get([...values.keys()].at(-1) ?? "")?.closest("section");
  if (place) reveal(place);
}

/** @param {string} text */
function tell(text) {
  notice.append(Object.assign(document.createElement("p"), { textContent: text }));
  document.querySelector("main")?.prepend(notice);
}

export const address = {
  /** @param {string} key */
  get(key) {
    if (!places.has(key)) places.set(key, undefined);
    return values.get(key);
  },

  /**
   * The item that a key names. It refuses a name that no item has.
   * @template Item
   * @param {string} key @param {Item[]} items @param {(item: Item) => string} nameOf
   */
  find(key, items, nameOf) {
    const name = address.get(key);
    const found = name === undefined ? undefined : items.find((item) => nameOf(item) === name);
    if (name !== undefined && !found) address.refuse(key, "this page has none of that name");
    return found;
  },

  /** The time that a key holds, in seconds since 1970. With no zone, it is in UTC. @param {string} key */
  time(key) {
    const text = address.get(key);
    if (text === undefined) return undefined;
    const time = Date.parse(text.replace(/T[\d:.]+$/, "$&Z")) / 1000;
    if (/^\d{4}-/.test(text) && !Number.isNaN(time)) return time;
    address.refuse(key, "that is not a time such as 2026-07-17T09:15:00Z");
    return undefined;
  },

  /** Goes to a new view, such as another selection. Back returns to this one. @param {Changes} changes */
  go: (changes) => step(() => change(changes)),

  /** Adjusts the present view, as by a filter or the time. @param {Changes} changes */
  replace(changes) {
    change(changes);
    const wait = lastWrite + WRITE_GAP - performance.now();
    if (wait <= 0) write("replaceState");
    else timer ||= setTimeout(() => write("replaceState"), wait);
    refresh();
  },

  /**
   * Calls show now, and whenever one of the keys changes, for as long as owner is on the page.
   * @param {Element} owner @param {string[]} keys @param {() => void} show
   */
  watch(owner, keys, show) {
    for (const key of keys) if (!places.get(key)?.isConnected) places.set(key, owner);
    watchers.push({ keys, show, owner, shown: stateOf(keys) });
    show();
  },

  /**
   * Keeps a field under a key, unless it holds what it started with. show is called now, and after each change.
   * @param {HTMLInputElement | HTMLSelectElement} field @param {string} key @param {() => void} show
   * @param {Changes} [also] what else a change of the field does to the address
   */
  bind(field, key, show, also = {}) {
    const box = field instanceof HTMLInputElement && field.type === "checkbox" ? field : undefined;
    const held = () => (!box ? field.value : box.checked ? "on" : "off");
    const usual = held();
    /** @param {string} value */
    function hold(value) {
      if (box) box.checked = value === "on";
      else if (held() !== value) field.value = value;
      return held() === value;
    }
    field.oninput = () => address.replace({ ...also, [key]: held() === usual ? undefined : held() });
    address.watch(field, [key], () => {
      if (!hold(values.get(key) ?? usual)) {
        address.refuse(key, "that is not one of the choices");
        hold(usual);
      }
      show();
    });
  },

  /** Drops a key whose value the page cannot show, and tells the reader. @param {string} key @param {string} why a clause */
  refuse(key, why) {
    tell(`The address asks for “${key}=${values.get(key)}”, but ${why}.`);
    values.delete(key);
    for (const watcher of watchers) if (watcher.keys.includes(key)) watcher.shown = "";
  },
};

addEventListener("popstate", ({ state }) => {
  clearTimeout(timer);
  timer = 0;
  notice.replaceChildren();
  notice.remove();
  read(location.hash);
  refresh();
  if (!state) arrive(); // to a view that was seen before, the browser scrolls by itself
});

// A link to a part of the page keeps the reader's choices. Any other link within it is a whole address.
addEventListener("click", (event) => {
  const hash = event.target instanceof Element && event.target.closest("a[href^='#']")?.getAttribute("href");
  if (!hash || event.defaultPrevented || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  step(() => (hash.includes("=") ? read(hash) : (part = decodeURIComponent(hash.slice(1)))));
  arrive();
});
