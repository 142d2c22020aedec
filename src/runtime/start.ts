/**
 * What Bun, Deno and Node.js each do as zutf loads.
 *
 * The simple version: check the runtime's version, open the library that `files.ts` finds, let it choose a backend, and
 * hand it a workspace. If the library does not load, warn and use WebAssembly, unless the user asked for it by name.
 */

import type { Bytes } from "../core/types.ts";
import { BACKENDS, STAMP, SYMBOLS } from "../generated/abi.ts";
import { SPELLINGS } from "../generated/spellings.ts";
import { selectBackend, usableBackends } from "./backends.ts";
import type { Host } from "./files.ts";
import type { Native, Runtime, ValueName, Workspace } from "./interface.ts";
import { compile, openWasm } from "./wasm.ts";
import type { BuiltInFiles } from "./wasm_tables.ts";
import { workspaceIn } from "./workspace.ts";

/** Whether a version such as "1.2.3" is `major.minor` or later. */
export function isAtLeast(version: string, major: number, minor: number): boolean {
  const [first, second] = version.split(".").map((part) => Number.parseInt(part, 10));
  return first > major || (first === major && second >= minor);
}

export function requireVersion(name: string, version: string, major: number, minor: number): void {
  if (!isAtLeast(version, major, minor))
    throw new Error(`zutf needs ${name} ${major}.${minor} or later, and this is ${name} ${version}. Please upgrade.`);
}

/** The table of entry points, in a runtime's own form. */
export function describeSymbols<Entry>(
  describe: (result: ValueName, parameters: ValueName[], name: string) => Entry,
): Record<string, Entry> {
  return Object.fromEntries(
    Object.entries(SYMBOLS).map(([name, [result, ...parameters]]) => [name, describe(result, parameters, name)]),
  );
}

export function requireSameRelease<Library extends Pick<Native, "zutf_js_stamp">>(library: Library): Library {
  if (library.zutf_js_stamp?.() !== STAMP) throw new Error("it belongs to another release of zutf");
  return library;
}

/** The library has found `ZUTF_BACKEND=wasm`, which the runtime had no permission to read. */
class WasmRequested extends Error {}

/** Honours `ZUTF_BACKEND`, unless another thread has chosen already. */
function settleBackend(native: Native, host: Host): void {
  if (native.zutf_js_backend(0) >= 0) return;
  const requested = host.environment("ZUTF_BACKEND");
  if (requested) selectBackend(native, requested, "ZUTF_BACKEND");
  // The library reads the variable too, which takes no permission.
  const chosen = native.zutf_js_backend(1);
  if (BACKENDS[chosen] === "wasm") throw new WasmRequested();
  if (chosen < 0) {
    throw new RangeError(
      `ZUTF_BACKEND names a backend that is unknown, or that this CPU cannot run; it can run ${usableBackends(native).join(", ")}`,
    );
  }
}

/** Makes a library ready for calls. `memory` is clear from the slots on; the rest is written before it is read. */
export function start(native: Native, host: Host, memory: Bytes): Workspace {
  settleBackend(native, host);
  return workspaceIn(memory, native.zutf_js_workspace(memory));
}

/** Shared with other copies of zutf, as when a program both imports and requires it. */
const HAS_WARNED = Symbol.for("zutf.hasWarned");

function warnOnce({ message }: Error): void {
  if (HAS_WARNED in globalThis) return;
  Object.defineProperty(globalThis, HAS_WARNED, { value: true });
  console.warn(
    `${message}\nzutf is using WebAssembly instead, which is slower. ZUTF_BACKEND=wasm chooses that without this warning.`,
  );
}

export function nativeOrWasm(host: Host, openNative: () => Runtime, files: BuiltInFiles): Runtime {
  const openPortable = (): Runtime => ({ ...openWasm(compile(files(0)), files), spellings: SPELLINGS });
  const backend = host.environment("ZUTF_BACKEND");
  if (backend === "wasm") return openPortable();
  try {
    return { ...openNative(), spellings: SPELLINGS };
  } catch (error) {
    if (error instanceof WasmRequested) return openPortable();
    // What was asked for by name must not be replaced silently. A RangeError is about such a name.
    const wasNamed = backend || host.environment("ZUTF_LIBRARY_DIR") || error instanceof RangeError;
    if (wasNamed || typeof WebAssembly === "undefined") throw error;
    const runtime = openPortable();
    warnOnce(error as Error);
    return runtime;
  }
}
