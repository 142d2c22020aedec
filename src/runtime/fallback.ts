/** Native code where it loads, and else WebAssembly. */

import { SPELLINGS } from "../generated/spellings.ts";
import type { Host } from "./files.ts";
import type { Runtime } from "./interface.ts";
import { WasmRequested } from "./start.ts";
import { compile, openWasm } from "./wasm.ts";
import type { BuiltInFiles } from "./wasm_tables.ts";

/** Shared with other copies of zutf, as when a program both imports and requires it. */
const HAS_WARNED = Symbol.for("zutf.hasWarned");

export function nativeOrWasm(...parameters: Parameters<typeof open>): Runtime {
  return Object.assign(open(...parameters), { spellings: SPELLINGS });
}

function open(host: Host, openNative: () => Runtime, files: BuiltInFiles): Runtime {
  const openPortable = (): Runtime => openWasm(compile(files(0)), files);
  const backend = host.environment("ZUTF_BACKEND");
  if (backend === "wasm") return openPortable();
  try {
    return openNative();
  } catch (error) {
    if (error instanceof WasmRequested) return openPortable();
    // What was asked for by name must not be replaced silently. A RangeError is about such a name.
    const wasNamed = backend || host.environment("ZUTF_LIBRARY_DIR") || error instanceof RangeError;
    if (wasNamed || typeof WebAssembly === "undefined") throw error;
    const runtime = openPortable();
    if (!(HAS_WARNED in globalThis)) {
      Object.defineProperty(globalThis, HAS_WARNED, { value: true });
      console.warn(
        `${(error as Error).message}\nzutf is using WebAssembly instead, which is slower. ZUTF_BACKEND=wasm chooses that without this warning.`,
      );
    }
    return runtime;
  }
}
