/**
 * Puts new text in a file's place. Whatever fails, the path holds all of the old text or all of the new.
 *
 * The text goes to a temporary file, which is synced and renamed. Where a rename is impossible, or would change
 * who has access, the text is copied over the file, while a synced copy of the old text stands by.
 */

import { runtime } from "../runtime/current.ts";
import { attempt, errorCode, Failure, fileFailure, inert, TROUBLE } from "./failure.ts";
import { CHUNK_BYTES } from "./input.ts";
import { writeAll } from "./output.ts";
import { split } from "./paths.ts";
import { watchSignals } from "./signals.ts";
import type { Access, File, Stats } from "./system.ts";
import * as system from "./system.ts";

/** The files to remove if the job is cut short. */
const unfinished = new Set<string>();

function removeUnfinished(): void {
  for (const path of unfinished) attempt(() => system.remove(path));
  unfinished.clear();
}

function withFile(path: string, access: Access, use: (file: File) => void): void {
  const file = system.open(path, access);
  try {
    use(file);
  } finally {
    // What matters has been synced by now.
    attempt(file.close);
  }
}

function create(path: string, mode: number): File {
  const file = system.open(path, "create", mode);
  unfinished.add(path);
  return file;
}

/** Gives `temporary` the owner, group and mode of `target`, and returns whether the same people can then use it. */
function matchAccess(temporary: string, target: string, existing: Stats): boolean {
  const [first, second] = [temporary, target].map((path) => system.bytesOfPath(`${path}\0`));
  // A new file may inherit an ACL from its folder, which changing its mode would bring to life.
  if (runtime.native.zutf_js_same_attributes(first, second) !== 1) return false;
  // Only root may give a file away.
  const mode = attempt(() => {
    system.chown(temporary, existing.uid, existing.gid);
    system.chmod(temporary, existing.mode & 0o7777);
    return system.stat(temporary, true)?.mode;
  });
  return mode === existing.mode;
}

export class Replacement {
  readonly file: File;
  readonly #target: string;
  readonly #name: string;
  readonly #existing: Stats | undefined;
  /** The path of the temporary files, less their endings. */
  readonly #stem: string;
  readonly #isBesideTarget: boolean = true;
  #isOpen = true;

  /** `name` is what to call `target` in a message. */
  constructor(target: string, name: string, existing: Stats | undefined) {
    watchSignals(removeUnfinished);
    [this.#target, this.#name, this.#existing] = [target, name, existing];
    const unique = `.zutf-${Date.now().toString(36)}${Math.random().toString(36).slice(2)}`;
    this.#stem = split(target)[0] + unique;
    try {
      this.file = create(`${this.#stem}.tmp`, existing ? 0o600 : 0o666);
    } catch (error) {
      // A file may be writable in a folder that is not.
      if (!existing || !["EACCES", "EPERM", "EROFS"].includes(errorCode(error) ?? "")) throw error;
      this.#isBesideTarget = false;
      this.#stem = split(`${system.builtinModule("node:os").tmpdir()}/`)[0] + unique;
      this.file = create(`${this.#stem}.tmp`, 0o600);
    }
  }

  /** No signal's handler can run during this. `check` may throw, just before the old text is given up. */
  commit(check: () => void): void {
    const temporary = `${this.#stem}.tmp`;
    // Or a crash soon after could leave neither the old text nor the new.
    if (this.#existing) this.file.sync();
    this.#close();
    check();
    if (this.#tryRename(temporary)) unfinished.delete(temporary);
    else this.#copyOver(temporary, check);
  }

  /** Removes whatever `commit` has not put in place. */
  cleanUp(): void {
    attempt(() => this.#close());
    removeUnfinished();
  }

  #close(): void {
    if (!this.#isOpen) return;
    this.#isOpen = false;
    this.file.close();
  }

  #tryRename(temporary: string): boolean {
    const existing = this.#existing;
    if (existing && !(this.#isBesideTarget && matchAccess(temporary, this.#target, existing))) return false;
    try {
      system.rename(temporary, this.#target);
      return true;
    } catch (error) {
      // A file that is a mount point cannot be renamed over, nor can another user's in a sticky folder.
      if (existing && ["EBUSY", "EXDEV", "EPERM", "EACCES"].includes(errorCode(error) ?? "")) return false;
      throw error;
    }
  }

  /** Keeps the file itself, and with it whatever governs access. */
  #copyOver(temporary: string, check: () => void): void {
    const backup = `${this.#stem}.old`;
    create(backup, 0o600).close();
    this.#copy(this.#target, backup);
    // The backup's name must outlast a crash too. Not every system can sync a folder.
    attempt(() => withFile(split(backup)[0], "read", (folder) => folder.sync()));
    check();
    try {
      this.#copy(temporary, this.#target);
    } catch (error) {
      // The old text needs only the room that it had, and the new text gives up its own.
      attempt(() => system.remove(temporary));
      if (attempt(() => this.#copy(backup, this.#target)) !== undefined) throw error;
      unfinished.delete(backup);
      const { message } = fileFailure("write", this.#name, error);
      throw new Failure(TROUBLE, `${message}; it may be damaged, but all of the old text is in ${inert(backup)}`);
    }
  }

  /** Cuts the target short only at the end, so that it keeps its blocks on a full disk. Returns the length. */
  #copy(source: string, target: string): number {
    const buffer = new Uint8Array(CHUNK_BYTES);
    let length = 0;
    withFile(source, "read", (from) =>
      withFile(target, "update", (to) => {
        for (let count = from.read(buffer); count > 0; count = from.read(buffer)) {
          writeAll(to, this.#name, buffer.subarray(0, count));
          length += count;
        }
        to.truncate(length);
        to.sync();
      }),
    );
    return length;
  }
}
