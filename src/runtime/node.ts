/** Node.js: the Node-API bridge carries every call. */

import { createRequire } from "node:module";
import type { Host } from "./files.ts";
import { globals } from "./globals.ts";
import type { Runtime } from "./interface.ts";
import { requireVersion, start } from "./start.ts";
import { bridgeStrings, openBridge, v8Arrays, v8Encoder } from "./v8.ts";

requireVersion("Node.js", process.versions.node, 20, 6);

// Importing a built-in module runs all its lazy getters, which takes milliseconds.
const builtinModule = process.getBuiltinModule ?? createRequire(process.execPath);
const { Buffer, constants, isUtf8 } = builtinModule("node:buffer");
const { setImmediate } = builtinModule("node:timers");

const host: Host = {
  platform: process.platform,
  arch: process.arch,
  environment: (name) => process.env[name],
  resolve: (specifier, from) => createRequire(from).resolve(specifier),
};

/** Below this, clearing an array costs less than the second view that avoids it. */
const LEAST_UNCLEARED_BYTES = 16384;

function openNative(): Runtime {
  const native = openBridge(host, process);
  const workspace = start(native, host);
  return {
    name: "node",
    native,
    workspace,
    arrays: v8Arrays(constants.MAX_LENGTH, (length) =>
      length < LEAST_UNCLEARED_BYTES ? new Uint8Array(length) : new Uint8Array(Buffer.allocUnsafeSlow(length).buffer),
    ),
    strings: bridgeStrings(native, workspace.pointer),
    builtin: { encoder: globalThis.TextEncoder && v8Encoder(new TextEncoder()), isUtf8 },
    globals,
    nextTurn: (callback) => void setImmediate(callback),
  };
}

export const runtime: Runtime = openNative();
