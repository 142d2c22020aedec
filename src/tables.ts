/**
 * `import "zutf/tables"` adds Shift_JIS, EUC-JP, ISO-2022-JP, GBK, gb18030, Big5 and EUC-KR in browsers,
 * in workerd and for `zutf/wasm`. Elsewhere they are built in, and it changes nothing.
 *
 * @module
 */

import { TABLES } from "../entry/binary.js";
import { provide } from "./runtime/imports.ts";

provide("tables.1", TABLES[1]);
