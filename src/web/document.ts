/**
 * Decoding a document that may name its own encoding.
 *
 * The simple version is `decodeDocument`: take what `sniffing.ts` finds; else UTF-8, if the text is valid; else the
 * fallback. The stream asks the same of a fixed window. Unlike the source `"auto"`, neither ever refuses a text.
 */

import { decoding } from "../api/chunks.ts";
import { wholeText } from "../api/whole.ts";
import { AUTO, encodingName, extendsAscii, findEncoding, namedId } from "../core/encodings.ts";
import { wrongType, wrongValue } from "../core/messages.ts";
import { settingsOf } from "../core/settings.ts";
import type { EncodingName, Guesser, Source } from "../core/types.ts";
import { byteLengthOf, bytesOf, NO_BYTES, range } from "../core/views.ts";
import { Backlog } from "../detect/backlog.ts";
import { WINDOW_BYTES, windowFault } from "../detect/detector.ts";
import { asciiEnd, Converter } from "../engine/converter.ts";
import { BY_STANDARD, REPLACE } from "../generated/abi.ts";
import { UTF8, UTF16LE } from "../generated/rows.ts";
import { toText } from "../output/text.ts";
import { runtime } from "../runtime/current.ts";
import type { WebReadable, WebTransform, WebWritable } from "../runtime/globals.ts";
import { outputOf } from "../streams/conversion.ts";
import { PacedStream, sliceBytes } from "../streams/paced_stream.ts";
import { TextDecoder } from "./decoder.ts";
import { encodingOfLabel, nameOfLabel } from "./labels.ts";
import { bytesToSniff, type Choice, type DocumentSource, type MediaType, parseMediaType, sniff } from "./sniffing.ts";

/** The options of {@link decodeDocument} and {@link DocumentDecoderStream}. */
export interface DocumentOptions {
  /** The Content-Type header, if there is one. */
  contentType?: string | null;
  /**
   * For text that names no encoding and is not UTF-8: a name, or a function that guesses. The default is windows-1252.
   */
  fallback?: EncodingName | Guesser;
  /** Throw a `TypeError` on bad text instead of writing U+FFFD. */
  fatal?: boolean;
}

/** What {@link decodeDocument} found. */
export interface DecodedDocument {
  text: string;
  encoding: string;
  source: DocumentSource;
}

interface Rules {
  type: MediaType;
  fallback: string | Guesser;
  fatal: boolean;
}

const DEFAULT_FALLBACK = "windows-1252";
/** As long as all the headers that Chromium accepts. */
const MOST_HEADER_LENGTH = 2 ** 18;

const DEFAULT_RULES: Rules = { type: { charset: undefined }, fallback: DEFAULT_FALLBACK, fatal: false };
const LENIENT = settingsOf(REPLACE | BY_STANDARD);

function rulesOf(options: DocumentOptions | undefined): Rules {
  if (options === undefined) return DEFAULT_RULES;
  if (typeof options !== "object" || options === null) throw wrongType("options", "an object", options);
  const { contentType, fallback = DEFAULT_FALLBACK, fatal } = options;
  if (typeof (contentType ?? "") !== "string") throw wrongType("options.contentType", "a string", contentType);
  if (contentType && contentType.length > MOST_HEADER_LENGTH)
    throw wrongValue("options.contentType.length", `at most ${MOST_HEADER_LENGTH}`, contentType.length);
  const label = typeof fallback === "string" ? nameOfLabel(fallback) : undefined;
  return {
    type: parseMediaType(contentType ?? ""),
    fallback:
      typeof fallback === "function" ? fallback : (label ?? encodingName(namedId(fallback, "options.fallback"))),
    fatal: Boolean(fatal),
  };
}

/** The canonical name, if text that starts as ASCII starts the same in this encoding. */
function nameIfExtendsAscii(name: string): string | undefined {
  const id = findEncoding(name) ?? AUTO;
  return id !== AUTO && extendsAscii(id) ? encodingName(id) : undefined;
}

/** `sample` starts at the first byte beyond ASCII. */
function fallBack({ fallback }: Rules, sample: Uint8Array): Choice {
  if (typeof fallback === "string") return { encoding: fallback, source: "fallback" };
  const answer: unknown = fallback(sample.slice(0, WINDOW_BYTES));
  const name = typeof answer === "string" ? nameIfExtendsAscii(nameOfLabel(answer) ?? answer) : undefined;
  return { encoding: name ?? DEFAULT_FALLBACK, source: "fallback" };
}

/** Takes each chunk, and whether it is the last. */
function decoderFor({ encoding, source }: Choice, { fatal }: Rules): (chunk: Uint8Array, isLast: boolean) => string {
  if (nameOfLabel(encoding) === encoding) {
    const decoder = new TextDecoder(encoding, { fatal, ignoreBOM: source !== "bom" });
    return (chunk, isLast) => decoder.decode(chunk, isLast ? undefined : { stream: true });
  }
  const conversion = decoding(encoding, { errors: fatal ? "strict" : "replace" });
  return (chunk, isLast) => outputOf(conversion.push(chunk, isLast));
}

