/** A file or standard input, in chunks of one reused buffer. */

import { closeSync, fstatSync, openSync, read, readSync, type Stats } from "node:fs";
import { setTimeout as delay, setImmediate as nextTurn } from "node:timers/promises";
import { errorCode, fileFailure } from "./failure.ts";

/** With its output, this stays in the second-level cache. */
export const CHUNK_BYTES = 2 ** 18;
/** Chunks of a file between turns of the event loop, which is where signals are noticed. */
const CHUNKS_PER_TURN = 32;

const buffer = new Uint8Array(CHUNK_BYTES);

export class Input {
  readonly name: string;
  readonly stats: Stats;
  readonly #descriptor: number;
  #chunks = 0;
  #hasEnded = false;

  constructor(path: string) {
    this.name = path === "-" ? "(standard input)" : path;
    try {
      this.#descriptor = path === "-" ? 0 : openSync(path, "r");
      this.stats = fstatSync(this.#descriptor);
    } catch (error) {
      throw fileFailure("read", this.name, error);
    }
  }

  /** The next chunk, of `least` bytes or more unless the input ends first. Empty at the end. */
  async next(least = 1): Promise<Uint8Array> {
    let length = 0;
    while (length < least && !this.#hasEnded) {
      try {
        const count = await this.#read(length);
        this.#hasEnded = count === 0;
        length += count;
      } catch (error) {
        if (errorCode(error) === "EOF") this.#hasEnded = true;
        else if (errorCode(error) === "EAGAIN") await delay(2);
        else throw fileFailure("read", this.name, error);
      }
    }
    return buffer.subarray(0, length);
  }

  close(): void {
    if (this.#descriptor !== 0) closeSync(this.#descriptor);
  }

  async #read(offset: number): Promise<number> {
    if (this.stats.isFile()) {
      if (++this.#chunks % CHUNKS_PER_TURN === 0) await nextTurn();
      return readSync(this.#descriptor, buffer, offset, CHUNK_BYTES - offset, null);
    }
    // A pipe or a terminal may keep us waiting for ever.
    return new Promise((resolve, reject) => {
      read(this.#descriptor, buffer, offset, CHUNK_BYTES - offset, null, (error, count) =>
        error ? reject(error) : resolve(count),
      );
    });
  }
}
