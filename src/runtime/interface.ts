/** All that the API knows of the runtime under it. `current.ts` exports one `runtime` of this type. */

import type { Bytes } from "../core/types.ts";
import type { SYMBOLS } from "../generated/abi.ts";

/** The entry points that WebAssembly has no use for. */
type Optional = "zutf_js_utf8_to_utf16" | "zutf_js_utf16_to_utf8" | "zutf_js_is_utf8" | "zutf_js_copy_out";

export interface Runtime {
  name: "bun" | "deno" | "node" | "wasm";
  native: Omit<Native, Optional> & Partial<Native>;
  /** Where tables are not built in: whether this encoding can be used. A call throws for one that cannot. */
  loadTable?(encoding: number): boolean;
  requireTables?(from: number, to: number): void;
  /** The table for `"translit"`, where it is built in. */
  spellings?: string;
  workspace: Workspace;
  arrays: Arrays;
  strings: Strings;
  /** Absent where the runtime has none that is fast. */
  builtin: {
    encoder?: BuiltinEncoder;
    /** It takes a lone surrogate for U+FFFD. */
    utf8Length?(text: string): number;
    /** Copies between a string and UTF-16LE at any alignment, unchecked. Present where that beats a call. */
    utf16?: {
      read(src: Uint8Array, start: number, end: number): string;
      write(text: string, dst: Uint8Array, start: number): number;
    };
    isUtf8?(src: Uint8Array): boolean;
  };
  tuning: Tuning;
  /** Calls back once the event loop has seen to its timers and I/O. */
  afterEventLoop(callback: () => void): void;
  /** Told the size of each array that a stream hands out, where the collector needs prompting. */
  paceCollector?(bytes: number): void;
}

/** Stands for a workspace, in whatever form the runtime passes fastest, but never as a floating-point number. */
export type Pointer = { readonly isPointer: unique symbol };

interface Values {
  i32: number;
  u32: number;
  buffer: ArrayBufferView;
  /** From `Arrays.lengthArgument`. */
  length: number;
  pointer: Pointer;
}
export type ValueName = keyof Values;

type Entry<Signature> = Signature extends readonly [infer Result extends ValueName, ...infer List extends ValueName[]]
  ? (...values: { [Index in keyof List]: Values[List[Index]] }) => Values[Result]
  : never;

/** The entry points of `zig/abi/js.zig`. They trust every length that they are given. */
export type Native = { [Name in keyof typeof SYMBOLS]: Entry<(typeof SYMBOLS)[Name]> };

/** The `Workspace` of `zig/abi/js_types.zig`. Every call on a thread shares it, so read results at once. */
export interface Workspace {
  pointer: Pointer;
  scratch: Bytes;
  piece: Bytes;
  substitutes: Bytes;
  slots: Float64Array;
  words: Int32Array;
  /** The converter's, which only the library reads. */
  state: Int32Array;
}

export interface Arrays {
  /** The runtime's limit on an array. */
  mostBytes: number;
  /** An array that owns all of its buffer, and need not be cleared. */
  allocate(length: number): Bytes;
  /** The start of the workspace's scratch buffer as a new array; undefined where `allocate` is quicker. */
  copyShort(scratch: Bytes, length: number): Bytes | undefined;
  /** What an entry point takes as the length of a whole array of under 2^31 bytes. */
  lengthArgument(array: Uint8Array | Uint16Array): number;
  /** Both go by the true type. */
  isBytes(value: unknown): boolean;
  isUnits(value: unknown): boolean;
}

export interface Strings {
  /** The runtime's limit on a string. */
  mostUnits: number;
  /** `zutf_js_decode` by way of the scratch buffer, to a string. `start` is that of the source's range. */
  decode(src: Uint8Array, start: number): string;
  /** `zutf_js_decode_whole` to a string; undefined where that fails. */
  decodeWhole(pair: number, flags: number, src: Uint8Array, start: number): string | undefined;
  /** `zutf_js_convert_whole` from a string that fits the workspace's piece. */
  encodeWhole(pair: number, flags: number, text: string, dst: Uint8Array): number;
  /** A string of `count` units from byte `start`: of Latin-1, or of UTF-16. */
  make(units: Uint8Array, start: number, count: number, isWide: boolean): string;
  /** Copies a string's units to the workspace's `piece`, from unit `start`. They must fit. */
  read(text: string, start: number): void;
}

/** Where one way of converting overtakes another. `npm run bench -- grid columns` measures both sides of each. */
export interface Tuning {
  /** Up to this many units, encoding in JavaScript beats any call. */
  tinyUnits: number;
  /** Up to this many bytes, the runtime's `isUtf8` is the cheaper call. */
  builtinValidatesUpTo: number;
  /** From this many units, the runtime's encoder makes a new array sooner than zutf does. */
  builtinAllocatesFrom: number;
  /** Strings that average fewer units are joined and read in one call. */
  joinsUpTo: number;
  /** Up to these many bytes and units, `Buffer`'s own methods are as quick on UTF-8. */
  buffersDecodeUpTo: number;
  buffersEncodeUpTo: number;
  /** From this many bytes, the runtime's decoder is quicker on UTF-8. */
  builtinDecodesFrom: number;
  /** A long string is made from pieces of at most this many bytes, which bounds the buffer that makes them. */
  mostDecodedBytes: number;
}

export interface BuiltinEncoder {
  /** Whether it is fast on this string. It replaces lone surrogates. */
  suits(text: string): boolean;
  /** Undefined if the string has a lone surrogate that must not be replaced. */
  encode(text: string, replaces: boolean): Bytes | undefined;
  /**
   * The bytes written. It gives -1 if the string does not suit, if it has a lone surrogate that must not be replaced,
   * if a known bug could show with this much room, or if it stopped early, as Node.js 26 does even with room to spare.
   */
  encodeAll(text: string, dst: Uint8Array, replaces: boolean): number;
}
