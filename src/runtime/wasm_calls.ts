/**
 * The native calls on the WebAssembly module, which cannot see a caller's arrays.
 *
 * The simple version: copy the source into the module's input window, call it, and copy the result out of its output
 * window. The windows have a fixed size, so that the module's memory never grows, and a long text takes several steps.
 * An array that already lies in the module, such as the scratch buffer, is not copied.
 */

import { range } from "../core/views.ts";
import * as abi from "../generated/abi.ts";
import type { Pointer, Runtime, Workspace } from "./interface.ts";
import { workspaceIn } from "./workspace.ts";

type Exported =
  "convert" | "decode" | "pass" | "close" | "drop" | "detect" | "find_change" | "count_lines" | "map_offsets";

/** As `zig/wasm.zig` has them. An address stands in for each array. */
export type Exports = Record<
  `zutf_js_${Exported}` | "zutf_wasm_memory" | "zutf_wasm_pack",
  (...values: number[]) => number
> & {
  memory: { buffer: ArrayBuffer };
};

/** With its output, this stays in a second-level cache. */
const STEP_BYTES = 2 ** 16;
const WASM = abi.BACKENDS.indexOf("wasm");

function overlaps(first: Uint8Array, second: Uint8Array): boolean {
  const [start, end] = [first.byteOffset, first.byteOffset + first.length];
  return (
    first.buffer === second.buffer &&
    Math.max(start, second.byteOffset) < Math.min(end, second.byteOffset + second.length)
  );
}

