/** Where converted text goes. A file changes only when the whole job has succeeded. */

import { fileFailure } from "./failure.ts";
import { writeAll } from "./output.ts";
import { devicePath, followLinks } from "./paths.ts";
import { Replacement } from "./replacement.ts";
import { heedSignals, undisturbed } from "./signals.ts";
import type { File, Stats } from "./system.ts";
import * as system from "./system.ts";

export interface Destination {
  write(bytes: Uint8Array): void;
  /** The identity of the file that each write goes straight to. */
  feeds?: string;
  /** The identity of the file that `commit` replaces. */
  replaces?: string;
  commit(): Promise<void>;
  abandon(): void;
}

function direct(file: File, name: string): Destination {
  return {
    write: (bytes) => writeAll(file, name, bytes),
    feeds: file.stat()?.identity,
    async commit() {},
    abandon() {},
  };
}

function replacing(target: string, name: string, existing: Stats | undefined): Destination {
  const replacement = new Replacement(target, name, existing);
  return {
    write: (bytes) => writeAll(replacement.file, name, bytes),
    replaces: existing?.identity,
    async commit() {
      await heedSignals();
      undisturbed(() => {
        try {
          writing(name, () => replacement.commit());
        } finally {
          replacement.cleanUp();
        }
      });
    },
    abandon: () => replacement.cleanUp(),
  };
}

function writing<Answer>(name: string, action: () => Answer): Answer {
  try {
    return action();
  } catch (error) {
    throw fileFailure("write", name, error);
  }
}

/** For `--dry-run`: it writes nothing, but an input that it would replace is judged as such. */
export function rehearsal(path: string | undefined): Destination {
  const replaces = path === undefined ? undefined : writing(path, () => system.stat(path, true)?.identity);
  return { write() {}, replaces, async commit() {}, abandon() {} };
}

/** Standard output if `path` is undefined. */
export function openDestination(path: string | undefined): Destination {
  return writing(path ?? "standard output", () => {
    if (path === undefined || path === "/dev/stdout") return direct(system.stdout, path ?? "standard output");
    // The runtime has already put that character in place of the name's real bytes.
    if (path.includes("\ufffd")) throw new Error("the name is not UTF-8; let the shell write it, with >");
    const device = devicePath(path);
    if (device) return direct(system.open(device === "\\\\.\\CON" ? "\\\\.\\CONOUT$" : device, "update"), path);
    const existing = system.stat(path, true);
    const target = existing && !existing.isFile ? undefined : followLinks(path);
    return target === undefined ? direct(system.open(path, "append"), path) : replacing(target, path, existing);
  });
}
