/**
 * A text's hold on the converter of `zig/core/converter.zig`, which keeps all that lasts from one chunk to the next.
 * This only copies that state in and out of the workspace, and puts the detector in front where the source is `"auto"`.
 */

import {
  ASSUME_VALID,
  CONVERTER_CHANGES,
  CONVERTER_DECODER,
  CONVERTER_FAULT,
  CONVERTER_FLAGS,
  CONVERTER_FROM,
  CONVERTER_SEAM,
  COUNTS_CHANGES,
  FAULT_DECODER,
  OK,
  OUTPUT_FULL,
  PIECE_UNITS,
  TAG_SHIFT,
} from "../core/abi.ts";
import { AUTO, isOpen, littleEndian } from "../core/encodings.ts";
import type { TranscodeError } from "../core/error.ts";
import { type Settings, STRICT } from "../core/options.ts";
import { UTF8, UTF16LE } from "../core/rows.ts";
import { byteLengthOf, NO_BYTES } from "../core/views.ts";
import { runtime } from "../runtime/current.ts";
import { flagsOf, SAME_TEXT, sourceOf } from "../runtime/mode.ts";
import { closed, convertPiece, type Outcome, offsetInText, passFault, type Room } from "./calls.ts";
import { Detector } from "./detector.ts";
import { type Conversion, countsUnits, type Fault, faultError, lastFault } from "./faults.ts";
import { type Refusal, refusalError } from "./refusals.ts";
import { keyOf, requireRemedies, tagOf } from "./remedies.ts";

const { strings } = runtime;
const TAG_MASK = (1 << TAG_SHIFT) - 1;
const { converter: shared } = runtime.workspace;

/** Takes the first `end` bytes or units of `src` through the converter, up to any fault, into some kind of output. */
export type Sink<Input, Output> = (converter: Converter, src: Input, end: number, isLast: boolean) => Output;

/** The valid text of a chunk, and the error that ended it, if any. */
export interface Step<Output> {
  output: Output;
  error?: TranscodeError;
  /** One of these says more about the error. */
  fault?: Fault;
  refusal?: Refusal & { unread: Uint8Array };
}

export class Converter implements Conversion {
  from: number;
  readonly to: number;
  settings: Settings;
  isText = false;
  /** At which the last `run` stopped. */
  fault: Fault | undefined;
  detector: Detector | undefined;
  /** What `"translit"` holds back of the text in hand. */
  composer: { takeChanges(): number } | undefined;
  readonly #source: number;
  readonly #asked: Settings;
  readonly #state = new Int32Array(CONVERTER_FAULT);
  /** The native fault, while a caller's code decides about it. */
  readonly #faultWords: number[] = [];
  #hasEnded = true;
  #key: string | undefined;
  /** What a caller's function threw, or a limit. Part of the text went with it, so the rest must not follow. */
  #failure: { error: unknown } | undefined;

  /** Either encoding may be open. */
  constructor(source: number, to: number, settings: Settings) {
    this.from = this.#source = source;
    this.to = littleEndian(to);
    this.settings = this.#asked = settings;
    if (settings.remedies) requireRemedies(to, settings);
    this.#begin(false);
  }

  /** The source, once it is known. */
  get chosen(): number | undefined {
    return this.detector?.hasChosen === false ? undefined : this.from;
  }

  /** After the last chunk, the next starts a new text. */
  push<Output>(chunk: Uint8Array, isLast: boolean, sink: Sink<Uint8Array, Output>): Step<Output> {
    return this.#unlessFailed(() => this.#push(chunk, isLast, sink));
  }

  #unlessFailed<Output>(work: () => Output): Output {
    if (this.#failure) throw this.#failure.error;
    try {
      return work();
    } catch (error) {
      this.#failure = { error };
      throw error;
    }
  }

