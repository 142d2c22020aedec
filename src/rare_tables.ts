/**
 * `import "zutf/tables/rare"` adds all the encodings that WebAssembly leaves out, those of `zutf/tables` included.
 * Native code has them built in.
 *
 * @module
 */

import { TABLES } from "../entry/binary.js";
import { RARE_TABLES } from "../entry/rare_binary.js";
import { provide } from "./runtime/imports.ts";

provide("tables.1", TABLES[1]);
provide("tables.2", RARE_TABLES);
