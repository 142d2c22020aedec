/** What a file says about itself, beside what the user says. */

import { AUTO, encodingName, extendsAscii, hasBom, isUnresolved, littleEndian, unitBytes } from "../core/encodings.ts";
import type { Settings } from "../core/settings.ts";
import { NO_BYTES } from "../core/views.ts";
import { WINDOW_BYTES } from "../detect/detector.ts";
import { Utf8Evidence } from "../detect/evidence.ts";
import { designatedAt, findDesignation } from "../detect/shifts.ts";
import { examine } from "../engine/calls.ts";
import { asciiEnd, findFault } from "../engine/converter.ts";
import { joined } from "../engine/memory.ts";
import { FOUND, INCOMPLETE, MIXED_TEXT, OK } from "../generated/abi.ts";
import { CESU8, UTF8, UTF16LE, UTF32LE, WTF8 } from "../generated/rows.ts";
import { asciiView } from "./labels.ts";
import { isNoise, likelierEncoding, SAMPLE_BYTES } from "./likelier_encoding.ts";
import { hasControlsOfData, isMostlyNuls, kindBySignature } from "./not_text.ts";

/** As much as shows whether a file that is not being replaced is data. */
const GLANCE_BYTES = 4096;
/** Of a chunk's last word, this much waits for the next chunk. */
const MOST_HELD_BYTES = 256;

/** Watches one input for signs that it is not text, or that `-f` or `--fallback` is wrong. */
export class MismatchCheck {
  /** Of a BOM that belongs to the encoding in use. */
  readonly bomLength: number;
  /** What the file is, if its signature says. */
  readonly kind: string | undefined;
  readonly #source: number;
  readonly #seesWholeFile: boolean;
  /** The legacy encoding that the input may be read in, once that is known. */
  readonly #legacy: number | undefined;
  readonly #evidence: Utf8Evidence | undefined;
  /** Nothing will notice ISO 2022 unless this does. */
  #seeksEscapes: boolean;
  #escapesOf: string | undefined;
  #isNoise = false;
  #isData = false;
  #isUtf8 = true;
  #hasSequence = false;
  /** From the first byte beyond ASCII, or from the start if there is none. */
  #sample: Uint8Array = NO_BYTES;
  #held: Uint8Array = NO_BYTES;
  /** A glance is only taken if an error calls for it. */
  #unseen: Uint8Array = NO_BYTES;
  #signAtStart: string | undefined;
  /** How many more bytes to weigh, from the first beyond ASCII. */
  #toWeigh: number;
  #isWeighing = false;

  /** `head` has at least four bytes, unless the input is shorter. `seesWholeFile` is for one that is replaced. */
  constructor(from: number, head: Uint8Array, { fallback, flags }: Settings, seesWholeFile: boolean) {
    const { verdict, encoding, length } = examine(head, true);
    const bomLength = verdict === FOUND ? length : 0;
    const source =
      from === AUTO
        ? encoding
        : isUnresolved(from) && bomLength > 0 && unitBytes(encoding) === unitBytes(from)
          ? encoding
          : littleEndian(from);
    // UTF-32LE's BOM is also UTF-16LE's and a NUL.
    const sharesBom = bomLength > 0 && encoding === UTF32LE && source === UTF16LE;
    const agrees = encoding === source || (encoding === UTF8 && (source === CESU8 || source === WTF8));
    this.bomLength = agrees ? bomLength : sharesBom ? 2 : 0;
    this.kind = kindBySignature(head);
    this.#source = source;
    this.#seesWholeFile = seesWholeFile;
    if (!seesWholeFile) this.#unseen = head.slice(0, GLANCE_BYTES);
    const namedFallback = from === AUTO && source === UTF8 && !(flags & MIXED_TEXT) && typeof fallback === "number";
    const legacy = namedFallback ? fallback : source;
    this.#legacy = hasBom(legacy) ? undefined : legacy;
    this.#evidence = hasBom(legacy) ? undefined : new Utf8Evidence(legacy);
    this.#seeksEscapes = from === AUTO && source === UTF8 && fallback === undefined;
    this.#toWeigh = hasBom(legacy) ? 0 : seesWholeFile ? Number.POSITIVE_INFINITY : WINDOW_BYTES;
    if (!hasBom(legacy)) this.#sample = head.slice(0, SAMPLE_BYTES);
    if (verdict !== FOUND || agrees || head.length === 0) return;
    if (bomLength > 0) this.#signAtStart = `its byte order mark says ${encodingName(encoding)}`;
    else if (encoding !== UTF8) this.#signAtStart = `its zero bytes suggest ${encodingName(encoding)}`;
    else if (unitBytes(source) > 1)
      this.#signAtStart = `it looks like ${asciiEnd(head, 0, head.length) === head.length ? "plain ASCII" : "utf-8"}`;
  }

