/** workerd runs an imported module, and refuses to compile bytes. */

import type { Runtime } from "./interface.ts";
import { openWasm } from "./wasm.ts";
// @ts-expect-error: the build puts this file beside the bundle.
import compiled from "./zutf.wasm";

export const runtime: Runtime = openWasm(compiled);
