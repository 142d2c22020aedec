/** Conversion in chunks: what `Transcoder` and the two stream classes share. */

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
import { bytesOf } from "./views.ts";

/** The valid text of a chunk, and the error that ended it, if any. */
export interface Step {
  output: Bytes;
  error?: TranscodeError;
  /** The place of the error, and whether it disproved what `"auto"` had chosen. */
  fault?: Fault;
  isUndetected?: boolean;
}

function convertChunk(mode: Mode, src: ArrayBufferView, end: number): Converted {
  const converted = convertAll(mode, src, end);
  runtime.paceCollector?.(converted.produced);
  return converted;
}

/** The state of one stream. The public classes differ only in how they hand over a `Step`. */
export class Conversion {
  readonly #source: number;
  readonly #to: number;
  readonly #flags: number;
  readonly #convert: typeof convertAll;
  readonly #backlog = new Backlog();
  #from: number;
  /** `"auto"` chose without a BOM, so invalid text disproves the choice and is never replaced. */
  #isProvisional = false;
  #bytesToDetect = 0;
  #offset = 0;

  /** `converter` may reuse its output's memory, if the caller is done with each `Step` in turn. */
  constructor(source: number, to: number, flags: number, converter: typeof convertAll = convertChunk) {
    this.#source = source;
    this.#from = source;
    this.#to = to;
    this.#flags = flags & ~STREAM;
    this.#convert = converter;
  }

  /** From the arguments of a public constructor. */
  static of(from: string, to: string, options: Options | undefined): Conversion {
    const [source, target] = [sourceId(from, "from"), encodingId(to, "to")];
    return new Conversion(source, target, flagsFor(options, target, source === AUTO));
  }

  push(chunk: unknown): Step {
    return this.#advance(bytesOf(chunk, "chunk"), false);
  }

  /** Ends the stream, and starts a new one. */
  finish(): Step {
    const step = this.#advance(allocate(0), true);
    this.#from = this.#source;
    this.#bytesToDetect = 0;
    this.#offset = 0;
    return step;
  }

  #advance(chunk: Uint8Array, isLast: boolean): Step {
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
    return { ...this.#convertKnown(bytes, end, isLast, REPLACE), output: allocate(0) };
  }

  #convertKnown(bytes: Uint8Array, end: number, isLast: boolean, firstFlags: number): Step {
    let misfit = this.#isProvisional ? findFault(this.#from, bytes, end) : undefined;
    if (misfit?.code === INCOMPLETE && !isLast) misfit = undefined;
    const flags = (this.#offset === 0 ? firstFlags : firstFlags & ~BOM_FLAGS) | (isLast ? 0 : STREAM);
    const mode = modeOf(this.#from, this.#to, flags);
    const { code, consumed, output } = this.#convert(mode, bytes, misfit ? misfit.at : end);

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

  #wait(bytes: Uint8Array, end: number): Step {
    this.#backlog.keep(bytes, 0, end);
    return { output: allocate(0) };
  }
}

/** There is no later call to throw from, so valid text before a final error goes with the error. */
export function finalOutput({ output, error }: Step): Bytes {
  if (!error) return output;
  if (output.length > 0) error.output = output;
  throw error;
}
