/** Which kernels do the work. The choice belongs to the process, Workers included. */

import { wrongChoice } from "../core/messages.ts";
import { runtime } from "../runtime/runtime.ts";

/** In the order of `zig/cpu.zig`: best first. */
const BACKENDS = ["avx512", "avx512-paper", "avx2", "neon", "scalar"];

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
 * The backends that this CPU can run, best first.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { backends } from "zutf";
 *
 * assert.equal(backends().at(-1), "scalar");
 * ```
 */
export function backends(): string[] {
  return BACKENDS.filter((_, index) => runtime.native.zutf_js_is_usable(index));
}

function select(value: string, name: string): void {
  if (!BACKENDS.includes(value)) throw wrongChoice(name, backends(), value);
  if (runtime.native.zutf_js_select(BACKENDS.indexOf(value)) < 0) {
    throw new RangeError(`${name} is "${value}", which this CPU cannot run; it can run ${backends().join(", ")}`);
  }
}

/**
 * Switches the whole process to another backend. All give the same results.
 *
 * @param name One of {@link backends}.
 * @throws {RangeError} If the name is unknown, or this CPU cannot run that backend.
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { backend, setBackend } from "zutf";
 *
 * const before = backend();
 * setBackend("scalar");
 * assert.equal(backend(), "scalar");
 * setBackend(before);
 * ```
 */
export function setBackend(name: string): void {
  select(name, "backend name");
}

/** Honours `ZUTF_BACKEND`, unless another thread has chosen already. */
export function settleBackend(): void {
  if (runtime.native.zutf_js_backend(0) >= 0) return;
  const requested = runtime.environment("ZUTF_BACKEND");
  if (requested) select(requested, "ZUTF_BACKEND");
  // The library reads the variable too, which takes no permission.
  if (runtime.native.zutf_js_backend(1) < 0) {
    throw new RangeError(
      `ZUTF_BACKEND names a backend that is unknown, or that this CPU cannot run; it can run ${backends().join(", ")}`,
    );
  }
}
