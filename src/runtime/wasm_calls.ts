/** The native calls on the WebAssembly module, whose fixed windows all text is copied through. */

import {
  BACKENDS,
  INCOMPLETE,
  INPUT_START,
  MODE_FLAGS_SHIFT,
  MODE_FROM_MASK,
  MODE_FROM_SHIFT,
  MODE_TO_MASK,
  MODE_TO_SHIFT,
  OK,
  OUTPUT_FULL,
  OUTPUT_START,
  OVERLAP,
  PACKED_CONSUMED_SHIFT,
  PACKED_PRODUCED_SHIFT,
  SLOT_CONSUMED,
  SLOT_DST_END,
  SLOT_DST_START,
  SLOT_FROM_PASSED,
  SLOT_OFFSET,
  SLOT_PRODUCED,
  SLOT_SRC_END,
  SLOT_SRC_START,
  SLOT_TO_PASSED,
  STAMP,
  WINDOW_BYTES,
} from "../core/abi.ts";
import { unitBytes } from "../core/encodings.ts";
import { UTF8, UTF16LE } from "../core/rows.ts";
import { range } from "../core/views.ts";
import type { Native, OneRuntimes, Pointer, Workspace } from "./interface.ts";
import { continued, type Mode, modeOf, SAME_TEXT } from "./mode.ts";
import { workspaceIn } from "./workspace.ts";

type Exported =
  "convert" | "measure" | "pass" | "close" | "decode" | "detect" | "find_change" | "count_lines" | "map_offsets";

/** As `zig/wasm.zig` has them. An address stands in for each array. */
export type Exports = Record<
  `zutf_js_${Exported}` | "zutf_wasm_memory" | "zutf_wasm_pack",
  (...values: number[]) => number
> & {
  memory: { buffer: ArrayBuffer };
};

