/** `TextDecoder`. */

import { type Mode, modeOf } from "../convert/calls.ts";
import { faultError } from "../convert/faults.ts";
import {
  CARRY_BYTES_SHIFT,
  CARRY_LENGTH_MASK,
  INCOMPLETE,
  OK,
  REPLACE,
  SLOT_CARRY,
  SLOT_CONSUMED,
  STREAM,
  STRIP_BOM,
  UTF16LE,
} from "../core/abi.ts";
import { withCode, wrongValue } from "../core/messages.ts";
import type { Source } from "../core/types.ts";
import { byteLengthOf, bytesOf, NO_BYTES, range } from "../core/views.ts";
import { runtime } from "../runtime/current.ts";
import { decodeAll } from "../strings/decoding.ts";
import { shapeAsInterface, toDictionary, toText } from "./idl.ts";
import { encodingOfLabel, normalizeLabel } from "./labels.ts";

const { strings } = runtime;
const { slots } = runtime.workspace;

interface BuiltinDecoder {
  encoding: string;
  decode(input: Uint8Array, options: { stream: boolean }): string;
}

function builtinDecoder(label: string, normalized: string | undefined, options: TextDecoderOptions): BuiltinDecoder {
  const Builtin = runtime.globals.TextDecoder;
  try {
    const decoder = Builtin && normalized !== undefined ? new Builtin(normalized as "utf-8", options) : undefined;
    // The standard refuses this one, though Bun 1.3 does not.
    if (decoder && decoder.encoding !== "replacement") return decoder;
  } catch {
    // Runtimes differ in their words and codes for this.
  }
  throw withCode(wrongValue("label", "the label of an encoding", label), "ERR_ENCODING_NOT_SUPPORTED");
}

/** The standard asks for a `TypeError` itself, not a subclass. */
function invalidData(cause: Error): TypeError {
  return withCode(new TypeError(cause.message, { cause }), "ERR_ENCODING_INVALID_ENCODED_DATA");
}

function decodeByBuiltin(decoder: BuiltinDecoder, chunk: Uint8Array, stream: boolean): string {
  try {
    // A copy, since not every runtime's decoder survives shared memory changing under it.
    return decoder.decode(range(chunk, 0, byteLengthOf(chunk)).slice(), { stream });
  } catch (error) {
    throw (error as Error).name === "TypeError" ? invalidData(error as Error) : error;
  }
}

/** The bytes of a `Carry` (see `zig/core/string.zig`), and then those of `chunk`. */
function afterCarry(carry: number, chunk: Uint8Array): Uint8Array {
  const [held, added] = [carry & CARRY_LENGTH_MASK, byteLengthOf(chunk)];
  if (held === 0) return chunk;
  const bytes = new Uint8Array(held + added);
  for (let index = 0; index < held; index++) bytes[index] = carry >> (CARRY_BYTES_SHIFT + 8 * index);
  bytes.set(range(chunk, 0, added), held);
  return bytes;
}

function carryOf(tail: Uint8Array): number {
  return tail.reduce((carry, byte, index) => carry | (byte << (CARRY_BYTES_SHIFT + 8 * index)), tail.length);
}

/** The options of {@link TextDecoder} and `TextDecoderStream`. */
export interface TextDecoderOptions {
  /** Throw a `TypeError` on bad text instead of writing U+FFFD. */
  fatal?: boolean;
  /** Keep a leading byte order mark in the output. */
  ignoreBOM?: boolean;
}

/**
 * The standard `TextDecoder`. As in browsers, the label `latin1` means windows-1252.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { TextDecoder } from "zutf/web";
 *
 * assert.equal(new TextDecoder("latin1").decode(Uint8Array.of(0x80, 0x99)), "€™");
 * ```
 */
export class TextDecoder {
  readonly #mode: Mode = 0;
  /** For an encoding that zutf lacks. */
  readonly #builtin: BuiltinDecoder | undefined;
  readonly #encoding: string;
  readonly #fatal: boolean;
  readonly #ignoreBOM: boolean;
  /** The bytes of the stream so far, those in `#carry` included. */
  #taken = 0;
  #carry = 0;

  /** @throws {RangeError} If neither zutf nor the runtime knows the label. */
  constructor(label: string = "utf-8", options: TextDecoderOptions | null = {}) {
    const text = toText(label);
    const dictionary = toDictionary(options, "options");
    this.#fatal = Boolean(dictionary.fatal);
    this.#ignoreBOM = Boolean(dictionary.ignoreBOM);
    const normalized = normalizeLabel(text);
    const from = normalized === undefined ? undefined : encodingOfLabel(normalized);
    if (from === undefined)
      this.#builtin = builtinDecoder(text, normalized, { fatal: this.#fatal, ignoreBOM: this.#ignoreBOM });
    else this.#mode = modeOf(from.id, UTF16LE, (this.#fatal ? 0 : REPLACE) | (this.#ignoreBOM ? 0 : STRIP_BOM));
    this.#encoding = from?.name ?? this.#builtin?.encoding ?? text;
  }

  /** The encoding's name, in lower case. */
  get encoding(): string {
    return this.#encoding;
  }

  /** Whether bad text throws. */
  get fatal(): boolean {
    return this.#fatal;
  }

  /** Whether a leading byte order mark is kept. */
  get ignoreBOM(): boolean {
    return this.#ignoreBOM;
  }

  /** Decodes `input`. With `stream: true`, a cut-off character waits for the next call. */
  decode(input: Source | undefined = undefined, options: { stream?: boolean } | null | undefined = undefined): string {
    const chunk = input === undefined ? NO_BYTES : bytesOf(input, "input");
    const stream = options !== undefined && Boolean(toDictionary(options, "options").stream);
    if (this.#builtin) return decodeByBuiltin(this.#builtin, chunk, stream);
    const text = stream ? this.#decodeChunk(chunk) : this.#taken === 0 ? strings.decode(this.#mode, chunk) : undefined;
    return text ?? this.#decodeSlowly(chunk, stream);
  }

  /** Only the stream's first character can be a BOM. */
  #modeNow(): Mode {
    return this.#taken > (this.#carry & CARRY_LENGTH_MASK) ? this.#mode & ~modeOf(0, 0, STRIP_BOM) : this.#mode;
  }

  #decodeChunk(chunk: Uint8Array): string | undefined {
    slots[SLOT_CARRY] = this.#carry;
    const text = strings.decode(this.#modeNow() | modeOf(0, 0, STREAM), chunk);
    if (text === undefined) return undefined;
    this.#carry = slots[SLOT_CARRY] | 0;
    this.#taken += slots[SLOT_CONSUMED];
    return text;
  }

  /** For long or bad text, and the end of a stream. */
  #decodeSlowly(chunk: Uint8Array, stream: boolean): string {
    const mode = this.#modeNow() | modeOf(0, 0, stream ? STREAM : 0);
    const start = this.#taken - (this.#carry & CARRY_LENGTH_MASK);
    const src = afterCarry(this.#carry, chunk);
    const end = byteLengthOf(src);
    const { output, code, consumed } = decodeAll(mode, src, end);
    const isGood = code === OK || (code === INCOMPLETE && stream);
    this.#carry = isGood ? carryOf(range(src, consumed, end)) : 0;
    // A failed call's text is never output, so it does not count as the start of the stream.
    this.#taken = !stream ? 0 : isGood ? start + end : start;
    if (!isGood) throw invalidData(faultError({ mode, code, src, at: consumed, end }, start + consumed));
    return output;
  }
}

shapeAsInterface(TextDecoder, "TextDecoder");
