// Checks what a host page has posted, which may be anything that can be cloned.

import { type Request, VERSION } from "../frame.ts";

/** As `LINK_BYTES` in `src/limits.rs`. It is checked here too, since the page's memory would keep the size of a copy. */
export const MOST_LINK_CHARACTERS = 2_000_000;

/** Not a map, a date or an array of any kind, whose entries would be missed or be millions. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && [Object.prototype, null].includes(Object.getPrototypeOf(value));
}

function valuesOf(values: unknown, known: string[]): Record<string, number> {
  if (!isRecord(values)) throw new Error("`values` must be an object of numbers.");
  for (const key of Object.keys(values)) {
    if (!known.includes(key))
      throw new Error(`There is no value \`${key.slice(0, 80)}\`. There are: ${known.join(", ")}.`);
    if (!Number.isFinite(values[key])) throw new Error(`\`${key}\` must be a finite number.`);
  }
  return values as Record<string, number>;
}

/** `known` has the keys of the model's values. Throws the reason if the message is no request. */
export function readRequest({ umbral, type, values, link }: Record<string, unknown>, known: string[]): Request {
  if (umbral !== VERSION) throw new Error(`This page has version ${VERSION} of the interface.`);
  switch (type) {
    case "set":
      return { type, values: valuesOf(values, known) };
    case "open":
      if (typeof link !== "string") throw new Error("`link` must be a string.");
      if (link.length > MOST_LINK_CHARACTERS) throw new Error("`link` is longer than the limit of 2 MB.");
      return { type, link: link.slice(link.lastIndexOf("#") + 1) };
    case "get":
    case "watch":
    case "fit":
      return { type };
    default:
      throw new Error("`type` must be one of: set, open, get, watch, fit.");
  }
}