/** With its output, this stays in a second-level cache. */
const STEP_BYTES = 2 ** 16;
const WASM = BACKENDS.indexOf("wasm");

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
): { native: Omit<Native, OneRuntimes>; workspace: Workspace } {
  const base = exports.zutf_wasm_memory();
  const memory = new Uint8Array(exports.memory.buffer, base);
  const workspace = workspaceIn(memory, base as unknown as Pointer);
  const { slots, scratch, piece } = workspace;
  const sourceIn = (src: ArrayBufferView): Uint8Array => range(src, slots[SLOT_SRC_START], slots[SLOT_SRC_END]);
  const targetIn = (dst: ArrayBufferView): Uint8Array => range(dst, slots[SLOT_DST_START], slots[SLOT_DST_END]);

  function prepare(mode: number): void {
    if (mode !== SAME_TEXT)
      requireTables((mode >> MODE_FROM_SHIFT) & MODE_FROM_MASK, (mode >> MODE_TO_SHIFT) & MODE_TO_MASK);
  }

  /** Makes `bytes` the source's range, once they have been copied into the module if need be. Returns their start. */
  function place(bytes: Uint8Array): number {
    const isInside = bytes.buffer === memory.buffer;
    const start = isInside ? bytes.byteOffset - base : INPUT_START;
    if (!isInside) memory.set(bytes.subarray(0, WINDOW_BYTES), INPUT_START);
    [slots[SLOT_SRC_START], slots[SLOT_SRC_END]] = [
      start,
      start + Math.min(bytes.length, isInside ? bytes.length : WINDOW_BYTES),
    ];
    return start;
  }

  function report(code: number, consumed: number, produced: number): number {
    [slots[SLOT_CONSUMED], slots[SLOT_PRODUCED]] = [consumed, produced];
    return code;
  }

  /** Takes a source of any length through the converter, a window at a time. */
  function convert(mode: number, isLast: number, src: Uint8Array, dst?: Uint8Array): number {
    prepare(mode);
    if (dst && overlaps(src, dst)) return OVERLAP;
    const isInside = dst?.buffer === memory.buffer;
    for (let [current, consumed, produced] = [mode, 0, 0]; ; current = SAME_TEXT) {
      const room = dst ? dst.length - produced : Number.POSITIVE_INFINITY;
      // Four bytes yield at least one, unless they are skipped.
      const end = Math.min(src.length, consumed + STEP_BYTES, consumed + 4 * room + 16);
      const start = dst && isInside ? dst.byteOffset - base + produced : OUTPUT_START;
      place(src.subarray(consumed, end));
      [slots[SLOT_DST_START], slots[SLOT_DST_END]] = [start, start + Math.min(room, WINDOW_BYTES)];
      const code = (dst ? exports.zutf_js_convert : exports.zutf_js_measure)(
        base,
        current,
        end === src.length ? isLast : 0,
        base,
        base,
      );
      if (dst && !isInside && slots[SLOT_PRODUCED] > 0)
        dst.set(memory.subarray(start, start + slots[SLOT_PRODUCED]), produced);
      consumed += slots[SLOT_CONSUMED];
      produced += slots[SLOT_PRODUCED];
      const goesOn = code === OK ? end < src.length : code === OUTPUT_FULL && room > WINDOW_BYTES;
      if (!goesOn) return report(code, consumed, produced);
    }
  }

  function whole(mode: number, src: Uint8Array, dst: Uint8Array): number {
    return convert(mode, 1, src, dst) === OK ? Math.trunc(slots[SLOT_PRODUCED]) : -1;
  }

  function short(from: number, to: number): Native["zutf_js_utf8_to_utf16"] {
    return (src, srcBytes, dst, dstBytes, flags) => {
      const code = convert(
        modeOf(from, to) | (flags << MODE_FLAGS_SHIFT),
        1,
        range(src, 0, srcBytes),
        range(dst, 0, dstBytes),
      );
      const [consumed, produced] = [slots[SLOT_OFFSET] / unitBytes(from), slots[SLOT_PRODUCED] / unitBytes(to)];
      return code < 0 ? code : code | (consumed << PACKED_CONSUMED_SHIFT) | (produced << PACKED_PRODUCED_SHIFT);
    };
  }

  /** Offsets pass through the output window. A step with more than fit goes over its text again. */
  function mapOffsets(mode: Mode, from: number, to: number, src: Uint8Array, offsets: Uint8Array): number {
    for (let [consumed, done] = [0, 0]; ; ) {
      const end = Math.min(src.length, consumed + STEP_BYTES);
      const passed = [slots[SLOT_FROM_PASSED], slots[SLOT_TO_PASSED]];
      const batch = offsets.subarray(4 * done, 4 * done + STEP_BYTES);
      memory.set(batch, OUTPUT_START);
      place(src.subarray(consumed, end));
      [slots[SLOT_DST_START], slots[SLOT_DST_END]] = [OUTPUT_START, OUTPUT_START + batch.length];
      const code = exports.zutf_js_map_offsets(base, end < src.length ? continued(mode) : mode, from, to, base, base);
      batch.set(memory.subarray(OUTPUT_START, OUTPUT_START + 4 * slots[SLOT_PRODUCED]));
      done += slots[SLOT_PRODUCED];
      if (4 * slots[SLOT_PRODUCED] === STEP_BYTES) [slots[SLOT_FROM_PASSED], slots[SLOT_TO_PASSED]] = passed;
      else if (end === src.length || code > INCOMPLETE) return report(code, consumed + slots[SLOT_CONSUMED], done);
      else consumed += slots[SLOT_CONSUMED];
    }
  }

  /** Detection reads less than a window, and the command's chunks fit one. */
  function ask(src: ArrayBufferView, question: () => number): number {
    place(sourceIn(src));
    return question();
  }

  const native: Omit<Native, OneRuntimes> = {
    zutf_js_stamp: () => STAMP,
    zutf_js_workspace: () => workspace.pointer,
    zutf_js_convert: (_, mode, isLast, src, dst) => convert(mode, isLast, sourceIn(src), targetIn(dst)),
    zutf_js_measure: (_, mode, isLast, src) => convert(mode, isLast, sourceIn(src)),
    zutf_js_pass: (_, units, isKept) => exports.zutf_js_pass(base, units, isKept),
    zutf_js_close: () => exports.zutf_js_close(base),
    zutf_js_utf8_to_utf16: short(UTF8, UTF16LE),
    zutf_js_utf16_to_utf8: short(UTF16LE, UTF8),
    zutf_js_is_utf8: (src, length) => Number(convert(modeOf(UTF8, UTF8), 1, range(src, 0, length)) === OK),
    zutf_js_transcode: (_, mode, src, length) => whole(mode, range(src, 0, length), scratch),
    zutf_js_encode: (_, mode, units, dst, start, end) =>
      whole(mode, piece.subarray(0, 2 * units), range(dst, start, end)),
    zutf_js_decode(_, mode, src, length) {
      prepare(mode);
      return exports.zutf_js_decode(base, mode, base + place(range(src, 0, length)), length);
    },
    zutf_js_detect: (_, isWhole, src) => ask(src, () => exports.zutf_js_detect(base, isWhole, base)),
    zutf_js_find_change: (_, encoding, start, isWhole, src) =>
      ask(src, () => exports.zutf_js_find_change(base, encoding, start, isWhole, base)),
    zutf_js_count_lines: (_, encoding, lineFeed, src) =>
      ask(src, () => exports.zutf_js_count_lines(base, encoding, lineFeed, base)),
    zutf_js_map_offsets: (_, mode, from, to, src, list) =>
      mapOffsets(mode as Mode, from, to, sourceIn(src), targetIn(list)),
    zutf_js_gather(_, src, list) {
      const [bytes, parts] = [sourceIn(src), list as Float64Array];
      for (let index = 0, at = 0; index < slots[SLOT_DST_END] / 8; at += parts[index + 1], index += 2)
        piece.set(bytes.subarray(parts[index], parts[index] + parts[index + 1]), at);
      return OK;
    },
    zutf_js_advise: () => OK,
    zutf_js_same_attributes: () => 0,
    zutf_js_is_ignored: () => 0,
    zutf_js_hold_signals: () => OK,
    zutf_js_backend: () => WASM,
    zutf_js_is_usable: (backend) => Number(backend === WASM),
    zutf_js_select: (backend) => (backend === WASM ? 0 : -1),
  };
  return { native, workspace };
}
