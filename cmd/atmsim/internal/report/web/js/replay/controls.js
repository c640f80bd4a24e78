import { address } from "#lib/address.js";
import { byId } from "#lib/dom.js";
import { second } from "#lib/format.js";
import { clamp } from "#lib/numbers.js";
import { addGestures } from "#map/gestures.js";

/**
 * @import { Replay } from "#replay/replay.js"
 * @typedef {ReturnType<typeof import("#replay/address.js").followAddress>} Recorder
 */

const ZOOM_STEP = 1.6;
const PAN_STEP = 60; // pixels
// While the replay plays, the address takes its time this often.
const RECORD_GAP = 1000; // milliseconds

/** Connects the replay's buttons, gestures and keys. @param {Replay} replay @param {Recorder} on */
export function addControls(replay, on) {
  /** @param {number} factor */
  function zoom(factor) {
    replay.view.zoom(factor);
    on.moved();
  }
  addTransport(replay, on.settled);
  byId("zoom-in").onclick = () => zoom(ZOOM_STEP);
  byId("zoom-out").onclick = () => zoom(1 / ZOOM_STEP);
  byId("zoom-reset").onclick = on.home;
  addGestures(replay.box, replay.view, {
    moved: on.moved,
    clicked: (x, y) => {
      const selection = replay.pick(x, y);
      if (selection) on.picked(selection);
    },
  });
  addKeys(replay, on);
}

/** @param {Replay} replay @param {() => void} settled */
function addTransport(replay, settled) {
  const play = byId("play");
  const speed = byId("speed", HTMLSelectElement);
  const scrub = byId("scrub", HTMLInputElement);
  Object.assign(scrub, { min: Math.floor(replay.day.start), max: Math.ceil(replay.day.end) });
  play.onclick = () => {
    replay.play(!replay.playing);
    settled();
  };
  address.bind(speed, "speed", () => (replay.speed = Number(speed.value)));
  scrub.oninput = () => {
    replay.seek(scrub.valueAsNumber);
    settled();
  };
  let recorded = 0;
  replay.onframe = () => {
    const label = replay.playing ? "Pause" : "Play";
    const ended = play.textContent === "Pause" && replay.choices.time >= replay.day.end;
    if (play.textContent !== label) play.textContent = label; // replacing the text mid-click would lose the click
    scrub.valueAsNumber = replay.choices.time;
    scrub.ariaValueText = second(replay.choices.time);
    if (!ended && (!replay.playing || performance.now() < recorded + RECORD_GAP)) return;
    recorded = performance.now();
    settled();
  };
}

/** Connects the fields that say what the map draws. @param {Replay} replay */
export function addFilters(replay) {
  const [from, to] = ["level-from", "level-to"].map((id) => byId(id, HTMLInputElement));
  const [ahead, clusters, paths, sectors, wind] = ["ahead", "clusters", "paths", "sectors", "wind"].map((id) => byId(`show-${id}`, HTMLInputElement));
  const version = byId("version", HTMLSelectElement);
  // A level takes in the 50 ft on each side that its label rounds to it.
  const apply = () => replay.update({
    levels: { low: from.value ? from.valueAsNumber * 100 - 50 : -Infinity, high: to.value ? to.valueAsNumber * 100 + 49 : Infinity },
    layers: { ahead: ahead.checked, clusters: clusters.checked, paths: paths.checked, sectors: sectors.checked, wind: wind.checked },
    version: version.value === "planned" ? "planned" : "flown",
  });
  for (const field of [from, to, ahead, clusters, paths, sectors, wind, version]) address.bind(field, field.id, apply);
}

/** @param {Replay} replay @param {Recorder} on */
function addKeys(replay, on) {
  const speed = byId("speed", HTMLSelectElement);
  const click = (/** @type {string} */ id) => () => byId(id).click();
  const pan = (/** @type {number} */ dx, /** @type {number} */ dy) => () => {
    replay.view.pan(dx * PAN_STEP, dy * PAN_STEP);
    on.moved();
  };
  const step = (/** @type {number} */ way) => () => {
    replay.seek(replay.choices.time + way * replay.speed);
    on.settled();
  };
  const shift = (/** @type {number} */ by) => () => address.replace({ speed: speed.options[clamp(speed.selectedIndex + by, 0, speed.length - 1)].value });
  /** @type {Record<string, (() => void) | undefined>} */
  const keys = {
    " ": click("play"), ",": step(-1), ".": step(1), "[": shift(-1), "]": shift(1),
    "+": click("zoom-in"), "=": click("zoom-in"), "-": click("zoom-out"), "0": on.home,
    "/": () => byId("flight-search").focus(),
    "ArrowLeft": pan(1, 0), "ArrowRight": pan(-1, 0), "ArrowUp": pan(0, 1), "ArrowDown": pan(0, -1),
  };
  replay.box.onkeydown = (event) => {
    const action = keys[event.key];
    if (!action || event.metaKey || event.ctrlKey !== event.altKey) return; // both together are AltGr
    event.preventDefault();
    action();
  };
}
