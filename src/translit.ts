/**
 * `import "zutf/translit"` adds the table for `substitute: "translit"` in browsers, in workerd and for `zutf/wasm`.
 * Elsewhere it is built in, and this changes nothing.
 *
 * @module
 */

import { SPELLINGS } from "./generated/spellings.ts";
import { provide } from "./runtime/imports.ts";

provide("translit", SPELLINGS);
