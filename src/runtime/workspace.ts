/** Views of the memory that TypeScript and Zig share. */

import {
  CONVERTER_START,
  CONVERTER_WORDS,
  PIECE_START,
  SCRATCH_BYTES,
  SLOTS_START,
  SMALL_START,
  SUBSTITUTES_START,
} from "../core/abi.ts";
import type { Pointer, Workspace } from "./interface.ts";

export function workspaceIn(
  { buffer, byteOffset }: { buffer: ArrayBuffer; byteOffset: number },
  pointer: Pointer,
): Workspace {
  return {
    pointer,
    scratch: new Uint8Array(buffer, byteOffset, SCRATCH_BYTES),
    piece: new Uint8Array(buffer, byteOffset + PIECE_START, SUBSTITUTES_START - PIECE_START),
    substitutes: new Uint8Array(buffer, byteOffset + SUBSTITUTES_START, SMALL_START - SUBSTITUTES_START),
    small: new Uint8Array(buffer, byteOffset + SMALL_START, SLOTS_START - SMALL_START),
    slots: new Float64Array(buffer, byteOffset + SLOTS_START, (CONVERTER_START - SLOTS_START) >> 3),
    converter: new Int32Array(buffer, byteOffset + CONVERTER_START, CONVERTER_WORDS),
  };
}

/**
 * Where text that will be copied into a string starts in its buffer. Large buffers and long strings both start just
 * after a page does, and on Zen 3 glibc's `memcpy` is 7 to 9 times slower when they nearly coincide (glibc bug 30994).
 */
export const STAGGER_BYTES = 2304;
