/** The entry points of `zig/abi/js.zig` on the WebAssembly module, whose fixed windows all text is copied through. */

import {
  BACKENDS,
  INCOMPLETE,
  INPUT_START,
  MODE_FLAGS_SHIFT,
  MODE_TO_SHIFT,
  OK,
  OUTPUT_START,
  OVERLAP,
  PACKED_CONSUMED_SHIFT,
  PACKED_PRODUCED_SHIFT,
  SLOT_CONSUMED,
  SLOT_CUTS,
  SLOT_DST_END,
  SLOT_DST_START,
  SLOT_FROM_PASSED,
  SLOT_PRODUCED,
  SLOT_SRC_END,
  SLOT_SRC_START,
  SLOT_TO_PASSED,
  STAMP,
  STREAM,
  UNIT_BYTES,
  UTF8,
  UTF16LE,
  WINDOW_BYTES,
} from "../core/abi.ts";
import { spentFlags } from "../core/options.ts";
import { range } from "../core/views.ts";
import type { Native, Pointer, Workspace } from "./interface.ts";
import { workspaceIn } from "./workspace.ts";

type Export = (...values: number[]) => number;

/** As `zig/wasm.zig` has them. */
export type Exports = Record<
  "zutf_wasm_memory" | "transcode" | "measure" | "decode" | "map_offsets" | "detect" | "find_change" | "count_lines",
  Export
> & { memory: { buffer: ArrayBuffer } };

/** With its output, this stays in a second-level cache. */
const STEP_BYTES = 2 ** 16;
const WASM = BACKENDS.indexOf("wasm");

function overlaps(first: Uint8Array, second: Uint8Array): boolean {
  return (
    first.buffer === second.buffer &&
    first.byteOffset < second.byteOffset + second.length &&
    second.byteOffset < first.byteOffset + first.length
  );
}