/** The usual case needs no decoder of its own. */
function decodeAll(choice: Choice, rules: Rules, bytes: Uint8Array): string {
  const id = rules.fatal || choice.source === "bom" ? undefined : encodingOfLabel(choice.encoding)?.id;
  const isUsual = id !== undefined && encodingName(id) === choice.encoding && runtime.loadTable?.(id) !== false;
  return isUsual ? wholeText(id, LENIENT, bytes) : decoderFor(choice, rules)(bytes, true);
}

function decodeIfUtf8(bytes: Uint8Array): string | undefined {
  const converter = new Converter(UTF8, UTF16LE);
  const text = toText(converter, bytes, bytes.length, true);
  return converter.fault ? undefined : text;
}

/**
 * Decodes a page, a feed or any response's body as a browser would. The first of these decides, and is the `source`:
 * a BOM; the `charset` in `contentType`; an XML declaration or a `<meta>`; being valid UTF-8; the `fallback`.
 *
 * @throws {TypeError} On bad text, with `fatal`.
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { encode } from "zutf";
 * import { decodeDocument } from "zutf/web";
 *
 * const text = "<meta charset=koi8-r>да";
 * assert.deepEqual(decodeDocument(encode(text, "koi8-r")), { text, encoding: "koi8-r", source: "markup" });
 * ```
 */
export function decodeDocument(src: Source, options?: DocumentOptions): DecodedDocument {
  const rules = rulesOf(options);
  const given = bytesOf(src, "src");
  const named = sniff(given, rules.type);
  if (named) return { text: decodeAll(named, rules, given), encoding: named.encoding, source: named.source };
  const bytes = range(given, 0, byteLengthOf(given));
  const utf8 = decodeIfUtf8(bytes);
  if (utf8 !== undefined) return { text: utf8, encoding: "utf-8", source: "detected" };
  const length = bytes.length;
  const choice = fallBack(rules, bytes.subarray(asciiEnd(bytes, 0, length)));
  if (bytes.length < length) throw new TypeError("options.fallback must not detach or shrink the input");
  return { text: decodeAll(choice, rules, bytes), encoding: choice.encoding, source: choice.source };
}

/**
 * {@link decodeDocument} as a stream from bytes to strings. Where nothing names the encoding, ASCII flows, and the
 * 64 KiB after it decide between UTF-8 and the fallback.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { DocumentDecoderStream } from "zutf/web";
 *
 * const decoder = new DocumentDecoderStream({ contentType: "text/plain; charset=koi8-r" });
 * const strings = new Blob([Uint8Array.of(0xc4, 0xc1)]).stream().pipeThrough(decoder);
 * assert.deepEqual([(await strings.getReader().read()).value, decoder.source], ["да", "header"]);
 * ```
 */
export class DocumentDecoderStream {
  readonly #rules: Rules;
  readonly #stream: WebTransform<Source, string>;
  readonly #backlog = new Backlog();
  #hasSniffed = false;
  #choice: Choice | undefined;
  #decode: ReturnType<typeof decoderFor> | undefined;

  constructor(options?: DocumentOptions) {
    this.#rules = rulesOf(options);
    this.#stream = new PacedStream<Source, string>(sliceBytes, {
      push: (chunk, isLast) => ({ output: this.#take(isLast ? NO_BYTES : (chunk as Uint8Array), isLast) }),
    });
  }

  /** Undefined until it is known. */
  get encoding(): string | undefined {
    return this.#choice?.encoding;
  }

  /** What named the encoding; undefined until that is known. */
  get source(): DocumentSource | undefined {
    return this.#choice?.source;
  }

  /** Gives strings. */
  get readable(): WebReadable<string> {
    return this.#stream.readable;
  }

  /** Takes buffers and views. */
  get writable(): WebWritable<Source> {
    return this.#stream.writable;
  }

  #take(chunk: Uint8Array, isLast: boolean): string {
    if (this.#decode) return this.#decode(chunk, isLast);
    const bytes = this.#backlog.join(chunk);
    const asciiLength = this.#choose(bytes, isLast);
    this.#decode = this.#choice && decoderFor(this.#choice, this.#rules);
    const text = this.#decode?.(bytes, isLast) ?? runtime.strings.make(bytes, 0, asciiLength, false);
    this.#backlog.keep(bytes, this.#decode ? bytes.length : asciiLength);
    return text;
  }

  /** Makes the choice if it can, and else returns how much is ASCII that need not wait for it. */
  #choose(bytes: Uint8Array, isLast: boolean): number {
    const { type, fallback } = this.#rules;
    if (!this.#hasSniffed && bytes.length < bytesToSniff(type) && !isLast) return 0;
    if (!this.#hasSniffed) this.#choice = sniff(bytes, type);
    this.#hasSniffed = true;
    const start = typeof fallback !== "string" || nameIfExtendsAscii(fallback) ? asciiEnd(bytes, 0, bytes.length) : 0;
    if (this.#choice || (bytes.length - start < WINDOW_BYTES && !isLast)) return start;
    this.#choice = windowFault(UTF8, bytes, start)
      ? fallBack(this.#rules, bytes.subarray(start))
      : { encoding: "utf-8", source: "detected" };
    return 0;
  }
}
