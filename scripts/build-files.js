// What the last steps of the build share.
import { createHash } from "node:crypto";

/** @param {(string | Uint8Array)[]} contents */
export const hashOf = (contents) =>
  contents.reduce((hash, content) => hash.update(content), createHash("sha256")).digest("hex").slice(0, 16);

/**
 * Fails if a tool no longer writes what is to be replaced.
 * @param {string} text
 * @param {string | RegExp} old
 * @param {string} next
 */
export function replaced(text, old, next) {
  if (text.split(old).length < 2) throw new Error(`the build expected to find ${old}`);
  return text.replace(old, () => next);
}
