/** Where converted text goes. A file changes only when the whole job has succeeded. */

import { runtime } from "#runtime";
import { system } from "#system";
import { Failure, fileFailure, inert, TROUBLE } from "./failure.ts";
import { CHUNK_BYTES } from "./input.ts";
import { writeAll } from "./output.ts";
import { type File, SIGNAL_NUMBERS, type Signal, type Stats } from "./system/interface.ts";

export interface Destination {
  write(bytes: Uint8Array): void;
  /** The identity of the file that each write goes straight to. */
  feeds?: string;
  /** The identity of the file that `commit` replaces. */
  replaces?: string;
  commit(): void;
  abandon(): void;
}

function direct(file: File, name: string): Destination {
  return { write: (bytes) => writeAll(file, name, bytes), feeds: file.stat()?.identity, commit() {}, abandon() {} };
}

/** The real path of the folder that holds `path`, with its separator, and the rest. */
function split(path: string): [folder: string, name: string] {
  const cut = Math.max(path.lastIndexOf("/"), system.isWindows ? path.lastIndexOf("\\") : -1) + 1;
  return [system.realPath(path.slice(0, cut) || ".").replace(/\/?$/, "/"), path.slice(cut)];
}

/** The end of a chain of symbolic links, which need not exist; undefined for an open descriptor or a kernel setting. */
function followLinks(path: string): string | undefined {
  for (let target = path; ; ) {
    const [folder, name] = split(target);
    if (/^\/(dev\/fd|proc|sys)\//.test(folder)) return undefined;
    if (!system.stat(folder + name, false)?.isLink) return folder + name;
    const link = system.readLink(folder + name);
    target = (system.isWindows ? /^([a-z]:)?[\\/]/i : /^\//).test(link) ? link : folder + link;
  }
}

function hasAttributes(path: string): boolean {
  return runtime.native.zutf_js_has_attributes(new TextEncoder().encode(`${path}\0`)) !== 0;
}

/** Gives `temporary` the owner, group and mode of `target`, and returns whether the same people can then use it. */
function matchAccess(temporary: string, target: string, existing: Stats): boolean {
  // A new file may also inherit an ACL from its folder.
  if (hasAttributes(target) || hasAttributes(temporary)) return false;
  try {
    system.chown(temporary, existing.uid, existing.gid);
    system.chmod(temporary, existing.mode & 0o7777);
  } catch {
    // Only root may give a file away.
    return false;
  }
  return system.stat(temporary, true)?.mode === existing.mode;
}

/** Keeps the file itself, and with it whatever governs access. No signal's handler can run meanwhile. */
function copyOver(temporary: string, target: string, name: string): void {
  const [from, to, buffer] = [
    system.open(temporary, "read"),
    system.open(target, "update"),
    new Uint8Array(CHUNK_BYTES),
  ];
  let length = 0;
  for (let count = from.read(buffer); count > 0; count = from.read(buffer)) {
    writeAll(to, name, buffer.subarray(0, count));
    length += count;
  }
  to.truncate(length);
  to.sync();
  for (const file of [from, to]) file.close();
}

/** The temporary file to remove if the job is cut short. */
let unfinished: string | undefined;
let isWatchingSignals = false;

function removeUnfinished(): void {
  if (unfinished !== undefined) system.remove(unfinished);
  unfinished = undefined;
}

function replacing(target: string, name: string, existing: Stats | undefined): Destination {
  // Renaming would get round a file's write protection.
  if (existing) system.open(target, "update").close();
  if (!isWatchingSignals)
    for (const signal of Object.keys(SIGNAL_NUMBERS)) system.onSignal(signal as Signal, removeUnfinished);
  isWatchingSignals = true;
  const temporary = `${split(target)[0]}.zutf-${Date.now().toString(36)}${Math.random().toString(36).slice(2)}.tmp`;
  let file: File | undefined = system.open(temporary, "create", existing ? 0o600 : 0o666);
  unfinished = temporary;
  const { write } = direct(file, name);

  function close(): void {
    const open = file;
    file = undefined;
    open?.close();
  }

  function commit(): void {
    // Or a crash soon after could leave neither the old text nor the new.
    if (existing) file?.sync();
    close();
    if (!existing || matchAccess(temporary, target, existing)) system.rename(temporary, target);
    else overwrite();
    unfinished = undefined;
  }

  function overwrite(): void {
    try {
      copyOver(temporary, target, name);
    } catch (error) {
      unfinished = undefined;
      throw new Failure(
        TROUBLE,
        `${fileFailure("write", name, error).message}; all of the new text is in ${inert(temporary)}`,
      );
    }
    system.remove(temporary);
  }

  return {
    write,
    replaces: existing?.identity,
    commit: () => writing(name, commit),
    abandon() {
      close();
      removeUnfinished();
    },
  };
}

function writing<Answer>(name: string, action: () => Answer): Answer {
  try {
    return action();
  } catch (error) {
    throw fileFailure("write", name, error);
  }
}

/** Standard output if `path` is undefined. */
export function openDestination(path: string | undefined): Destination {
  return writing(path ?? "standard output", () => {
    if (path === undefined || path === "/dev/stdout") return direct(system.stdout, path ?? "standard output");
    // The runtime has already put that character in place of the name's real bytes.
    if (path.includes("\ufffd")) throw new Error("the name is not UTF-8; let the shell write it, with >");
    const existing = system.stat(path, true);
    const target = existing && !existing.isFile ? undefined : followLinks(path);
    return target === undefined ? direct(system.open(path, "append"), path) : replacing(target, path, existing);
  });
}
