/** A file or standard input, in chunks of one reused buffer. */

import { CHANGE_REACH_AHEAD, CHANGE_REACH_BACK } from "../generated/abi.ts";
import { errorCode, fileFailure } from "./failure.ts";
import { devicePath, identityOf } from "./paths.ts";
import { delay, handleSignalsIfDue } from "./signals.ts";
import type { File, Stats } from "./system.ts";
import * as system from "./system.ts";

/** With its output, this stays in the second-level cache. */
export const CHUNK_BYTES = 2 ** 18;
/** Kept in front of each chunk, for the search for a change of encoding. */
const HISTORY_BYTES = 2 * (CHANGE_REACH_BACK + CHANGE_REACH_AHEAD);

const buffer = new Uint8Array(HISTORY_BYTES + CHUNK_BYTES);

export class Input {
  readonly name: string;
  readonly stats: Stats | undefined;
  /** By its name if it has one, as for a destination: `stat` and `fstat` may disagree. */
  readonly identity: string | undefined;
  /** The bytes before the last chunk. */
  offset = 0;
  readonly #file: File;
  #length = 0;
  #hasEnded = false;

  static async open(path: string): Promise<Input> {
    const name = path === "-" ? "(standard input)" : path;
    try {
      if (path === "-") return new Input(name, system.stdin);
      // Opening a FIFO waits for a writer, and no signal's handler could run during a synchronous call.
      const mayWait = !system.isWindows && system.stat(path, true)?.isFile === false;
      const device = devicePath(path);
      const file = mayWait ? await system.openLater(path) : system.open(device ?? path, "read");
      return new Input(name, file, mayWait || device ? undefined : identityOf(path));
    } catch (error) {
      throw fileFailure("read", name, error);
    }
  }

  private constructor(name: string, file: File, identity?: string) {
    this.name = name;
    this.#file = file;
    this.stats = file.stat();
    this.identity = identity ?? this.stats?.identity;
  }

  /** Whether nothing follows the last chunk. */
  get hasEnded(): boolean {
    return this.#hasEnded;
  }

  /** The next chunk, of `least` bytes or more unless the input ends first. Empty at the end. */
  async next(least = 1): Promise<Uint8Array> {
    buffer.copyWithin(0, this.#length, this.#length + HISTORY_BYTES);
    this.offset += this.#length;
    this.#length = 0;
    return this.extend(least);
  }

  /** The last chunk again, with more behind it. */
  async extend(least: number): Promise<Uint8Array> {
    // A file is read to its end where that fits, so that nothing is written before a fault there is seen.
    const wanted = this.stats?.isFile ? CHUNK_BYTES : least;
    while (this.#length < wanted && !this.#hasEnded) {
      try {
        const count = await this.#read(buffer.subarray(HISTORY_BYTES + this.#length));
        this.#hasEnded = count === 0;
        this.#length += count;
      } catch (error) {
        if (errorCode(error) === "EOF") this.#hasEnded = true;
        else if (errorCode(error) === "EAGAIN") await delay(2);
        else throw fileFailure("read", this.name, error);
      }
    }
    return buffer.subarray(HISTORY_BYTES, HISTORY_BYTES + this.#length);
  }

  /** The last chunk with some of what came before, from an even offset. */
  withHistory(): { bytes: Uint8Array; offset: number } {
    const before = Math.min(this.offset, HISTORY_BYTES - (this.offset % 2));
    return {
      bytes: buffer.subarray(HISTORY_BYTES - before, HISTORY_BYTES + this.#length),
      offset: this.offset - before,
    };
  }

  close(): void {
    if (this.#file !== system.stdin) this.#file.close();
  }

  async #read(room: Uint8Array): Promise<number> {
    if (!this.stats?.isFile) return this.#file.readLater(room);
    await handleSignalsIfDue();
    return this.#file.read(room);
  }
}
