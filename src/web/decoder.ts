/** `TextDecoder`. */

import { Converter } from "../convert/converter.ts";
import { withCode, wrongValue } from "../core/messages.ts";
import { type Settings, STRICT } from "../core/options.ts";
import { UTF16LE } from "../core/rows.ts";
import type { Source } from "../core/types.ts";
import { byteLengthOf, bytesOf, NO_BYTES, range } from "../core/views.ts";
import { runtime } from "../runtime/current.ts";
import { type Mode, modeOf } from "../runtime/mode.ts";
import { decodeQuickly, toText as toUnits } from "../strings/decoding.ts";
import { shapeAsInterface, toDictionary, toText } from "./idl.ts";
import { encodingOfLabel, normalizeLabel } from "./labels.ts";

interface BuiltinDecoder {
  encoding: string;
  decode(input: Uint8Array, options: { stream: boolean }): string;
}

/** A browser's own decoders serve for the encodings whose tables have not been imported. */
function builtinDecoder(name: string, options: TextDecoderOptions): BuiltinDecoder | undefined {
  try {
    return runtime.globals.TextDecoder && new runtime.globals.TextDecoder(name as "utf-8", options);
  } catch {
    return undefined;
  }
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
  readonly #from: number;
  readonly #settings: Settings;
  readonly #mode: Mode;
  readonly #builtin: BuiltinDecoder | undefined;
  readonly #encoding: string;
  /** While a stream is under way. */
  #converter: Converter | undefined;

  /** @throws {RangeError} If the standard has no such label. */
  constructor(label: string = "utf-8", options: TextDecoderOptions | null = {}) {
    const text = toText(label);
    const dictionary = toDictionary(options, "options");
    const [fatal, ignoreBOM] = [Boolean(dictionary.fatal), Boolean(dictionary.ignoreBOM)];
    const found = encodingOfLabel(normalizeLabel(text) ?? " ");
    if (!found) throw withCode(wrongValue("label", "the label of an encoding", text), "ERR_ENCODING_NOT_SUPPORTED");
    this.#from = found.id;
    this.#encoding = found.name;
    this.#settings = { ...STRICT, errors: fatal ? "strict" : "replace", stripsBom: !ignoreBOM, isByStandard: true };
    this.#mode = modeOf(found.id, UTF16LE, this.#settings);
    if (runtime.loadTable?.(found.id) === false) this.#builtin = builtinDecoder(found.name, { fatal, ignoreBOM });
  }

  /** The encoding's name, in lower case. */
  get encoding(): string {
    return this.#encoding;
  }

  /** Whether bad text throws. */
  get fatal(): boolean {
    return this.#settings.errors === "strict";
  }

  /** Whether a leading byte order mark is kept. */
  get ignoreBOM(): boolean {
    return !this.#settings.stripsBom;
  }

  /** Decodes `input`. With `stream: true`, a cut-off character waits for the next call. */
  decode(input: Source | undefined = undefined, options: { stream?: boolean } | null | undefined = undefined): string {
    const chunk = input === undefined ? NO_BYTES : bytesOf(input, "input");
    const stream = options !== undefined && Boolean(toDictionary(options, "options").stream);
    if (this.#builtin) return decodeByBuiltin(this.#builtin, chunk, stream);
    const converter = this.#converter;
    const text = stream ? converter?.pushQuickly(chunk) : converter ? undefined : decodeQuickly(this.#mode, chunk);
    return text ?? this.#decodeSlowly(chunk, stream);
  }

  /** For long or bad text, and the start and end of a stream. */
  #decodeSlowly(chunk: Uint8Array, stream: boolean): string {
    const converter = this.#converter ?? new Converter(this.#from, UTF16LE, this.#settings);
    this.#converter = stream ? converter : undefined;
    const before = stream && this.fatal ? converter.fork() : undefined;
    const { output, error } = converter.push(chunk, !stream, toUnits);
    if (error && before) converter.dropChunk(before);
    if (error) throw invalidData(error);
    return output;
  }
}

shapeAsInterface(TextDecoder, "TextDecoder");
