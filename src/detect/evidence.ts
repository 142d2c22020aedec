/**
 * The one place that weighs whether bytes in a legacy encoding are partly UTF-8.
 *
 * Legacy text is well-formed UTF-8 here and there by chance: `её` in KOI8-R is `ţ`. So each well-formed span is
 * read both ways, and counts only by how much better it reads as UTF-8 than chance would allow in a text of that
 * length. The words that are not UTF-8 teach the model what the legacy text is like.
 */

import { REPLACING } from "../core/settings.ts";
import { asciiEnd, Converter } from "../engine/converter.ts";
import { INCOMPLETE, OK } from "../generated/abi.ts";
import { UTF8, UTF16LE } from "../generated/rows.ts";
import { runtime } from "../runtime/current.ts";
import { bitsOfText, TextProfile } from "./text_model.ts";

/** No encoding has a byte below this inside a character, so such bytes part the words. */
const FIRST_WORD_BYTE = 0x30;
const LINE_FEED = 0x0a;
/** So much of a span, or of a later line, is read. */
const MOST_READ_BYTES = 1024;
/** The ASCII around a short span is read with it, since in EBCDIC that is evidence too. */
const CONTEXT_BYTES = 32;
const SENTENCE_BYTES = 80;
const MOST_LEARNT_BYTES = 2 ** 16;
/** Inside a word that is not UTF-8, a shorter run of sequences is too often chance to be worth reading. */
const LEAST_RUN = 3;

// In bits: what a span must gain beyond the number of chances; more if it shares a line, or a word, with bytes
// that are not UTF-8; and what all the spans must come to.
const CHANCE = 4;
const SHARED_LINE = 6;
const SHARED_WORD = 20;
const CLEAR = 8;

/** At most `MOST_LEARNT_BYTES`. Bad text is U+FFFD. */
export function readingOf(encoding: number, bytes: Uint8Array): string {
  return new Converter(encoding, UTF16LE, REPLACING).decode(
    bytes,
    0,
    bytes.length,
    true,
    runtime.workspace.scratch,
    false,
  );
}

/** The length of the well-formed sequence that starts at a byte beyond ASCII, or 0. */
function sequenceAt(bytes: Uint8Array, at: number): number {
  const [lead, second] = [bytes[at], bytes[at + 1]];
  const length = lead < 0xc2 ? 0 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : lead < 0xf5 ? 4 : 0;
  for (let index = 1; index < length; index++) if ((bytes[at + index] & 0xc0) !== 0x80) return 0;
  const least = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
  return second >= least && second <= (lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf) ? length : 0;
}

/** Well-formed bytes, and the bits that count against them. */
type Span = [start: number, end: number, penalty: number];

export class Utf8Evidence {
  readonly #encoding: number;
  readonly #profile = new TextProfile();
  #learntBytes = 0;
  #legacyWords = 0;
  #bits = 0;
  /** The gains of all the spans, losses included. */
  #balance = 0;
  /** For `scanLines`: whether the current line has been judged, and the byte before those to come. */
  #isLineJudged = true;
  #lastByte = 0;

  constructor(encoding: number) {
    this.#encoding = encoding;
  }

  /** Whether reading the text in the legacy encoding would surely garble some of it. */
  get isClear(): boolean {
    return this.#bits >= CLEAR;
  }

  /** Whether what is well-formed reads far better in the legacy encoding. */
  get isChance(): boolean {
    return this.#bits === 0 && this.#balance < -2 * CLEAR;
  }

  /** Takes the next part of a text, which should not end inside a word. */
  weigh(bytes: Uint8Array): this {
    const spans = this.#findSpans(bytes);
    // A word or two have little to show, and there a refusal is the lesser harm.
    const benefit = bytes.length < SENTENCE_BYTES && this.#legacyWords <= 2 ? CLEAR : 0;
    for (let index = 0; index < spans.length && !this.isClear; index++) {
      const [start, end, penalty] = spans[index];
      const span = bytes.subarray(start, Math.min(end, start + MOST_READ_BYTES));
      const gain = this.#gainOf(span, penalty === SHARED_WORD);
      this.#balance += gain;
      this.#bits += Math.max(0, gain + (penalty === 0 ? benefit : -penalty));
    }
    return this;
  }

