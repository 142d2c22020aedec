/** The Node-API bridge of `zig/bridge.zig`, and what the two runtimes on V8 have in common. */

import process from "node:process";
import { BRIDGE_FILE, type Host, openNativeFile } from "./platform.ts";
import type { Native } from "./symbols.ts";

export interface Bridge extends Native {
  readString(text: string, dst: Uint8Array, capacity: number): number;
}

export function openBridge(host: Host): Bridge {
  return openNativeFile(BRIDGE_FILE, host, (path) => {
    const module = { exports: {} };
    process.dlopen(module, path);
    return module.exports as Bridge;
  });
}

const BEYOND_LATIN1 = /[\u0100-\uffff]/;

/** V8 encodes quickly only from strings that it stores as bytes, on which this takes no time. */
export function isLatin1(text: string): boolean {
  return !BEYOND_LATIN1.test(text);
}
