/** The native calls on the WebAssembly module, whose fixed windows all text is copied through. */

import {
  BACKENDS,
  INCOMPLETE,
  INPUT_START,
  JOB_ASK_HUGE_PAGES,
  JOB_DETECT,
  JOB_GATHER,
  JOB_GIVE_BACK_PAGES,
  JOB_MAP_OFFSETS,
  JOB_MEASURE,
  JOB_TRANSCODE,
  MODE_FLAGS_SHIFT,
  MODE_FROM_MASK,
  MODE_TO_MASK,
  MODE_TO_SHIFT,
  OK,
  OUTPUT_START,
  OVERLAP,
  PACKED_CONSUMED_SHIFT,
  PACKED_PRODUCED_SHIFT,
  STAMP,
  UNIT_BYTES,
  UTF8,
  UTF16LE,
  WINDOW_BYTES,
} from "../core/abi.ts";
import { encodingName } from "../core/encodings.ts";
import { withCode } from "../core/messages.ts";
import { range } from "../core/views.ts";
import { callThrough, refusal } from "./call.ts";
import type { Call, Native, Outcome, Pointer, Runtime } from "./interface.ts";
import { continued, type Mode, modeOf } from "./mode.ts";
import { tableLoader } from "./wasm_tables.ts";
import { workspaceIn } from "./workspace.ts";

/** As `zig/wasm.zig` has them. An address stands in for each array. */
export type Exports = Record<"zutf_wasm_memory" | "decode" | "load_table", (...values: number[]) => number> & {
  memory: { buffer: ArrayBuffer };
  read: Native["zutf_js_read"];
  write: Native["zutf_js_write"];
};

/** With its output, this stays in a second-level cache. */
const STEP_BYTES = 2 ** 16;
const WASM = BACKENDS.indexOf("wasm");
const DONE: Outcome = { code: OK, consumed: 0, produced: 0 };

function overlaps(first: Uint8Array, second: Uint8Array): boolean {
  return (
    first.buffer === second.buffer &&
    first.byteOffset < second.byteOffset + second.length &&
    second.byteOffset < first.byteOffset + first.length
  );
}

/** Takes a source of any length through `step`, and adds up the counts. */
function inSteps(
  mode: Mode,
  src: Uint8Array,
  room: number,
  step: (mode: Mode, part: Uint8Array, produced: number) => Outcome,
): Outcome {
  let [consumed, produced] = [0, 0];
  while (true) {
    // Four bytes yield at least one, unless they are skipped, and eight hold any character.
    const end = Math.min(src.length, consumed + STEP_BYTES, consumed + 4 * (room - produced) + 8);
    const outcome = step(end < src.length ? continued(mode) : mode, src.subarray(consumed, end), produced);
    consumed += outcome.consumed;
    produced += outcome.produced;
    if (end === src.length || outcome.code > INCOMPLETE) return { code: outcome.code, consumed, produced };
  }
}

type Calls = Pick<Runtime, "call" | "loadTable" | "workspace"> & {
  native: Omit<Native, "zutf_js_read" | "zutf_js_write">;
};