  /**
   * A quick watch over the rest of a long text, for one line that is clearly UTF-8. Returns how far `bytes` are
   * free of such a line, and whether one follows. If not, the rest must come again with more.
   */
  scanLines(bytes: Uint8Array, isLast: boolean): { end: number; isFound: boolean } {
    let [at, isFound]: [number, boolean | undefined] = [0, false];
    while (at < bytes.length && isFound === false) {
      if (this.#isLineJudged) {
        const lineEnd = bytes.indexOf(LINE_FEED, at);
        this.#isLineJudged = lineEnd < 0;
        at = lineEnd < 0 ? bytes.length : lineEnd + 1;
      }
      const near = Math.min(bytes.length, at + 64);
      while (at < near && bytes[at] < 0x80) at++;
      if (at === near) at = asciiEnd(bytes, at, bytes.length);
      if (at === bytes.length) break;
      isFound = this.#judgeLine(bytes, at, isLast);
      this.#isLineJudged = isFound === false;
    }
    if (at > 0) this.#lastByte = bytes[at - 1];
    return { end: at, isFound: isFound === true };
  }

  /** From the line's first byte beyond ASCII. Undefined if that takes more of the line. */
  #judgeLine(bytes: Uint8Array, start: number, isLast: boolean): boolean | undefined {
    if (start + 4 <= bytes.length && sequenceAt(bytes, start) === 0) return false;
    const near = bytes.subarray(start, start + MOST_READ_BYTES);
    const length = near.indexOf(LINE_FEED);
    const line = length < 0 ? near : near.subarray(0, length);
    const converter = new Converter(UTF8, UTF8);
    const code = converter.run(line, 0, line.length, true);
    const { consumed } = converter;
    const mayGoOn = length < 0 && (!isLast || near.length === MOST_READ_BYTES);
    if (code !== OK && !(code === INCOMPLETE && mayGoOn)) return false;
    if (mayGoOn && near.length < MOST_READ_BYTES) return undefined;
    const before = start > 0 ? bytes[start - 1] : this.#lastByte;
    const span = near.subarray(0, consumed === length ? length + 1 : consumed);
    return this.#gainOf(Uint8Array.of(before, ...span), false) >= CLEAR + CHANCE;
  }

  /** The bits that reading it as UTF-8 saves, beyond chance. Inside a word, a legacy character may start a byte on. */
  #gainOf(span: Uint8Array, isInWord: boolean): number {
    const asLegacy = (bytes: Uint8Array): number => {
      const text = readingOf(this.#encoding, bytes);
      return bitsOfText(isInWord ? text.replace(/\ufffd$/, "") : text, this.#profile);
    };
    const legacy = isInWord ? Math.min(asLegacy(span), asLegacy(span.subarray(1))) : asLegacy(span);
    const chances = CHANCE + Math.log2(1 + this.#legacyWords);
    return legacy - bitsOfText(readingOf(UTF8, span), this.#profile, true) - chances;
  }

  /** Finds the spans, and learns from the words that have none. */
  #findSpans(bytes: Uint8Array): Span[] {
    const spans: Span[] = [];
    const sample = new Uint8Array(Math.min(bytes.length + 1, MOST_LEARNT_BYTES - this.#learntBytes));
    let sampleLength = 0;
    /** The span of whole words that is still growing. */
    let open: Span | undefined;
    let [lineStart, isLineShared, legacyEnd] = [0, false, 0];
    for (let start = 0; start < bytes.length; start++) {
      let [end, first, runStart, run, isLegacy] = [start, -1, start, 0, false];
      const runsBefore = spans.length;
      while (true) {
        const byte = end < bytes.length ? bytes[end] : 0;
        const length = byte < FIRST_WORD_BYTE ? 0 : byte < 0x80 ? 1 : sequenceAt(bytes, end);
        if (byte >= 0x80 && first < 0) first = end;
        if (length > 1 && run++ === 0) runStart = end;
        end += length;
        if (length > 0) continue;
        isLegacy ||= byte >= 0x80;
        if (isLegacy && run >= LEAST_RUN) spans.push([runStart, end, SHARED_WORD]);
        run = 0;
        if (byte < FIRST_WORD_BYTE) break;
        end++;
      }
      if (isLegacy) {
        this.#legacyWords++;
        if (open && open[0] >= lineStart) open[2] = SHARED_LINE;
        [open, isLineShared, legacyEnd] = [undefined, true, end];
        if (spans.length === runsBefore && sampleLength < sample.length)
          for (let at = start; at <= end && sampleLength < sample.length; at++) sample[sampleLength++] = bytes[at];
      } else if (first >= 0) {
        if (!open || end - open[0] > MOST_READ_BYTES) {
          open = [Math.max(legacyEnd, lineStart, first - CONTEXT_BYTES / 2), end, isLineShared ? SHARED_LINE : 0];
          spans.push(open);
        }
        open[1] = end + 1;
      } else if (open && end - open[0] < CONTEXT_BYTES) open[1] = end + 1;
      if (bytes[end] === LINE_FEED) [lineStart, isLineShared] = [end, false];
      start = end;
    }
    this.#learntBytes += sampleLength;
    this.#profile.learn(readingOf(this.#encoding, sample.subarray(0, sampleLength)));
    return spans;
  }
}
