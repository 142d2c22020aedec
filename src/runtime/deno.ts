/** Deno: `Deno.dlopen` for typed arrays, and the Node-API bridge to read strings. */

import { openBridge } from "./bridge.ts";
import { type Host, LIBRARY_FILE, openNativeFile } from "./platform.ts";
import { describeSymbols, type Native, type Runtime } from "./symbols.ts";
import { arrays, isLatin1 } from "./v8.ts";

declare const Deno: {
  build: { target: string };
  env: { get(name: string): string | undefined };
  permissions: { querySync(descriptor: { name: "env"; variable: string }): { state: string } };
  dlopen(path: string, symbols: Record<string, { parameters: readonly string[]; result: string }>): { symbols: Native };
};

const host: Host = {
  // Asking first spares the user a prompt for a variable that is rarely set.
  environment: (variable) =>
    Deno.permissions.querySync({ name: "env", variable }).state === "granted" ? Deno.env.get(variable) : undefined,
  isMusl: () => Deno.build.target.endsWith("musl"),
};

const definitions = describeSymbols((parameters) => ({ parameters, result: "i32" }));
const library = openNativeFile(LIBRARY_FILE, host, (path) => Deno.dlopen(path, definitions));

function openStringReader(): Runtime["readString"] {
  try {
    const { readString } = openBridge(host);
    return (text, dst) => void readString(text, dst, text.length + 1);
  } catch {
    // Permission may cover the library alone. This gives the same units, more slowly.
    return (text, dst) => {
      const units = new Uint16Array(dst.buffer, dst.byteOffset, text.length);
      for (let index = 0; index < text.length; index++) units[index] = text.charCodeAt(index);
    };
  }
}

const ballast: unknown[] = [];

/**
 * Deno's V8 lets 64 MiB of dead buffers pile up unless its own heap fills first, which a stream's few
 * objects never do. Garbage of half their size brings the collections sooner, and halves the peak.
 */
function paceCollector(bytes: number): void {
  const slots = 1024;
  for (let left = Math.min(bytes, 2 ** 24) >> 4; left > 0; left -= slots) ballast[0] = new Array(Math.min(left, slots));
}

let stringReader: Runtime["readString"] | undefined;

export const runtime: Runtime = {
  native: library.symbols,
  arrays,
  readString(text, dst) {
    stringReader ??= openStringReader();
    stringReader(text, dst);
  },
  paceCollector,
  environment: host.environment,
  builtin: {
    decodesUpTo: 512,
    decodesAsciiUpTo: Number.POSITIVE_INFINITY,
    decodesMostText: false,
    survivesRaces: true,
    widensLatin1: false,
    hasFastFatalMode: false,
    encodesUpTo: 128,
    suits: isLatin1,
  },
};
