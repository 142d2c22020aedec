/** The Node-API bridge of `zig/bridge.zig`. */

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
