/** Conversion in chunks: what the stream classes and the command share. */

import { FOUND, INCOMPLETE, NEED_MORE, OK, REPLACE, STREAM, UTF8 } from "../core/abi.ts";
import { AUTO, littleEndian, namedId, orderedByBom, sourceId, unitBytes } from "../core/encodings.ts";
import type { TranscodeError } from "../core/error.ts";
import { fallbackOf, flagsFor, spentFlags } from "../core/options.ts";
import type { Bytes, Options } from "../core/types.ts";
import { bytesOf, NO_BYTES, range } from "../core/views.ts";
import { runtime } from "../runtime/current.ts";
import { Backlog } from "./backlog.ts";
import { type Mode, modeOf } from "./calls.ts";
import {
  asciiLength,
  doubtError,
  examine,
  FALLBACK_BYTES,
  findFault,
  isDoubtful,
  isNarrow,
  passesForUtf8,
  undetectedError,
} from "./detector.ts";
import { type Fault, faultError } from "./faults.ts";
import { allocate } from "./memory.ts";
import { type Converted, convertAll } from "./to_bytes.ts";

/** The valid text of a chunk, and the error that ended it, if any. */
export interface Step<Output = Bytes> {
  output: Output;
  error?: TranscodeError;
  /** The place of the error, unless `"auto"` would not choose. */
  fault?: Fault;
  /** Whether the error shows that `"auto"` found no encoding. */
  isUndetected?: boolean;
}

/** What a conversion makes. It may reuse its output's memory, if the caller is done with each `Step` in turn. */
export interface Sink<Output> {
  convert(mode: Mode, src: Uint8Array, end: number): Converted<Output>;
  empty(): Output;
}

const BYTES: Sink<Bytes> = {
  convert(mode, src, end) {
    const converted = convertAll(mode, src, end);
    runtime.paceCollector?.(converted.produced);
    return converted;
  },
  empty: () => allocate(0),
};

/** The state of one stream. The public classes differ only in how they hand over a `Step`. */
export class Conversion<Output> {
  readonly #source: number;
  readonly #to: number;
  readonly #flags: number;
  readonly #sink: Sink<Output>;
  readonly #backlog = new Backlog();
  #from: number;
  /** `"auto"` chose without a BOM, so invalid text shows the choice wrong and is never replaced. */
  #isProvisional = false;
  /** ASCII flows, and what follows it will choose between UTF-8 and the fallback. */
  #isUndecided = false;
  #hasEnded = false;
  #bytesToDetect = 0;
  #offset = 0;
  #hasOutput = false;

  constructor(source: number, to: number, flags: number, sink: Sink<Output>) {
    this.#source = source;
    this.#from = source;
    this.#to = littleEndian(to);
    this.#flags = flags & ~STREAM;
    this.#sink = sink;
  }

  /** Undefined until the start of the text has settled it. */
  get encoding(): number | undefined {
    return this.#from < 0 ? undefined : this.#from;
  }

  push(chunk: unknown): Step<Output> {
    return this.#advance(bytesOf(chunk, "chunk"), false);
  }

  /** Ends the stream, and starts a new one. */
  finish(): Step<Output> {
    return this.#advance(NO_BYTES, true);
  }

  #advance(chunk: Uint8Array, isLast: boolean): Step<Output> {
    const { bytes, end } = this.#backlog.join(chunk);
    if (this.#hasEnded) this.#restart();
    this.#hasEnded = isLast;
    if (this.#from < 0) {
      const step = end < this.#bytesToDetect && !isLast ? this.#wait(bytes, end) : this.#settle(bytes, end, isLast);
      if (step) return step;
    }
    if (this.#isUndecided) {
      const ascii = asciiLength(bytes, end);
      if (end - ascii < FALLBACK_BYTES && !isLast)
        return ascii === 0 ? this.#wait(bytes, end) : this.#convert(bytes, end, false, ascii);
      this.#isUndecided = false;
      this.#isProvisional = passesForUtf8(bytes, ascii, end);
      if (!this.#isProvisional) this.#from = fallbackOf(this.#flags) ?? UTF8;
    }
    return this.#convert(bytes, end, isLast);
  }

  #restart(): void {
    this.#from = this.#source;
    this.#isProvisional = this.#isUndecided = this.#hasOutput = false;
    this.#bytesToDetect = this.#offset = 0;
  }

  /** Sets the source, or returns the step that says why not. */
  #settle(bytes: Uint8Array, end: number, isLast: boolean): Step<Output> | undefined {
    if (this.#from !== AUTO) {
      if (end < unitBytes(this.#from) && !isLast) return this.#wait(bytes, end);
      this.#from = orderedByBom(this.#from, range(bytes, 0, Math.min(end, 4)));
      return undefined;
    }
    const finding = examine(bytes, end, isLast);
    if (finding.verdict === NEED_MORE) {
      this.#bytesToDetect = finding.length;
      return this.#wait(bytes, end);
    }
    if (isDoubtful(finding)) return { output: this.#sink.empty(), error: doubtError(finding), isUndetected: true };
    this.#from = finding.encoding;
    this.#isProvisional = finding.length === 0;
    this.#isUndecided = fallbackOf(this.#flags) !== undefined && isNarrow(finding);
    if (finding.verdict === FOUND || this.#isUndecided) return undefined;
    // Text in no known encoding yields nothing but the place where it stops being UTF-8.
    return { ...this.#convert(bytes, end, isLast, end, REPLACE), output: this.#sink.empty() };
  }

  /** Converts up to `limit`, and holds the rest back. */
  #convert(bytes: Uint8Array, end: number, isLast: boolean, limit = end, firstFlags = this.#flags): Step<Output> {
    let misfit = this.#isProvisional ? findFault(this.#from, bytes, limit) : undefined;
    if (misfit?.code === INCOMPLETE && !isLast) misfit = undefined;
    const past = spentFlags(this.#offset > 0, this.#hasOutput);
    const mode = modeOf(this.#from, this.#to, (firstFlags & ~past) | (isLast ? 0 : STREAM));
    const { code, consumed, produced, output } = this.#sink.convert(mode, bytes, misfit ? misfit.at : limit);

    const offset = this.#offset + consumed;
    if (code !== OK && (code !== INCOMPLETE || isLast)) {
      const fault = { mode, code, src: bytes, at: consumed, end };
      return { output, fault, error: faultError(fault, offset) };
    }
    if (misfit) return { output, fault: misfit, isUndetected: true, error: undetectedError(misfit, offset) };
    // What to do about a BOM is not settled until the first character is whole.
    if (offset === 0 && !isLast) return this.#wait(bytes, end);
    this.#offset = offset;
    this.#hasOutput ||= produced > 0;
    this.#backlog.keep(bytes, consumed, end);
    return { output };
  }

  #wait(bytes: Uint8Array, end: number): Step<Output> {
    this.#backlog.keep(bytes, 0, end);
    return { output: this.#sink.empty() };
  }
}

/** Bytes to bytes, from the arguments of a public constructor. */
export function transcoding(from: string, to: string, options: Options | undefined): Conversion<Bytes> {
  const [source, target] = [sourceId(from, "from"), namedId(to, "to")];
  return new Conversion(source, target, flagsFor(options, target, source < 0), BYTES);
}
