/** Bun: `bun:ffi`. */

import { dlopen, type FFIFunction } from "bun:ffi";
import { constants, isUtf8 } from "node:buffer";
import type { Bytes } from "../core/types.ts";
import { byteLengthOf } from "../core/views.ts";
import { SLOTS_START, WORKSPACE_BYTES } from "../generated/abi.ts";
import { builtinEncoder, looksBelow } from "./builtins.ts";
import { V8_TUNING } from "./defaults.ts";
import { ffiStrings, plainCopier } from "./ffi_strings.ts";
import { type Host, libraryFile, openNativeFile } from "./files.ts";
import type { Arrays, Native, Pointer, Runtime, Workspace } from "./interface.ts";
import { describeSymbols, isAtLeast, nativeOrWasm, requireSameRelease, requireVersion, start } from "./start.ts";
import { filesIn } from "./wasm_tables.ts";
import { STAGGER_BYTES } from "./workspace.ts";

requireVersion("Bun", process.versions.bun, 1, 2);
const isBefore14 = !isAtLeast(Bun.version, 1, 4);

/**
 * The copies in a compiled executable. Only when compiling does Bun's bundler know the platform, and
 * so see the file to embed; a plain bundle stays one file. It passes over a file that is missing.
 */
function embeddedLibraries(): string[] | undefined {
  if (!/[\\/](\$bunfs|~BUN|%7EBUN)[\\/]/.test(Bun.main)) return undefined;
  const paths: string[] = [];
  try {
    paths.push(require(`../../prebuilt/${process.platform}-${process.arch}-musl/libzutf.so`));
  } catch {}
  try {
    paths.push(require(`../../prebuilt/${process.platform}-${process.arch}-glibc/libzutf.so`));
  } catch {}
  try {
    paths.push(require(`../../prebuilt/${process.platform}-${process.arch}/libzutf.dylib`));
  } catch {}
  try {
    paths.push(require(`../../prebuilt/${process.platform}-${process.arch}/zutf.dll`));
  } catch {}
  return paths.length > 0 ? paths : undefined;
}

const host: Host = {
  platform: process.platform,
  arch: process.arch,
  environment: (name) => process.env[name],
  resolve: installedFile,
  embedded: embeddedLibraries(),
};

/** Looks where Node.js would, in each `node_modules` above `from`. `require.resolve` would download the package. */
function installedFile(specifier: string, from: string): string {
  for (let folder = from; /[\\/]/.test(folder); ) {
    folder = folder.replace(/[\\/][^\\/]*$/, "");
    const path = `${folder}/node_modules/${specifier}`;
    if (Bun.file(path).size > 0) return path;
  }
  throw new Error(`${specifier} is not installed`);
}

const arrays: Omit<Arrays, "copyShort"> = {
  mostBytes: constants.MAX_LENGTH,
  allocate: (length) => Bun.allocUnsafe(length) as Bytes,
  lengthArgument: isBefore14 ? byteLengthOf : (array) => array as unknown as number,
  isBytes: require("node:util/types").isUint8Array,
  isUnits: require("node:util/types").isUint16Array,
};

interface Slicing {
  latin1Slice(start: number, end: number): string;
  ucs2Slice(start: number, end: number): string;
  ucs2Write(text: string, offset: number): number;
  utf8Write(text: string): number;
}

const { latin1Slice, ucs2Slice, ucs2Write, utf8Write } = Buffer.prototype as Slicing;

/** Bun 1.2 widens a one-byte string as if it were windows-1252, which differs in the C1 controls. */
function reader(workspace: Workspace): Runtime["strings"]["read"] {
  const { piece } = workspace;
  const read = (text: string, start: number): void => void ucs2Write.call(piece, text, 2 * start);
  read(latin1Slice.call(Uint8Array.of(0x80), 0, 1), 0);
  if (piece[1] === 0) return read;
  const readPlainly = plainCopier(workspace, constants.MAX_STRING_LENGTH).read;
  return (text, start) => (/[\x80-\x9f]/.test(text) ? readPlainly : read)(text, start);
}

function bunStrings(native: Native, workspace: Workspace): Runtime["strings"] {
  const make: Runtime["strings"]["make"] = (units, start, count, isWide) =>
    isWide ? ucs2Slice.call(units, start, start + 2 * count) : latin1Slice.call(units, start, start + count);
  const copier = { mostUnits: constants.MAX_STRING_LENGTH, make, read: reader(workspace) };
  return ffiStrings(native, workspace, copier, arrays.lengthArgument);
}

/** Before 1.4, `u32` takes the low bits of however the JIT has boxed a number; `i64` looks first. */
const FFI_TYPES = {
  i32: "i32",
  u32: isBefore14 ? "i64" : "u32",
  length: isBefore14 ? "i64" : "buffer_length",
  buffer: "buffer",
  pointer: "buffer",
} as const;

/** Up to this length, a cleared array is made more quickly than one that is not. */
const MOST_CLEARED_BYTES = 256;

function openNative(): Runtime {
  const definitions = describeSymbols(
    (returns, parameters): FFIFunction => ({
      args: parameters.map((type) => FFI_TYPES[type]),
      returns: returns === "pointer" ? "void" : "i32",
    }),
  );
  // Never closed: compiled code may call into it at any later time.
  const native = openNativeFile(libraryFile(host), host, (path) =>
    requireSameRelease(dlopen(path, definitions).symbols as unknown as Native),
  );
  // Bun clears a new array page by page, which takes milliseconds.
  const memory = arrays
    .allocate(STAGGER_BYTES + WORKSPACE_BYTES)
    .subarray(STAGGER_BYTES)
    .fill(0, SLOTS_START);
  // A pointer is a floating-point number here, so the array itself is passed.
  const workspace = { ...start(native, host, memory), pointer: memory as unknown as Pointer };
  const { zutf_js_copy_out } = native;
  const { pointer } = workspace;
  const { lengthArgument } = arrays;
  function copyShort(_: Bytes, length: number): Bytes | undefined {
    if (length > 2 ** 16) return undefined;
    const bytes = length <= MOST_CLEARED_BYTES ? new Uint8Array(length) : (Bun.allocUnsafe(length) as Bytes);
    zutf_js_copy_out(pointer, bytes, lengthArgument(bytes));
    return bytes;
  }
  return {
    name: "bun",
    native,
    workspace,
    arrays: { ...arrays, copyShort },
    strings: bunStrings(native, workspace),
    builtin: {
      encoder: builtinEncoder({
        suits: (text) => text.length <= 256 || looksBelow(text, 0x7f),
        utf8Write,
        isFaulty: isBefore14,
      }),
      utf8Length: isBefore14 ? undefined : Buffer.byteLength,
      utf16: isBefore14
        ? undefined
        : {
            read: (src, start, end) => ucs2Slice.call(src, start, end),
            write: (text, dst, start) => ucs2Write.call(dst, text, start),
          },
      isUtf8,
    },
    tuning: {
      ...V8_TUNING,
      tinyUnits: 16,
      builtinValidatesUpTo: 512,
      builtinAllocatesFrom: 0,
      joinsUpTo: 24,
      builtinDecodesFrom: isBefore14 ? Infinity : 2 ** 23,
      buffersDecodeUpTo: Infinity,
      buffersEncodeUpTo: Infinity,
    },
    afterEventLoop: (callback) => void setImmediate(callback),
  };
}

// Required only if needed, since Bun takes a while to read it.
export const runtime: Runtime = nativeOrWasm(host, openNative, (pack) =>
  filesIn(require("../../entry/binary.js"))(pack),
);
