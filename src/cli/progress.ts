/** A line on the terminal for a job that takes a while. */

import { inert } from "./failure.ts";
import type { Input } from "./input.ts";
import { printError } from "./output.ts";
import * as system from "./system.ts";

const FIRST_MILLISECONDS = 500;
const UPDATE_MILLISECONDS = 100;
const CLEAR_LINE = "\r\x1b[K";

export class Progress {
  readonly #isWanted: () => boolean;
  #due = Date.now() + FIRST_MILLISECONDS;
  #isShown = false;

  /** `isWanted` is asked only once the job has taken a while, since asking about a terminal is slow. */
  constructor(isWanted: () => boolean) {
    this.#isWanted = isWanted;
  }

  update({ name, stats }: Input, bytes: number): void {
    if (Date.now() < this.#due) return;
    this.#isShown = this.#isWanted() && system.stderr.isTerminal();
    this.#due = this.#isShown ? Date.now() + UPDATE_MILLISECONDS : Number.POSITIVE_INFINITY;
    if (!this.#isShown) return;
    const share = stats?.isFile && stats.size > 0 ? ` (${Math.floor((100 * bytes) / stats.size)}%)` : "";
    // A line that wrapped could not be cleared.
    printError(`${CLEAR_LINE}zutf: ${inert(name).slice(-40)}: ${(bytes / 2 ** 20).toFixed(1)} MiB${share}`);
  }

  clear(): void {
    if (this.#isShown) printError(CLEAR_LINE);
    this.#isShown = false;
  }
}
