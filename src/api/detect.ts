/** Naming an encoding. */

import { detectWhole } from "../convert/detector.ts";
import { encodingName } from "../core/encodings.ts";
import { flagsWithoutBom } from "../core/options.ts";
import type { Detection, Options, Source } from "../core/types.ts";
import { byteLengthOf, bytesOf } from "../core/views.ts";

/**
 * Names the Unicode encoding of some bytes. A byte order mark is trusted. Without one, the start
 * must read clearly better in one encoding than in any other, and the whole must be valid in it.
 *
 * @returns `undefined` where an answer would be a guess, as for text in a legacy code page with no `fallback`.
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { detect } from "zutf";
 *
 * assert.deepEqual(detect(Uint8Array.of(0x6f, 0, 0x6b, 0)), { encoding: "utf-16le", bomLength: 0 });
 * assert.equal(detect(Uint8Array.of(0x63, 0x61, 0x66, 0xe9)), undefined);
 * ```
 */
export function detect(src: Source, options?: Pick<Options, "fallback">): Detection | undefined {
  // `files.map(detect)` passes an index here.
  const flags = typeof options === "object" && options !== null ? flagsWithoutBom(options) : 0;
  const bytes = bytesOf(src, "src");
  const found = detectWhole(bytes, byteLengthOf(bytes), flags);
  return typeof found === "function" ? undefined : { encoding: encodingName(found.encoding), bomLength: found.length };
}
