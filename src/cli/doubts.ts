/** What a file says about its encoding, beside what the user says. */

import { FOUND, INCOMPLETE, OK, UTF8, UTF16LE, UTF32LE } from "../core/abi.ts";
import { asciiLength, examine, findFault } from "../core/detection.ts";
import { AUTO, encodingName, isSingleByte, orderedByBom, unitBytes } from "../core/encodings.ts";

/** Watches one input for signs that `-f` is wrong. */
export class Doubts {
  /** Of a BOM that belongs to the encoding in use. */
  readonly bomLength: number;
  reason: string | undefined;
  readonly #source: number;
  /** In a code page, the first text beyond ASCII has yet to be looked at. */
  #isWatching: boolean;

  /** `head` has at least four bytes, unless the input is shorter. */
  constructor(from: number, head: Uint8Array) {
    const { verdict, encoding, length } = examine(head, head.length, true);
    const bomLength = verdict === FOUND ? length : 0;
    const source = from >= 0 ? from : from === AUTO ? encoding : orderedByBom(from, head);
    // UTF-32LE's BOM is also UTF-16LE's and a NUL.
    const sharesBom = bomLength > 0 && encoding === UTF32LE && source === UTF16LE;
    this.bomLength = encoding === source ? bomLength : sharesBom ? 2 : 0;
    this.#source = source;
    this.#isWatching = isSingleByte(source);
    if (verdict !== FOUND || encoding === source || head.length === 0) return;
    if (bomLength > 0) this.#doubt(`its byte order mark says ${encodingName(encoding)}`);
    else if (encoding !== UTF8) this.#doubt(`its zero bytes suggest ${encodingName(encoding)}`);
    else if (unitBytes(source) > 1)
      this.#doubt(`it looks like ${asciiLength(head, head.length) === head.length ? "plain ASCII" : "utf-8"}`);
  }

  see(chunk: Uint8Array): void {
    if (!this.#isWatching || this.reason) return;
    const ascii = asciiLength(chunk, chunk.length);
    const { code, at } = findFault(UTF8, chunk, chunk.length) ?? { code: OK, at: chunk.length };
    if (at > ascii && (code === OK || code === INCOMPLETE))
      this.#doubt("it is valid utf-8, which text in a code page hardly ever is");
    this.#isWatching = ascii === chunk.length;
  }

  #doubt(evidence: string): void {
    this.reason = `it is read as ${encodingName(this.#source)}, but ${evidence}`;
  }
}
