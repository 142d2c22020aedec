/**
 * The one converter. It takes a text chunk by chunk, and owns all that lasts from one to the next: a cut-off
 * character, the native state with its record of the BOM, and the offset. A single call is a stream of one chunk.
 */

import { CARRY_BYTES_SHIFT, CARRY_LENGTH_MASK, INCOMPLETE, OK, UTF8, UTF16LE } from "../core/abi.ts";
import { AUTO, isPlain, littleEndian } from "../core/encodings.ts";
import type { TranscodeError } from "../core/error.ts";
import { type Settings, STRICT } from "../core/options.ts";
import { byteLengthOf, NO_BYTES, range } from "../core/views.ts";
import { runtime } from "../runtime/current.ts";
import type { Outcome } from "../runtime/interface.ts";
import { continued, type Mode, modeOf } from "../runtime/mode.ts";
import { MOST_REUSED_BYTES } from "./backlog.ts";
import type { State } from "./calls.ts";
import { Detector } from "./detector.ts";
import { type Conversion, type Fault, faultError } from "./faults.ts";
import { type Refusal, refusalError } from "./refusals.ts";

const { strings } = runtime;
const { carry: sharedCarry, piece } = runtime.workspace;

export interface Converted<Output> extends Outcome {
  output: Output;
}

/** Converts the first `end` bytes or units of `src` into some kind of output, and moves the conversion's state on. */
export type Sink<Input, Output> = (
  conversion: Conversion,
  src: Input,
  end: number,
  hasMore: boolean,
) => Converted<Output>;

/** The valid text of a chunk, and the error that ended it, if any. */
export interface Step<Output> {
  output: Output;
  error?: TranscodeError;
  /** One of these says more about the error. */
  fault?: Fault;
  refusal?: Refusal & { unread: Uint8Array };
}

export function modeFor({ from, to, settings }: Conversion, hasMore: boolean): Mode {
  return hasMore ? continued(modeOf(from, to, settings)) : modeOf(from, to, settings);
}

/** The fault at unit `at` of a string. */
export function faultInText(conversion: Conversion, code: number, text: string, at: number): Fault {
  const bad = text.slice(at, at + 2);
  strings.read(bad, 0);
  return { conversion, code, src: piece, at: 0, end: 2 * bad.length };
}

let joining: Uint8Array | undefined;

/** Most chunks of some texts split a character, and a new array for each would cost more than converting it. */
function roomForJoining(length: number): Uint8Array {
  if (length > MOST_REUSED_BYTES) return new Uint8Array(length);
  joining ??= new Uint8Array(MOST_REUSED_BYTES);
  return joining.subarray(0, length);
}

export class Converter implements Conversion {
  from: number;
  readonly to: number;
  settings: Settings;
  state: State = [0];
  /** For a source that its name leaves open. */
  detector: Detector | undefined;
  readonly #source: number;
  readonly #asked: Settings;
  /** Bytes or units converted so far. */
  #offset = 0;
  /** Up to three bytes of a cut-off character, packed as `zig/core/string.zig` has them. */
  #carry = 0;
  #longCarry: Uint8Array | undefined;
  #highSurrogate = "";
  /** Set while `pushQuickly` may be used. */
  #quickMode: Mode | undefined;
  #hasEnded = false;

  /** Either encoding may be `UTF16` or `UTF32`, and `source` may be `AUTO`. */
  constructor(source: number, to: number, settings: Settings) {
    this.from = this.#source = source;
    this.to = littleEndian(to);
    this.settings = this.#asked = settings;
    if (source < 0) this.detector = new Detector(source, settings);
    // This refuses settings that do not suit the source.
    if (settings.errors === "fallback" && source !== AUTO) modeFor({ ...this, from: littleEndian(source) }, false);
  }

  /** After the last chunk, the next starts a new text. */
  push<Output>(chunk: Uint8Array, isLast: boolean, sink: Sink<Uint8Array, Output>): Step<Output> {
    this.#begin(isLast);
    if (!this.detector) return this.#convert(chunk, byteLengthOf(chunk), isLast, sink);
    const { bytes, end, refusal } = this.detector.feed(chunk, isLast);
    this.from = this.detector.encoding;
    if (this.from !== UTF8 && this.settings.errors === "fallback")
      this.settings = { ...this.settings, errors: "strict" };
    if (end === 0 && (refusal || !isLast)) {
      const { output } = sink({ ...this, settings: STRICT, state: [0] }, NO_BYTES, 0, true);
      return refusal ? this.#refuse(output, refusal, bytes, 0) : { output };
    }
    const step = this.#convert(bytes, end, isLast || refusal !== undefined, sink);
    return refusal && !step.error ? this.#refuse(step.output, refusal, bytes, end) : step;
  }