  see(chunk: Uint8Array, isLast: boolean): void {
    // A file's chunks start with whole units.
    const text = this.#seesWholeFile ? asciiView(chunk, this.#source) : "";
    this.#isData ||= hasControlsOfData(text) || (!this.#signAtStart && isMostlyNuls(text));
    if (this.#seesWholeFile && unitBytes(this.#source) > 1) this.#isNoise ||= isNoise(this.#source, chunk);
    if (this.#seeksEscapes) this.#seekEscape(chunk);
    if (this.#toWeigh > 0) this.#weigh(chunk, isLast);
  }

  /** ISO 2022 has only seven bits, so the search ends with the ASCII. */
  #seekEscape(chunk: Uint8Array): void {
    const end = asciiEnd(chunk, 0, chunk.length);
    const at = findDesignation(chunk.subarray(0, end), 0);
    if (at >= 0) this.#escapesOf = designatedAt(chunk, at);
    this.#seeksEscapes = end === chunk.length && !this.#escapesOf;
  }

  #weigh(chunk: Uint8Array, isLast: boolean): void {
    const first = this.#isWeighing ? 0 : asciiEnd(chunk, 0, chunk.length);
    if (first === chunk.length && this.#held.length === 0) return;
    // The byte before counts too.
    const part = chunk.subarray(Math.max(0, first - 1), first + this.#toWeigh);
    if (!this.#isWeighing && extendsAscii(this.#legacy as number)) this.#sample = part.slice(0, SAMPLE_BYTES);
    this.#isWeighing = true;
    this.#toWeigh = Math.max(0, this.#toWeigh - part.length);
    const bytes = joined([this.#held, part]);
    const { code = OK, offset: consumed = bytes.length } = findFault(UTF8, bytes, 0, bytes.length) ?? {};
    this.#isUtf8 &&= code === OK || code === INCOMPLETE;
    let end = code === INCOMPLETE && !isLast ? consumed : bytes.length;
    if (!isLast) while (end > Math.max(0, bytes.length - MOST_HELD_BYTES) && bytes[end - 1] > 0x20) end--;
    // What waits must start with a whole character, if it is UTF-8.
    while (!isLast && end < bytes.length && (bytes[end] & 0xc0) === 0x80) end++;
    this.#evidence?.weigh(bytes.subarray(0, end));
    this.#hasSequence ||= asciiEnd(bytes, 0, consumed) < consumed;
    this.#held = bytes.slice(end);
  }

  /** Says what the file is, if it is not text. */
  get notText(): string | undefined {
    if (this.kind) return `it is not text: it is ${this.kind}`;
    if (this.#isNoise)
      return `it is not text: it is binary data, which is no language in ${encodingName(this.#source)}`;
    const isData = this.#isData || hasControlsOfData(asciiView(this.#unseen, this.#source));
    return isData ? "it is not text: it is binary data, with control bytes that no text has" : undefined;
  }

  /** Why what has been seen should not be read in `encoding`. */
  about(encoding = this.#source, isKnownMixed = false): string | undefined {
    const sign =
      this.#signAtStart ?? (encoding === this.#legacy ? this.#signInText(encoding, isKnownMixed) : undefined);
    const notText = this.kind || this.#seesWholeFile ? this.notText : undefined;
    const escapes =
      this.#escapesOf && `it has the escapes of ${this.#escapesOf}; name that with -f, or give --fallback`;
    return notText ?? ((sign ?? escapes) && `it is read as ${encodingName(encoding)}, but ${sign ?? escapes}`);
  }

  #signInText(encoding: number, isKnownMixed: boolean): string | undefined {
    if (this.#isUtf8 && this.#hasSequence && !this.#evidence?.isChance)
      return "it is valid utf-8, which text in a code page hardly ever is";
    if (isKnownMixed || this.#evidence?.isClear) return "it looks like utf-8 with a few bad bytes";
    const likelier = likelierEncoding(encoding, this.#sample);
    return likelier && `it does not read as text in that, and far better as ${likelier}`;
  }
}
