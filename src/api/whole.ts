/**
 * Whole texts, on checked arguments. A short one takes one native call. Only one that is long, that must be detected or
 * that stops at a fault gets a converter of its own, and starts again with that.
 */

import { AUTO, STRING } from "../core/encodings.ts";
import type { Settings } from "../core/settings.ts";
import type { Bytes, Result } from "../core/types.ts";
import { byteLengthOf } from "../core/views.ts";
import { Converter, type Input, runWhole } from "../engine/converter.ts";
import { copyOf } from "../engine/memory.ts";
import { PIECE_UNITS } from "../generated/abi.ts";
import { UTF16LE } from "../generated/rows.ts";
import { convertInto, MOST_SHORT_INPUT, toBytes, toLength } from "../output/bytes.ts";
import { toText, tryWholeText } from "../output/text.ts";
import { isPlainUtf8, tryUtf8, tryUtf8Into } from "../output/utf8.ts";
import { runtime } from "../runtime/current.ts";
import { convertWhole } from "../streams/conversion.ts";

const { scratch } = runtime.workspace;

export function wholeText(from: number, settings: Settings, src: Uint8Array): string {
  return tryWholeText(from, settings, src) ?? convertWhole(from, UTF16LE, settings, src, toText);
}

const isShort = (from: number, input: Input): boolean =>
  from !== AUTO &&
  (typeof input === "string" ? input.length <= MOST_SHORT_INPUT : input[MOST_SHORT_INPUT] === undefined);

export function wholeBytes(from: number, to: number, settings: Settings, input: Input): Bytes {
  const length = isShort(from, input) ? runWhole(from, to, settings, input, scratch) : -1;
  return length >= 0 ? copyOf(scratch, length) : convertWhole(from, to, settings, input, toBytes);
}

export function wholeLength(from: number, to: number, settings: Settings, input: Input): number {
  const length = isShort(from, input) ? runWhole(from, to, settings, input) : -1;
  return length >= 0 ? length : convertWhole(from, to, settings, input, toLength);
}

export function encodeWhole(text: string, to: number, settings: Settings): Bytes {
  const bytes = isPlainUtf8(to, settings) ? tryUtf8(text, settings.flags !== 0) : undefined;
  return bytes ?? wholeBytes(STRING, to, settings, text);
}

/**
 * Kept small, and with one object for all that succeeds, so that a JIT can inline it and never make the object.
 * A way that gives up has written only what the converter writes again.
 */
export function encodeWholeInto(text: string, dst: Uint8Array, to: number, settings: Settings): Result {
  let produced = isPlainUtf8(to, settings) ? tryUtf8Into(text, dst, settings.flags !== 0) : -1;
  if (produced < 0 && text.length <= PIECE_UNITS && text.length <= dst.length)
    produced = runWhole(STRING, to, settings, text, dst);
  return produced < 0 ? encodeByConverter(text, dst, to, settings) : { status: "ok", consumed: text.length, produced };
}

function encodeByConverter(text: string, dst: Uint8Array, to: number, settings: Settings): Result {
  return convertInto(new Converter(STRING, to, settings), text, 0, text.length, dst, 0, byteLengthOf(dst));
}
