/** What a file says about its encoding, beside what the user says. */

import { ASCII, FOUND, INCOMPLETE, OK, SKIP, STREAM, UTF8, UTF16LE, UTF32LE } from "../core/abi.ts";
import { measure, modeOf } from "../core/calls.ts";
import { asciiLength, examine, findFault } from "../core/detection.ts";
import { AUTO, encodingName, isSingleByte, orderedByBom, unitBytes } from "../core/encodings.ts";

/** Why text that goes beyond ASCII at `start` is unlikely to be in a code page, if it is. */
function signOfUtf8(chunk: Uint8Array, start: number): string | undefined {
  const { code, at } = findFault(UTF8, chunk, chunk.length) ?? { code: OK, at: chunk.length };
  if (at > start && (code === OK || code === INCOMPLETE))
    return "it is valid utf-8, which text in a code page hardly ever is";
  const [valid, ascii] = [UTF8, ASCII].map((encoding) =>
    measure(modeOf(encoding, encoding, SKIP | STREAM), chunk, start, chunk.length),
  );
  const [wellFormed, bad] = [valid.produced - ascii.produced, valid.consumed - valid.produced];
  // In Thai and in DOS Cyrillic, up to half of the letters pair up by chance.
  return wellFormed >= 4 * bad && bad > 0 ? "it looks like utf-8 with a few bad bytes" : undefined;
}

/** Watches one input for signs that `-f` or `--fallback` is wrong. */
export class Doubts {
  /** Of a BOM that belongs to the encoding in use. */
  readonly bomLength: number;
  reason: string | undefined;
  #source: number;
  /** In a code page, the first text beyond ASCII has yet to be looked at. */
  #isWatching: boolean;
  #signOfUtf8: string | undefined;

  /** `head` has at least four bytes, unless the input is shorter. */
  constructor(from: number, head: Uint8Array, hasFallback: boolean) {
    const { verdict, encoding, length } = examine(head, head.length, true);
    const bomLength = verdict === FOUND ? length : 0;
    const source = from >= 0 ? from : from === AUTO ? encoding : orderedByBom(from, head);
    // UTF-32LE's BOM is also UTF-16LE's and a NUL.
    const sharesBom = bomLength > 0 && encoding === UTF32LE && source === UTF16LE;
    this.bomLength = encoding === source ? bomLength : sharesBom ? 2 : 0;
    this.#source = source;
    this.#isWatching = isSingleByte(source) || hasFallback;
    if (verdict !== FOUND || encoding === source || head.length === 0) return;
    if (bomLength > 0) this.#doubt(`its byte order mark says ${encodingName(encoding)}`);
    else if (encoding !== UTF8) this.#doubt(`its zero bytes suggest ${encodingName(encoding)}`);
    else if (unitBytes(source) > 1)
      this.#doubt(`it looks like ${asciiLength(head, head.length) === head.length ? "plain ASCII" : "utf-8"}`);
  }

  see(chunk: Uint8Array): void {
    if (!this.#isWatching || this.reason) return;
    const ascii = asciiLength(chunk, chunk.length);
    this.#isWatching = ascii === chunk.length;
    if (this.#isWatching) return;
    this.#signOfUtf8 = signOfUtf8(chunk, ascii);
    this.settle(this.#source);
  }

  /** Takes note of the encoding in which the text is read, and returns any doubt. */
  settle(encoding: number | undefined): string | undefined {
    this.#source = encoding ?? this.#source;
    if (this.#signOfUtf8 && isSingleByte(this.#source)) this.#doubt(this.#signOfUtf8);
    return this.reason;
  }

  #doubt(evidence: string): void {
    this.reason = `it is read as ${encodingName(this.#source)}, but ${evidence}`;
  }
}
