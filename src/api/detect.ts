/** Naming an encoding. */

import { AUTO, encodingName, findEncoding } from "../core/encodings.ts";
import { requireText } from "../core/messages.ts";
import { STRICT, settingsOf } from "../core/settings.ts";
import type { Detection, Encoding, Options, Source } from "../core/types.ts";
import { bytesOf } from "../core/views.ts";
import { Detector } from "../detect/detector.ts";
import { UTF8 } from "../generated/rows.ts";
import { settingsWithoutBom } from "./options.ts";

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
  const { fallback } = typeof options === "object" && options !== null ? settingsWithoutBom(options, UTF8) : STRICT;
  const detector = new Detector(settingsOf(0, fallback));
  const { refusal } = detector.feed(bytesOf(src, "src"), true);
  return refusal ? undefined : { encoding: encodingName(detector.encoding), bomLength: detector.bomLength };
}

/**
 * The canonical name for any name of an encoding, such as a request's `charset`.
 *
 * @returns `undefined` if zutf has no such encoding.
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { encodingOf } from "zutf";
 *
 * assert.deepEqual(["CP932", "UTF8", "klingon"].map(encodingOf), ["shift_jis", "utf-8", undefined]);
 * ```
 */
export function encodingOf(name: string): Encoding | "utf-16" | "utf-32" | undefined {
  const id = findEncoding(requireText(name, "name")) ?? AUTO;
  return id === AUTO ? undefined : encodingName(id);
}
