/** What each runtime with native code does as it loads. */

import type { Bytes } from "../core/types.ts";
import { BACKENDS, STAMP, SYMBOLS } from "../generated/abi.ts";
import { selectBackend, usableBackends } from "./backends.ts";
import type { Host } from "./files.ts";
import type { Native, ValueName, Workspace } from "./interface.ts";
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
export class WasmRequested extends Error {}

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
