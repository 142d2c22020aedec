/** Deno: `Deno.dlopen` for typed arrays, and the Node-API bridge for strings. */

import { BINARY, TABLES } from "../../entry/binary.js";
import { byteLengthOf } from "../core/views.ts";
import { WORKSPACE_BYTES } from "../generated/abi.ts";
import { builtinEncoder } from "./builtins.ts";
import { MOST_V8_UNITS, plainArrays, V8_TUNING } from "./defaults.ts";
import { ffiStrings, plainCopier } from "./ffi_strings.ts";
import { type Host, libraryFile, openNativeFile } from "./files.ts";
import type { Native, Runtime, Strings, Workspace } from "./interface.ts";
import { describeSymbols, isAtLeast, nativeOrWasm, requireSameRelease, requireVersion, start } from "./start.ts";
import { type AddonLoader, bridgeStrings, openBridge, suitsV8 } from "./v8.ts";
import { filesIn } from "./wasm_tables.ts";
import { STAGGER_BYTES } from "./workspace.ts";

type Timers = { setImmediate(callback: () => void): unknown };
declare const process: AddonLoader & { getBuiltinModule(name: "node:timers"): Timers };
declare const Deno: {
  version: { deno: string };
  build: { os: string; arch: string; target: string };
  env: { get(name: string): string | undefined };
  permissions: { querySync(descriptor: { name: "env"; variable: string }): { state: string } };
  dlopen(path: string, symbols: Record<string, object>): { symbols: Record<string, (...values: unknown[]) => unknown> };
};

requireVersion("Deno", Deno.version.deno, 2, 2);

// No `node:` module is imported, nor `process` touched: each takes Deno tens of milliseconds.
const host: Host = {
  platform: Deno.build.os === "windows" ? "win32" : Deno.build.os,
  arch: { x86_64: "x64", aarch64: "arm64" }[Deno.build.arch] ?? Deno.build.arch,
  // Trying both would prompt twice.
  libc: Deno.build.target.endsWith("musl") ? "musl" : "glibc",
  // Asking first spares the user a prompt for a variable that is rarely set.
  environment: (variable) =>
    Deno.permissions.querySync({ name: "env", variable }).state === "granted" ? Deno.env.get(variable) : undefined,
  resolve: (specifier) => import.meta.resolve(specifier),
};

/** Opening the bridge takes tens of milliseconds, which a short script would never win back. */
const UNITS_BEFORE_BRIDGE = 2 ** 16;
const UNITS_PER_CALL = 64;

/** Copies in JavaScript until there is work enough to repay opening the bridge. Both give the same strings. */
function lazyStrings(native: Native, workspace: Workspace): Strings {
  const plain = ffiStrings(native, workspace, plainCopier(workspace, MOST_V8_UNITS));
  let spent = 0;
  function forUnits(units: number): Strings {
    spent += units + UNITS_PER_CALL;
    if (spent < UNITS_BEFORE_BRIDGE) return plain;
    try {
      const bridge = openBridge(host, process, new Uint8Array(workspace.scratch.buffer, STAGGER_BYTES));
      return Object.assign(strings, bridgeStrings(bridge, workspace));
    } catch {
      // Permission may cover the library alone.
      return Object.assign(strings, plain);
    }
  }
  const strings: Strings = {
    mostUnits: MOST_V8_UNITS,
    decode: (src, start) => forUnits(byteLengthOf(src)).decode(src, start),
    decodeWhole: (pair, flags, src, start) => forUnits(byteLengthOf(src)).decodeWhole(pair, flags, src, start),
    encodeWhole: (pair, flags, text, dst) => forUnits(text.length).encodeWhole(pair, flags, text, dst),
    make: (units, start, count, isWide) => forUnits(count).make(units, start, count, isWide),
    read: (text, start) => forUnits(text.length).read(text, start),
  };
  return strings;
}

const ballast: unknown[] = [];

/**
 * Deno's V8 lets 64 MiB of dead buffers pile up unless its own heap fills first, which a stream's few
 * objects never do. Garbage of half their size brings the collections sooner, and halves the peak.
 */
function paceCollector(bytes: number): void {
  const slots = 1024;
  // A bundler would drop a plain store that nothing reads, and the JIT would then drop the garbage.
  for (let left = Math.min(bytes, 2 ** 24) >> 4; left > 0; left -= slots)
    Reflect.set(ballast, 0, new Array(Math.min(left, slots)));
}

/**
 * Deno takes a fifth of a millisecond to compile the fast path to an entry point, unless that takes a struct. So those
 * that run once for a text, or more rarely, are said to take one more argument, a struct, which they never read.
 */
const CALLED_OFTEN = /^zutf_js_(convert|decode|pass|close|utf8_to|utf16_to|is_utf8|map)/;
/** Deno 2.2 may crash if it ends while V8 compiles a call by the fast path. Only the last 2.3 is known not to. */
const hasFastPath = (name: string): boolean => isAtLeast(Deno.version.deno, 2, 4) && CALLED_OFTEN.test(name);
const UNREAD_TYPE = { struct: ["u8"] };
const UNREAD = new Uint8Array(1);

function openLibrary(path: string): Native {
  const definitions = describeSymbols<object>((result, types, name) => {
    const parameters = types.map((type) => (type === "length" ? "u32" : type));
    return { parameters: hasFastPath(name) ? parameters : [...parameters, UNREAD_TYPE], result };
  });
  const entries = Object.entries(Deno.dlopen(path, definitions).symbols).map(([name, call]) => [
    name,
    hasFastPath(name) ? call : (...values: unknown[]) => call(...values, UNREAD),
  ]);
  return requireSameRelease(Object.fromEntries(entries));
}

function openNative(): Runtime {
  const native = openNativeFile(libraryFile(host), host, openLibrary);
  const memory = new Uint8Array(STAGGER_BYTES + WORKSPACE_BYTES).subarray(STAGGER_BYTES);
  const workspace = start(native, host, memory);
  return {
    name: "deno",
    native,
    workspace,
    arrays: plainArrays(Number.MAX_SAFE_INTEGER, (length) => new Uint8Array(length)),
    strings: lazyStrings(native, workspace),
    builtin: { encoder: builtinEncoder({ suits: suitsV8(0x7f, 0) }) },
    tuning: V8_TUNING,
    // Timers sleep. An old Deno has `setImmediate` only in a module, which loads when a stream first yields.
    afterEventLoop(callback) {
      const host = globalThis as Partial<Timers>;
      (host.setImmediate ?? process.getBuiltinModule("node:timers").setImmediate)(callback);
    },
    paceCollector,
  };
}

export const runtime: Runtime = nativeOrWasm(host, openNative, filesIn({ BINARY, TABLES }));
