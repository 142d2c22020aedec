/** `TextDecoder`. */

import { decodeByBuiltin, decodeNatively } from "../api/decode.ts";
import type { Source } from "../api/types.ts";
import { Backlog } from "../core/backlog.ts";
import { INCOMPLETE, modeOf, OK } from "../core/calls.ts";
import { ENCODINGS, UTF8, UTF16LE } from "../core/encodings.ts";
import { faultError } from "../core/faults.ts";
import { wrongValue } from "../core/messages.ts";
import { REPLACE, STREAM, STRIP_BOM } from "../core/options.ts";
import { byteLengthOf, bytesOf, NO_BYTES, range } from "../core/views.ts";
import { shapeAsInterface, toDictionary, toText } from "./idl.ts";
import { encodingOfLabel, normalizeLabel } from "./labels.ts";

/** Kept from load time, since a program may put zutf's class in its place. */
const BuiltinDecoder = globalThis.TextDecoder;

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
  /** One of zutf's encodings, or the runtime's decoder for any other. */
  readonly #decoder: number | InstanceType<typeof BuiltinDecoder>;
  readonly #fatal: boolean;
  readonly #ignoreBOM: boolean;
  readonly #backlog = new Backlog();
  #offset = 0;

  /** @throws {RangeError} If neither zutf nor the runtime knows the label. */
  constructor(label: string = "utf-8", options: TextDecoderOptions | null = {}) {
    const text = toText(label);
    const dictionary = toDictionary(options, "options");
    this.#fatal = Boolean(dictionary.fatal);
    this.#ignoreBOM = Boolean(dictionary.ignoreBOM);
    const normalized = normalizeLabel(text);
    if (normalized === undefined) throw wrongValue("label", "the label of an encoding", text);
    this.#decoder =
      encodingOfLabel(normalized) ??
      new BuiltinDecoder(normalized as "utf-8", { fatal: this.#fatal, ignoreBOM: this.#ignoreBOM });
  }

  /** The encoding's name, in lower case. */
  get encoding(): string {
    return typeof this.#decoder === "number" ? ENCODINGS[this.#decoder] : this.#decoder.encoding;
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
    const decoder = this.#decoder;
    // A copy, since not every runtime's decoder survives shared memory changing under it.
    if (typeof decoder !== "number") return decoder.decode(range(chunk, 0, byteLengthOf(chunk)).slice(), { stream });

    const flags =
      (this.#fatal ? 0 : REPLACE) | (stream ? STREAM : 0) | (this.#ignoreBOM || this.#offset > 0 ? 0 : STRIP_BOM);
    const isWhole = decoder === UTF8 && !stream && this.#offset === 0 && this.#backlog.isEmpty;
    return (isWhole ? decodeByBuiltin(chunk, flags) : undefined) ?? this.#decodeChunk(decoder, flags, chunk);
  }

  #decodeChunk(from: number, flags: number, chunk: Uint8Array): string {
    const { bytes, end } = this.#backlog.join(chunk);
    const { text, code, consumed } = decodeNatively(from, flags, bytes, end);
    const offset = this.#offset + consumed;
    if (code === OK || (code === INCOMPLETE && flags & STREAM)) {
      this.#offset = flags & STREAM ? offset : 0;
      this.#backlog.keep(bytes, consumed, end);
      return text;
    }
    const cause = faultError({ mode: modeOf(from, UTF16LE, flags), code, src: bytes, at: consumed, end }, offset);
    // The failed call's text is never output, so it does not count as the start of the stream.
    if (!(flags & STREAM)) this.#offset = 0;
    this.#backlog.clear();
    // The standard asks for a TypeError itself, not a subclass.
    throw new TypeError(cause.message, { cause });
  }
}

shapeAsInterface(TextDecoder, "TextDecoder");
