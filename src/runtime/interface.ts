/** All that the API knows of the runtime under it. `current.ts` exports one `runtime` of this type. */

import type { SYMBOLS } from "../core/abi.ts";
import type { Bytes } from "../core/types.ts";

export interface Runtime {
  name: "bun" | "deno" | "node" | "wasm";
  native: Native;
  workspace: Workspace;
  arrays: Arrays;
  strings: Strings;
  /** Absent where the runtime has none that is fast. */
  builtin: {
    encoder?: BuiltinEncoder;
    isUtf8?(src: Uint8Array): boolean;
    /** Undefined for bad text. It converts straight into the string, which spares a long one a copy. */
    decodeUtf8?(src: Uint8Array, stripsBom: boolean): string | undefined;
  };
  globals: Globals;
  /** Calls back once the event loop has seen to its timers and I/O. */
  nextTurn(callback: () => void): void;
  /** Told the size of each array that a stream hands out, where the collector needs prompting. */
  paceCollector?(bytes: number): void;
}

/** Stands for a workspace, in whatever form the runtime passes fastest, but never as a floating-point number. */
export type Pointer = { readonly isPointer: unique symbol };

interface Values {
  i32: number;
  u32: number;
  buffer: ArrayBufferView;
  pointer: Pointer;
}
export type ValueName = keyof Values;

type Call<Signature> = Signature extends readonly [infer Result extends ValueName, ...infer List extends ValueName[]]
  ? (...values: { [Index in keyof List]: Values[List[Index]] }) => Values[Result]
  : never;

/** The entry points of `zig/abi/js.zig`. They trust every length that they are given. */
export type Native = { [Name in keyof typeof SYMBOLS]: Call<(typeof SYMBOLS)[Name]> };

/** The `Workspace` of `zig/abi/js_types.zig`. Every call on a thread shares it, so read results at once. */
export interface Workspace {
  pointer: Pointer;
  scratch: Bytes;
  piece: Bytes;
  slots: Float64Array;
}

export interface Arrays {
  /** The runtime's limit on an array. */
  mostBytes: number;
  /** An array that owns all of its buffer, and need not be cleared. */
  allocate(length: number): Bytes;
  /** Up to this length, `slice` is the quickest way to a copy. */
  mostSliced: number;
  /** May accept a look-alike, which `confirm` then refuses. */
  isBytes(value: unknown): boolean;
  isUnits(value: unknown): boolean;
  /** May run a caller's getter, and may lie. */
  lengthOf(array: Uint8Array | Uint16Array): number;
  /** Whether the arrays are real and at least this long. It runs none of a real array's getters. */
  confirm(bytes: Uint8Array, byteCount: number, units: Uint16Array, unitCount: number): boolean;
}

export interface Strings {
  /** The runtime's limit on a string. */
  mostUnits: number;
  /** `zutf_js_decode` to a string; undefined where that fails. */
  decode(mode: number, src: Uint8Array): string | undefined;
  /** A string of the first `count` bytes as Latin-1, or of the first `count` UTF-16 units. */
  make(units: Uint8Array, count: number, isWide: boolean): string;
  /** Copies a string's units to the workspace's `piece`, from unit `start`. They must fit. */
  read(text: string, start: number): void;
  /** `zutf_js_utf16_to_utf8` from a string. */
  encodeInto(text: string, dst: Uint8Array, flags: number): number;
}

export interface BuiltinEncoder {
  /** Whether it is fast on this string, which has no lone surrogate. */
  suits(text: string): boolean;
  encode(text: string): Bytes;
  /**
   * The bytes written. It gives -1 if the string does not suit, if a known bug could show with this much room,
   * or if it stopped early, which Node.js 26 does even with room to spare.
   */
  encodeAll(text: string, dst: Uint8Array): number;
}

/** Classes that a host may lack. Only using one is an error. */
export interface Globals {
  TextDecoder: typeof TextDecoder | undefined;
  TransformStream: typeof TransformStream;
  createWritableStream<Chunk>(sink: UnderlyingSink<Chunk>): WritableStream<Chunk>;
}