  /** `push` for a source that is a string. */
  pushText<Output>(chunk: string, isLast: boolean, sink: Sink<string, Output>): Step<Output> {
    this.#begin(isLast);
    const text = this.#highSurrogate + chunk;
    const { code, consumed, output } = sink(this, text, text.length, !isLast);
    this.#offset += consumed;
    const isGood = code === OK || (code === INCOMPLETE && !isLast);
    this.#highSurrogate = isGood ? text.slice(consumed) : "";
    if (isGood) return { output };
    return { output, error: faultError(faultInText(this, code, text, consumed), this.#offset) };
  }

  /** A short cut for a later chunk of plain text to a string. Undefined means that nothing was taken: call `push`. */
  pushQuickly(chunk: Uint8Array): string | undefined {
    if (this.#quickMode === undefined) return undefined;
    sharedCarry[0] = this.#carry;
    const text = strings.decode(this.#quickMode, chunk);
    if (text === undefined) return undefined;
    this.#offset += (this.#carry & CARRY_LENGTH_MASK) + sharedCarry[1] - (sharedCarry[0] & CARRY_LENGTH_MASK);
    this.#carry = sharedCarry[0];
    return text;
  }

  #begin(isLast: boolean): void {
    if (this.#hasEnded) {
      this.state = [0];
      this.#offset = 0;
      this.settings = this.#asked;
      if (this.detector) this.detector = new Detector(this.#source, this.#asked);
    }
    this.#hasEnded = isLast;
    this.#quickMode = undefined;
  }

  /** A chunk with an error counts for nothing, so that a caller who goes on starts where it did. */
  #convert<Output>(chunk: Uint8Array, length: number, isLast: boolean, sink: Sink<Uint8Array, Output>): Step<Output> {
    const hasCarry = this.#carry !== 0 || this.#longCarry !== undefined;
    const src = hasCarry ? this.#afterCarry(range(chunk, 0, length)) : chunk;
    const end = hasCarry ? src.length : length;
    const before = this.state[0];
    const { code, consumed, output } = sink(this, src, end, !isLast);
    if (code !== OK && (code !== INCOMPLETE || isLast)) {
      const fault = { conversion: { ...this }, code, src, at: consumed, end };
      this.state = [before];
      return { output, fault, error: faultError(fault, this.#offset + consumed) };
    }
    this.#offset += consumed;
    if (isLast) return { output };
    if (end - consumed > CARRY_LENGTH_MASK) this.#longCarry = range(src, consumed, end).slice();
    else
      for (let index = 0; index < end - consumed; index++)
        this.#carry += 1 + (src[consumed + index] << (CARRY_BYTES_SHIFT + 8 * index));
    const { errors } = this.settings;
    if (this.#offset > 0 && !this.detector && isPlain(this.from) && errors !== "fallback")
      this.#quickMode = continued(modeOf(this.from, UTF16LE, { ...STRICT, errors }));
    return { output };
  }

  /** Takes the carry, and returns it with `chunk` behind it. */
  #afterCarry(chunk: Uint8Array): Uint8Array {
    const held = this.#longCarry?.length ?? this.#carry & CARRY_LENGTH_MASK;
    const joined = roomForJoining(held + chunk.length);
    for (let index = 0; index < held; index++)
      joined[index] = this.#longCarry?.[index] ?? this.#carry >> (CARRY_BYTES_SHIFT + 8 * index);
    joined.set(chunk, held);
    this.#carry = 0;
    this.#longCarry = undefined;
    return joined;
  }

  #refuse<Output>(output: Output, refusal: Refusal, bytes: Uint8Array, end: number): Step<Output> {
    const unread = bytes.subarray(end, refusal.at);
    return { output, refusal: { ...refusal, unread }, error: refusalError(refusal, this.#offset + unread.length) };
  }
}

export function outputOf<Output>({ output, error }: Step<Output>): Output {
  if (error) throw error;
  return output;
}
