/** A file or standard input, in chunks of one reused buffer. */

import { system } from "#system";
import { CHANGE_REACH_AHEAD, CHANGE_REACH_BACK } from "../core/abi.ts";
import { waitForTurn } from "../core/pacing.ts";
import { errorCode, fileFailure } from "./failure.ts";
import type { File, Stats } from "./system/interface.ts";

/** With its output, this stays in the second-level cache. */
export const CHUNK_BYTES = 2 ** 18;
/** Chunks of a file between turns of the event loop, which is where signals are noticed. */
const CHUNKS_PER_TURN = 32;
/** Kept in front of each chunk, for the search for a change of encoding. */
const HISTORY_BYTES = 2 * (CHANGE_REACH_BACK + CHANGE_REACH_AHEAD);

const buffer = new Uint8Array(HISTORY_BYTES + CHUNK_BYTES);

export function delay(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

export class Input {
  readonly name: string;
  readonly stats: Stats | undefined;
  /** The bytes before the last chunk. */
  offset = 0;
  readonly #file: File;
  #length = 0;
  #chunks = 0;
  #hasEnded = false;

  constructor(path: string) {
    this.name = path === "-" ? "(standard input)" : path;
    try {
      this.#file = path === "-" ? system.stdin : system.open(path, "read");
      this.stats = this.#file.stat();
    } catch (error) {
      throw fileFailure("read", this.name, error);
    }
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
    if (++this.#chunks % CHUNKS_PER_TURN === 0) await new Promise<void>(waitForTurn);
    return this.#file.read(room);
  }
}
