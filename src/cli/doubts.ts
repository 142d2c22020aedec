/** What a file says about itself, beside what the user says. */

import { asciiEnd } from "../convert/calls.ts";
import { WINDOW_BYTES } from "../convert/detector.ts";
import { examine } from "../convert/findings.ts";
import { CESU8, FOUND, UTF8, UTF16LE, UTF32LE, WTF8 } from "../core/abi.ts";
import { AUTO, encodingName, hasBom, orderedByBom, unitBytes } from "../core/encodings.ts";
import { Utf8Evidence } from "../core/evidence.ts";
import { NO_BYTES } from "../core/views.ts";
import { ControlCount, kindBySignature } from "./not_text.ts";

/** As much as shows whether a file that is not being replaced is data. */
const GLANCE_BYTES = 4096;

/** Watches one input for signs that it is not text, or that `-f` or `--fallback` is wrong. */
export class Doubts {
  /** Of a BOM that belongs to the encoding in use. */
  readonly bomLength: number;
  /** What the file is, if its signature says. */
  readonly kind: string | undefined;
  readonly #source: number;
  readonly #isThorough: boolean;
  readonly #controls: ControlCount;
  readonly #evidence = new Utf8Evidence();
  /** A glance is only taken if an error calls for it. */
  #unseen: Uint8Array = NO_BYTES;
  #signAtStart: string | undefined;
  /** How many more bytes to weigh, from the first beyond ASCII. */
  #toWeigh: number;
  #isWeighing = false;

  /** `head` has at least four bytes, unless the input is shorter. `isThorough` is for a file that will be replaced. */
  constructor(from: number, head: Uint8Array, hasFallback: boolean, isThorough: boolean) {
    const { verdict, encoding, length } = examine(head, head.length, true);
    const bomLength = verdict === FOUND ? length : 0;
    const source = from >= 0 ? from : from === AUTO ? encoding : orderedByBom(from, head);
    // UTF-32LE's BOM is also UTF-16LE's and a NUL.
    const sharesBom = bomLength > 0 && encoding === UTF32LE && source === UTF16LE;
    const agrees = encoding === source || (encoding === UTF8 && (source === CESU8 || source === WTF8));
    this.bomLength = agrees ? bomLength : sharesBom ? 2 : 0;
    this.kind = kindBySignature(head);
    this.#source = source;
    this.#isThorough = isThorough;
    this.#controls = new ControlCount(source);
    if (!isThorough) this.#unseen = head.slice(0, GLANCE_BYTES);
    const mayBeLegacy = !hasBom(source) || (hasFallback && source === UTF8);
    this.#toWeigh = !mayBeLegacy ? 0 : isThorough ? Number.POSITIVE_INFINITY : WINDOW_BYTES;
    if (verdict !== FOUND || agrees || head.length === 0) return;
    if (bomLength > 0) this.#signAtStart = `its byte order mark says ${encodingName(encoding)}`;
    else if (encoding !== UTF8) this.#signAtStart = `its zero bytes suggest ${encodingName(encoding)}`;
    else if (unitBytes(source) > 1)
      this.#signAtStart = `it looks like ${asciiEnd(head, 0, head.length) === head.length ? "plain ASCII" : "utf-8"}`;
  }

  see(chunk: Uint8Array): void {
    if (this.#isThorough) this.#controls.feed(chunk);
    if (this.#toWeigh === 0) return;
    const start = this.#isWeighing ? 0 : asciiEnd(chunk, 0, chunk.length);
    const end = Math.min(chunk.length, start + this.#toWeigh);
    this.#isWeighing ||= start < end;
    // The byte before counts too.
    this.#evidence.feed(chunk, Math.max(0, start - 1), end);
    this.#toWeigh -= end - start;
  }

  /** Says what the file is, if it is not text. */
  get notText(): string | undefined {
    if (this.kind) return `it is not text: it is ${this.kind}`;
    this.#controls.feed(this.#unseen);
    this.#unseen = NO_BYTES;
    const isData = this.#controls.isData || (this.#isThorough && !this.#signAtStart && this.#controls.isMostlyNuls);
    return isData ? "it is not text: it is binary data, with control bytes that no text has" : undefined;
  }

  /** Why what has been seen should not be read in `encoding`. */
  about(encoding = this.#source): string | undefined {
    const sign = this.#signAtStart ?? (hasBom(encoding) ? undefined : this.#signOfUtf8());
    const notText = this.kind || this.#isThorough ? this.notText : undefined;
    return notText ?? (sign && `it is read as ${encodingName(encoding)}, but ${sign}`);
  }

  #signOfUtf8(): string | undefined {
    if (this.#evidence.isValid) return "it is valid utf-8, which text in a code page hardly ever is";
    return this.#evidence.isLikely ? "it looks like utf-8 with a few bad bytes" : undefined;
  }
}
