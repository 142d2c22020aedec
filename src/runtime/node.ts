/** Node.js: the Node-API bridge carries every call. */

import { createRequire } from "node:module";
import { COMPRESSED } from "../../entry/compressed.js";
import type { Bytes } from "../core/types.ts";
import { WORKSPACE_BYTES } from "../generated/abi.ts";
import { builtinEncoder } from "./builtins.ts";
import { MOST_ON_HEAP, plainArrays, V8_TUNING } from "./defaults.ts";
import type { Host } from "./files.ts";
import type { Runtime } from "./interface.ts";
import { isAtLeast, nativeOrWasm, requireVersion, start } from "./start.ts";
import { bridgeStrings, openBridge, suitsV8 } from "./v8.ts";
import { STAGGER_BYTES } from "./workspace.ts";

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

// From version 26, simdutf converts strings, and optimised code calls Buffer's method directly.
const encodesQuickly = isAtLeast(process.versions.node, 26, 0);
const encoder = builtinEncoder(
  encodesQuickly ? { suits: suitsV8(0xff, 256), utf8Write: Buffer.prototype.utf8Write } : { suits: suitsV8(0x7f, 64) },
);

function openNative(): Runtime {
  const memory = new Uint8Array(STAGGER_BYTES + WORKSPACE_BYTES).subarray(STAGGER_BYTES);
  const { toNamespacedPath } = builtinModule("node:path");
  const native = openBridge(host, { dlopen: (addon, path) => process.dlopen(addon, path), toNamespacedPath }, memory);
  const workspace = start(native, host, memory);
  return {
    name: "node",
    native,
    workspace,
    arrays: plainArrays(constants.MAX_LENGTH, (length) =>
      length <= MOST_ON_HEAP ? new Uint8Array(length) : new Uint8Array(Buffer.allocUnsafeSlow(length).buffer),
    ),
    strings: bridgeStrings(native, workspace),
    builtin: { encoder, isUtf8, utf8Length: encodesQuickly ? Buffer.byteLength : undefined },
    tuning: encodesQuickly ? { ...V8_TUNING, buffersEncodeUpTo: 2 ** 17, builtinDecodesFrom: 2 ** 23 } : V8_TUNING,
    afterEventLoop: (callback) => void setImmediate(callback),
  };
}

/** An ES module must parse its fallback at every start, so that is kept as small as it can be. */
function builtInFile(pack: number): Bytes | undefined {
  const text: string | undefined = COMPRESSED[pack];
  return text ? (builtinModule("node:zlib").brotliDecompressSync(Buffer.from(text, "base64")) as Bytes) : undefined;
}

export const runtime: Runtime = nativeOrWasm(host, openNative, builtInFile);
