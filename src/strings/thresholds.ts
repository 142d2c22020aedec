/** Where one way of converting overtakes another. `npm run bench -- grid` measures both sides of each. */

import { runtime } from "../runtime/current.ts";

/** Up to this many units, encoding in JavaScript beats any call. */
export const TINY_UNITS = runtime.name === "bun" ? 16 : 24;

/** Up to this many bytes, the runtime's `isUtf8` is the cheaper call. */
export const BUILTIN_VALIDATES_UP_TO = 4096;

/** From this many units, the runtime's encoder makes a new array sooner than zutf does. */
export const BUILTIN_ALLOCATES_FROM = runtime.name === "bun" ? 0 : 65;

/** A long string is made in pieces of at most this many bytes, which bounds the memory that it borrows. */
export const MOST_BORROWED_BYTES = runtime.name === "wasm" ? 2 ** 20 : 2 ** 28;

/** Strings that average fewer units are joined and read in one call; `npm run bench -- columns` measures it. */
export const JOINS_UP_TO = runtime.name === "bun" ? 24 : 64;
