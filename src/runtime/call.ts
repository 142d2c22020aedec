/** The one function that knows the workspace's slots. */

import {
  OVERLAP,
  SLOT_CONSUMED,
  SLOT_DST_END,
  SLOT_DST_START,
  SLOT_NOTES,
  SLOT_PRODUCED,
  SLOT_SRC_END,
  SLOT_SRC_START,
} from "../core/abi.ts";
import type { Call, Native, Workspace } from "./interface.ts";

export function refusal(code: number): Error {
  return code === OVERLAP
    ? new TypeError("src and dst must not overlap")
    : new RangeError("zutf's library refused a range of bytes; please report this");
}

export function callThrough(
  { zutf_js_read, zutf_js_write }: Pick<Native, "zutf_js_read" | "zutf_js_write">,
  { pointer, slots }: Workspace,
): Call {
  return (job, mode, notes, src, start, end, dst, dstStart = 0, dstEnd = 0) => {
    slots[SLOT_SRC_START] = start;
    slots[SLOT_SRC_END] = end;
    slots[SLOT_DST_START] = dstStart;
    slots[SLOT_DST_END] = dstEnd;
    if (notes === undefined) slots[SLOT_NOTES] = 0;
    else for (let index = 0; index < notes.length; index++) slots[SLOT_NOTES + index] = notes[index];
    const code =
      dst === undefined ? zutf_js_read(pointer, job, mode, src) : zutf_js_write(pointer, job, mode, src, dst);
    if (code < 0) throw refusal(code);
    // Truncating gives small integers. One boxed double would make V8 box the counts of every later result.
    if (notes !== undefined)
      for (let index = 0; index < notes.length; index++) notes[index] = Math.trunc(slots[SLOT_NOTES + index]);
    return { code, consumed: Math.trunc(slots[SLOT_CONSUMED]), produced: Math.trunc(slots[SLOT_PRODUCED]) };
  };
}
