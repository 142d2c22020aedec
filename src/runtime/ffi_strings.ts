/** Strings for a library that knows nothing of them: it converts, and the runtime copies. */

import { byteLengthOf, range } from "../core/views.ts";
import * as abi from "../generated/abi.ts";
import type { Arrays, Runtime, Strings, Workspace } from "./interface.ts";

type Copier = Pick<Strings, "mostUnits" | "make" | "read">;

/** The string that a `Decoded` describes; undefined if that is negative. */
export function decodedString(
  { make }: Copier,
  decoded: number,
  src: Uint8Array,
  start: number,
  buffer: Uint8Array,
): string | undefined {
  if (decoded < 0) return undefined;
  const place = decoded & abi.DECODED_PLACE_MASK;
  const count = decoded >> abi.DECODED_UNITS_SHIFT;
  return place === abi.PLACE_SOURCE ? make(src, start, count, false) : make(buffer, 0, count, place === abi.PLACE_WIDE);
}

/** As much of `dst` as a short text could need. */
export function roomOf(dst: Uint8Array | undefined, scratch: Uint8Array): number {
  return dst === undefined || dst === scratch ? abi.SCRATCH_BYTES : Math.min(byteLengthOf(dst), 2 ** 30);
}

export function ffiStrings(
  native: Runtime["native"],
  { pointer, piece, scratch }: Workspace,
  copier: Copier,
  lengthArgument: Arrays["lengthArgument"] = byteLengthOf,
): Strings {
  const { zutf_js_decode, zutf_js_decode_whole, zutf_js_convert_whole } = native;
  const { read } = copier;
  return {
    ...copier,
    decode: (src, start) => decodedString(copier, zutf_js_decode(pointer, src, scratch), src, start, scratch) as string,
    decodeWhole: (pair, flags, src, start) =>
      decodedString(copier, zutf_js_decode_whole(pointer, pair, flags, src, lengthArgument(src)), src, start, scratch),
    encodeWhole(pair, flags, text, dst) {
      read(text, 0);
      return zutf_js_convert_whole(pointer, pair, flags, piece, 2 * text.length, dst, roomOf(dst, scratch));
    },
  };
}

/** Arguments are on the stack, so a call takes only so many. */
const UNITS_PER_CALL = 8192;

/** Copies with nothing but the language itself. */
export function plainCopier({ piece }: Workspace, mostUnits: number): Copier {
  const pieceUnits = new Uint16Array(piece.buffer, piece.byteOffset, piece.length / 2);
  return {
    mostUnits,
    make(source, first, count, isWide) {
      const bytes = range(source, first, first + (isWide ? 2 * count : count));
      const units = isWide ? new Uint16Array(bytes.buffer, bytes.byteOffset, count) : bytes;
      let text = "";
      for (let start = 0; start < count; start += UNITS_PER_CALL)
        text += String.fromCharCode.apply(null, units.subarray(start, start + UNITS_PER_CALL) as unknown as number[]);
      return text;
    },
    read(text, start) {
      for (let index = 0; index < text.length; index++) pieceUnits[start + index] = text.charCodeAt(index);
    },
  };
}
