/** Which kernels do the work. The choice belongs to the process, Workers included. */

import { BACKENDS } from "../generated/abi.ts";
import { selectBackend, usableBackends } from "../runtime/backends.ts";
import { runtime } from "../runtime/current.ts";

/**
 * The backend in use.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { backend, backends } from "zutf";
 *
 * assert.ok(backends().includes(backend()));
 * ```
 */
export function backend(): string {
  return BACKENDS[runtime.native.zutf_js_backend(1)];
}

/**
 * The backends that this CPU can run, best first; on WebAssembly, only `"wasm"`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { backends } from "zutf";
 *
 * assert.ok(["scalar", "wasm"].includes(backends().at(-1)));
 * ```
 */
export function backends(): string[] {
  return usableBackends(runtime.native);
}

/**
 * Switches the whole process to another backend. All give the same results.
 *
 * @param name One of {@link backends}.
 * @throws {RangeError} If the name is unknown, or this CPU cannot run that backend.
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { backend, backends, setBackend } from "zutf";
 *
 * const before = backend();
 * setBackend(backends().at(-1));
 * assert.equal(backend(), backends().at(-1));
 * setBackend(before);
 * ```
 */
export function setBackend(name: string): void {
  selectBackend(runtime.native, name, "backend name");
}
