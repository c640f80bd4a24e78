// A pointer that moves less than this many pixels has clicked.
const SLOP = 4;

/**
 * Lets mouse, wheel and fingers move a view. The wheel, and one finger moving up or down,
 * scroll the page until the map has the focus.
 * @param {HTMLElement} box
 * @param {import("#map/view.js").View} view
 * @param {{moved: () => void, clicked: (x: number, y: number) => void}} on
 */
export function addGestures(box, view, on) {
  /** @type {Map<number, {x: number, y: number}>} */
  const pointers = new Map();
  let travelled = 0;

  box.onpointerdown = (event) => {
    if (event.button !== 0) return;
    box.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, { x: event.offsetX, y: event.offsetY });
    travelled = pointers.size > 1 ? Infinity : 0;
  };
  box.onpointermove = (event) => {
    const from = pointers.get(event.pointerId);
    if (!from) return;
    const to = { x: event.offsetX, y: event.offsetY };
    const other = [...pointers.values()].find((pointer) => pointer !== from);
    pointers.set(event.pointerId, to);
    travelled += gap(from, to);
    if (!other) view.pan(to.x - from.x, to.y - from.y);
    else if (gap(from, other) > 0) view.zoom(gap(to, other) / gap(from, other), other.x, other.y);
    on.moved();
  };
  box.onpointerup = (event) => {
    if (pointers.delete(event.pointerId) && travelled < SLOP) on.clicked(event.offsetX, event.offsetY);
  };
  box.onpointercancel = (event) => pointers.delete(event.pointerId);
  box.ondblclick = (event) => {
    view.zoom(2, event.offsetX, event.offsetY);
    on.moved();
  };
  box.addEventListener("wheel", (event) => {
    if (document.activeElement !== box && !event.ctrlKey) return; // a touchpad's pinch comes with ctrlKey
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
    view.zoom(2 ** (-pixels / (event.ctrlKey ? 100 : 300)), event.offsetX, event.offsetY);
    on.moved();
  }, { passive: false });
}

/** @param {{x: number, y: number}} a @param {{x: number, y: number}} b */
const gap = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);
