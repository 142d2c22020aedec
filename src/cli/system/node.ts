/** Node.js and Bun. */

import { createRequire } from "node:module";
import { type File, SIGNAL_NUMBERS, type Stats, type System } from "./interface.ts";

// Importing would load the promises and the streams too.
const builtinModule = process.getBuiltinModule ?? createRequire(process.execPath);
const fs = builtinModule("node:fs");

/** An inode's number may need all 64 bits. */
const EXACT = { bigint: true, throwIfNoEntry: false } as const;

function statsOf(stats: import("node:fs").BigIntStats): Stats {
  const { size, mode, uid, gid, ino, dev } = stats;
  return {
    isFile: stats.isFile(),
    isFolder: stats.isDirectory(),
    isLink: stats.isSymbolicLink(),
    size: Number(size),
    mode: Number(mode),
    uid: Number(uid),
    gid: Number(gid),
    identity: ino ? `${dev}:${ino}` : undefined,
  };
}

/** Windows cannot describe some handles that it reads and writes well enough. */
function describe(descriptor: number): import("node:fs").BigIntStats | undefined {
  try {
    return fs.fstatSync(descriptor, EXACT);
  } catch {
    return undefined;
  }
}

function fileOf(descriptor: number): File {
  return {
    read: (buffer) => fs.readSync(descriptor, buffer, 0, buffer.length, null),
    readLater: (buffer) =>
      new Promise((resolve, reject) => {
        fs.read(descriptor, buffer, 0, buffer.length, null, (error, count) => (error ? reject(error) : resolve(count)));
      }),
    write: (bytes) => fs.writeSync(descriptor, bytes, 0, bytes.length),
    stat() {
      const stats = describe(descriptor);
      return stats && statsOf(stats);
    },
    // Loading `node:tty` takes milliseconds, and a terminal is a character device.
    isTerminal: () =>
      describe(descriptor)?.isCharacterDevice() === true && builtinModule("node:tty").isatty(descriptor),
    truncate: (length) => fs.ftruncateSync(descriptor, length),
    sync: () => fs.fsyncSync(descriptor),
    close: () => fs.closeSync(descriptor),
  };
}

const isWindows = process.platform === "win32";
const consoleWrites = new Set<Promise<unknown>>();

/** A Windows console takes raw bytes in its own code page; the runtime's stream turns UTF-8 into its wide calls. */
function standard(descriptor: number, name: "stdout" | "stderr"): File {
  const file = fileOf(descriptor);
  if (!isWindows || !file.isTerminal()) return file;
  function write(bytes: Uint8Array): number {
    const done = new Promise((resolve) => process[name].write(bytes.slice(), resolve));
    consoleWrites.add(done);
    void done.then(() => consoleWrites.delete(done));
    return bytes.length;
  }
  return { ...file, write };
}

export const system: System = {
  args: process.argv.slice(2),
  isWindows,
  stdin: fileOf(0),
  stdout: standard(1, "stdout"),
  stderr: standard(2, "stderr"),
  open: (path, access, mode) =>
    fileOf(fs.openSync(path, { read: "r", update: "r+", append: "a", create: "wx" }[access], mode)),
  openLater: (path) =>
    new Promise((resolve, reject) => {
      fs.open(path, "r", (error, descriptor) => (error ? reject(error) : resolve(fileOf(descriptor))));
    }),
  list: (folder) => fs.readdirSync(folder),
  temporaryFolder: () => builtinModule("node:os").tmpdir(),
  stat(path, followsLinks) {
    const stats = (followsLinks ? fs.statSync : fs.lstatSync)(path, EXACT);
    return stats && statsOf(stats);
  },
  readLink: (path) => fs.readlinkSync(path),
  realPath: (path) => fs.realpathSync.native(path),
  rename: fs.renameSync,
  remove: (path) => fs.rmSync(path, { force: true }),
  chown: fs.chownSync,
  chmod: fs.chmodSync,
  onSignal(signal, cleanUp) {
    if (isWindows && SIGNAL_NUMBERS[signal] > 2 && signal !== "SIGTERM") return;
    process.once(signal, () => {
      cleanUp();
      try {
        process.kill(process.pid, signal);
      } finally {
        process.exit(128 + SIGNAL_NUMBERS[signal]);
      }
    });
  },
  surviveSizeLimit() {
    if (!isWindows) process.on("SIGXFSZ", () => {});
  },
  exit: (status) => void Promise.all(consoleWrites).then(() => process.exit(status)),
};
