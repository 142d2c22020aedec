/** The encodings that have a byte order, from their rows. */

import { HAS_STATE, IS_SINGLE_BYTE, ROWS } from "../../src/generated/rows.ts";

export const ENCODINGS = Object.values(ROWS)
  .map(([name]) => name)
  .filter((name) => !/^(utf-16|utf-32|iconv-.*)$/.test(name));

/** Those in which a character may take several bytes, but for UTF-16 and UTF-32. */
export const MULTI_BYTE = Object.values(ROWS).flatMap(([name, unitBytes, , traits]) =>
  unitBytes === 1 && !(traits & IS_SINGLE_BYTE) ? [name] : [],
);

export const STATEFUL = Object.values(ROWS).flatMap(([name, , , traits]) => (traits & HAS_STATE ? [name] : []));