  #push<Output>(chunk: Uint8Array, isLast: boolean, sink: Sink<Uint8Array, Output>): Step<Output> {
    this.#begin(isLast);
    if (!this.detector) return this.#stepOf(sink(this, chunk, byteLengthOf(chunk), isLast));
    const { bytes, end, offset, refusal } = this.detector.feed(chunk, isLast);
    const isUnmixed = this.detector.encoding !== UTF8 && this.settings.errors === "fallback";
    this.#aim(this.detector.encoding, isUnmixed ? { ...this.settings, errors: "strict" } : this.settings);
    // Not even a BOM is written before there is text to go with it.
    const isIdle = end === 0 && (refusal !== undefined || !isLast);
    const step = isIdle
      ? { output: sink(new Converter(UTF8, this.to, STRICT), NO_BYTES, 0, false) }
      : this.#stepOf(sink(this, bytes, end, isLast || refusal !== undefined));
    if (!refusal || step.error) return step;
    const unread = bytes.subarray(end, refusal.at);
    const place = (offset + end + unread.length) / (countsUnits(this) ? 2 : 1);
    return { ...step, refusal: { ...refusal, unread }, error: refusalError(refusal, place) };
  }

  /** `push` for a source that is a string. */
  pushText<Output>(chunk: string, isLast: boolean, sink: Sink<string, Output>): Step<Output> {
    this.#begin(isLast);
    return this.#unlessFailed(() => this.#stepOf(sink(this, chunk, chunk.length, isLast)));
  }

  /** A short cut for a chunk that is not the last, to a string. Undefined means that nothing was taken: call `push`. */
  pushQuickly(chunk: Uint8Array): string | undefined {
    if (
      this.#hasEnded ||
      this.#failure ||
      this.detector ||
      this.settings.writesBom !== "never" ||
      this.settings.remedies
    )
      return undefined;
    this.#enter();
    const text = strings.decode(SAME_TEXT, chunk);
    if (text !== undefined) this.#leave();
    return text;
  }

  /** For sinks: one native call. At a fault, the output so far is made a whole text, unless the sink `mayPass` it. */
  run(src: ArrayBufferView, start: number, end: number, isLast: boolean, room?: Room, mayPass = false): Outcome {
    this.#enter();
    let outcome = convertPiece(SAME_TEXT, isLast, src, start, end, room, this.settings.threads);
    const isFault = outcome.code !== OK && outcome.code !== OUTPUT_FULL;
    this.fault = isFault ? lastFault(this, outcome.code, offsetInText()) : undefined;
    if (isFault && mayPass) this.#keepFault();
    else if (isFault) outcome = closed(outcome, room);
    if (isOpen(this.from)) this.from = shared[CONVERTER_FROM] & 0xffff;
    this.#leave();
    return outcome;
  }

  /**
   * Passes the fault with `text` in its place, and returns how many bytes that put in the scratch buffer; or -1 if the
   * target lacks some of it.
   */
  pass(text: string, isKept: boolean): number {
    if (text.length > PIECE_UNITS)
      throw new RangeError(`the text for one character may have at most ${PIECE_UNITS} units`);
    if (text !== "") strings.read(text, 0);
    this.#enter();
    for (let index = CONVERTER_FAULT; index < shared.length; index++)
      shared[index] = this.#faultWords[index - CONVERTER_FAULT];
    const { code, produced } = passFault(text.length, isKept);
    if (code !== OK) return -1;
    this.#leave();
    this.fault = undefined;
    return produced;
  }

  /** Writes what makes the output so far a whole text, and returns its length. */
  close(room: Room): number {
    this.#enter();
    const { produced } = closed({ code: OK, consumed: 0, produced: 0 }, room);
    this.#leave();
    return produced;
  }

  /** How many pieces of bad text have been replaced, skipped or passed since the last call, under `countsChanges`. */
  takeChanges(): number {
    const count = (this.#state[CONVERTER_CHANGES] >>> 0) + (this.composer?.takeChanges() ?? 0);
    this.#state[CONVERTER_CHANGES] = 0;
    return count;
  }

  checkpoint(): Int32Array {
    return this.#state.slice();
  }

  rewind(checkpoint: Int32Array): void {
    this.#state.set(checkpoint);
  }

  /** A copy to try something on, perhaps with another target or settings. With `trusts`, it measures unchecked. */
  fork(to = this.to, settings = this.settings, trusts = false): Converter {
    const copy = new Converter(this.from, to, settings);
    copy.isText = this.isText;
    copy.adopt(this);
    if (trusts) copy.#state[CONVERTER_FLAGS] |= ASSUME_VALID;
    return copy;
  }

  /** Goes on from where a fork has come to. */
  adopt(other: Converter): void {
    this.#state.set(other.#state);
    this.fault = other.fault;
    this.#aim(other.from, this.settings);
  }

  /** After a fault, forgets the chunk that had it, all but its shifts. `before` is a fork from before that chunk. */
  dropChunk(before: Converter): void {
    const decoder = shared[FAULT_DECODER];
    this.adopt(before);
    this.#state[CONVERTER_SEAM] = 0;
    this.#state[CONVERTER_DECODER] = decoder;
  }

  #begin(isLast: boolean): void {
    if (this.#hasEnded) {
      this.#state.fill(0);
      this.composer = undefined;
      this.detector = this.#source === AUTO ? new Detector(this.#asked) : undefined;
      this.#aim(this.detector ? UTF8 : this.#source, this.#asked);
    }
    this.#hasEnded = isLast;
    this.fault = undefined;
  }

  /** This refuses settings that do not suit the source. */
  #aim(from: number, settings: Settings): void {
    const source = sourceOf(from, settings);
    runtime.requireTables?.(source, this.to);
    this.from = from;
    this.settings = settings;
    this.#key = keyOf(this.to, settings);
    this.#state[CONVERTER_FROM] = source | (this.to << 16);
    this.#state[CONVERTER_FLAGS] = flagsOf(settings) | (settings.countsChanges ? COUNTS_CHANGES : 0);
  }

  #enter(): void {
    const state = this.#state;
    for (let index = 0; index < CONVERTER_FAULT; index++) shared[index] = state[index];
    // Asked for each time, since another conversion may have had the tags dealt out afresh.
    if (this.#key) shared[CONVERTER_FLAGS] = (state[CONVERTER_FLAGS] & TAG_MASK) | (tagOf(this.#key) << TAG_SHIFT);
  }

  #leave(): void {
    const state = this.#state;
    for (let index = 0; index < CONVERTER_FAULT; index++) state[index] = shared[index];
  }

  #keepFault(): void {
    for (let index = CONVERTER_FAULT; index < shared.length; index++)
      this.#faultWords[index - CONVERTER_FAULT] = shared[index];
  }

  #stepOf<Output>(output: Output): Step<Output> {
    return this.fault ? { output, fault: this.fault, error: faultError(this.fault) } : { output };
  }
}

/** A converter whose source is a string. */
export function textConverter(to: number, settings: Settings): Converter {
  return Object.assign(new Converter(UTF16LE, to, settings), { isText: true });
}

export function outputOf<Output>({ output, error }: Step<Output>): Output {
  if (error) throw error;
  return output;
}
