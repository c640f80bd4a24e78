import { byId } from "#lib/dom.js";

/**
 * Makes rows of a table that came as one list for each field, as columns.go writes it.
 * @template Row
 * @param {{[Key in keyof Row]: (Row[Key] | null)[]}} columns
 */
export function rowsOf(columns) {
  /** @type {[string, unknown[]][]} */
  const lists = Object.entries(columns);
  return lists[0][1].map((_, i) => {
    /** @type {Record<string, unknown>} */
    const row = {};
    for (const [key, list] of lists) if (list[i] !== null) row[key] = list[i];
    return /** @type {Row} */ (row);
  });
}

/**
 * Opens a block of gzipped data that the page carries in base64.
 * @param {string} id
 */
export function embedded(id) {
  const text = atob(byId(id).textContent ?? "");
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip")));
}
