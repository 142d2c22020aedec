/** The bytes that a stream has taken but not yet converted. */

import { byteLengthOf, NO_BYTES, range } from "../core/views.ts";

/** A larger buffer is let go once it is nearly empty, so one big chunk is not held for ever. */
const MOST_IDLE_BYTES = 2 ** 19;

export class Backlog {
  #bytes = NO_BYTES;
  #length = 0;

  get isEmpty(): boolean {
    return this.#length === 0;
  }

  /** The backlog and then `chunk`, valid until the next call. Follow it with `keep`. */
  join(chunk: Uint8Array): { bytes: Uint8Array; end: number } {
    const added = byteLengthOf(chunk);
    if (this.#length === 0) return { bytes: chunk, end: added };
    const end = this.#length + added;
    if (end > this.#bytes.length) {
      const larger = new Uint8Array(Math.max(end + 4, 2 * this.#length));
      larger.set(this.#bytes.subarray(0, this.#length));
      this.#bytes = larger;
    }
    if (added > 0) this.#bytes.set(range(chunk, 0, added), this.#length);
    return { bytes: this.#bytes, end };
  }

  /** Makes a copy of part of what `join` returned the new backlog. */
  keep(bytes: Uint8Array, start: number, end: number): void {
    this.#length = end - start;
    if (bytes === this.#bytes && start === 0 && end > 0) return;
    if (this.#length > this.#bytes.length || this.#bytes.length > MOST_IDLE_BYTES)
      this.#bytes = range(bytes, start, end).slice();
    else for (let index = 0; index < this.#length; index++) this.#bytes[index] = bytes[start + index];
  }

  clear(): void {
    this.keep(NO_BYTES, 0, 0);
  }
}
