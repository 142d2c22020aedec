/** Conversion in chunks: what the stream classes and the command share. */

import { runtime } from "#runtime";
import type { TranscodeError } from "../api/error.ts";
import type { Bytes, Options } from "../api/types.ts";
import { INCOMPLETE, OK, REPLACE, STREAM } from "./abi.ts";
import { Backlog } from "./backlog.ts";
import { type Mode, modeOf } from "./calls.ts";
import { candidateFor, findFault, undetectedError } from "./detection.ts";
import { AUTO, encodingId, sourceId } from "./encodings.ts";
import { type Fault, faultError } from "./faults.ts";
import { allocate } from "./memory.ts";
import { type Converted, convertAll } from "./one_shot.ts";
import { BOM_FLAGS, flagsFor } from "./options.ts";
import { bytesOf, NO_BYTES } from "./views.ts";

/** The valid text of a chunk, and the error that ended it, if any. */
export interface Step<Output = Bytes> {
  output: Output;
  error?: TranscodeError;
  /** The place of the error, and whether it disproved what `"auto"` had chosen. */
  fault?: Fault;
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
  /** `"auto"` chose without a BOM, so invalid text disproves the choice and is never replaced. */
  #isProvisional = false;
  #bytesToDetect = 0;
  #offset = 0;

  constructor(source: number, to: number, flags: number, sink: Sink<Output>) {
    this.#source = source;
    this.#from = source;
    this.#to = to;
    this.#flags = flags & ~STREAM;
    this.#sink = sink;
  }

  push(chunk: unknown): Step<Output> {
    return this.#advance(bytesOf(chunk, "chunk"), false);
  }

  /** Ends the stream, and starts a new one. */
  finish(): Step<Output> {
    const step = this.#advance(NO_BYTES, true);
    this.#from = this.#source;
    this.#bytesToDetect = 0;
    this.#offset = 0;
    return step;
  }

  #advance(chunk: Uint8Array, isLast: boolean): Step<Output> {
    const { bytes, end } = this.#backlog.join(chunk);
    if (this.#from !== AUTO) return this.#convertKnown(bytes, end, isLast, this.#flags);

    const candidate = end < this.#bytesToDetect && !isLast ? this.#bytesToDetect : candidateFor(bytes, end, isLast);
    if (typeof candidate === "number") {
      this.#bytesToDetect = candidate;
      return this.#wait(bytes, end);
    }
    this.#from = candidate.encoding;
    this.#isProvisional = candidate.bomLength === 0;
    if (!candidate.isUnknown) return this.#convertKnown(bytes, end, isLast, this.#flags);
    // Text in no known encoding yields nothing but the place where it stops being UTF-8.
    return { ...this.#convertKnown(bytes, end, isLast, REPLACE), output: this.#sink.empty() };
  }

  #convertKnown(bytes: Uint8Array, end: number, isLast: boolean, firstFlags: number): Step<Output> {
    let misfit = this.#isProvisional ? findFault(this.#from, bytes, end) : undefined;
    if (misfit?.code === INCOMPLETE && !isLast) misfit = undefined;
    const flags = (this.#offset === 0 ? firstFlags : firstFlags & ~BOM_FLAGS) | (isLast ? 0 : STREAM);
    const mode = modeOf(this.#from, this.#to, flags);
    const { code, consumed, output } = this.#sink.convert(mode, bytes, misfit ? misfit.at : end);

    const offset = this.#offset + consumed;
    if (code !== OK && (code !== INCOMPLETE || isLast)) {
      const fault = { mode, code, src: bytes, at: consumed, end };
      return { output, fault, error: faultError(fault, offset) };
    }
    if (misfit) return { output, fault: misfit, isUndetected: true, error: undetectedError(misfit, offset) };
    // What to do about a BOM is not settled until the first character is whole.
    if (offset === 0 && !isLast) return this.#wait(bytes, end);
    this.#offset = offset;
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
  const [source, target] = [sourceId(from, "from"), encodingId(to, "to")];
  return new Conversion(source, target, flagsFor(options, target, source === AUTO), BYTES);
}
