/** The bytes that a detector has been fed but has not released. */

import { byteLengthOf, NO_BYTES, range } from "../core/views.ts";

export class Backlog {
  /** The byte before those that are held. */
  lastDropped = 0;
  #store = NO_BYTES;
  #length = 0;

  /** A plain view of the backlog and then `chunk`. Follow it with `keep`. */
  join(chunk: Uint8Array): Uint8Array {
    const added = range(chunk, 0, byteLengthOf(chunk));
    if (this.#length === 0) return added;
    const end = this.#length + added.length;
    if (end > this.#store.length) {
      const larger = new Uint8Array(Math.max(end, 2 * this.#length));
      larger.set(this.#store.subarray(0, this.#length));
      this.#store = larger;
    }
    this.#store.set(added, this.#length);
    return this.#store.subarray(0, end);
  }

  /** Holds what `join` returned from `start` on. The part before stays as it is, and is let go. */
  keep(bytes: Uint8Array, start: number): void {
    if (start > 0) this.lastDropped = bytes[start - 1];
    if (start > 0 || this.#length === 0) this.#store = start < bytes.length ? bytes.slice(start) : NO_BYTES;
    this.#length = Math.max(0, bytes.length - start);
  }
}
