/** The error for bad text. */

import type { Encoding, ErrorKind } from "./types.ts";

const BRAND = Symbol.for("zutf.TranscodeError");

/**
 * Bad text, from a function that has no `Result` to report it in.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { decode } from "zutf";
 *
 * assert.throws(() => decode(Uint8Array.of(0x6b, 0xc1, 0x81)), {
 *   name: "TranscodeError",
 *   kind: "overlong",
 *   encoding: "utf-8",
 *   offset: 1,
 * });
 * ```
 */
export class TranscodeError extends TypeError {
  override readonly name = "TranscodeError";
  /**
   * What is wrong; `"incomplete"` if the input ends inside a character, `"undetected"` if `"auto"` has two readings or
   * none.
   */
  readonly kind: ErrorKind | "incomplete" | "undetected";
  /** The encoding of the input; `"utf-16le"` for a string. */
  readonly encoding: Encoding;
  /** From the start of the input or stream: in units for a string or a `Uint16Array` of UTF-16, else in bytes. */
  readonly offset: number;
  /** Valid text before the error that a stream of bytes had no other way to return. */
  declare output?: Uint8Array;
  /** The same from `Decoder` and `DecodeStream`. */
  declare text?: string;
  /** The field, from `decodeMany` and `encodeMany`. `offset` is then within it. */
  declare index?: number;

  /** Holds for an error from any copy of zutf, as when a program both imports and requires it. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    // biome-ignore lint/complexity/noThisInStatic: a subclass keeps the usual test.
    if (this !== TranscodeError) return super[Symbol.hasInstance](value);
    return typeof value === "object" && value !== null && BRAND in value;
  }

  /** zutf makes these itself; the constructor is public for tests and wrappers. */
  constructor(
    message: string,
    details: { kind: ErrorKind | "incomplete" | "undetected"; encoding: Encoding; offset: number },
  ) {
    super(message);
    this.kind = details.kind;
    this.encoding = details.encoding;
    this.offset = details.offset;
  }
}

Object.defineProperty(TranscodeError.prototype, BRAND, { value: true });
