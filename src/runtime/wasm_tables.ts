/** The packs of tables that the WebAssembly module leaves out. */

import { encodingName, rows } from "../core/encodings.ts";
import { withCode } from "../core/messages.ts";
import { bytesOfText } from "./binary_text.ts";
import { imported } from "./imports.ts";
import type { Runtime } from "./interface.ts";
import type { Exports } from "./wasm_calls.ts";

/** `builtIn` has the files of `zig/data/` as text, by their numbers. Without it, an import must bring each. */
export function tableLoader(
  exports: Exports,
  builtIn: string[] | undefined,
): Required<Pick<Runtime, "loadTable" | "requireTables">> {
  const isLoaded = [true];

  function loadTable(encoding: number): boolean {
    const pack = rows[encoding][4];
    if (isLoaded[pack]) return true;
    const file: string | undefined = builtIn?.[pack] ?? imported(`tables.${pack}`);
    if (file) new Uint8Array(exports.memory.buffer).set(bytesOfText(file), exports.zutf_wasm_pack(pack));
    isLoaded[pack] = file !== undefined;
    return isLoaded[pack];
  }

  function requireTables(from: number, to: number): void {
    if (loadTable(from) && loadTable(to)) return;
    const message = `${encodingName(loadTable(from) ? to : from)} needs tables that this build leaves out: add import "zutf/tables"`;
    throw withCode(new RangeError(message), "ERR_ENCODING_NOT_SUPPORTED");
  }
  return { loadTable, requireTables };
}