export function wasmCalls(exports: Exports): { native: Native; workspace: Workspace } {
  const base = exports.zutf_wasm_memory();
  const memory = new Uint8Array(exports.memory.buffer);
  const [input, output] = [base + INPUT_START, base + OUTPUT_START];
  const inputWindow = memory.subarray(input, input + WINDOW_BYTES);
  const workspace = workspaceIn(exports.memory.buffer, base, base as unknown as Pointer);
  const { slots } = workspace;

  const sourceIn = (src: ArrayBufferView): Uint8Array => range(src, slots[SLOT_SRC_START], slots[SLOT_SRC_END]);
  const destinationIn = (dst: ArrayBufferView): Uint8Array => range(dst, slots[SLOT_DST_START], slots[SLOT_DST_END]);

  /** Makes `bytes` the source of the next call, and returns their address. */
  function place(bytes: Uint8Array): number {
    slots[SLOT_SRC_START] = 0;
    slots[SLOT_SRC_END] = bytes.length;
    if (bytes.buffer === memory.buffer) return bytes.byteOffset;
    inputWindow.set(bytes);
    return input;
  }

  /** Takes a source of any length through `step`, and leaves the counts of the whole. */
  function inSteps(
    mode: number,
    src: Uint8Array,
    room: number,
    step: (mode: number, address: number, produced: number) => number,
  ): number {
    let [consumed, produced] = [0, 0];
    while (true) {
      // Four bytes yield at least one, unless they are skipped.
      const end = Math.min(src.length, consumed + STEP_BYTES, consumed + 4 * (room - produced) + 8);
      const past = spentFlags(consumed > 0, produced > 0);
      const current = (mode & ~(past << MODE_FLAGS_SHIFT)) | (end < src.length ? STREAM << MODE_FLAGS_SHIFT : 0);
      const code = step(current, place(src.subarray(consumed, end)), produced);
      slots[SLOT_CONSUMED] = consumed += slots[SLOT_CONSUMED];
      slots[SLOT_PRODUCED] = produced += slots[SLOT_PRODUCED];
      if (end === src.length || code > INCOMPLETE || code < 0) return code;
    }
  }

  function transcode(mode: number, src: Uint8Array, dst: Uint8Array): number {
    if (src.length > 0 && dst.length > 0 && overlaps(src, dst)) return OVERLAP;
    const isInside = dst.buffer === memory.buffer;
    return inSteps(mode, src, dst.length, (current, address, produced) => {
      slots[SLOT_DST_START] = 0;
      slots[SLOT_DST_END] = Math.min(dst.length - produced, WINDOW_BYTES);
      const code = exports.transcode(base, current, address, isInside ? dst.byteOffset + produced : output);
      if (!isInside && slots[SLOT_PRODUCED] > 0)
        dst.set(memory.subarray(output, output + slots[SLOT_PRODUCED]), produced);
      return code;
    });
  }

  function measure(mode: number, src: Uint8Array): number {
    return inSteps(mode, src, Number.POSITIVE_INFINITY, (current, address) => exports.measure(base, current, address));
  }

  function short(from: number, to: number): Native["zutf_js_utf8_to_utf16"] {
    return (src, srcBytes, dst, dstBytes, flags) => {
      const code = transcode(
        from | (to << MODE_TO_SHIFT) | (flags << MODE_FLAGS_SHIFT),
        range(src, 0, srcBytes),
        range(dst, 0, dstBytes),
      );
      if (code < 0) return code;
      return (
        code |
        ((slots[SLOT_CONSUMED] / UNIT_BYTES[from]) << PACKED_CONSUMED_SHIFT) |
        ((slots[SLOT_PRODUCED] / UNIT_BYTES[to]) << PACKED_PRODUCED_SHIFT)
      );
    };
  }

  /** Offsets pass through the output window. A step with more than fit goes over its text again. */
  function mapOffsets(mode: number, src: Uint8Array, offsets: Uint8Array, from: number, to: number): number {
    let cuts = 0;
    const code = inSteps(mode, src, Number.POSITIVE_INFINITY, (current, address, before) => {
      const passed = [slots[SLOT_FROM_PASSED], slots[SLOT_TO_PASSED]];
      for (let done = before; ; ) {
        const batch = offsets.subarray(4 * done, 4 * done + STEP_BYTES);
        memory.set(batch, output);
        [slots[SLOT_FROM_PASSED], slots[SLOT_TO_PASSED]] = passed;
        slots[SLOT_DST_START] = 0;
        slots[SLOT_DST_END] = batch.length;
        const stepCode = exports.map_offsets(base, current, address, output, from, to);
        const count = slots[SLOT_PRODUCED];
        batch.set(memory.subarray(output, output + 4 * count));
        cuts |= slots[SLOT_CUTS];
        done += count;
        slots[SLOT_PRODUCED] = done - before;
        if (4 * count < STEP_BYTES) return stepCode;
      }
    });
    slots[SLOT_CUTS] = cuts;
    return code;
  }

  const native: Native = {
    zutf_js_stamp: () => STAMP,
    zutf_js_workspace: () => workspace.pointer,
    zutf_js_utf8_to_utf16: short(UTF8, UTF16LE),
    zutf_js_utf16_to_utf8: short(UTF16LE, UTF8),
    zutf_js_is_utf8: (src, length) => Number(measure(UTF8 | (UTF8 << MODE_TO_SHIFT), range(src, 0, length)) === OK),
    zutf_js_transcode: (_, mode, src, dst) => transcode(mode, sourceIn(src), destinationIn(dst)),
    zutf_js_measure: (_, mode, src) => measure(mode, sourceIn(src)),
    zutf_js_decode: (_, mode, src, length) => exports.decode(base, mode, place(range(src, 0, length)), length),
    zutf_js_map_offsets: (_, mode, src, list, from, to) =>
      mapOffsets(mode, sourceIn(src), destinationIn(list), from, to),
    // Detection reads less than this, and the command's chunks fit the window.
    zutf_js_detect: (_, src, isWhole) =>
      exports.detect(base, place(sourceIn(src).subarray(0, 2 * STEP_BYTES)), isWhole),
    zutf_js_find_change: (_, mode, src, start) => exports.find_change(base, mode, place(sourceIn(src)), start),
    zutf_js_count_lines: (_, mode, src) => exports.count_lines(base, mode, place(sourceIn(src))),
    zutf_js_same_attributes: () => 0,
    zutf_js_advise: () => 0,
    zutf_js_backend: () => WASM,
    zutf_js_is_usable: (backend) => Number(backend === WASM),
    zutf_js_select: (backend) => (backend === WASM ? 0 : -1),
  };
  return { native, workspace };
}
