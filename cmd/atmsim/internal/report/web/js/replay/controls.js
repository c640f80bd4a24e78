import { byId } from "#lib/dom.js";
import { second } from "#lib/format.js";
import { clamp } from "#lib/numbers.js";
import { addGestures } from "#map/gestures.js";

/**
 * @import { Selection } from "#day/types.js"
 * @import { Replay } from "#replay/replay.js"
 */

const ZOOM_STEP = 1.6;
const PAN_STEP = 60; // pixels

/**
 * Connects the replay's buttons, fields, gestures and keys.
 * @param {Replay} replay
 * @param {{picked: (selection: Selection) => void, settled: () => void}} on settled: the reader left the clock at some time
 */
export function addControls(replay, on) {
  addTransport(replay, on.settled);
  addFilters(replay);
  byId("zoom-in").onclick = () => zoom(replay, ZOOM_STEP);
  byId("zoom-out").onclick = () => zoom(replay, 1 / ZOOM_STEP);
  byId("zoom-reset").onclick = () => replay.goHome();
  addGestures(replay.box, replay.view, {
    moved: () => replay.moved(),
    clicked: (x, y) => {
      const selection = replay.pick(x, y);
      if (selection) on.picked(selection);
    },
  });
  addKeys(replay, on);
}

/** @param {Replay} replay @param {number} factor */
function zoom(replay, factor) {
  replay.view.zoom(factor);
  replay.moved();
}

/** @param {Replay} replay @param {() => void} settled */
function addTransport(replay, settled) {
  const play = byId("play");
  const speed = byId("speed", HTMLSelectElement);
  const scrub = byId("scrub", HTMLInputElement);
  Object.assign(scrub, { min: Math.floor(replay.day.start), max: Math.ceil(replay.day.end) });
  play.onclick = () => {
    replay.play(!replay.playing);
    if (!replay.playing) settled();
  };
  speed.onchange = () => (replay.speed = Number(speed.value));
  replay.speed = Number(speed.value);
  scrub.oninput = () => replay.seek(scrub.valueAsNumber);
  scrub.onchange = settled;
  replay.onframe = () => {
    const label = replay.playing ? "Pause" : "Play";
    if (play.textContent !== label) play.textContent = label; // replacing the text mid-click would lose the click
    scrub.valueAsNumber = replay.choices.time;
    scrub.ariaValueText = second(replay.choices.time);
  };
}

/** @param {Replay} replay */
function addFilters(replay) {
  const [from, to] = ["level-from", "level-to"].map((id) => byId(id, HTMLInputElement));
  const [ahead, clusters, paths, sectors, wind] = ["ahead", "clusters", "paths", "sectors", "wind"].map((id) => byId(`show-${id}`, HTMLInputElement));
  const version = byId("version", HTMLSelectElement);
  // A level takes in the 50 ft on each side that its label rounds to it.
  const apply = () => replay.update({
    levels: { low: from.value ? from.valueAsNumber * 100 - 50 : -Infinity, high: to.value ? to.valueAsNumber * 100 + 49 : Infinity },
    layers: { ahead: ahead.checked, clusters: clusters.checked, paths: paths.checked, sectors: sectors.checked, wind: wind.checked },
    version: version.value === "planned" ? "planned" : "flown",
  });
  for (const field of [from, to, ahead, clusters, paths, sectors, wind, version]) field.oninput = apply;
  apply();
}

/** @param {Replay} replay @param {Parameters<typeof addControls>[1]} on */
function addKeys(replay, on) {
  const speed = byId("speed", HTMLSelectElement);
  const pan = (/** @type {number} */ dx, /** @type {number} */ dy) => {
    replay.view.pan(dx * PAN_STEP, dy * PAN_STEP);
    replay.moved();
  };
  const shift = (/** @type {number} */ by) => {
    speed.selectedIndex = clamp(speed.selectedIndex + by, 0, speed.length - 1);
    replay.speed = Number(speed.value);
  };
  /** @type {Record<string, (() => void) | undefined>} */
  const keys = {
    " ": () => byId("play").click(),
    ",": () => replay.seek(replay.choices.time - replay.speed),
    ".": () => replay.seek(replay.choices.time + replay.speed),
    "[": () => shift(-1),
    "]": () => shift(1),
    "+": () => zoom(replay, ZOOM_STEP),
    "=": () => zoom(replay, ZOOM_STEP),
    "-": () => zoom(replay, 1 / ZOOM_STEP),
    "0": () => replay.goHome(),
    "/": () => byId("flight-search").focus(),
    "ArrowLeft": () => pan(1, 0),
    "ArrowRight": () => pan(-1, 0),
    "ArrowUp": () => pan(0, 1),
    "ArrowDown": () => pan(0, -1),
    "Escape": () => on.picked({}),
  };
  replay.box.onkeydown = (event) => {
    const action = keys[event.key];
    if (!action || event.metaKey || event.ctrlKey !== event.altKey) return; // both together are AltGr
    event.preventDefault();
    action();
  };
  replay.box.onkeyup = (event) => {
    if (event.key === "," || event.key === ".") on.settled();
  };
}
