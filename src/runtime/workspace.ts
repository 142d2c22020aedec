/** Views of the memory that TypeScript and Zig share. */

import { CARRY_START, PIECE_START, SCRATCH_BYTES, SLOTS_START } from "../core/abi.ts";
import type { Pointer, Workspace } from "./interface.ts";

export function workspaceIn(memory: ArrayBuffer, offset: number, pointer: Pointer): Workspace {
  return {
    pointer,
    scratch: new Uint8Array(memory, offset, SCRATCH_BYTES),
    piece: new Uint8Array(memory, offset + PIECE_START, SLOTS_START - PIECE_START),
    slots: new Float64Array(memory, offset + SLOTS_START, (CARRY_START - SLOTS_START) >> 3),
    carry: new Int32Array(memory, offset + CARRY_START, 2),
  };
}
