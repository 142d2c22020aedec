/** The tables of the multi-byte encodings, which the WebAssembly module leaves out. */

import { STAMP, TABLE_FILES } from "../core/abi.ts";

/** Where `zutf/tables` puts the files of `zig/data/`, in Base64, for every copy of this release. */
export const TABLES_KEY = Symbol.for(`zutf.tables.${STAMP}`);

/** Returns a function that says whether an encoding can be used, once it has passed any file that it needs to `load`. */
export function tableLoader(
  builtIn: string[] | undefined,
  load: (index: number, file: string) => void,
): (encoding: number) => boolean {
  const isLoaded: boolean[] = [];
  return (encoding) => {
    const index = TABLE_FILES.charCodeAt(encoding) - 0x30;
    if (index < 0 || isLoaded[index]) return true;
    const files = builtIn ?? (Reflect.get(globalThis, TABLES_KEY) as string[] | undefined);
    if (files) load(index, atob(files[index]));
    isLoaded[index] = files !== undefined;
    return isLoaded[index];
  };
}
