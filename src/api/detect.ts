/** Naming an encoding. */

import { candidateFor, findFault } from "../core/detection.ts";
import { encodingName } from "../core/encodings.ts";
import { byteLengthOf, bytesOf } from "../core/views.ts";
import type { Detection, Source } from "./types.ts";

/**
 * Names the Unicode encoding of some bytes. A byte order mark is trusted. Without one, UTF-16 and
 * UTF-32 are known by their zero bytes and UTF-8 by being valid, and the whole must be valid.
 *
 * @returns `undefined` where an answer would be a guess, as for text in a legacy code page.
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { detect } from "zutf";
 *
 * assert.deepEqual(detect(Uint8Array.of(0x6f, 0, 0x6b, 0)), { encoding: "utf-16le", bomLength: 0 });
 * assert.equal(detect(Uint8Array.of(0x63, 0x61, 0x66, 0xe9)), undefined);
 * ```
 */
export function detect(src: Source): Detection | undefined {
  const bytes = bytesOf(src, "src");
  const end = byteLengthOf(bytes);
  const { encoding, bomLength } = candidateFor(bytes, end, true);
  return bomLength === 0 && findFault(encoding, bytes, end)
    ? undefined
    : { encoding: encodingName(encoding), bomLength };
}
