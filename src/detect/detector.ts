/**
 * Settles the source `"auto"`. It is fed chunks, and releases bytes once their encoding is known.
 *
 * The simple version, for a whole text:
 *
 *     if it has a BOM:                    trust that
 *     if it reads as UTF-16 or UTF-32:    take that, and refuse if any of it is invalid
 *     if it is valid UTF-8:               take that
 *     if there is a fallback:             take that, and refuse if part of the text is clearly UTF-8
 *     else:                               refuse
 *
 * A stream cannot wait for its end, so each choice rests on a fixed part of the text, and every chunking gives the same
 * verdict. ASCII is released at once, since either choice reads it alike, and the window after it chooses between UTF-8
 * and the fallback. A fallback with state, such as ISO-2022-JP, is all ASCII bytes, so its window starts at a shift.
 * Each step is a phase: `readStart`, perhaps `awaitWindow`, and then `trust`, `verify` or `watchForUtf8` to the end.
 */

import { AUTO, extendsAscii, findEncoding, hasState, isEbcdic, littleEndian, unitBytes } from "../core/encodings.ts";
import type { Settings } from "../core/settings.ts";
import type { Guesser } from "../core/types.ts";
import { range } from "../core/views.ts";
import { examine } from "../engine/calls.ts";
import { asciiEnd, findFault } from "../engine/converter.ts";
import type { Fault } from "../engine/faults.ts";
import { AMBIGUOUS, FOUND, INCOMPLETE, MIXED, MIXED_TEXT, NEED_MORE, NOT_UNICODE } from "../generated/abi.ts";
import { HZ_GB2312, UTF7, UTF7_IMAP, UTF8 } from "../generated/rows.ts";
import { Backlog } from "./backlog.ts";
import { Utf8Evidence } from "./evidence.ts";
import type { Refusal } from "./refusals.ts";
import { designatedAt, findDesignation } from "./shifts.ts";

/** With a fallback, this many bytes from the first one beyond ASCII decide. */
export const WINDOW_BYTES = 65536;
/** Less ASCII than this waits with the window, and a guesser sees it too. */
const LEAST_RELEASED_BYTES = 1024;
/** The byte with which each form of UTF-7 leaves ASCII. */
const RUN_STARTS: Record<number, number> = { [UTF7]: 0x2b, [UTF7_IMAP]: 0x26, [HZ_GB2312]: 0x7e };

/** The first `end` of `bytes` are in the detector's encoding. They are valid until it is fed again. */
export interface Release {
  bytes: Uint8Array;
  end: number;
  /** Of `bytes`, in the whole text. */
  offset: number;
  /** It comes at `end`, or after. */
  refusal?: Refusal;
}

type Progress = Omit<Release, "bytes" | "offset">;
/** Returns how much of the held bytes to release; or undefined, if the current phase must be asked again. */
type Phase = (bytes: Uint8Array, isLast: boolean) => Progress | undefined;

/** The first fault in the window at `start`. A window that is not the end of the text may cut a character. */
export function windowFault(encoding: number, src: Uint8Array, start: number): Fault | undefined {
  const isCut = src.length - start >= WINDOW_BYTES;
  const fault = findFault(encoding, src, start, isCut ? start + WINDOW_BYTES : src.length);
  return isCut && fault?.code === INCOMPLETE ? undefined : fault;
}

function refuse(reason: "misfit" | "mixed" | "unguessed", fault: Fault, end: number): Progress {
  return { end, refusal: { reason, fault, encoding: fault.from, at: fault.offset } };
}

const shiftsFromAscii = (encoding: number): boolean => hasState(encoding) && !isEbcdic(encoding);

export class Detector {
  /** UTF-8 for as long as only ASCII has been released. */
  encoding = UTF8;
  bomLength = 0;
  /** Reads text as the fallback even if some of it is UTF-8. */
  isForced = false;
  /** Takes bad text for damage, and never as a sign that the choice was wrong. */
  isLenient = false;
  readonly #settings: Settings;
  readonly #backlog = new Backlog();
  #phase: Phase = this.#readStart;
  #released = 0;
  /** Up to this offset, the text has turned out to be plain ASCII. */
  #plainUntil = 0;
  #neededBytes = 0;

