/** Bun: `bun:ffi`. */

import { dlopen, type FFIFunction } from "bun:ffi";
import { types } from "node:util";
import { LIBRARY_FILE, openNativeFile } from "./platform.ts";
import { processHost, writeUnits } from "./process_host.ts";
import { describeSymbols, type Native, type Runtime } from "./symbols.ts";

const definitions = describeSymbols((parameters): FFIFunction => ({ args: parameters, returns: "i32" }));

/** In a compiled executable, the copy that the bundler embedded by following this `require`. */
function embeddedLibrary(): string | undefined {
  if (!/\/(\$bunfs|~BUN|%7EBUN)\//.test(import.meta.url)) return undefined;
  try {
    return require("../../../prebuilt/embedded.cjs")(processHost.isMusl());
  } catch {
    return undefined;
  }
}

// Never closed: compiled code may call into it at any later time.
const library = openNativeFile(LIBRARY_FILE, processHost, (path) => dlopen(path, definitions), embeddedLibrary());

const { keys } = Uint8Array.prototype;

export const runtime: Runtime = {
  native: library.symbols as unknown as Native,
  // Calling the built-in getters costs more here than converting 32 bytes, while the JIT makes these
  // free. A caller can redefine `length`, but not an element, and `keys` throws on a look-alike.
  arrays: {
    isBytes: (value) => ArrayBuffer.isView(value) && value instanceof Uint8Array,
    isUnits: types.isUint16Array,
    lengthOf: (array) => +array.length,
    confirm: (bytes, byteCount, units, unitCount) =>
      bytes[byteCount - 1] !== undefined && Boolean(keys.call(bytes)) && units[unitCount - 1] !== undefined,
  },
  readString: writeUnits,
  environment: processHost.environment,
  builtin: {
    decodesUpTo: 1024,
    decodesAsciiUpTo: Number.POSITIVE_INFINITY,
    decodesMostText: true,
    survivesRaces: true,
    widensLatin1: true,
    hasFastFatalMode: true,
    encodesUpTo: 512,
    suits: (text) => text.isWellFormed(),
  },
};
