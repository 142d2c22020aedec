/** The encodings that have a byte order, from their rows. */

import { HAS_STATE, ROWS } from "../../src/core/rows.ts";

export const ENCODINGS = Object.values(ROWS)
  .map(([name]) => name)
  .filter((name) => !/^(utf-16|utf-32|iconv-.*)$/.test(name));

export const STATEFUL = Object.values(ROWS).flatMap(([name, , , traits]) => (traits & HAS_STATE ? [name] : []));
