/** Views of the memory that TypeScript and Zig share. */

import * as abi from "../generated/abi.ts";
import type { Pointer, Workspace } from "./interface.ts";

export function workspaceIn(
  { buffer, byteOffset }: { buffer: ArrayBuffer; byteOffset: number },
  pointer: Pointer,
): Workspace {
  return {
    pointer,
    scratch: new Uint8Array(buffer, byteOffset, abi.SCRATCH_BYTES),
    piece: new Uint8Array(buffer, byteOffset + abi.PIECE_START, abi.SUBSTITUTES_START - abi.PIECE_START),
    substitutes: new Uint8Array(buffer, byteOffset + abi.SUBSTITUTES_START, abi.SLOTS_START - abi.SUBSTITUTES_START),
    slots: new Float64Array(buffer, byteOffset + abi.SLOTS_START, (abi.WORDS_START - abi.SLOTS_START) / 8),
    words: new Int32Array(buffer, byteOffset + abi.WORDS_START, (abi.CONVERTER_START - abi.WORDS_START) / 4),
    state: new Int32Array(buffer, byteOffset + abi.CONVERTER_START, (abi.ENTRIES_START - abi.CONVERTER_START) / 4),
  };
}

/**
 * Where text that will be copied into a string starts in its buffer. Large buffers and long strings both start just
 * after a page does, and on Zen 3 glibc's `memcpy` is 7 to 9 times slower when they nearly coincide (glibc bug 30994).
 */
export const STAGGER_BYTES = 2304;
