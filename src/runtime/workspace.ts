/** Views of the memory that TypeScript and Zig share. */

import { PIECE_START, SCRATCH_BYTES, SLOTS_START, WORKSPACE_BYTES } from "../core/abi.ts";
import type { Pointer, Workspace } from "./interface.ts";

export function workspaceIn(memory: ArrayBuffer, offset: number, pointer: Pointer): Workspace {
  return {
    pointer,
    scratch: new Uint8Array(memory, offset, SCRATCH_BYTES),
    piece: new Uint8Array(memory, offset + PIECE_START, SLOTS_START - PIECE_START),
    slots: new Float64Array(memory, offset + SLOTS_START, (WORKSPACE_BYTES - SLOTS_START) >> 3),
  };
}
