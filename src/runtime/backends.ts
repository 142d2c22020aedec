/** A library's backends, by name. */

import { wrongChoice } from "../core/messages.ts";
import { BACKENDS } from "../generated/abi.ts";
import type { Runtime } from "./interface.ts";

export function usableBackends(native: Runtime["native"]): string[] {
  return BACKENDS.filter((_, index) => native.zutf_js_is_usable(index));
}

/** `name` is what to call `value` in an error. */
export function selectBackend(native: Runtime["native"], value: string, name: string): void {
  const index = (BACKENDS as readonly string[]).indexOf(value);
  if (index >= 0 && native.zutf_js_select(index) === 0) return;
  const usable = usableBackends(native);
  if (index < 0) throw wrongChoice(name, usable, value);
  if (value === "wasm" || usable.includes("wasm"))
    throw new RangeError(
      `${name} is "${value}", but the choice between WebAssembly and native code is made as zutf loads: see ZUTF_BACKEND and zutf/wasm`,
    );
  throw new RangeError(`${name} is "${value}", which this CPU cannot run; it can run ${usable.join(", ")}`);
}