export function wasmCalls(exports: Exports, tables: string[] | undefined): Calls {
  const base = exports.zutf_wasm_memory();
  const memory = new Uint8Array(exports.memory.buffer, base);
  const workspace = workspaceIn(exports.memory.buffer, base, base as unknown as Pointer);
  const callInside = callThrough({ zutf_js_read: exports.read, zutf_js_write: exports.write }, workspace);
  const inside = base as unknown as ArrayBufferView;

  const loadTable = tableLoader(tables, (index, file) => {
    for (let at = 0; at < file.length; at++) memory[INPUT_START + at] = file.charCodeAt(at);
    exports.load_table(index, file.length);
  });

  function requireTable(encoding: number): void {
    if (loadTable(encoding)) return;
    const message = `${encodingName(encoding)} needs tables that this build leaves out: add import "zutf/tables"`;
    throw withCode(new RangeError(message), "ERR_ENCODING_NOT_SUPPORTED");
  }

  /** Where `bytes` are in `memory`, once they have been copied there if need be. */
  function place(bytes: Uint8Array): number {
    if (bytes.buffer === memory.buffer) return bytes.byteOffset - base;
    memory.subarray(INPUT_START, INPUT_START + WINDOW_BYTES).set(bytes);
    return INPUT_START;
  }

  function step(
    job: number,
    mode: Mode,
    notes: number[] | undefined,
    src: Uint8Array,
    dstStart?: number,
    room = 0,
  ): Outcome {
    const start = place(src);
    return callInside(
      job,
      mode,
      notes,
      inside,
      start,
      start + src.length,
      dstStart === undefined ? undefined : inside,
      dstStart,
      (dstStart ?? 0) + room,
    );
  }

  function transcode(mode: Mode, state: number[], src: Uint8Array, dst: Uint8Array): Outcome {
    if (src.length > 0 && dst.length > 0 && overlaps(src, dst)) throw refusal(OVERLAP);
    const isInside = dst.buffer === memory.buffer;
    return inSteps(mode, src, dst.length, (current, part, before) => {
      const start = isInside ? dst.byteOffset - base + before : OUTPUT_START;
      const outcome = step(JOB_TRANSCODE, current, state, part, start, Math.min(dst.length - before, WINDOW_BYTES));
      if (!isInside && outcome.produced > 0) dst.set(memory.subarray(start, start + outcome.produced), before);
      return outcome;
    });
  }

  /** Offsets pass through the output window. A step with more than fit goes over its text again. */
  function mapOffsets(mode: Mode, notes: number[], src: Uint8Array, offsets: Uint8Array): Outcome {
    return inSteps(mode, src, Number.POSITIVE_INFINITY, (current, part, before) => {
      const passed = notes.slice(0, 2);
      for (let done = before; ; ) {
        const batch = offsets.subarray(4 * done, 4 * done + STEP_BYTES);
        memory.set(batch, OUTPUT_START);
        [notes[0], notes[1]] = passed;
        const outcome = step(JOB_MAP_OFFSETS, current, notes, part, OUTPUT_START, batch.length);
        batch.set(memory.subarray(OUTPUT_START, OUTPUT_START + 4 * outcome.produced));
        done += outcome.produced;
        if (4 * outcome.produced < STEP_BYTES) return { ...outcome, produced: done - before };
      }
    });
  }

  function gather(src: Uint8Array, list: Uint8Array): Outcome {
    const parts = new Float64Array(list.buffer, list.byteOffset, list.length / 8);
    for (let index = 0, at = 0; index < parts.length; at += parts[index + 1], index += 2)
      workspace.piece.set(src.subarray(parts[index], parts[index] + parts[index + 1]), at);
    return DONE;
  }

  const call: Call = (job, mode, notes = [0], source, start, end, target, dstStart = 0, dstEnd = 0) => {
    if (job === JOB_ASK_HUGE_PAGES || job === JOB_GIVE_BACK_PAGES) return DONE;
    requireTable(mode & MODE_FROM_MASK);
    requireTable((mode >> MODE_TO_SHIFT) & MODE_TO_MASK);
    const src = range(source, start, end);
    if (job === JOB_MEASURE)
      return inSteps(mode, src, Number.POSITIVE_INFINITY, (current, part) => step(job, current, notes, part));
    // Detection reads less than this, and the command's chunks fit the window.
    if (target === undefined) return step(job, mode, notes, job === JOB_DETECT ? src.subarray(0, 2 * STEP_BYTES) : src);
    const dst = range(target, dstStart, dstEnd);
    return job === JOB_GATHER
      ? gather(src, dst)
      : (job === JOB_MAP_OFFSETS ? mapOffsets : transcode)(mode, notes, src, dst);
  };

  function short(from: number, to: number): Native["zutf_js_utf8_to_utf16"] {
    return (src, srcBytes, dst, dstBytes, flags) => {
      const mode = (modeOf(from, to) | (flags << MODE_FLAGS_SHIFT)) as Mode;
      const { code, consumed, produced } = transcode(mode, [0], range(src, 0, srcBytes), range(dst, 0, dstBytes));
      return (
        code |
        ((consumed / UNIT_BYTES[from]) << PACKED_CONSUMED_SHIFT) |
        ((produced / UNIT_BYTES[to]) << PACKED_PRODUCED_SHIFT)
      );
    };
  }

  const native: Calls["native"] = {
    zutf_js_stamp: () => STAMP,
    zutf_js_workspace: () => workspace.pointer,
    zutf_js_utf8_to_utf16: short(UTF8, UTF16LE),
    zutf_js_utf16_to_utf8: short(UTF16LE, UTF8),
    zutf_js_is_utf8: (src, length) =>
      Number(call(JOB_MEASURE, modeOf(UTF8, UTF8), undefined, src, 0, length).code === OK),
    zutf_js_decode(_, mode, src, length) {
      requireTable(mode & MODE_FROM_MASK);
      return exports.decode(base, mode, base + place(range(src, 0, length)), length);
    },
    zutf_js_encode(_, mode, units, dst, start, end) {
      const { code, produced } = call(
        JOB_TRANSCODE,
        mode as Mode,
        undefined,
        workspace.piece,
        0,
        2 * units,
        dst,
        start,
        end,
      );
      return code === OK ? produced : -1;
    },
    zutf_js_same_attributes: () => 0,
    zutf_js_is_ignored: () => 0,
    zutf_js_hold_signals: () => 0,
    zutf_js_backend: () => WASM,
    zutf_js_is_usable: (backend) => Number(backend === WASM),
    zutf_js_select: (backend) => (backend === WASM ? 0 : -1),
  };
  return { native, call, loadTable, workspace };
}
