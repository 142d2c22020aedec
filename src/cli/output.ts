/** Where converted text goes. A file changes only when the whole job has succeeded. */

import * as fs from "node:fs";
import { dirname, isAbsolute, join, sep } from "node:path";
import process from "node:process";
import { errorCode, Failure, fileFailure } from "./failure.ts";

export interface Output {
  write(bytes: Uint8Array): void;
  /** Whether writing would feed this input. */
  feeds(input: fs.Stats): boolean;
  commit(): void;
  abandon(): void;
}

const pause = new Int32Array(new SharedArrayBuffer(4));

function writeAll(descriptor: number, name: string, bytes: Uint8Array): void {
  for (let written = 0; written < bytes.length; ) {
    try {
      written += fs.writeSync(descriptor, bytes, written, bytes.length - written);
    } catch (error) {
      // The reader has all that it wants.
      if (errorCode(error) === "EPIPE") throw new Failure(0, "");
      if (errorCode(error) !== "EAGAIN") throw fileFailure("write", name, error);
      Atomics.wait(pause, 0, 0, 1);
    }
  }
}

export function print(text: string): void {
  writeAll(1, "standard output", new TextEncoder().encode(text));
}

export function printError(text: string): void {
  try {
    writeAll(2, "standard error", new TextEncoder().encode(text));
  } catch {
    // There is nowhere left to report it.
  }
}

function direct(descriptor: number, name: string): Output {
  const stats = fs.fstatSync(descriptor);
  return {
    write: (bytes) => writeAll(descriptor, name, bytes),
    feeds: (input) =>
      input.isFile() && input.size > 0 && input.ino !== 0 && input.ino === stats.ino && input.dev === stats.dev,
    commit() {},
    abandon() {},
  };
}

/** The end of a chain of symbolic links, which need not exist; undefined for an open descriptor. */
function followLinks(path: string): string | undefined {
  let target = path;
  while (!/^\/(dev\/(stdout|stderr|fd\/)|proc\/)/.test(target)) {
    if (!fs.lstatSync(target, { throwIfNoEntry: false })?.isSymbolicLink()) return target;
    const link = fs.readlinkSync(target);
    // Not `join`, which would cancel a `..` against a folder that is itself a link.
    target = isAbsolute(link) ? link : dirname(target) + sep + link;
  }
  return undefined;
}

function removeOnSignal(remove: () => void): void {
  for (const [signal, number] of [
    ["SIGHUP", 1],
    ["SIGINT", 2],
    ["SIGTERM", 15],
  ] as const) {
    process.once(signal, () => {
      remove();
      try {
        // Dying of the signal itself tells a calling shell to stop too.
        process.kill(process.pid, signal);
      } finally {
        process.exit(128 + number);
      }
    });
  }
}

function keepOwnerAndMode(path: string, existing: fs.Stats): void {
  try {
    fs.chownSync(path, existing.uid, existing.gid);
  } catch {
    // Only root may give a file away.
  }
  fs.chmodSync(path, existing.mode & 0o7777);
}

function replacing(target: string, name: string, existing: fs.Stats | undefined): Output {
  // Renaming would get round a file's write protection.
  if (existing) fs.closeSync(fs.openSync(target, "r+"));
  const temporary = join(fs.realpathSync.native(dirname(target)), `.zutf-${crypto.randomUUID()}.tmp`);
  const abandon = (): void => fs.rmSync(temporary, { force: true });
  removeOnSignal(abandon);
  const descriptor = fs.openSync(temporary, "wx", existing ? 0o600 : 0o666);
  const commit = (): void => {
    try {
      fs.closeSync(descriptor);
      if (existing) keepOwnerAndMode(temporary, existing);
      fs.renameSync(temporary, target);
    } catch (error) {
      throw fileFailure("write", name, error);
    }
  };
  return { ...direct(descriptor, name), commit, abandon };
}

/** Standard output if `path` is undefined. */
export function openOutput(path: string | undefined): Output {
  try {
    if (path === undefined) return direct(1, "standard output");
    const existing = fs.statSync(path, { throwIfNoEntry: false });
    const target = existing && !existing.isFile() ? undefined : followLinks(path);
    if (target !== undefined) return replacing(target, path, existing);
    return direct(path === "/dev/stdout" ? 1 : fs.openSync(path, "a"), path);
  } catch (error) {
    throw fileFailure("write", path ?? "standard output", error);
  }
}
