/** What Deno and Node.js have in common: V8, and the Node-API bridge of `zig/bridge.zig`. */

import { looksBelow, sampleUnits } from "./builtins.ts";
import { MOST_V8_UNITS } from "./defaults.ts";
import { BRIDGE_FILE, type Host, libraryFile, openNativeFile } from "./files.ts";
import type { BuiltinEncoder, Native, Pointer, Strings, Workspace } from "./interface.ts";
import { requireSameRelease } from "./start.ts";

interface Bridge extends Native {
  decode(workspace: Pointer, src: Uint8Array): string;
  decodeWhole(workspace: Pointer, pair: number, flags: number, src: Uint8Array): string | undefined;
  encodeWhole(workspace: Pointer, pair: number, flags: number, text: string, dst: Uint8Array): number;
  makeString(units: Uint8Array, start: number, count: number, isWide: number): string;
  readString(workspace: Pointer, text: string, start: number): void;
}

export interface AddonLoader {
  dlopen(addon: object, path: string): void;
  /** On Windows, only a path in this form may pass 260 characters. */
  toNamespacedPath?(path: string): string;
}

/** The bridge's entry points know their workspace, which lies in `memory`, and ignore the `Pointer` passed to them. */
export function openBridge(host: Host, loader: AddonLoader, memory: Uint8Array): Bridge {
  return openNativeFile(BRIDGE_FILE, host, (found) => {
    const path = loader.toNamespacedPath?.(found) ?? found;
    const addon = {
      exports: {} as Pick<Native, "zutf_js_stamp"> & { open(memory: Uint8Array, library: string): Bridge | undefined },
    };
    loader.dlopen(addon, path);
    if (!addon.exports.zutf_js_stamp) throw new Error("it found no Node-API in this program");
    const library = path.slice(0, -BRIDGE_FILE.length) + libraryFile(host);
    const bridge = requireSameRelease(addon.exports).open(memory, library);
    if (!bridge) throw new Error(`${library} is missing, cannot be loaded, or belongs to another release of zutf`);
    return bridge;
  });
}

export function bridgeStrings(
  { decode, decodeWhole, encodeWhole, makeString, readString }: Bridge,
  { pointer }: Workspace,
): Strings {
  return {
    mostUnits: MOST_V8_UNITS,
    decode: (src) => decode(pointer, src),
    decodeWhole: (pair, flags, src) => decodeWhole(pointer, pair, flags, src),
    encodeWhole: (pair, flags, text, dst) => encodeWhole(pointer, pair, flags, text, dst),
    make: (units, start, count, isWide) => makeString(units, start, count, isWide ? 1 : 0),
    read: (text, start) => readString(pointer, text, start),
  };
}

const BEYOND_LATIN1 = /[\u0100-\uffff]/;

/**
 * V8 encodes quickly only from strings that it stores as bytes, on which the pattern takes constant
 * time; a short string is not worth even that. `fastest` is the highest unit that it is fast on;
 * up to `anyUpTo` units, it beats a call to the bridge on any text.
 */
export function suitsV8(fastest: number, anyUpTo: number): BuiltinEncoder["suits"] {
  const suitsLong = (text: string): boolean =>
    !BEYOND_LATIN1.test(text) && (text.length < 8192 || looksBelow(text, fastest));
  return (text) => (text.length <= 256 ? text.length <= anyUpTo || sampleUnits(text) <= fastest : suitsLong(text));
}
