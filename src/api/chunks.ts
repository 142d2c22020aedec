/** From the arguments of a public stream class to a converter, and the way that its chunks are checked and fed. */

import { Converter, textConverter } from "../convert/converter.ts";
import type { Advance } from "../convert/delivery.ts";
import { joined } from "../convert/memory.ts";
import { SHORT_SLICE_LENGTH } from "../convert/pacing.ts";
import { toBytes } from "../convert/to_bytes.ts";
import { AUTO, encodingName, hasState, isOpen, namedId, sourceId } from "../core/encodings.ts";
import { wrongType } from "../core/messages.ts";
import { type Settings, STRICT, settingsFor, settingsWithoutBom } from "../core/options.ts";
import { UTF8, UTF16LE } from "../core/rows.ts";
import type { Bytes, Options } from "../core/types.ts";
import { bytesOf, NO_BYTES } from "../core/views.ts";
import { runtime } from "../runtime/current.ts";
import { toText } from "../strings/decoding.ts";
import { textToBytes } from "../strings/encoding.ts";

/** A stream knows which chunk is its last. */
function converterOf(source: number, to: number, settings: Settings): Converter {
  return new Converter(source, to, { ...settings, isStream: false });
}

const sliceLengthOf = ({ settings }: Converter): number | undefined => settings.remedies && SHORT_SLICE_LENGTH;

function reading<Output>(converter: Converter, advance: Advance<Output>): Advance<Output> {
  return Object.assign(advance, {
    encoding: () => (converter.chosen === undefined ? undefined : encodingName(converter.chosen)),
    sliceLength: sliceLengthOf(converter),
  });
}

export function requireText(value: unknown, name: string): string {
  if (typeof value !== "string") throw wrongType(name, "a string", value);
  return value;
}

export function transcoding(from: string, to: string, options: Options | undefined): Advance<Bytes> {
  const [source, target] = [sourceId(from, "from"), namedId(to, "to")];
  const converter = converterOf(source, target, settingsFor(options, target, isOpen(source)));
  return reading(converter, (chunk, isLast) => {
    const step = converter.push(isLast ? NO_BYTES : bytesOf(chunk, "chunk"), isLast, toBytes);
    runtime.paceCollector?.(step.output.length);
    return step;
  });
}

/**
 * `transcoding` for a stream that also takes strings, as text in `from`. They are encoded on the way in, by a
 * converter that holds half of a pair from one to the next.
 */
export function transcodingBytesOrText(from: string, to: string, options: Options | undefined): Advance<Bytes> {
  const advance = transcoding(from, to, options);
  const source = sourceId(from, "from");
  const { errors } = settingsWithoutBom(options);
  const settings = errors === "fallback" ? STRICT : { ...STRICT, errors };
  let writer: Converter | undefined;
  const advanceEither: Advance<Bytes> = (chunk, isLast) => {
    const isText = typeof chunk === "string";
    if (!isText && !writer) return advance(chunk, isLast);
    if (source !== AUTO && (isOpen(source) || hasState(source)))
      throw wrongType("chunk", "bytes in this encoding", chunk);
    writer ??= textConverter(source === AUTO ? UTF8 : source, settings);
    const written = writer.pushText(isText ? chunk : "", !isText, textToBytes);
    if (!isText) writer = undefined;
    const first = advance(written.output, false);
    if (first.error || (isText && !written.error)) return first;
    // After an error, ending the text releases what `"auto"` holds.
    const second = written.error ? advance(undefined, true) : advance(chunk, isLast);
    return { output: joined([first.output, second.output]), error: second.error ?? written.error };
  };
  return Object.assign(advanceEither, advance);
}

export function decoding(from: string, options: Options | undefined): Advance<string> {
  const converter = converterOf(sourceId(from, "from"), UTF16LE, settingsFor(options, UTF16LE, true));
  return reading(converter, (chunk, isLast) => {
    const bytes = isLast ? NO_BYTES : bytesOf(chunk, "chunk");
    const output = isLast ? undefined : converter.pushQuickly(bytes);
    return output === undefined ? converter.push(bytes, isLast, toText) : { output };
  });
}

export function encoding(to: string, options: Options | undefined): Advance<Bytes> {
  const target = namedId(to, "to");
  const converter = textConverter(target, { ...settingsFor(options, target), isStream: false });
  const advance: Advance<Bytes> = (chunk, isLast) => {
    const step = converter.pushText(isLast ? "" : requireText(chunk, "chunk"), isLast, textToBytes);
    runtime.paceCollector?.(step.output.length);
    return step;
  };
  return Object.assign(advance, { encoding: () => encodingName(target), sliceLength: sliceLengthOf(converter) });
}
