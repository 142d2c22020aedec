/** The packs of tables that the WebAssembly module leaves out. */

import { encodingName, rows } from "../core/encodings.ts";
import { withCode } from "../core/messages.ts";
import { bytesOfText } from "./binary_text.ts";
import { imported } from "./imports.ts";
import type { Runtime } from "./interface.ts";
import type { Exports } from "./wasm_calls.ts";

/** What brings each pack. */
const IMPORTS = ["zutf", "zutf/tables", "zutf/tables/rare"];

/** `builtIn` has the files of `zig/data/` as text, by their numbers. Without it, an import must bring each. */
export function tableLoader(
  exports: Exports,
  builtIn: string[] | undefined,
): Required<Pick<Runtime, "loadTable" | "requireTables">> {
  const isLoaded = IMPORTS.map((_, pack) => pack === 0);

  function loadTable(encoding: number): boolean {
    const pack = rows[encoding][4];
    // A table may need those of earlier packs.
    return isLoaded[pack] || isLoaded.every((_, each) => each > pack || loadPack(each));
  }

  function loadPack(pack: number): boolean {
    if (isLoaded[pack]) return true;
    const file: string | undefined = builtIn?.[pack] ?? imported(`tables.${pack}`);
    if (file) new Uint8Array(exports.memory.buffer).set(bytesOfText(file), exports.zutf_wasm_pack(pack));
    isLoaded[pack] = file !== undefined;
    return isLoaded[pack];
  }

  function requireTables(from: number, to: number): void {
    if (loadTable(from) && loadTable(to)) return;
    const lacking = loadTable(from) || rows[to][4] > rows[from][4] ? to : from;
    const message = `${encodingName(lacking)} needs tables that this build leaves out: add import "${IMPORTS[rows[lacking][4]]}"`;
    throw withCode(new RangeError(message), "ERR_ENCODING_NOT_SUPPORTED");
  }
  return { loadTable, requireTables };
}
