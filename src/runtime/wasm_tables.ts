/** The packs of tables that the WebAssembly module leaves out. */

import { STAMP } from "../core/abi.ts";
import { encodingName, rows } from "../core/encodings.ts";
import { withCode } from "../core/messages.ts";
import type { Runtime } from "./interface.ts";
import type { Exports } from "./wasm_calls.ts";

export function bytesOfBase64(digits: string): Uint8Array<ArrayBuffer> {
  const { fromBase64 } = Uint8Array as { fromBase64?(digits: string): Uint8Array<ArrayBuffer> };
  if (fromBase64) return fromBase64(digits);
  const text = atob(digits);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}

/** `builtIn` has the files of `zig/data/` in Base64, by their numbers. Without it, an import must bring each. */
export function tableLoader(
  exports: Exports,
  builtIn: string[] | undefined,
): Required<Pick<Runtime, "loadTable" | "requireTables">> {
  const isLoaded = [true];

  function loadTable(encoding: number): boolean {
    const pack = rows[encoding][4];
    if (isLoaded[pack]) return true;
    const file: string | undefined =
      builtIn?.[pack] ?? Reflect.get(globalThis, Symbol.for(`zutf.tables.${STAMP}.${pack}`));
    if (file) new Uint8Array(exports.memory.buffer).set(bytesOfBase64(file), exports.zutf_wasm_pack(pack));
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
