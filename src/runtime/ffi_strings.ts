/** Strings for a library that knows nothing of them: it converts, and the runtime copies. */

import {
  DECODE_BYTES,
  DECODED_PLACE_MASK,
  DECODED_UNITS_SHIFT,
  PACKED_UNITS,
  PLACE_SOURCE,
  PLACE_WIDE,
} from "../core/abi.ts";
import { byteLengthOf, range } from "../core/views.ts";
import type { Arrays, Native, Strings, Workspace } from "./interface.ts";

type Copier = Pick<Strings, "mostUnits" | "make" | "read">;

export function ffiStrings(
  native: Pick<Native, "zutf_js_decode" | "zutf_js_utf16_to_utf8" | "zutf_js_encode">,
  { pointer, scratch, piece }: Workspace,
  copier: Copier,
  lengthArgument: Arrays["lengthArgument"] = byteLengthOf,
): Strings {
  const { zutf_js_decode, zutf_js_utf16_to_utf8, zutf_js_encode } = native;
  const { make, read } = copier;
  return {
    ...copier,
    decode(mode, src) {
      const decoded = src[DECODE_BYTES] === undefined ? zutf_js_decode(pointer, mode, src, lengthArgument(src)) : -1;
      if (decoded < 0) return undefined;
      const place = decoded & DECODED_PLACE_MASK;
      return make(place === PLACE_SOURCE ? src : scratch, decoded >> DECODED_UNITS_SHIFT, place === PLACE_WIDE);
    },
    encodeInto(text, dst, flags) {
      read(text, 0);
      return zutf_js_utf16_to_utf8(piece, 2 * text.length, dst, Math.min(byteLengthOf(dst), 3 * PACKED_UNITS), flags);
    },
    encode(mode, text, dst, start) {
      read(text, 0);
      return zutf_js_encode(pointer, mode, text.length, dst, start, Math.min(byteLengthOf(dst), 2 ** 30));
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
    make(source, count, isWide) {
      const bytes = range(source, 0, isWide ? 2 * count : count);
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
