/**
 * Signals, while there are temporary files. A handler runs only when the event loop turns, so work must pause for it.
 */

import { runtime } from "../runtime/current.ts";
import * as system from "./system.ts";

/** Those that end a process, and that every runtime lets it catch. SIGPROF is a profiler's. The numbers are Linux's. */
// biome-ignore format: short pairs.
const SIGNALS = system.isWindows
  ? { SIGINT: 2, ...(process.versions.deno ? {} : { SIGHUP: 1, SIGTERM: 15 }) }
  : { SIGHUP: 1, SIGINT: 2, SIGQUIT: 3, SIGABRT: 6, SIGUSR2: 12, SIGALRM: 14, SIGTERM: 15, SIGXCPU: 24, SIGVTALRM: 26,
      SIGIO: 29 };
const SIGNAL_CHECK_MILLISECONDS = 20;

let isWatching = false;
let lastHandled = 0;

export function delay(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/** From now on, a signal ends the command only after `cleanUp`. */
export function watchSignals(cleanUp: () => void): void {
  if (isWatching) return;
  isWatching = true;
  lastHandled = Date.now();
  for (const [signal, number] of Object.entries(SIGNALS)) {
    // `nohup` and a shell's `&` ignore the first three, whose numbers are the same everywhere.
    if (number <= 3 && runtime.native.zutf_js_is_ignored(number)) continue;
    process.once(signal, () => {
      cleanUp();
      // Dying of the signal tells a calling shell to stop too.
      try {
        process.kill(process.pid, signal);
      } finally {
        process.exit(128 + number);
      }
    });
  }
  // A write past `ulimit -f` then fails, where it would end the process.
  if (!system.isWindows) process.on("SIGXFSZ", () => {});
}

/** Puts off, until `work` is done, the signals that have no handler here and would end the process at once. */
export function withSignalsHeld(work: () => void): void {
  runtime.native.zutf_js_hold_signals(1);
  try {
    work();
  } finally {
    runtime.native.zutf_js_hold_signals(0);
  }
}

/** Does not return if a signal has come. */
export async function handleSignals(): Promise<void> {
  if (!isWatching) return;
  // The first turn may begin after the loop has already polled.
  for (let turn = 0; turn < 2; turn++) await new Promise<void>(runtime.afterEventLoop);
  lastHandled = Date.now();
}

export async function handleSignalsIfDue(): Promise<void> {
  if (Math.abs(Date.now() - lastHandled) >= SIGNAL_CHECK_MILLISECONDS) await handleSignals();
}
