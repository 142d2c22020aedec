/** From the arguments of a public stream class to a converter, and the way that its chunks are checked and fed. */

import { Converter } from "../convert/converter.ts";
import type { Advance } from "../convert/delivery.ts";
import { toBytes } from "../convert/to_bytes.ts";
import { UTF16LE } from "../core/abi.ts";
import { namedId, sourceId } from "../core/encodings.ts";
import { wrongType } from "../core/messages.ts";
import { type Settings, settingsFor } from "../core/options.ts";
import type { Bytes, Options } from "../core/types.ts";
import { bytesOf, NO_BYTES } from "../core/views.ts";
import { runtime } from "../runtime/current.ts";
import { toText } from "../strings/decoding.ts";
import { textToBytes } from "../strings/encoding.ts";

/** A stream knows which chunk is its last. */
function converterOf(source: number, to: number, settings: Settings): Converter {
  return new Converter(source, to, { ...settings, isStream: false });
}

export function requireText(value: unknown, name: string): string {
  if (typeof value !== "string") throw wrongType(name, "a string", value);
  return value;
}

export function transcoding(from: string, to: string, options: Options | undefined): Advance<Bytes> {
  const [source, target] = [sourceId(from, "from"), namedId(to, "to")];
  const converter = converterOf(source, target, settingsFor(options, target, source < 0));
  return (chunk, isLast) => {
    const step = converter.push(isLast ? NO_BYTES : bytesOf(chunk, "chunk"), isLast, toBytes);
    runtime.paceCollector?.(step.output.length);
    return step;
  };
}

export function decoding(from: string, options: Options | undefined): Advance<string> {
  const converter = converterOf(sourceId(from, "from"), UTF16LE, settingsFor(options, UTF16LE, true));
  return (chunk, isLast) => {
    const bytes = isLast ? NO_BYTES : bytesOf(chunk, "chunk");
    const output = isLast ? undefined : converter.pushQuickly(bytes);
    return output === undefined ? converter.push(bytes, isLast, toText) : { output };
  };
}

export function encoding(to: string, options: Options | undefined): Advance<Bytes> {
  const target = namedId(to, "to");
  const converter = converterOf(UTF16LE, target, settingsFor(options, target));
  return (chunk, isLast) => {
    const step = converter.pushText(isLast ? "" : requireText(chunk, "chunk"), isLast, textToBytes);
    runtime.paceCollector?.(step.output.length);
    return step;
  };
}
