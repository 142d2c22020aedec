/** Bun: `bun:ffi`. */

import { dlopen, type FFIFunction } from "bun:ffi";
import { LIBRARY_FILE, openNativeFile } from "./platform.ts";
import { processHost, writeUnits } from "./process_host.ts";
import { describeSymbols, type Native, type Runtime } from "./symbols.ts";

const definitions = describeSymbols(
  (parameters): FFIFunction => ({ args: parameters.map((type) => (type === "length" ? "buffer_length" : type)), returns: "i32" }),
);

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

export const runtime: Runtime = {
  native: library.symbols as unknown as Native,
  // The engine reads the length off the view itself.
  lengthArgument: (view) => view,
  readString: writeUnits,
  environment: processHost.environment,
  builtin: { decodesUpTo: 1024, decodesAsciiUpTo: Number.POSITIVE_INFINITY, hasFastFatalMode: true, encodesUpTo: 512, suits: () => true },
};
