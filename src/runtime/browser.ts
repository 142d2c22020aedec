/** Browsers, and `zutf/wasm` anywhere. The module is part of the script, so there is nothing to fetch or wait for. */

import { BINARY } from "../../entry/binary.js";
import { bytesOfText } from "./binary_text.ts";
import type { Runtime } from "./interface.ts";
import { compile, openWasm } from "./wasm.ts";

export const runtime: Runtime = openWasm(compile(bytesOfText(BINARY)));
