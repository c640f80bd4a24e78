import { addCanvas, wipe } from "#lib/canvas.js";
import { byId, watchSize } from "#lib/dom.js";
import { date, fixed, level, plural, second } from "#lib/format.js";
import { clamp } from "#lib/numbers.js";
import { colour } from "#lib/palette.js";
import { paintAreas } from "#map/areas.js";
import { View } from "#map/view.js";
import { paint } from "#replay/paint.js";
import { sceneOf } from "#replay/scene.js";
import { Timeline } from "#replay/timeline.js";
import { paintWind, windAt } from "#replay/wind.js";

/**
 * @import { Vec } from "#day/sphere.js"
 * @import { Day, Selection } from "#day/types.js"
 * @import { Basemap } from "#map/basemap.js"
 * @import { Choices, Scene } from "#replay/scene.js"
 */

// A click picks what lies within this many pixels.
const PICK_RADIUS = 14;
// What the map frames keeps this many pixels from its edges, clear of the clock and the buttons.
const MARGIN = 42;

/** The moving map. It draws only when something changed, and redraws the ground only when the view did. */
export class Replay {
  box = byId("map");
  view = new View();
  /** Simulated seconds to the second. */
  speed = 60;
  playing = false;
  /** Called after each frame. */
  onframe = () => {};

  #ground = addCanvas(this.box);
  #sky = addCanvas(this.box);
  #groundIsStale = true;
  #requested = false;
  #lastTick = 0;
  /** Sets the view for the size of the map, until the reader moves it. @type {(() => void) | undefined} */ #fit;
  /** @type {Scene | undefined} */ #scene;
  #basemap;
  #timeline;

  /** @param {Day} day @param {Basemap} basemap */
  constructor(day, basemap) {
    this.day = day;
    this.#basemap = basemap;
    this.#timeline = new Timeline(day);
    /** @type {Choices} */
    this.choices = {
      time: clamp(Math.round(this.#timeline.busiest), day.start, day.end),
      version: "flown",
      levels: { low: -Infinity, high: Infinity },
      layers: { ahead: true, clusters: true, paths: true, sectors: true, wind: true },
      selection: {},
    };
    watchSize(this.box, () => this.update());
  }

  /** @param {Partial<Choices>} changes */
  update(changes = {}) {
    Object.assign(this.choices, changes);
    this.#groundIsStale = true;
    this.#request();
  }

  /** @param {number} time */
  seek(time) {
    this.choices.time = clamp(time, this.day.start, this.day.end);
    this.#request();
  }

  /** @param {boolean} playing */
  play(playing) {
    if (playing && this.choices.time >= this.day.end) this.choices.time = this.day.start;
    this.playing = playing;
    this.#lastTick = performance.now();
    this.#request();
  }

  /** Fits the view to some points, whatever size the map takes. @param {Vec[]} points */
  frame(points) {
    this.#fit = () => this.view.fit(points, MARGIN);
    this.update();
  }

  /** @param {number[]} lonLat @param {number} span */
  look(lonLat, span) {
    this.#fit = () => {
      this.view.lookAt(lonLat);
      this.view.zoomTo((this.view.scale * this.span) / span);
    };
    this.update();
  }

  /** The NM across the map's shorter side, which can be shown on any screen. */
  get span() {
    return Math.min(this.view.width, this.view.height) / this.view.scale;
  }

  /** Says that the reader moved the view. */
  moved() {
    this.#fit = undefined;
    this.update();
  }

  /** The aircraft, or else the conflict ahead, drawn nearest to a pixel. @param {number} x @param {number} y @returns {Selection | undefined} */
  pick(x, y) {
    const { view } = this;
    const gap = (/** @type {{pos: Vec}} */ { pos }) => Math.hypot(view.x(pos) - x, view.y(pos) - y);
    const things = [...(this.#scene?.aircraft ?? []), ...(this.#scene?.ahead ?? [])];
    const [nearest] = things.filter((thing) => view.shows(thing.pos) && gap(thing) < PICK_RADIUS).sort((a, b) => gap(a) - gap(b));
    return nearest && ("flight" in nearest ? { flight: nearest.flight } : { conflict: nearest.conflict });
  }

  #request() {
    if (this.#requested) return;
    this.#requested = true;
    requestAnimationFrame(() => {
      this.#requested = false;
      if (this.playing) this.#advance();
      this.#draw();
      this.onframe();
    });
  }

  #advance() {
    const now = performance.now();
    const elapsed = Math.min(now - this.#lastTick, 500) / 1000; // a hidden tab gets no frames, and must not leap
    this.#lastTick = now;
    this.seek(this.choices.time + elapsed * this.speed);
    this.playing = this.choices.time < this.day.end;
  }

  #draw() {
    const { day, view, choices } = this;
    view.resize(wipe(this.#sky));
    if (this.#groundIsStale) {
      this.#fit?.();
      wipe(this.#ground);
      this.#basemap.draw(this.#ground, view, choices.layers.sectors ? choices.levels : undefined);
      paintAreas(this.#ground, view, choices.selection.sector?.areas ?? [], colour.green, `${colour.green}18`);
      this.#groundIsStale = false;
    }
    const wind = windAt(day.wind, choices);
    if (wind && choices.layers.wind) paintWind(this.#sky, view, wind);
    if (wind) byId("wind-note").textContent = `Wind at FL${level(wind.alt)}, up to ${fixed(Math.max(...wind.arrows.map(([, , east, north]) => Math.hypot(east, north))))} kt`;
    const scene = (this.#scene = sceneOf(day, view, choices));
    paint({ pen: this.#sky, view, scene, choices, settings: day.settings });
    this.#timeline.draw(choices.time);
    byId("clock").textContent = `${date(choices.time)} ${second(choices.time)}`;
    byId("census").textContent = `${fixed(scene.airborne)} aircraft · ${plural(scene.ahead.length, "planned conflict")} in the window`;
  }
}
