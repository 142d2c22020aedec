/** The runtime on WebAssembly, which needs nothing of its host but the language. */

import { MODE_FLAGS_SHIFT, MODE_FROM_MASK, MODE_FROM_SHIFT, STRIP_BOM } from "../core/abi.ts";
import { UTF8 } from "../core/rows.ts";
import type { Bytes } from "../core/types.ts";
import { byteLengthOf, isShared } from "../core/views.ts";
import { builtinEncoder, decodeByBuiltin } from "./builtins.ts";
import { MOST_V8_UNITS, plainArrays, V8_TUNING } from "./engine.ts";
import { ffiStrings, plainCopier } from "./ffi_strings.ts";
import { globals, nextTurn } from "./globals.ts";
import type { Runtime, Strings } from "./interface.ts";
import { type Mode, SAME_TEXT } from "./mode.ts";
import { type Exports, wasmCalls } from "./wasm_calls.ts";
import { type BuiltInFiles, tableLoader } from "./wasm_tables.ts";

export function compile(binary: Bytes | undefined): WebAssembly.Module {
  if (!binary?.length)
    throw new Error(
      "zutf has not been built. Run `npm run build` in its folder; or, if Bun installed it from git: Run `bun pm trust zutf`.",
    );
  return new WebAssembly.Module(binary);
}

/** JavaScript makes a string unit by unit, so from this length the host's decoder is quicker. */
const BUILTIN_DECODES_FROM = 128;

function preferringBuiltin(strings: Strings): Strings {
  // Bun's decoder widens Latin-1, and its older ones have bugs.
  if ("Bun" in globalThis) return strings;
  function decode(mode: Mode, src: Uint8Array): string | undefined {
    const flags = mode >> MODE_FLAGS_SHIFT;
    // Node.js crashes if the bytes change under its decoder.
    const suits =
      mode !== SAME_TEXT &&
      ((mode >> MODE_FROM_SHIFT) & MODE_FROM_MASK) === UTF8 &&
      byteLengthOf(src) >= BUILTIN_DECODES_FROM &&
      !isShared(src);
    return (suits ? decodeByBuiltin(src, (flags & STRIP_BOM) !== 0) : undefined) ?? strings.decode(mode, src);
  }
  return { ...strings, decode };
}

/** Without `tables`, the multi-byte encodings need `zutf/tables`. */
export function openWasm(module: WebAssembly.Module, tables?: BuiltInFiles): Runtime {
  const exports = new WebAssembly.Instance(module).exports as unknown as Exports;
  const loader = tableLoader(exports, tables);
  const { native, workspace } = wasmCalls(exports, loader.requireTables);
  return {
    name: "wasm",
    native,
    ...loader,
    workspace,
    // The limits of hosts differ, and V8's on strings is the lowest.
    arrays: plainArrays(Number.MAX_SAFE_INTEGER, (length) => new Uint8Array(length)),
    strings: preferringBuiltin(ffiStrings(native, workspace, plainCopier(workspace, MOST_V8_UNITS))),
    builtin: { encoder: builtinEncoder({ suits: () => true, isFaulty: true }) },
    tuning: { ...V8_TUNING, mostBorrowedBytes: 2 ** 20, buffersDecodeUpTo: Infinity, buffersEncodeUpTo: Infinity },
    globals,
    nextTurn,
  };
}
