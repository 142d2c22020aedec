/** Strings for a library that knows nothing of them: it converts, and the runtime copies. */

import { range } from "../core/views.ts";
import * as abi from "../generated/abi.ts";
import type { Runtime, Strings, Workspace } from "./interface.ts";

type Copier = Pick<Strings, "mostUnits" | "make" | "read">;

/** The string of the units that the library has just decoded from `src`, into `buffer` if it had to. */
export function decodedString(
  { words, slots }: Workspace,
  { make }: Copier,
  src: Uint8Array,
  buffer: Uint8Array,
): string {
  const place = words[abi.WORD_PLACE];
  const count = slots[abi.SLOT_PRODUCED] | 0;
  return place === abi.PLACE_SOURCE
    ? make(src, Math.trunc(slots[abi.SLOT_SRC_START]), count, false)
    : make(buffer, 0, count, place === abi.PLACE_WIDE);
}

export function ffiStrings(native: Runtime["native"], workspace: Workspace, copier: Copier): Strings {
  const { pointer, piece, scratch } = workspace;
  const { zutf_js_decode, zutf_js_convert } = native;
  const { read } = copier;
  return {
    ...copier,
    decode: (src) => (zutf_js_decode(pointer, src) < 0 ? "" : decodedString(workspace, copier, src, scratch)),
    convert(text, dst) {
      read(text, 0);
      zutf_js_convert(pointer, piece, dst);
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
