/** Where converted text goes. A file changes only when the whole job has succeeded. */

import { writing } from "./failure.ts";
import { writeAll } from "./output.ts";
import { devicePath, followLinks, identityOf, versionOf } from "./paths.ts";
import { Replacement } from "./replacement.ts";
import { handleSignals, withSignalsHeld } from "./signals.ts";
import type { File, Stats } from "./system.ts";
import * as system from "./system.ts";

export interface Destination {
  write(bytes: Uint8Array): void;
  /** The identity of the file that each write goes straight to. */
  feeds?: string;
  /** The identity of the file that `commit` replaces. */
  replaces?: string;
  /** A file that was also an input must still be as it was, or what another program wrote would be lost. */
  commit(wasInput: boolean): Promise<void>;
  abandon(): void;
}

const NOWHERE: Destination = { write() {}, async commit() {}, abandon() {} };

function direct(file: File, name: string): Destination {
  return { ...NOWHERE, write: (bytes) => writeAll(file, name, bytes), feeds: file.stat()?.identity };
}

function replacing(target: string, name: string, existing: Stats | undefined, isDryRun: boolean): Destination {
  // Renaming would get round a file's write protection.
  if (existing) system.open(target, "update").close();
  const [replaces, version] = [identityOf(name), versionOf(name)];
  if (isDryRun) return { ...NOWHERE, replaces };
  const replacement = new Replacement(target, name, existing);
  function requireUnchanged(): void {
    if (versionOf(target) !== version) throw new Error("another program has changed it meanwhile, so it is left alone");
  }
  return {
    write: (bytes) => writeAll(replacement.file, name, bytes),
    replaces,
    async commit(wasInput) {
      await handleSignals();
      withSignalsHeld(() => {
        try {
          writing(name, () => replacement.commit(wasInput ? requireUnchanged : () => {}));
        } finally {
          replacement.cleanUp();
        }
      });
    },
    abandon: () => replacement.cleanUp(),
  };
}

/** Standard output if `path` is undefined. A dry run writes nothing, but fails where a real one would. */
export function openDestination(path: string | undefined, isDryRun: boolean): Destination {
  const name = path ?? "standard output";
  const through = (open: () => File): Destination => (isDryRun ? NOWHERE : direct(open(), name));
  return writing(name, () => {
    if (path === undefined || path === "/dev/stdout") return through(() => system.stdout);
    // The runtime has already put that character in place of the name's real bytes.
    if (path.includes("\ufffd")) throw new Error("the name is not UTF-8; let the shell write it, with >");
    const device = devicePath(path);
    if (device) return through(() => system.open(device === "\\\\.\\CON" ? "\\\\.\\CONOUT$" : device, "update"));
    const existing = system.stat(path, true);
    const target = existing && !existing.isFile ? undefined : followLinks(path);
    return target ? replacing(target, path, existing, isDryRun) : through(() => system.open(path, "append"));
  });
}
