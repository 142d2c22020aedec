/** Per-stream conversion state: a converter, its sink, and the detector in front where the source is `"auto"`. */

import { AUTO, encodingName, STRING } from "../core/encodings.ts";
import type { TranscodeError } from "../core/error.ts";
import { requireText } from "../core/messages.ts";
import { type Settings, withFlags } from "../core/settings.ts";
import type { Encoding } from "../core/types.ts";
import { bytesOf, NO_BYTES } from "../core/views.ts";
import { Detector } from "../detect/detector.ts";
import { type Refusal, refusalError } from "../detect/refusals.ts";
import { Converter, type Input, lengthOfInput } from "../engine/converter.ts";
import { type Fault, faultError, offsetUnit } from "../engine/faults.ts";
import { MIXED_TEXT, STREAM } from "../generated/abi.ts";
import { UTF8 } from "../generated/rows.ts";
import type { Sink } from "../output/bytes.ts";

/** The valid text of a chunk, and the error that ended it, if any. */
export interface ChunkResult<Output> {
  output: Output;
  error?: TranscodeError;
  /** One of these says more about the error. */
  fault?: Fault;
  refusal?: Refusal & { unread: Uint8Array };
}

/** Undefined until `"auto"` has chosen. */
export type Name = Encoding | "utf-16" | "utf-32" | undefined;

export class Conversion<Output> {
  declare converter: Converter;
  declare detector: Detector | undefined;
  declare readonly settings: Settings;
  declare private readonly source: number;
  declare private readonly target: number;
  declare private readonly sink: Sink<Output>;
  declare private hasEnded: boolean;
  declare private isBusy: boolean;
  /** An error, or what a caller's function threw. Part of the text went with it, so the rest must not follow. */
  declare private failure: { error: unknown } | undefined;

  /** `source` may be `AUTO` or `STRING`, and either encoding may be open. */
  constructor(source: number, target: number, settings: Settings, sink: Sink<Output>) {
    this.source = source;
    this.target = target;
    this.settings = settings;
    this.sink = sink;
    this.failure = undefined;
    this.isBusy = false;
    this.begin();
  }

  /** The canonical name of the bytes that it reads, or else of those that it writes. */
  get encoding(): Name {
    if (this.detector?.hasChosen === false) return undefined;
    return encodingName(this.source === STRING ? this.target : this.converter.from);
  }

  /** Checks a caller's chunk and converts it. The last may be undefined, and the next then starts a new text. */
  push(chunk: unknown, isLast: boolean): ChunkResult<Output> {
    if (this.failure) throw this.failure.error;
    if (this.isBusy) throw new TypeError("a stream cannot take a chunk from its own callback");
    const isEmpty = isLast && chunk === undefined;
    const input =
      this.source === STRING
        ? requireText(isEmpty ? "" : chunk, "chunk")
        : isEmpty
          ? NO_BYTES
          : bytesOf(chunk, "chunk");
    if (this.hasEnded) this.begin();
    this.hasEnded = isLast;
    this.isBusy = true;
    try {
      const result = this.detector
        ? this.detect(this.detector, input as Uint8Array, isLast)
        : this.convert(input, lengthOfInput(input), isLast);
      if (result.error) this.failure = { error: result.error };
      return result;
    } catch (error) {
      this.failure = { error };
      throw error;
    } finally {
      this.isBusy = false;
    }
  }

  private begin(): void {
    this.hasEnded = false;
    this.detector = this.source === AUTO ? new Detector(this.settings) : undefined;
    this.converter = new Converter(this.detector ? UTF8 : this.source, this.target, this.settings);
  }

  private convert(input: Input, end: number, isLast: boolean): ChunkResult<Output> {
    const output = this.sink(this.converter, input, end, isLast);
    const { fault } = this.converter;
    return fault ? { output, fault, error: faultError(fault) } : { output };
  }

  private detect(detector: Detector, chunk: Uint8Array, isLast: boolean): ChunkResult<Output> {
    const { bytes, end, offset, refusal } = detector.feed(chunk, isLast);
    const { converter, settings } = this;
    converter.setSource(detector.encoding, detector.encoding === UTF8 ? settings : withFlags(settings, 0, MIXED_TEXT));
    // Not even a BOM is written before there is text to go with it.
    const isIdle = end === 0 && (refusal !== undefined || !isLast);
    const result: ChunkResult<Output> = isIdle
      ? { output: this.sink(new Converter(UTF8, converter.to), NO_BYTES, 0, true) }
      : this.convert(bytes, end, isLast || refusal !== undefined);
    if (!refusal || result.error) return result;
    const unread = bytes.subarray(end, refusal.at);
    const place = (offset + end + unread.length) / offsetUnit(converter);
    return { ...result, refusal: { ...refusal, unread }, error: refusalError(refusal, place) };
  }
}

/** A stream knows which chunk is its last, whatever the option `stream` says. */
export function streamOf<Output>(
  source: number,
  target: number,
  settings: Settings,
  sink: Sink<Output>,
): Conversion<Output> {
  return new Conversion(source, target, settings.flags & STREAM ? withFlags(settings, 0, STREAM) : settings, sink);
}

export function outputOf<Output>({ output, error }: ChunkResult<Output>): Output {
  if (error) throw error;
  return output;
}

/** A whole text, which yields nothing but its error if it has one. */
export function convertWhole<Output>(
  from: number,
  to: number,
  settings: Settings,
  input: Input,
  sink: Sink<Output>,
): Output {
  if (from === AUTO) return outputOf(new Conversion(from, to, settings, sink).push(input, true));
  const converter = new Converter(from, to, settings);
  const output = sink(converter, input, lengthOfInput(input), true);
  if (converter.fault) throw faultError(converter.fault);
  return output;
}

/** There is no later call to throw from, so valid text before a final error goes with the error. */
export function withOutput(error: TranscodeError, output: Input): TranscodeError {
  if (output.length > 0) Object.assign(error, typeof output === "string" ? { text: output } : { output });
  return error;
}

/** For `push` of the stream classes: an error waits for the next call if text precedes it. */
export function pushed<Output extends Input>({ output, error }: ChunkResult<Output>): Output {
  if (error && output.length === 0) throw error;
  return output;
}

export function finished<Output extends Input>({ output, error }: ChunkResult<Output>): Output {
  if (error) throw withOutput(error, output);
  return output;
}