export function wasmCalls(
  exports: Exports,
  requireTables: (from: number, to: number) => void,
): { native: Runtime["native"]; workspace: Workspace } {
  const base = exports.zutf_wasm_memory();
  const memory = new Uint8Array(exports.memory.buffer, base);
  const workspace = workspaceIn(memory, base as unknown as Pointer);
  const { slots, words, piece, state } = workspace;
  const saved = state.slice();
  const sourceIn = (src: ArrayBufferView): Uint8Array => range(src, slots[abi.SLOT_SRC_START], slots[abi.SLOT_SRC_END]);
  const targetIn = (dst: ArrayBufferView): Uint8Array => range(dst, slots[abi.SLOT_DST_START], slots[abi.SLOT_DST_END]);

  /** Makes a window of `bytes` the source's range, once they have been copied into the module if need be. */
  function place(bytes: Uint8Array): void {
    const isInside = bytes.buffer === memory.buffer;
    const start = isInside ? bytes.byteOffset - base : abi.INPUT_START;
    if (!isInside) memory.set(bytes.subarray(0, abi.WINDOW_BYTES), start);
    slots[abi.SLOT_SRC_START] = start;
    slots[abi.SLOT_SRC_END] = start + (isInside ? bytes.length : Math.min(bytes.length, abi.WINDOW_BYTES));
  }

  function report(status: number, consumed: number, produced: number): number {
    [words[abi.WORD_STATUS], slots[abi.SLOT_CONSUMED], slots[abi.SLOT_PRODUCED]] = [status, consumed, produced];
    return status;
  }

  /** Takes a source of any length through the converter, a window at a time. */
  function convert(src: Uint8Array, dst: Uint8Array): number {
    if (overlaps(src, dst)) return report(abi.OVERLAP, 0, 0);
    let flags = words[abi.WORD_FLAGS];
    const measures = flags & abi.MEASURES;
    const isInside = dst.buffer === memory.buffer;
    for (let [consumed, produced, changes] = [0, 0, 0]; ; flags &= ~abi.IS_FIRST) {
      const room = measures ? Number.POSITIVE_INFINITY : dst.length - produced;
      // Four bytes yield at least one, unless they are skipped.
      const end = Math.min(src.length, consumed + STEP_BYTES, consumed + 4 * room + 16);
      const start = isInside ? dst.byteOffset - base + produced : abi.OUTPUT_START;
      place(src.subarray(consumed, end));
      [slots[abi.SLOT_DST_START], slots[abi.SLOT_DST_END]] = [start, start + Math.min(room, abi.WINDOW_BYTES)];
      words[abi.WORD_FLAGS] = end === src.length ? flags : flags & ~abi.IS_LAST;
      const status = exports.zutf_js_convert(base, base, base);
      const count = slots[abi.SLOT_PRODUCED];
      if (!measures && !isInside && count > 0) dst.set(memory.subarray(start, start + count), produced);
      consumed += slots[abi.SLOT_CONSUMED];
      produced += count;
      changes = words[abi.WORD_CHANGES] += changes;
      const goesOn = status === abi.OK ? end < src.length : status === abi.OUTPUT_FULL && room > abi.WINDOW_BYTES;
      if (!goesOn) return report(status, consumed, produced);
    }
  }

  /** Offsets pass through the output window. A step with more than fit goes over its text again. */
  function mapOffsets(from: number, to: number, src: Uint8Array, offsets: Uint8Array): number {
    const flags = words[abi.WORD_FLAGS];
    for (let [consumed, done] = [0, 0]; ; ) {
      const end = Math.min(src.length, consumed + STEP_BYTES);
      const passed = [slots[abi.SLOT_FROM_PASSED], slots[abi.SLOT_TO_PASSED]];
      const batch = offsets.subarray(4 * done, 4 * done + STEP_BYTES);
      memory.set(batch, abi.OUTPUT_START);
      place(src.subarray(consumed, end));
      [slots[abi.SLOT_DST_START], slots[abi.SLOT_DST_END]] = [abi.OUTPUT_START, abi.OUTPUT_START + batch.length];
      words[abi.WORD_FLAGS] = end < src.length ? flags | abi.STREAM : flags;
      const status = exports.zutf_js_map_offsets(base, from, to, base, base);
      const count = slots[abi.SLOT_PRODUCED];
      batch.set(memory.subarray(abi.OUTPUT_START, abi.OUTPUT_START + 4 * count));
      done += count;
      if (4 * count === STEP_BYTES) [slots[abi.SLOT_FROM_PASSED], slots[abi.SLOT_TO_PASSED]] = passed;
      else if (end === src.length || status > abi.INCOMPLETE)
        return report(status, consumed + slots[abi.SLOT_CONSUMED], done);
      else consumed += slots[abi.SLOT_CONSUMED];
    }
  }

  /** A string's pieces and the command's chunks fit a window, and detection reads less than one. */
  function inWindow(src: ArrayBufferView, call: () => number): number {
    place(sourceIn(src));
    return call();
  }

  const native: Runtime["native"] = {
    zutf_js_stamp: () => abi.STAMP,
    zutf_js_workspace: () => workspace.pointer,
    zutf_js_convert: (_, src, dst) => convert(sourceIn(src), targetIn(dst)),
    zutf_js_convert_whole(_, pair, flags, src, srcBytes, dst, dstBytes) {
      requireTables(pair & 0xffff, pair >> 16);
      // The module has only the converter, whose text must not be lost.
      saved.set(state);
      [words[abi.WORD_PAIR], words[abi.WORD_FLAGS]] = [pair, flags | abi.IS_FIRST | abi.IS_LAST];
      const room = flags & abi.HAS_DST_RANGE ? targetIn(dst) : range(dst, 0, flags & abi.MEASURES ? 0 : dstBytes);
      const status = convert(range(src, 0, srcBytes), room);
      state.set(saved);
      return status === abi.OK ? Math.trunc(slots[abi.SLOT_PRODUCED]) : -1;
    },
    // The module leaves this route out for its size, so a converter takes every text.
    zutf_js_decode_whole: () => -1,
    // The scratch buffer, which is the target here, starts the module's memory.
    zutf_js_decode: (_, src) => inWindow(src, () => exports.zutf_js_decode(base, base, base)),
    zutf_js_pass: (_, units, isKept) => exports.zutf_js_pass(base, units, isKept),
    zutf_js_close: () => exports.zutf_js_close(base),
    zutf_js_drop: () => exports.zutf_js_drop(base),
    zutf_js_detect: (_, isWhole, src) => inWindow(src, () => exports.zutf_js_detect(base, isWhole, base)),
    zutf_js_find_change: (_, encoding, start, isWhole, src) =>
      inWindow(src, () => exports.zutf_js_find_change(base, encoding, start, isWhole, base)),
    zutf_js_count_lines: (_, encoding, lineFeed, src) =>
      inWindow(src, () => exports.zutf_js_count_lines(base, encoding, lineFeed, base)),
    zutf_js_map_offsets: (_, from, to, src, list) => mapOffsets(from, to, sourceIn(src), targetIn(list)),
    zutf_js_gather(_, src, list) {
      const [bytes, parts] = [sourceIn(src), list as Float64Array];
      for (let index = 0, at = 0; index < slots[abi.SLOT_DST_END] / 8; at += parts[index + 1], index += 2)
        piece.set(bytes.subarray(parts[index], parts[index] + parts[index + 1]), at);
      return abi.OK;
    },
    zutf_js_advise: () => abi.OK,
    zutf_js_same_attributes: () => 0,
    zutf_js_is_ignored: () => 0,
    zutf_js_hold_signals: () => abi.OK,
    zutf_js_backend: () => WASM,
    zutf_js_is_usable: (backend) => Number(backend === WASM),
    zutf_js_select: (backend) => (backend === WASM ? 0 : -1),
  };
  return { native, workspace };
}
