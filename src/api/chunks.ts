/** From the arguments of a public stream class to its conversion. */

import { isUnresolved, namedId, STRING, sourceId } from "../core/encodings.ts";
import type { Bytes, Options } from "../core/types.ts";
import { UTF16LE } from "../generated/rows.ts";
import { type Sink, toBytes } from "../output/bytes.ts";
import { toText } from "../output/text.ts";
import { runtime } from "../runtime/current.ts";
import { type Conversion, streamOf } from "../streams/conversion.ts";
import { settingsFor } from "./options.ts";

const toChunk: Sink<Bytes> = (converter, input, end, isLast) => {
  const bytes = toBytes(converter, input, end, isLast);
  runtime.paceCollector?.(bytes.length);
  return bytes;
};

export function transcoding(from: string, to: string, options: Options | undefined): Conversion<Bytes> {
  const [source, target] = [sourceId(from, "from"), namedId(to, "to")];
  return streamOf(source, target, settingsFor(options, target, isUnresolved(source)), toChunk);
}

export function decoding(from: string, options: Options | undefined): Conversion<string> {
  return streamOf(sourceId(from, "from"), UTF16LE, settingsFor(options, UTF16LE, true), toText);
}

export function encoding(to: string, options: Options | undefined): Conversion<Bytes> {
  const target = namedId(to, "to");
  return streamOf(STRING, target, settingsFor(options, target), toChunk);
}
