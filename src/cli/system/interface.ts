/**
 * What the command needs of the operating system. `#system` exports one `system` of this type. Errors have POSIX codes.
 */

export interface Stats {
  isFile: boolean;
  isFolder: boolean;
  isLink: boolean;
  size: number;
  /** The same for two names of one file; undefined where the system does not say. */
  identity: string | undefined;
  mode: number;
  uid: number;
  gid: number;
}

export interface File {
  /** Returns 0 at the end. */
  read(buffer: Uint8Array): number;
  /** For a pipe or a terminal, which may keep us waiting for ever. */
  readLater(buffer: Uint8Array): Promise<number>;
  /** May write only a part. */
  write(bytes: Uint8Array): number;
  /** Undefined where the system does not say. */
  stat(): Stats | undefined;
  isTerminal(): boolean;
  truncate(length: number): void;
  sync(): void;
  close(): void;
}

export type Access = "read" | "update" | "append" | "create";
export type Signal = keyof typeof SIGNAL_NUMBERS;

export interface System {
  args: string[];
  isWindows: boolean;
  stdin: File;
  stdout: File;
  stderr: File;
  /** `"create"` fails if the file exists. */
  open(path: string, access: Access, mode?: number): File;
  /** For reading a FIFO, which may keep us waiting for ever. */
  openLater(path: string): Promise<File>;
  list(folder: string): string[];
  temporaryFolder(): string;
  /** Undefined if there is no such file. */
  stat(path: string, followsLinks: boolean): Stats | undefined;
  readLink(path: string): string;
  realPath(path: string): string;
  rename(from: string, to: string): void;
  remove(path: string): void;
  chown(path: string, uid: number, gid: number): void;
  chmod(path: string, mode: number): void;
  /** Calls `cleanUp` and then dies of the signal, which tells a calling shell to stop too. */
  onSignal(signal: Signal, cleanUp: () => void): void;
  /** Makes a write past `ulimit -f` fail, where it would end the process. */
  surviveSizeLimit(): void;
  exit(status: number): void;
}

/** Those that end a process, and that every runtime lets it catch. The numbers are Linux's. */
export const SIGNAL_NUMBERS = {
  SIGHUP: 1,
  SIGINT: 2,
  SIGQUIT: 3,
  SIGUSR2: 12,
  SIGALRM: 14,
  SIGTERM: 15,
  SIGXCPU: 24,
  SIGVTALRM: 26,
  SIGPROF: 27,
};
