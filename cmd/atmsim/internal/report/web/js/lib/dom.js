import { arrive } from "#lib/address.js";

/** @typedef {Node | string} Child */

/**
 * Builds an element. Strings among the children become text, never markup.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {NoInfer<Partial<HTMLElementTagNameMap[Tag]>>} [properties]
 * @param {...Child} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function el(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/**
 * Finds an element of the template.
 * @template {HTMLElement} [Kind=HTMLElement]
 * @param {string} id
 * @param {new () => Kind} [kind]
 */
export function byId(id, kind) {
  const element = document.getElementById(id);
  if (!(element instanceof (kind ?? HTMLElement))) throw new Error(`the page has no fitting #${id}`);
  return /** @type {Kind} */ (element);
}

/**
 * Adds a titled figure to parent.
 * @param {HTMLElement} parent
 * @param {string} title
 * @param {string} note
 * @param {...Child} children
 */
export function addFigure(parent, title, note, ...children) {
  const caption = el("figcaption", {}, el("h3", {}, title), el("p", {}, note));
  return parent.appendChild(el("figure", {}, caption, ...children));
}

/**
 * Calls resized whenever the element has a new size, for as long as it is on the page.
 * @param {HTMLElement} element
 * @param {() => void} resized
 * @param {() => void} [removed]
 */
export function watchSize(element, resized, removed) {
  const observer = new ResizeObserver(() => {
    if (!element.isConnected) {
      observer.disconnect();
      removed?.();
    } else if (element.clientWidth > 0 && !matchMedia("print").matches) {
      resized();
    }
  });
  observer.observe(element);
}

/**
 * Runs a page's script, and goes to what the address names. It shows a failure to the reader too.
 * @param {() => Promise<void>} build
 */
export async function start(build) {
  try {
    await build();
    arrive();
    document.body.dataset.state = "ready";
  } catch (error) {
    document.body.dataset.state = "failed";
    document.querySelector("main")?.prepend(el("p", { className: "alert" }, `The maps and charts could not be drawn: ${error}`));
    throw error;
  }
}
