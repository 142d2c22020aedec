/** Writing to what is already open. */

import { attempt, errorCode, Failure, fileFailure } from "./failure.ts";
import type { File } from "./system.ts";
import * as system from "./system.ts";

export function writeAll(file: File, name: string, bytes: Uint8Array): void {
  for (let written = 0; written < bytes.length; ) {
    try {
      written += file.write(bytes.subarray(written));
    } catch (error) {
      // The reader has all that it wants.
      if (errorCode(error) === "EPIPE") throw new Failure(0, "");
      if (errorCode(error) !== "EAGAIN") throw fileFailure("write", name, error);
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

export function print(text: string): void {
  writeAll(system.stdout, "standard output", new TextEncoder().encode(text));
}

/** If this fails, there is nowhere left to report it. */
export function printError(text: string): void {
  attempt(() => writeAll(system.stderr, "standard error", new TextEncoder().encode(text)));
}
