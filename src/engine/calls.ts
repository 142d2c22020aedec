/** The native calls that convert nothing. Each takes its ranges from the workspace, and leaves its results there. */

import * as abi from "../generated/abi.ts";
import { runtime } from "../runtime/current.ts";

const { native } = runtime;
const { pointer, slots, words } = runtime.workspace;

export function setSource(start: number, end: number): void {
  slots[abi.SLOT_SRC_START] = start;
  slots[abi.SLOT_SRC_END] = end;
}

export function setTarget(start: number, end: number): void {
  slots[abi.SLOT_DST_START] = start;
  slots[abi.SLOT_DST_END] = end;
}

/** Truncating gives small integers. One boxed double would make V8 box the counts of every later result. */
export const slot = (index: number): number => Math.trunc(slots[index]);

export function requireAccepted(status: number): number {
  if (status >= 0) return status;
  if (status === abi.OVERLAP) throw new TypeError("src and dst must not overlap");
  throw new RangeError("zutf's library refused a range of bytes; please report this");
}

/** An answer of `zig/detect/detect.zig`. */
export interface Finding {
  verdict: number;
  encoding: number;
  rival: number;
  /** Of the BOM; or the bytes needed; or the offset of a change. */
  length: number;
}

function findingOf(verdict: number): Finding {
  requireAccepted(verdict);
  return { verdict, encoding: words[abi.WORD_LAYOUT], rival: words[abi.WORD_RIVAL], length: slot(abi.SLOT_CONSUMED) };
}

/** What the start of a text points to. Without a BOM, that stands only for as long as the text is valid in it. */
export function examine(src: Uint8Array, isWhole: boolean): Finding {
  setSource(0, src.length);
  return findingOf(native.zutf_js_detect(pointer, +isWhole, src));
}

/** The first place from `start` where text in `encoding` goes on in another. */
export function findChange(encoding: number, src: Uint8Array, start: number, isWhole: boolean): Finding | undefined {
  setSource(0, src.length);
  const finding = findingOf(native.zutf_js_find_change(pointer, encoding, start, +isWhole, src));
  return finding.verdict === abi.MIXED ? finding : undefined;
}

/** How many units are `lineFeed`, and where the last line starts, from `start`. */
export function countLines(
  encoding: number,
  lineFeed: number,
  src: Uint8Array,
  start: number,
  end: number,
): { count: number; lastStart: number } {
  setSource(start, end);
  requireAccepted(native.zutf_js_count_lines(pointer, encoding, lineFeed, src));
  return { count: slot(abi.SLOT_PRODUCED), lastStart: slot(abi.SLOT_CONSUMED) };
}

/** Lays parts of `src` end to end in the workspace's piece. `parts` has the start and length of each. */
export function gather(src: Uint8Array, end: number, parts: Float64Array, count: number): void {
  setSource(0, end);
  setTarget(0, 16 * count);
  requireAccepted(native.zutf_js_gather(pointer, src, parts));
}

/** Asks for huge pages under an array that zutf has just allocated, or gives its pages back. */
export function advise(bytes: Uint8Array, isDone: boolean): void {
  setSource(0, bytes.length);
  native.zutf_js_advise(pointer, +isDone, bytes);
}
