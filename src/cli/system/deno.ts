/** Deno's own calls: its `node:fs` takes tens of milliseconds to load. */

import { type File, SIGNAL_NUMBERS, type Signal, type Stats, type System } from "./interface.ts";

interface Info {
  isFile: boolean;
  isDirectory: boolean;
  isSymlink: boolean;
  size: number;
  dev: number;
  ino: number | null;
  mode: number | null;
  uid: number | null;
  gid: number | null;
}

interface Handle {
  readSync(buffer: Uint8Array): number | null;
  read(buffer: Uint8Array): Promise<number | null>;
  writeSync(bytes: Uint8Array): number;
  statSync(): Info;
  isTerminal(): boolean;
  truncateSync(length: number): void;
  syncSync(): void;
  close(): void;
}

declare const Deno: Record<"stdin" | "stdout" | "stderr", Handle> &
  Record<"statSync" | "lstatSync", (path: string) => Info> &
  Record<"readLinkSync" | "realPathSync", (path: string) => string> &
  Record<"addSignalListener" | "removeSignalListener", (signal: Signal | "SIGXFSZ", listener: () => void) => void> & {
    args: string[];
    pid: number;
    build: { os: string };
    openSync(path: string, options: object): Handle;
    open(path: string): Promise<Handle>;
    readDirSync(path: string): Iterable<{ name: string }>;
    env: { get(name: string): string | undefined };
    renameSync(from: string, to: string): void;
    removeSync(path: string): void;
    chownSync(path: string, uid: number, gid: number): void;
    chmodSync(path: string, mode: number): void;
    kill(pid: number, signal: Signal): void;
    exit(status: number): never;
  };

const isWindows = Deno.build.os === "windows";

/** Deno rounds an inode's number to 53 bits, so beyond them the file's real path has to tell it apart. */
function identityOf({ dev, ino, isFile }: Info, path: string): string | undefined {
  if (!ino) return undefined;
  return Number.isSafeInteger(ino) || !isFile ? `${dev}:${ino}` : `${dev}:${ino}:${Deno.realPathSync(path)}`;
}

function statsOf(info: Info, path: string): Stats {
  const { isFile, isSymlink, size, mode, uid, gid } = info;
  return {
    isFile,
    isFolder: info.isDirectory,
    isLink: isSymlink,
    size,
    mode: mode ?? 0,
    uid: uid ?? 0,
    gid: gid ?? 0,
    identity: identityOf(info, path),
  };
}

function unlessMissing<Answer>(call: () => Answer): Answer | undefined {
  try {
    return call();
  } catch (error) {
    if ((error as Error).name === "NotFound") return undefined;
    throw error;
  }
}

function fileOf(handle: Handle, path: string): File {
  return {
    read: (buffer) => handle.readSync(buffer) ?? 0,
    readLater: async (buffer) => (await handle.read(buffer)) ?? 0,
    write: (bytes) => handle.writeSync(bytes),
    stat: () => statsOf(handle.statSync(), path),
    isTerminal: () => handle.isTerminal(),
    truncate: (length) => handle.truncateSync(length),
    sync: () => handle.syncSync(),
    close: () => handle.close(),
  };
}

function standard(name: "stdin" | "stdout" | "stderr"): File {
  const path = `/dev/${name}`;
  function stat(): Stats | undefined {
    try {
      return statsOf(Deno.statSync(path), path);
    } catch {
      // These handles cannot be asked, and not every system or permission allows the name.
      return undefined;
    }
  }
  return { ...fileOf(Deno[name], path), stat };
}

const ACCESS = {
  read: { read: true },
  update: { write: true },
  append: { append: true, create: true },
  create: { write: true, createNew: true },
};

export const system: System = {
  args: Deno.args,
  isWindows,
  stdin: standard("stdin"),
  stdout: standard("stdout"),
  stderr: standard("stderr"),
  open: (path, access, mode) => fileOf(Deno.openSync(path, { ...ACCESS[access], mode }), path),
  openLater: async (path) => fileOf(await Deno.open(path), path),
  list: (folder) => Array.from(Deno.readDirSync(folder), ({ name }) => name),
  temporaryFolder: () => Deno.env.get(isWindows ? "TEMP" : "TMPDIR") || "/tmp",
  stat: (path, followsLinks) =>
    unlessMissing(() => statsOf(followsLinks ? Deno.statSync(path) : Deno.lstatSync(path), path)),
  readLink: (path) => Deno.readLinkSync(path),
  realPath: (path) => Deno.realPathSync(path),
  rename: (from, to) => Deno.renameSync(from, to),
  remove: (path) => unlessMissing(() => Deno.removeSync(path)),
  chown: (path, uid, gid) => Deno.chownSync(path, uid, gid),
  chmod: (path, mode) => Deno.chmodSync(path, mode),
  onSignal(signal, cleanUp) {
    if (isWindows && signal !== "SIGINT") return;
    Deno.addSignalListener(signal, function die() {
      cleanUp();
      try {
        Deno.removeSignalListener(signal, die);
        Deno.kill(Deno.pid, signal);
      } finally {
        Deno.exit(128 + SIGNAL_NUMBERS[signal]);
      }
    });
  },
  surviveSizeLimit() {
    if (!isWindows) Deno.addSignalListener("SIGXFSZ", () => {});
  },
  exit: (status) => Deno.exit(status),
};
