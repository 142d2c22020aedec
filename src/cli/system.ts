/** Files and standard streams, by `node:fs` on every runtime. */

import type { BigIntStats } from "node:fs";
import { createRequire } from "node:module";
import { attempt } from "./failure.ts";

// Importing would load the promises and the streams too.
export const builtinModule: typeof process.getBuiltinModule =
  process.getBuiltinModule ?? createRequire(process.execPath);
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
    modified: Number(stats.mtimeMs),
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

  /** Windows cannot describe some handles that it reads and writes well enough. */
  stat = (): Stats | undefined => attempt(() => statsOf(fs.fstatSync(this.#descriptor, EXACT)));
  /** Loading `node:tty` takes milliseconds, and a terminal is a character device. */
  isTerminal = (): boolean => this.stat()?.isDevice === true && builtinModule("node:tty").isatty(this.#descriptor);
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

/** Bun drops a `--` that comes first. Linux still has it. */
export function args(): string[] {
  const given = process.argv.slice(2);
  const whole = process.versions.bun && attempt(() => fs.readFileSync("/proc/self/cmdline", "latin1").split("\0"));
  return whole && whole.at(-given.length - 2) === "--" ? ["--", ...given] : given;
}

export const exit = (status: number): unknown =>
  Promise.all(Object.values(consoleWrites)).then(() => process.exit(status));

/** As in Python, a byte of a name that is not UTF-8 is held as a lone surrogate, from U+DC80. */
const RAW_BYTE = /([\udc80-\udcff])/u;

export function bytesOfPath(path: string): Buffer {
  const { Buffer } = builtinModule("node:buffer");
  return Buffer.concat(path.split(RAW_BYTE).map((part, index) => Buffer.from(part, index % 2 ? "latin1" : "utf8")));
}

/** Deno has no way to name a file by bytes. */
export function list(folder: string): string[] {
  const names = fs.readdirSync(native(folder));
  if (isWindows || process.versions.deno || !names.some((name) => name.includes("\ufffd"))) return names;
  const held = (byte: number): string => String.fromCharCode(byte < 0x80 ? byte : 0xdc00 + byte);
  return fs.readdirSync(native(folder), "buffer").map((bytes) => {
    const name = new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes);
    return name.includes("\ufffd") ? Array.from(bytes, held).join("") : name;
  });
}

function native(path: string): string | Buffer {
  if (isWindows) return path;
  if (RAW_BYTE.test(path)) return bytesOfPath(path);
  // Without `-A`, Deno takes `link/..` to be the folder that holds the link.
  const [, before, rest] = /^(.+)(\/\.\.(?:\/.*)?)$/s.exec(path) ?? [];
  const real = before && attempt(() => realPath(before));
  return real && !real.includes("\ufffd") ? real + rest : path;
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

export const readLink = (path: string): string => fs.readlinkSync(native(path));
export const realPath = (path: string): string => fs.realpathSync.native(native(path));
export const rename = (from: string, to: string): void => fs.renameSync(native(from), native(to));
export const remove = (path: string): void => fs.unlinkSync(native(path));
export const chown = (path: string, uid: number, gid: number): void => fs.chownSync(native(path), uid, gid);
export const chmod = (path: string, mode: number): void => fs.chmodSync(native(path), mode);
