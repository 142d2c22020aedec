/** `TextDecoder`. */

import { withCode, wrongValue } from "../core/messages.ts";
import { settingsOf } from "../core/settings.ts";
import type { Source } from "../core/types.ts";
import { byteLengthOf, bytesOf, NO_BYTES, range } from "../core/views.ts";
import { Converter } from "../engine/converter.ts";
import { faultError } from "../engine/faults.ts";
import { BY_STANDARD, REPLACE, STRIP_BOM } from "../generated/abi.ts";
import { UTF16LE } from "../generated/rows.ts";
import { toText, tryWholeText } from "../output/text.ts";
import { runtime } from "../runtime/current.ts";
import { HostTextDecoder } from "../runtime/globals.ts";
import { shapeAsInterface, toDictionary, toDomString } from "./idl.ts";
import { encodingOfLabel } from "./labels.ts";

interface BuiltinDecoder {
  encoding: string;
  decode(input: Uint8Array, options: { stream: boolean }): string;
}

/** A browser's own decoders serve for the encodings whose tables have not been imported. */
function builtinDecoder(name: string, options: TextDecoderOptions): BuiltinDecoder | undefined {
  try {
    return HostTextDecoder && new HostTextDecoder(name as "utf-8", options);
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
  readonly #encoding: string;
  readonly #flags: number;
  readonly #decoder: Converter | BuiltinDecoder;

  /** @throws {RangeError} If the standard has no such label. */
  constructor(label: string = "utf-8", options: TextDecoderOptions | null | undefined = undefined) {
    const text = toDomString(label);
    const dictionary = toDictionary(options, "options");
    const fatal = Boolean(dictionary.fatal);
    const ignoreBOM = Boolean(dictionary.ignoreBOM);
    const found = encodingOfLabel(text);
    if (!found) throw withCode(wrongValue("label", "the label of an encoding", text), "ERR_ENCODING_NOT_SUPPORTED");
    this.#encoding = found.name;
    this.#flags = BY_STANDARD | (fatal ? 0 : REPLACE) | (ignoreBOM ? 0 : STRIP_BOM);
    const builtin =
      runtime.loadTable?.(found.id) === false ? builtinDecoder(found.name, { fatal, ignoreBOM }) : undefined;
    this.#decoder = builtin ?? new Converter(found.id, UTF16LE, settingsOf(this.#flags));
  }

  /** The encoding's name, in lower case. */
  get encoding(): string {
    return this.#encoding;
  }

  /** Whether bad text throws. */
  get fatal(): boolean {
    return !(this.#flags & REPLACE);
  }

  /** Whether a leading byte order mark is kept. */
  get ignoreBOM(): boolean {
    return !(this.#flags & STRIP_BOM);
  }

  /** Decodes `input`. With `stream: true`, a cut-off character waits for the next call. */
  decode(input: Source | undefined = undefined, options: { stream?: boolean } | null | undefined = undefined): string {
    const chunk = input === undefined ? NO_BYTES : bytesOf(input, "input");
    const stream = options !== undefined && Boolean(toDictionary(options, "options").stream);
    const decoder = this.#decoder;
    if (!(decoder instanceof Converter)) return decodeByBuiltin(decoder, chunk, stream);
    const whole = !stream && decoder.isAtStart ? tryWholeText(decoder.from, decoder.settings, chunk) : undefined;
    return whole ?? decodeByConverter(decoder, chunk, stream);
  }
}

function decodeByConverter(decoder: Converter, chunk: Uint8Array, stream: boolean): string {
  const offset = decoder.isAtStart ? 0 : decoder.offset;
  const text = toText(decoder, chunk, byteLengthOf(chunk), !stream);
  if (!decoder.fault) return text;
  const error = invalidData(faultError(decoder.fault));
  if (stream) decoder.dropFrom(offset);
  else decoder.end();
  throw error;
}

shapeAsInterface(TextDecoder, "TextDecoder");
