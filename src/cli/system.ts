/** Files and standard streams, by `node:fs` on every runtime. */

import type { BigIntStats } from "node:fs";
import { createRequire } from "node:module";

// Importing would load the promises and the streams too.
export const builtinModule = process.getBuiltinModule ?? createRequire(process.execPath);
const fs = builtinModule("node:fs");

export const isWindows = process.platform === "win32";

/** An inode's number may need all 64 bits. */
const EXACT = { bigint: true, throwIfNoEntry: false } as const;
/** `create` fails if the file exists. */
const FLAGS = { read: "r", update: "r+", append: "a", create: "wx" };

export type Access = keyof typeof FLAGS;
export type Stats = ReturnType<typeof statsOf>;

function statsOf(stats: BigIntStats) {
  return {
    isFile: stats.isFile(),
    isFolder: stats.isDirectory(),
    isLink: stats.isSymbolicLink(),
    isDevice: stats.isCharacterDevice(),
    size: Number(stats.size),
    mode: Number(stats.mode),
    uid: Number(stats.uid),
    gid: Number(stats.gid),
    /** The same for two names of one file; undefined where the system does not say. */
    identity: stats.ino ? `${stats.dev}:${stats.ino}` : undefined,
  };
}

export class File {
  readonly #descriptor: number;

  constructor(descriptor: number) {
    this.#descriptor = descriptor;
  }

  /** Returns 0 at the end. */
  read = (buffer: Uint8Array): number => fs.readSync(this.#descriptor, buffer, 0, buffer.length, null);
  /** May write only a part. */
  write = (bytes: Uint8Array): number => fs.writeSync(this.#descriptor, bytes, 0, bytes.length);
  truncate = (length: number): void => fs.ftruncateSync(this.#descriptor, length);
  sync = (): void => fs.fsyncSync(this.#descriptor);
  close = (): void => fs.closeSync(this.#descriptor);

  /** For a pipe or a terminal, which may keep us waiting for ever. */
  readLater(buffer: Uint8Array): Promise<number> {
    return new Promise((resolve, reject) => {
      fs.read(this.#descriptor, buffer, 0, buffer.length, null, (error, n) => (error ? reject(error) : resolve(n)));
    });
  }

  stat(): Stats | undefined {
    try {
      return statsOf(fs.fstatSync(this.#descriptor, EXACT));
    } catch {
      // Windows cannot describe some handles that it reads and writes well enough.
      return undefined;
    }
  }

  isTerminal(): boolean {
    // Loading `node:tty` takes milliseconds, and a terminal is a character device.
    return this.stat()?.isDevice === true && builtinModule("node:tty").isatty(this.#descriptor);
  }
}

/** Settles once a Windows console has been given all that was written to it. */
const consoleWrites: Record<string, Promise<unknown>> = {};

function standard(descriptor: number, name: "stdout" | "stderr"): File {
  const file = new File(descriptor);
  const { write } = file;
  // Deno does not say how much it wrote before an EAGAIN. A pipe takes PIPE_BUF bytes whole, or none of them.
  if (process.versions.deno && !isWindows && !file.stat()?.isFile)
    file.write = (bytes) => write(bytes.subarray(0, process.platform === "linux" ? 4096 : 512));
  // A Windows console takes raw bytes in its own code page; the runtime's stream turns UTF-8 into its wide calls.
  if (isWindows && file.isTerminal())
    file.write = (bytes) => {
      consoleWrites[name] = new Promise((resolve) => process[name].write(bytes.slice(), resolve));
      return bytes.length;
    };
  return file;
}

export const [stdin, stdout, stderr] = [new File(0), standard(1, "stdout"), standard(2, "stderr")];

export const args = (): string[] => process.argv.slice(2);
export const exit = (status: number): unknown =>
  Promise.all(Object.values(consoleWrites)).then(() => process.exit(status));

/** Without `-A`, Deno takes `link/..` to be the folder that holds the link. So no link may stand before a `..`. */
function native(path: string): string {
  const [, before, rest] = (!isWindows && /^(.+)(\/\.\.(?:\/.*)?)$/s.exec(path)) || [];
  try {
    const real = before && realPath(before);
    return real && !real.includes("\ufffd") ? real + rest : path;
  } catch {
    return path;
  }
}

export const open = (path: string, access: Access, mode?: number): File =>
  new File(fs.openSync(native(path), FLAGS[access], mode));

/** For reading a FIFO, which may keep us waiting for ever. */
export function openLater(path: string): Promise<File> {
  return new Promise((resolve, reject) => {
    fs.open(native(path), "r", (error, descriptor) => (error ? reject(error) : resolve(new File(descriptor))));
  });
}

/** Undefined if there is no such file. */
export function stat(path: string, followsLinks: boolean): Stats | undefined {
  const stats = (followsLinks ? fs.statSync : fs.lstatSync)(native(path), EXACT);
  return stats && statsOf(stats);
}

export const list = (folder: string): string[] => fs.readdirSync(native(folder));
export const readLink = (path: string): string => fs.readlinkSync(native(path));
export const realPath = (path: string): string => fs.realpathSync.native(native(path));
export const rename = (from: string, to: string): void => fs.renameSync(native(from), native(to));
export const remove = (path: string): void => fs.unlinkSync(native(path));
export const chown = (path: string, uid: number, gid: number): void => fs.chownSync(native(path), uid, gid);
export const chmod = (path: string, mode: number): void => fs.chmodSync(native(path), mode);
