/** The packs of tables that the WebAssembly module leaves out. */

import { encodingName, rows } from "../core/encodings.ts";
import { withCode } from "../core/messages.ts";
import type { Bytes } from "../core/types.ts";
import { bytesOfText } from "./binary_text.ts";
import { imported } from "./imports.ts";
import type { Runtime } from "./interface.ts";
import type { Exports } from "./wasm_calls.ts";

/** What brings each pack. */
const IMPORTS = ["zutf", "zutf/tables", "zutf/tables/rare"];

/** The files that a script carries, by the number of their pack. The first is the module, which holds its own pack. */
export type BuiltInFiles = (pack: number) => Bytes | undefined;

export function filesIn({ BINARY, TABLES }: { BINARY: string; TABLES: string[] }): BuiltInFiles {
  return (pack) => bytesIfAny(pack === 0 ? BINARY : TABLES[pack]);
}

const bytesIfAny = (text: string | undefined): Bytes | undefined => (text ? bytesOfText(text) : undefined);

/** An import must bring each pack that is not `builtIn`. */
export function tableLoader(
  exports: Exports,
  builtIn: BuiltInFiles | undefined,
): Required<Pick<Runtime, "loadTable" | "requireTables">> {
  const isLoaded = IMPORTS.map((_, pack) => pack === 0);

  function loadTable(encoding: number): boolean {
    const pack = rows[encoding][4];
    // A table may need those of earlier packs.
    return isLoaded[pack] || isLoaded.every((_, each) => each > pack || loadPack(each));
  }

  function loadPack(pack: number): boolean {
    if (isLoaded[pack]) return true;
    const file = builtIn?.(pack) ?? bytesIfAny(imported(`tables.${pack}`));
    if (file) new Uint8Array(exports.memory.buffer).set(file, exports.zutf_wasm_pack(pack));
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
