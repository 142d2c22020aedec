/** The bytes that a detector has been fed but has not released. */

import { byteLengthOf, NO_BYTES, range } from "../core/views.ts";

/** A larger store is not worth keeping for the next chunk. */
const MOST_REUSED_BYTES = 2 ** 19;

export class Backlog {
  /** The byte before those that are held. */
  lastDropped = 0;
  #store = NO_BYTES;
  #start = 0;
  #length = 0;

  /** A plain view of the backlog and then `chunk`. Follow it with `keep`. */
  join(chunk: Uint8Array): Uint8Array {
    const added = range(chunk, 0, byteLengthOf(chunk));
    return this.#length === 0 ? added : this.#append(added);
  }

  /** Holds what `join` returned from `start` on. The part before stays as it is until the next `join`. */
  keep(bytes: Uint8Array, start: number): void {
    if (start > 0) this.lastDropped = bytes[start - 1];
    const isOversized = this.#store.length > MOST_REUSED_BYTES;
    if (this.#length > 0 && !isOversized) {
      [this.#start, this.#length] = [start, Math.max(0, bytes.length - start)];
      return;
    }
    if (isOversized) this.#store = NO_BYTES;
    this.#start = this.#length = 0;
    if (start < bytes.length) this.#length = this.#append(bytes.subarray(start)).length;
  }

  #append(added: Uint8Array): Uint8Array {
    const [held, end] = [this.#store.subarray(this.#start, this.#start + this.#length), this.#length + added.length];
    const mustGrow = end > this.#store.length;
    if (mustGrow) this.#store = new Uint8Array(end + this.#length);
    if (mustGrow || this.#start > 0) this.#store.set(held);
    this.#store.set(added, this.#length);
    return this.#store.subarray(0, end);
  }
}
