/** `TextEncoder`. */

import { encodeWhole, encodeWholeInto } from "../api/whole.ts";
import { encodingName } from "../core/encodings.ts";
import { REPLACING } from "../core/settings.ts";
import type { Bytes } from "../core/types.ts";
import { requireArray } from "../core/views.ts";
import { UTF8 } from "../generated/rows.ts";
import { shapeAsInterface, toDomString } from "./idl.ts";

/**
 * The standard `TextEncoder`: UTF-8, with U+FFFD for each lone surrogate.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { TextEncoder } from "zutf/web";
 *
 * assert.deepEqual(new TextEncoder().encodeInto("ñ🦊", new Uint8Array(5)), { read: 1, written: 2 });
 * ```
 */
export class TextEncoder {
  /** Reading it also makes a method throw when `this` is something else. */
  readonly #to = UTF8;

  /** Always `"utf-8"`. */
  get encoding(): string {
    return encodingName(this.#to);
  }

  /** Encodes `input` to a new array. */
  encode(input: string = ""): Bytes {
    const to = this.#to;
    return encodeWhole(toDomString(input), to, REPLACING);
  }

  /** Encodes as many whole characters as fit. `read` counts UTF-16 units. */
  encodeInto(source: string, destination: Uint8Array): { read: number; written: number } {
    const to = this.#to;
    const text = toDomString(source);
    requireArray(destination, "Uint8Array", "destination");
    const { consumed, produced } = encodeWholeInto(text, destination, to, REPLACING);
    return { read: consumed, written: produced };
  }
}

shapeAsInterface(TextEncoder, "TextEncoder");