  constructor(settings: Settings) {
    this.#settings = settings;
  }

  get hasChosen(): boolean {
    return this.#phase !== this.#readStart && this.#phase !== this.#awaitWindow;
  }

  feed(chunk: Uint8Array, isLast: boolean): Release {
    const bytes = this.#backlog.join(chunk);
    let progress: Progress | undefined = bytes.length < this.#neededBytes && !isLast ? { end: 0 } : undefined;
    if (!progress) this.#neededBytes = 0;
    while (!progress) progress = this.#phase(bytes, isLast);
    const offset = this.#released;
    this.#released += progress.end;
    this.#backlog.keep(bytes, isLast || progress.refusal ? bytes.length : progress.end);
    return { bytes, offset, ...progress };
  }

  #wait(neededBytes: number): Progress {
    this.#neededBytes = neededBytes;
    return { end: 0 };
  }

  #choose(encoding: number, phase: Phase): undefined {
    this.encoding = encoding;
    this.#phase = phase;
  }

  #readStart(bytes: Uint8Array, isLast: boolean): Progress | undefined {
    const { verdict, encoding, rival, length } = examine(bytes, isLast);
    if (verdict === NEED_MORE) return this.#wait(length);
    if (verdict === AMBIGUOUS || verdict === MIXED)
      return { end: 0, refusal: { reason: verdict === MIXED ? "change" : "ambiguous", encoding, rival, at: length } };
    this.bomLength = length;
    const isNarrow = verdict === NOT_UNICODE || encoding === UTF8;
    if (length > 0 || (isNarrow && this.#settings.flags & MIXED_TEXT)) return this.#choose(encoding, this.#trust);
    if (isNarrow && this.#settings.fallback !== undefined) return this.#choose(UTF8, this.#awaitWindow);
    if (this.isLenient) return this.#choose(isNarrow ? UTF8 : encoding, this.#trust);
    const fault = verdict === FOUND ? undefined : findFault(UTF8, bytes, 0, bytes.length);
    // Text in no known encoding yields nothing but the place where it stops being UTF-8.
    return fault ? refuse("misfit", fault, 0) : this.#choose(encoding, this.#verify);
  }

  #trust(bytes: Uint8Array): Progress {
    return { end: bytes.length };
  }

  /** Without a BOM, invalid text shows the choice to be wrong, and so is never replaced. */
  #verify(bytes: Uint8Array, isLast: boolean): Progress {
    const fault = this.isLenient ? undefined : findFault(this.encoding, bytes, 0, bytes.length);
    if (!fault) return { end: bytes.length };
    return fault.code === INCOMPLETE && !isLast ? { end: fault.offset } : refuse("misfit", fault, fault.offset);
  }

  /** ASCII is released, and the window after it will choose between UTF-8 and the fallback. */
  #awaitWindow(bytes: Uint8Array, isLast: boolean): Progress | undefined {
    const { fallback } = this.#settings;
    const isNamed = typeof fallback === "number";
    const plainEnd = Math.max(0, this.#plainUntil - this.#released);
    const shiftAt = this.#findShift(bytes, plainEnd);
    const beyondAscii = asciiEnd(bytes, plainEnd, shiftAt < 0 ? bytes.length : shiftAt);
    const isAtShift = beyondAscii === shiftAt;
    // Some pages have other characters in ASCII's place.
    const isAsciiSafe = !isNamed || extendsAscii(fallback) || shiftsFromAscii(fallback);
    const start = isAsciiSafe ? beyondAscii : 0;
    if (bytes.length - start < WINDOW_BYTES && !isLast)
      return this.#released + start < LEAST_RELEASED_BYTES || start === 0
        ? this.#wait(start < bytes.length ? start + WINDOW_BYTES : 0)
        : { end: start };

    const end = Math.min(bytes.length, start + WINDOW_BYTES);
    const fault = windowFault(UTF8, bytes, start);
    if (isAtShift) {
      const asciiUntil = asciiEnd(bytes, start, end);
      // An escape says what it is, whatever damage follows. A plus sign does not.
      const isShifted =
        isNamed && fallback in RUN_STARTS
          ? asciiUntil === end && !windowFault(fallback, bytes, start)
          : designatedAt(bytes, start) !== undefined && (asciiUntil === end || fault !== undefined);
      if (isShifted) return this.#fallBack(bytes, start, undefined);
      this.#plainUntil = this.#released + asciiUntil;
      return undefined;
    }
    return fault ? this.#fallBack(bytes, start, fault) : this.#choose(UTF8, this.#verify);
  }

  /** Where a fallback with state, or any that a function may name, would leave ASCII; or else -1. */
  #findShift(bytes: Uint8Array, start: number): number {
    const { fallback } = this.#settings;
    if (typeof fallback === "number" && fallback in RUN_STARTS) return bytes.indexOf(RUN_STARTS[fallback], start);
    return typeof fallback !== "number" || shiftsFromAscii(fallback) ? findDesignation(bytes, start) : -1;
  }

  /** What a stream would have released before a window at `start`. */
  #releasedBefore(start: number): number {
    return this.#released + start < LEAST_RELEASED_BYTES ? 0 : start;
  }

  /** The window at `start` is not UTF-8: it has a `fault`, or else it shifts. */
  #fallBack(bytes: Uint8Array, start: number, fault: Fault | undefined): Progress | undefined {
    const { fallback } = this.#settings;
    const encoding = typeof fallback === "number" ? fallback : this.#guess(bytes, start);
    const released = this.#releasedBefore(start);
    if (encoding === undefined && fault) return refuse("unguessed", fault, released);
    if (encoding === undefined) {
      const name = designatedAt(bytes, start) ?? "";
      return { end: released, refusal: { reason: "shifted", name, encoding: UTF8, at: start } };
    }
    if (!fault || encoding === UTF8 || unitBytes(encoding) > 1 || this.isForced)
      return this.#choose(encoding, this.#trust);
    const end = Math.min(bytes.length, start + WINDOW_BYTES);
    // The byte before tells whether the window starts inside a word.
    const window = new Uint8Array(1 + end - start);
    window[0] = start > 0 ? bytes[start - 1] : this.#backlog.lastDropped;
    window.set(bytes.subarray(start, end), 1);
    const evidence = new Utf8Evidence(encoding).weigh(window);
    if (evidence.isClear) return refuse("mixed", fault, released);
    return this.#choose(encoding, this.#watchForUtf8(this.#released + end, evidence));
  }

  #guess(bytes: Uint8Array, start: number): number | undefined {
    const { fallback } = this.#settings;
    // A guesser that throws is not asked again.
    this.#phase = this.#verify;
    const [released, length] = [this.#releasedBefore(start), bytes.length];
    const answer: unknown = (fallback as Guesser)(bytes.slice(released, start + WINDOW_BYTES));
    const id = typeof answer === "string" ? (findEncoding(answer) ?? AUTO) : AUTO;
    // The caller's code may have detached the bytes, and it must not contradict the ASCII already released.
    if (bytes.length < length) throw new TypeError("options.fallback must not detach or shrink the input");
    const isAsciiSafe = id !== AUTO && (extendsAscii(id) || (shiftsFromAscii(id) && !(id in RUN_STARTS)));
    const isUsable = isAsciiSafe || (id !== AUTO && this.#released + released === 0);
    return isUsable ? littleEndian(id) : undefined;
  }

  /** After the window that ends at offset `windowEnd`, a line of UTF-8 still ends the fallback's text. */
  #watchForUtf8(windowEnd: number, evidence: Utf8Evidence): Phase {
    return (bytes, isLast) => {
      const start = Math.max(0, windowEnd - this.#released);
      const { end, isFound } = evidence.scanLines(range(bytes, start, bytes.length), isLast);
      const at = Math.min(bytes.length, start + end);
      return {
        end: at,
        refusal: isFound ? { reason: "late-utf8", encoding: this.encoding, rival: UTF8, at } : undefined,
      };
    };
  }
}
