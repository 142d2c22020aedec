/** Watches text that is being read in a legacy encoding for a line that is UTF-8. */

import { INCOMPLETE, OK, UTF8 } from "../core/abi.ts";
import { Utf8Evidence } from "../core/evidence.ts";
import { modeOf } from "../runtime/mode.ts";
import { asciiEnd, measure } from "./calls.ts";

/** So much of a line is judged, from its first byte beyond ASCII. */
const MOST_LINE_BYTES = 1024;
const LINE_FEED = 0x0a;

export class Utf8Lines {
  readonly #leastTelling: number;
  /** The line in hand has been judged. */
  #isPassing = true;
  #lastByte = 0;

  constructor(leastTelling: number) {
    this.#leastTelling = leastTelling;
  }

  /** How far `bytes` are free of such a line, and whether one follows. If not, the rest must come again with more. */
  pass(bytes: Uint8Array, isLast: boolean): { end: number; isFound: boolean } {
    for (let at = 0; at < bytes.length; ) {
      if (this.#isPassing) {
        at = bytes.indexOf(LINE_FEED, at) + 1;
        if (at === 0) break;
      }
      this.#isPassing = false;
      const near = Math.min(bytes.length, at + 64);
      while (at < near && bytes[at] < 0x80) at++;
      if (at === near) at = asciiEnd(bytes, at, bytes.length);
      if (at === bytes.length) break;
      const isFound = this.#judge(bytes, at, isLast);
      if (isFound !== false) return this.#stop(bytes, at, isFound === true);
      this.#isPassing = true;
    }
    return this.#stop(bytes, bytes.length, false);
  }

  #stop(bytes: Uint8Array, end: number, isFound: boolean): { end: number; isFound: boolean } {
    if (end > 0) this.#lastByte = bytes[end - 1];
    return { end, isFound };
  }

  /** Undefined if that takes more of the line. */
  #judge(bytes: Uint8Array, start: number, isLast: boolean): boolean | undefined {
    if (bytes[start] < 0xc2 || (start + 1 < bytes.length && (bytes[start + 1] & 0xc0) !== 0x80)) return false;
    const near = bytes.subarray(start, start + MOST_LINE_BYTES);
    const length = near.indexOf(LINE_FEED);
    const line = length < 0 ? near : near.subarray(0, length);
    const { code } = measure(modeOf(UTF8, UTF8), line, 0, line.length);
    const mayGoOn = length < 0 && (!isLast || near.length === MOST_LINE_BYTES);
    if (code !== OK && !(code === INCOMPLETE && mayGoOn)) return false;
    if (mayGoOn && near.length < MOST_LINE_BYTES) return undefined;
    const before = Uint8Array.of(start > 0 ? bytes[start - 1] : this.#lastByte);
    const textEnd = line.length - Number(line.at(-1) === 0x0d);
    return new Utf8Evidence().feed(before, 0, 1).feed(line, 0, textEnd).tellingOnLine >= this.#leastTelling;
  }
}
