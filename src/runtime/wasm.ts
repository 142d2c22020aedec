/** The runtime on WebAssembly, which needs nothing of its host but the language. */

import type { Bytes } from "../core/types.ts";
import { DECODE_BYTES } from "../generated/abi.ts";
import { builtinEncoder } from "./builtins.ts";
import { MOST_V8_UNITS, plainArrays, V8_TUNING } from "./defaults.ts";
import { ffiStrings, plainCopier } from "./ffi_strings.ts";
import { afterEventLoop } from "./globals.ts";
import type { Runtime } from "./interface.ts";
import { type Exports, wasmCalls } from "./wasm_calls.ts";
import { type BuiltInFiles, tableLoader } from "./wasm_tables.ts";

export function compile(binary: Bytes | undefined): WebAssembly.Module {
  if (!binary?.length)
    throw new Error(
      "zutf has not been built. Run `npm run build` in its folder; or, if Bun installed it from git: Run `bun pm trust zutf`.",
    );
  return new WebAssembly.Module(binary);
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
    strings: ffiStrings(native, workspace, plainCopier(workspace, MOST_V8_UNITS)),
    builtin: { encoder: builtinEncoder({ suits: () => true, isFaulty: true }) },
    tuning: {
      ...V8_TUNING,
      // JavaScript makes a string unit by unit. But Bun's decoder widens Latin-1, and its older ones have bugs.
      builtinDecodesFrom: "Bun" in globalThis ? Infinity : 128,
      mostDecodedBytes: DECODE_BYTES,
      buffersDecodeUpTo: Infinity,
      buffersEncodeUpTo: Infinity,
    },
    afterEventLoop,
  };
}
